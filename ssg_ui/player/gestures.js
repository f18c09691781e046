// What a pointer does on a stage: hover, click, drag a node, pan and zoom.

/** @import { Stage } from "./stage.js" */

/** @param {EventTarget | null} target */
const nodeUnder = (target) => (target instanceof SVGElement ? (target.dataset.node ?? null) : null);

/** @param {Stage} stage @param {boolean} wheel whether zooming needs no Ctrl key */
export function listenForGestures(stage, wheel) {
  const { surface, events } = stage;
  /** @type {{id: string | null, x: number, y: number, from: Aim, drags: boolean, moved: boolean} | null} */
  let press = null;
  /** @param {string | null} id @param {Element} [element] */
  const hover = (id, element) => {
    stage.dimArcs(id);
    events.hover?.(id, element);
  };

  surface.addEventListener("pointerover", ({ target }) => press || hover(nodeUnder(target), /** @type {Element} */ (target)));
  surface.addEventListener("pointerleave", () => hover(null));
  surface.addEventListener("pointercancel", () => (press = null));
  surface.addEventListener("wheel", (event) => {
    if (!stage.zooms || (!wheel && !event.ctrlKey)) return;
    event.preventDefault();
    const box = surface.getBoundingClientRect();
    stage.zoom(Math.exp(-event.deltaY / 500), event.clientX - box.left, event.clientY - box.top);
  }, { passive: false });
  surface.addEventListener("pointerdown", (event) => {
    if (event.button || !stage.scene) return;
    const id = nodeUnder(event.target);
    const drags = id !== null && Boolean(events.draggable?.(id));
    press = { id, x: event.clientX, y: event.clientY, from: stage.shown, drags, moved: false };
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    if (!press) return;
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    if (!(press.moved ||= Math.hypot(dx, dy) > 5)) return;
    hover(null);
    if (press.drags && press.id !== null) stage.shift(press.id, dx / press.from[2]);
    else stage.drag(press.from, dx, dy, event.clientX - surface.getBoundingClientRect().left);
  });
  surface.addEventListener("pointerup", (event) => {
    const done = press;
    press = null;
    if (done && !done.moved) stage.click(done.id, event.clientX - surface.getBoundingClientRect().left);
    else if (done?.drags && done.id !== null) {
      stage.shift(done.id, 0);
      events.drop?.(done.id, (stage.centre(done.id) ?? 0) + (event.clientX - done.x) / done.from[2], stage);
    }
  });
}
