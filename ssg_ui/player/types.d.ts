// The types that the scripts share.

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
type Place = Pick<Wire.Request, "step" | "phase" | "fractions" | "view" | "panes" | "went" | "heard">;
type Action = NonNullable<Wire.Request["action"]>;
/** A mark on a stage. It is `at` one geometry, and glides `to` another. */
type Drawn = { element: SVGElement; mark: Mark; at: number[]; to: number[] };
type StageEvents = {
  click?(id: string | null): unknown;
  hover?(id: string | null, element?: Element): void;
  draggable?(id: string): boolean;
  drop?(id: string, x: number, stage: import("./stage.js").Stage): void;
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
  ssgPlayer?: import("./player.js").Player;
  ssgKept?: Kept;
}
