// The types of dom.js, which is not checked itself.

type Attributes = Record<string, unknown>;
export function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: (Child | Child[])[]): HTMLElementTagNameMap[K];
export function svg(tag: string, attributes?: Attributes, ...children: (Child | Child[])[]): SVGElement;
export function button(text: Child | Child[], onclick: () => unknown, attributes?: Attributes): HTMLButtonElement;
export function replace(element: Element, ...children: (Child | Child[])[]): void;
export function patch(element: Element, ...children: (Child | Child[])[]): void;
export function sizeOf(element: Element, onResize: () => unknown): () => Size;
export function resolved(text: string, fractions: boolean): string;
export function download(name: string, blob: Blob): void;
export function followTheme(root: HTMLElement): void;
