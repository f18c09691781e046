// Written by declarations.py from protocol.py.
declare namespace Wire {
  type About = {
    by_hand: number;
    changes: Array<string>;
    code: Array<string>;
    editable: boolean;
    edited: string;
    game: string;
    glossary: Record<string, string>;
    legend: Array<[string, Array<Mark>]>;
    pictures: Array<string>;
    question: string;
    scrambles: boolean;
    shapes: Array<[string, Array<Mark>]>;
    small: boolean;
    title: string;
    tools: Array<string>;
    tour: Array<Stop>;
  };
  type Answer = {
    certified: boolean;
    headline: string;
    verdict: string;
    steps: string;
    table: Table;
    file: string | null;
  };
  type Chart = {
    steps: Array<number>;
    ticks: Array<string>;
    series: Array<[string, Array<number>]>;
    shown: Array<[string, string, number]>;
  };
  type Check = {
    text: string;
    holds: boolean;
  };
  type Curve = {
    number: Number;
    title: string;
    across: Array<string>;
    up: Array<string>;
    points: Array<[number, number]>;
    turns: Array<Turn>;
    now: [number, number];
    choices: Array<string>;
    done: boolean;
  };
  type Editable = [string, string | null, string, string, [number, number, number, number]];
  type Find = ["find", string];
  type Fix = ["fix", string];
  type Goto = {
    depth?: number;
    id: string;
    phase: number | null;
    step: number;
  };
  type Halt = ["stop"];
  type Last = ["last"];
  type Mark = [string, string, Array<number>, string, number, number, [number, number], string, Array<string>];
  type Message = {
    id: string;
    text: string;
  };
  type Move = ["move", [string, number]];
  type Number = [string, string | null];
  type PackedFrame = {
    answer?: Answer;
    brief: boolean;
    checks: Array<Check>;
    homes: Record<string, string>;
    phases: Array<Phase>;
    pictures: Record<string, PackedScene>;
    strip: Strip | null;
    summary: string;
    table: Table;
    whole: number;
  };
  type PackedScene = {
    about: Record<string, Array<string>>;
    focus: string | null;
    gutter: number;
    marks: Array<number>;
    numbers: Array<Editable>;
    says: string;
    size: [number, number];
  };
  type Panes = {
    upper: string;
    lower: string;
    swapped: boolean;
    stairs: boolean;
  };
  type Phase = {
    name: string;
    line: number;
    text: string;
    question: Question | null;
    depth: number | null;
    strip: Strip | null;
  };
  type Pivot = ["pivot", string];
  type Question = {
    prompt: string;
    choices: Record<string, string>;
    answer: Array<string>;
    why: Record<string, string>;
    many: boolean;
  };
  type Reply = {
    about: About;
    busy: number | null;
    chart: Chart;
    curve: Curve | null;
    done: boolean;
    fractions: boolean;
    frames: Array<[View, Record<number, PackedFrame>]>;
    goto: Goto | null;
    handled: string | null;
    id: string;
    known: number;
    marks: Array<Mark>;
    message: Message | null;
    mode: string | null;
    panes: Panes | null;
    phase: number | null;
    run: string;
    settling: Settling | null;
    step: number;
    undo: boolean;
    view: View;
  };
  type Request = {
    id: string;
    run: string;
    step: number;
    phase: number | null;
    fractions: boolean;
    view: View;
    want: Array<number>;
    full?: number | null;
    settle?: boolean;
    what_if?: Number | null;
    panes?: Panes | null;
    went?: string | null;
    heard?: string | null;
    action?: Halt | Last | Return | Find | Pivot | Move | Fix | Scramble | Undo | Set | Revert | null;
  };
  type Return = ["return", number];
  type Revert = ["revert", boolean];
  type Scramble = ["scramble"];
  type Set = ["set", Number, string, boolean];
  type Settling = {
    refusal: string;
    solved: number;
    total: number;
  };
  type Stop = {
    title: string;
    text: string;
    picture: "game" | "main" | "stairs";
    step: number | null;
    phase: number | null;
    original: boolean;
    nodes: Array<string>;
  };
  type Strip = {
    title: string;
    chips: Array<[string, string, string | null]>;
    since: number;
  };
  type Table = {
    columns: Array<string>;
    rows: Array<Array<string>>;
    nodes: Array<string>;
    since: Array<number>;
    changed: Array<[number, number]>;
    note: string;
    focus: number | null;
    ghosts: Array<[number, number, string]>;
  };
  type Turn = {
    at: [number, number];
    value: string;
    text: string;
  };
  type Undo = ["undo"];
  type View = {
    original: boolean;
    all_arcs: boolean;
    predict: boolean;
    opened: Array<string>;
    node: string | null;
    narrow: boolean;
    settled: boolean;
    brief: boolean;
    free: boolean;
  };
}
