// Building the page. Text only ever goes in as text nodes, so a user's name is never markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, text);
}

function replace(element, ...children) {
  element.replaceChildren(...children.flat().filter(Boolean));
}

// Python writes each number as a fraction and as a decimal, between control characters.
const resolved = (text, fractions) => text.replace(/\x01(.*?)\x02(.*?)\x03/g, fractions ? "$1" : "$2");

function download(name, blob) {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

// The reds differ between themes, and the host page tells its theme only by its colours.
function followTheme(root) {
  const [r, g, b] = getComputedStyle(root).color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
  root.classList.toggle("dark", r + g + b > 384);
}
