// The host for one scene on its own. A click on a node goes back to Python.

import { followTheme, html } from "./dom.js";
import { markOf, sceneOf } from "./marks.js";
import { Stage } from "./stage.js";
import { Tooltip, paragraphs } from "./text.js";

/** @typedef {{scene: Wire.PackedScene, marks: Wire.Mark[], label: string, height: number, clickable: boolean, fractions: boolean}} Still */

/** @param {Mounting<Uint8Array, {still?: {root: HTMLElement, stage: Stage, tooltip: Tooltip}}>} mounting */
export default function ({ parentElement, data: bytes, setTriggerValue }) {
  /** @type {Still} */
  const data = JSON.parse(new TextDecoder().decode(bytes));
  if (!parentElement.still) {
    const stage = new Stage({}, { largest: 1.45 });
    const root = parentElement.appendChild(html("div", { class: "ssg alone" }, stage.element));
    parentElement.still = { root, stage, tooltip: new Tooltip(root) };
  }
  const { root, stage, tooltip } = parentElement.still;
  const { about } = data.scene;
  stage.events.click = (id) => id !== null && data.clickable && setTriggerValue("click", id);
  stage.events.hover = (id, element) =>
    id !== null && element && Object.hasOwn(about, id) ? tooltip.show(paragraphs(about[id], data.fractions), element) : tooltip.hide();
  stage.surface.setAttribute("aria-label", data.label);
  followTheme(root);
  tooltip.hide();
  const scene = sceneOf(data.scene, data.marks.map(markOf));
  // A narrow screen shrinks the picture, and its box with it. The extra rows are for the zoom buttons.
  root.style.height = `min(${data.height}px, ${(100 * scene.size[1]) / scene.size[0]}vw + 5em)`;
  stage.draw(scene, 0, data.fractions);
}
