// What the site's page and its Python say to each other.

type Notice = { level: string; text: string };
type Card = { name: string; title: string; text: string; algorithm: string; tools: string[]; number: number; premade: boolean };
type Catalog = {
  games: Card[]; first: string; full_app: string; algorithms: Record<string, string>; styles: Record<string, string>;
  python: { libraries: string; at_once: string[]; on_demand: string[]; bytes: number };
};
/** `game` is the name in the gallery, if it is there. The run is `untouched` if it is the gallery's too. */
type HomeState = {
  game: string; own: string; untouched: boolean; algorithm: string; tools: string[];
  run: string | null; hesitation: string | null; notices: Notice[]; link: string | null;
};
type Field = {
  key: string; label: string; value: string; example: string; options: [string, string][]; lines: number; many: boolean;
  when: [string, string] | null;
};
type Form = { title: string; texts: string[]; fields: Field[]; buttons: string[]; still?: { height: number } };
type LessonState = {
  task: string; another: boolean; feedback: [boolean, string, string] | null;
  question: { text: string; facts: string[]; choices: string[]; typed: boolean };
  picture: { kind: string; lines: string[]; buttons: [string, string, string][]; run?: string; still?: { height: number } };
};
type Lesson = { name: string; title: string; short: string; text: string; thetas: Record<string, number[]> | null; states: LessonState[] };
type Verdict = { passed: boolean; summary: string; printed?: string; line?: number; trace?: object; sides?: [string, string]; why?: string };

/** Libraries that are loaded as plain scripts. */
declare const temml: { renderToString(tex: string, options: object): string };
declare const CodeMirror: { (parent: Element, options: object): any; Doc(text: string, mode: string): any };
