// One mark as an SVG element. `scene.py` says what the forms and their geometries are.

import { html, resolved, svg } from "./dom.js";
/** @import { Stage } from "./stage.js" */

/** @param {Wire.Mark} mark @returns {Mark} */
export function markOf([id, form, geometry, style, colour, layer, span, text, nodes]) {
  return { id, form, geometry, style, colour, layer, span, text, nodes, key: `${form} ${id}` };
}

/** @param {Wire.PackedScene} packed @param {Mark[]} marks @returns {Scene} */
export const sceneOf = (packed, marks) => ({ ...packed, marks: packed.marks.map((place) => marks[place]) });

/** @param {string} form */
export function createMark(form) {
  if (form === "arrow") return svg("g", {}, svg("path"), svg("path"));
  if (["start", "middle", "end"].includes(form)) return svg("text", { "text-anchor": form, dy: "0.35em" });
  return svg(form === "line" ? "polyline" : form);
}

/**
 * Only what differs from `before` is set: even an equal font size would have the text shaped again.
 * @param {SVGElement} element @param {string} form @param {number[]} g @param {number[]} [before]
 */
export function placeMark(element, form, g, before = []) {
  /** @param {string[]} names */
  const set = (names) => names.forEach((name, i) => g[i] !== before[i] && element.setAttribute(name, String(g[i])));
  if (form === "rect") set(["x", "y", "width", "height", "rx"]);
  else if (form === "ellipse") set(["cx", "cy", "rx", "ry"]);
  else if (form === "polygon" || form === "line") element.setAttribute("points", g.join(" "));
  else if (form === "arrow") {
    element.children[0].setAttribute("d", `M${g.slice(0, 2)}C${g.slice(2, 8)}`);
    element.children[1].setAttribute("d", `M${g.slice(8)}Z`);
  } else set(["x", "y", "font-size"]);
}

/** @param {SVGElement} element @param {Mark} mark @param {boolean} fractions @param {Mark} [before] */
export function paintMark(element, mark, fractions, before) {
  if (mark.style !== before?.style || mark.colour !== before.colour) {
    const look = `s-${mark.style} c${mark.colour}`;
    if (mark.form === "arrow") {
      element.children[0].setAttribute("class", look);
      element.children[1].setAttribute("class", `${look} tip`);
    } else element.setAttribute("class", look);
  }
  if (element.tagName === "text" && mark.text !== before?.text) element.textContent = resolved(mark.text, fractions);
}

/** The middle of a node's mark. @param {string} form @param {number[]} g @returns {[number, number]} */
export const centreOf = (form, g) => (form === "rect" ? [g[0] + g[2] / 2, g[1] + g[3] / 2] : [g[0], g[1]]);

/** An entry of a legend. @param {[string, Wire.Mark[]]} entry */
export function legendEntry([text, marks]) {
  const drawn = marks.map(markOf).map((mark) => {
    const element = createMark(mark.form);
    placeMark(element, mark.form, mark.geometry);
    paintMark(element, mark, false);
    return element;
  });
  return html("span", {}, svg("svg", { viewBox: "0 0 34 28", "aria-hidden": "true" }, drawn), text);
}

/**
 * A stage's whole scene at twice its size, in the colours on screen.
 * @param {Stage} stage
 * @returns {Promise<Blob>}
 */
export async function pngOf(stage) {
  const kept = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "font-weight", "paint-order"];
  const [width, height] = stage.scene?.size ?? [1, 1];
  const copy = /** @type {SVGElement} */ (stage.world.cloneNode(true));
  copy.removeAttribute("transform");
  const originals = stage.world.querySelectorAll("[class]");
  copy.querySelectorAll("[class]").forEach((element, i) => {
    const style = getComputedStyle(originals[i]);
    for (const name of kept) element.setAttribute(name, style.getPropertyValue(name));
    element.removeAttribute("data-node");
  });
  const picture = svg("svg", { width, height, "font-family": "Helvetica, Arial, sans-serif" }, copy);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(picture))}`;
  await image.decode();
  const canvas = html("canvas", { width: 2 * width, height: 2 * height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = getComputedStyle(stage.element).backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("too large")))));
}
