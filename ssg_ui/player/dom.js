// Building the page. Text only ever goes in as text nodes, so a user's name is never markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, text);
}

export function replace(element, ...children) {
  element.replaceChildren(...children.flat().filter(Boolean));
}

// A function that gives the element's inner size. Asking the element itself would lay the page out in mid-step.
export function sizeOf(element, onResize) {
  let size = null;
  const measure = () => [element.clientWidth, element.clientHeight];
  new ResizeObserver(() => {
    size = measure();
    onResize();
  }).observe(element);
  return () => size ?? measure();
}

// Make `element` look like `model`, and keep the nodes that already do: those need no new layout.
function morph(element, model) {
  if (element.nodeName !== model.nodeName) return element.replaceWith(model);
  if (element.isEqualNode(model)) return;
  if (element.nodeType === Node.TEXT_NODE) return void (element.data = model.data);
  for (const name of element.getAttributeNames()) if (!model.hasAttribute(name)) element.removeAttribute(name);
  for (const { name, value } of model.attributes) if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  patch(element, ...model.childNodes);
}

// Like `replace`, for children without listeners.
export function patch(element, ...children) {
  const [old, wanted] = [[...element.childNodes], children.flat().filter(Boolean)];
  old.forEach((child, i) => (i < wanted.length ? morph(child, wanted[i]) : child.remove()));
  element.append(...wanted.slice(old.length));
}

// Python writes each number as a fraction and as a decimal, between control characters.
export const resolved = (text, fractions) => text.replace(/\x01(.*?)\x02(.*?)\x03/g, fractions ? "$1" : "$2");

export function download(name, blob) {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

// The reds differ between themes, and the host page tells its theme only by its colours.
export function followTheme(root) {
  const [r, g, b] = getComputedStyle(root).color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
  root.classList.toggle("dark", r + g + b > 384);
}
