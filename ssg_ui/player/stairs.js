// The staircase's stage. It stretches its scene to the columns of G[t] above it. Where G[t] shows only some of
// those, it shows them all, marks the ones in view, and pans G[t] when it is clicked or dragged.

import { html } from "./dom.js";
import { Stage, same } from "./stage.js";

export class Stairs extends Stage {
  /** @param {StageEvents} events @param {Stage} above */
  constructor(events, above) {
    super(events, { zooms: false });
    this.above = above;
    /** Whether G[t] is right above, and not in another pane. */
    this.linked = true;
    /** Where the columns begin and end, in pixels, and the scale of everything but x. */
    this.frame = { left: 0, right: 1, scale: 1, gutter: 0, width: 1 };
    this.window = html("div", { class: "window", hidden: true });
    this.element.append(this.window);
    this.element.classList.add("stairs");
  }

  /** The pixels at which G[t]'s columns begin and end. @param {Aim} aim */
  columnsAbove([left, , scale]) {
    const { gutter = 0, size = [1] } = this.above.scene ?? {};
    return [left + gutter * scale, left + size[0] * scale];
  }

  /** Returns whether anything has changed. @param {Scene} scene */
  measure(scene) {
    const [room, tall] = this.size();
    const scale = Math.min(tall / scene.size[1], 1.5) || 1;
    const [left, right] = this.columnsAbove(this.above.target());
    const shared = this.linked && left >= 20 * scale && right <= room + 1;
    const own = { left: (scene.gutter > 40 ? 48 : 34) * scale, right: room - 4 };
    const before = this.frame;
    this.frame = { ...(shared ? { left, right } : own), scale, gutter: scene.gutter, width: scene.size[0] };
    this.window.hidden = shared || !this.linked;
    return !same(Object.values(before), Object.values(this.frame));
  }

  /** @param {Mark} mark */
  project({ form, geometry: g }) {
    const { left, right, scale, gutter, width } = this.frame;
    const stretch = (right - left) / scale / (width - gutter);
    /** @param {number} n */
    const x = (n) => Math.round(4 * (left / scale + (n - gutter) * (n < gutter ? 1 : stretch))) / 4;
    if (form === "rect") return [x(g[0]), g[1], x(g[0] + g[2]) - x(g[0]), g[3], g[4]];
    if (form === "line") return g.map((n, i) => (i % 2 ? n : x(n)));
    // An arrow's tip keeps its shape.
    if (form === "arrow") return g.map((n, i) => (i % 2 ? n : i < 6 ? x(n) : x(g[8]) + n - g[8]));
    return [x(g[0]), ...g.slice(1)];
  }

  /** @param {Scene} scene @param {number} phase @param {boolean} fractions */
  draw(scene, phase, fractions) {
    super.draw(scene, phase, fractions, this.measure(scene));
    this.placeWindow();
  }

  /** @returns {Aim} */
  target() {
    return [0, (this.size()[1] - (this.scene?.size[1] ?? 0) * this.frame.scale) / 2, this.frame.scale];
  }

  resized() {
    if (this.scene && this.measure(this.scene)) for (const item of this.drawn.values()) item.to = this.project(item.mark);
    void this.glide(true);
    this.placeWindow();
  }

  placeWindow() {
    if (this.window.hidden) return;
    const [first, last] = this.columnsAbove(this.above.shown);
    const { left, right } = this.frame;
    const [from, to] = [0, this.above.size()[0]].map((x) => left + (right - left) * Math.min(Math.max((x - first) / (last - first), 0), 1));
    this.window.style.transform = `translateX(${from}px)`;
    this.window.style.width = `${Math.round(to - from)}px`;
  }

  /** @param {number} x in pixels */
  panAbove(x) {
    const { scene } = this.above;
    if (this.window.hidden || !scene) return;
    const share = (x - this.frame.left) / (this.frame.right - this.frame.left);
    this.above.camera.panTo(scene.gutter + share * (scene.size[0] - scene.gutter), this.above.size());
    this.above.resized();
  }

  /** @param {Aim} _from @param {number} _dx @param {number} _dy @param {number} x */
  drag(_from, _dx, _dy, x) {
    this.panAbove(x);
  }

  /** @param {string | null} id @param {number} x */
  click(id, x) {
    this.panAbove(x);
    super.click(id, x);
  }
}
