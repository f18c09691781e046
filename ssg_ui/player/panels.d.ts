// The types of panels.js, which is not checked itself.

export function stripOf(strip: Wire.Strip | null, phase: number): Child[];
export function chartOf(chart: Wire.Chart, lines: Wire.Chart["shown"], step: number, secret: boolean, width: number, height: number): SVGElement;
export function checksOf(checks: Wire.Check[]): HTMLElement;
export function answerOf(answer: Wire.Answer | undefined, table: HTMLElement): Child[];
