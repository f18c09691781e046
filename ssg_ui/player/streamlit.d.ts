// The types of streamlit.js, which is not checked itself.

export function sender(root: HTMLElement, set: (name: string, value: unknown) => void): (request: unknown) => void;
