// The types that the scripts share, and those of what they use from the scripts that are not checked.

type Child = Node | string | number | false | null | undefined;
type Size = [number, number];
/** A camera's x, y and scale. */
type Aim = [number, number, number];

type Mark = {
  id: string; form: string; geometry: number[]; style: string; colour: number; layer: number;
  span: [number, number]; text: string; nodes: string[]; key: string;
};
type Scene = Omit<Wire.PackedScene, "marks"> & { marks: Mark[] };
type Frame = Omit<Wire.PackedFrame, "pictures"> & { pictures: Record<string, Scene> };
type Place = Pick<Wire.Request, "step" | "phase" | "fractions" | "view" | "went" | "heard">;
type Action = NonNullable<Wire.Request["action"]>;
/** A mark on a stage. It is `at` one geometry, and glides `to` another. */
type Drawn = { element: SVGElement; mark: Mark; at: number[]; to: number[] };
type StageEvents = {
  click?(id: string | null): unknown;
  hover?(id: string | null, element?: Element): void;
  draggable?(id: string): boolean;
  drop?(id: string, x: number, stage: Stage): void;
  /** The camera has moved at all, and has been moved by the user or by a change of size. */
  aimed?(): void;
  moved?(): void;
};
type Task = Pick<StageEvents, "draggable" | "drop"> & { click(id: string): void; show(frame: Frame, phase: Wire.Phase): Child[] };
type Kept = { session: string; owed: { passed?: string[]; link?: string; place?: Place } | null; asked: number; run: string };

/** What Streamlit hands to a component. */
type Mounting<Data, Own> = {
  parentElement: ShadowRoot & Own;
  data: Data;
  setStateValue(name: string, value: unknown): void;
  setTriggerValue(name: string, value: unknown): void;
};

interface Document {
  ssgPlayer?: Player;
  ssgKept?: Kept;
}

// dom.js
type Attributes = Record<string, unknown>;
declare function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: (Child | Child[])[]): HTMLElementTagNameMap[K];
declare function svg(tag: string, attributes?: Attributes, ...children: (Child | Child[])[]): SVGElement;
declare function button(text: Child | Child[], onclick: () => unknown, attributes?: Attributes): HTMLButtonElement;
declare function replace(element: Element, ...children: (Child | Child[])[]): void;
declare function patch(element: Element, ...children: (Child | Child[])[]): void;
declare function sizeOf(element: Element, onResize: () => unknown): () => Size;
declare function resolved(text: string, fractions: boolean): string;
declare function download(name: string, blob: Blob): void;
declare function followTheme(root: HTMLElement): void;
// panels.js
declare function stripOf(strip: Wire.Strip | null, phase: number): Child[];
declare function chartOf(chart: Wire.Chart, lines: Wire.Chart["shown"], step: number, secret: boolean, width: number, height: number): SVGElement;
declare function checksOf(checks: Wire.Check[]): HTMLElement;
declare function answerOf(answer: Wire.Answer | undefined, table: HTMLElement): Child[];
// streamlit.js
declare function sender(root: HTMLElement, set: (name: string, value: unknown) => void): (request: unknown) => void;
// tasks.js
declare const TASKS: Record<string, [string, new (player: Player) => Task]>;
