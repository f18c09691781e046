// Draws a scene's marks as SVG, and glides between scenes.

import { Camera } from "./camera.js";
import { button, html, sizeOf, svg } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { centreOf, createMark, paintMark, placeMark } from "./marks.js";

const GLIDE_MS = 480;

/** @param {number[]} a @param {number[]} b */
export const same = (a, b) => a === b || (a.length === b.length && a.every((n, i) => n === b[i]));

export class Stage {
  /** @param {StageEvents} events @param {{wheel?: boolean, largest?: number, smallest?: number, zooms?: boolean}} options */
  constructor(events, { wheel = false, largest = 1.45, smallest = 0, zooms = true } = {}) {
    this.events = events;
    this.zooms = zooms;
    this.camera = new Camera(largest, smallest);
    /** @type {Scene | null} */
    this.scene = null;
    /** @type {Map<string, Drawn>} */
    this.drawn = new Map();
    /** @type {Aim} */
    this.shown = [0, 0, 1];
    this.fractions = false;
    this.gliding = { asked: 0 };
    this.layers = [0, 1, 2, 3, 4].map(() => svg("g"));
    this.world = svg("g", { class: "world" }, this.layers);
    this.surface = svg("svg", { role: "img", "aria-label": "The game" }, this.world);
    this.buttons = html("div", { class: "zoom" });
    /** For controls that move with the picture. */
    this.overlay = html("div", { class: "overlay" });
    this.element = html("div", { class: "stage" }, this.surface, this.overlay, this.buttons);
    if (zooms) {
      this.addButton("+", "Zoom in", () => this.zoom(1.3));
      this.addButton("−", "Zoom out", () => this.zoom(1 / 1.3));
      this.addButton("⤢", "Fit", () => this.fit());
    }
    listenForGestures(this, wheel);
    this.size = sizeOf(this.element, () => this.resized());
  }

  /** @param {string} sign @param {string} label @param {() => void} action */
  addButton(sign, label, action) {
    this.buttons.append(button(sign, action, { "aria-label": label, title: label }));
  }

  /** Where a mark goes. @param {Mark} mark */
  project(mark) {
    return mark.geometry;
  }

  /** @param {Scene} scene @param {number} phase @param {boolean} fractions @param {boolean} [reproject] */
  draw(scene, phase, fractions, reproject = false) {
    const atOnce = !this.scene || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const respell = fractions !== this.fractions;
    this.scene = scene;
    this.fractions = fractions;
    /** @type {Map<string, Drawn>} */
    const drawn = new Map();
    for (const mark of scene.marks) {
      if (phase < mark.span[0] || phase > mark.span[1]) continue;
      const item = drawn.get(mark.key) ?? this.drawn.get(mark.key) ?? this.create(mark);
      if (respell || mark !== item.mark) paintMark(item.element, mark, fractions, respell ? undefined : item.mark);
      if (reproject || mark !== item.mark) item.to = this.project(mark);
      item.mark = mark;
      drawn.set(mark.key, item);
      if (mark.id === scene.focus) this.camera.follow(centreOf(mark.form, item.to)[0], scene.size, this.size());
    }
    for (const [key, item] of this.drawn) if (!drawn.has(key)) item.element.remove();
    this.drawn = drawn;
    void this.glide(atOnce);
  }

  /** @param {Mark} mark @returns {Drawn} */
  create(mark) {
    const [element, at] = [createMark(mark.form), this.project(mark)];
    placeMark(element, mark.form, at);
    paintMark(element, mark, this.fractions);
    if (mark.nodes.length === 1) element.dataset.node = mark.nodes[0];
    this.layers[mark.layer].append(element);
    return { element, mark, at, to: at };
  }

  /** @param {boolean} atOnce */
  async glide(atOnce) {
    const moving = [...this.drawn.values()].filter((item) => !same(item.at, item.to)).map((item) => ({ item, from: item.at }));
    const [asked, from] = [performance.now(), this.shown];
    // Someone who steps quickly gets a quicker glide, so that the picture is at rest before the next step.
    const duration = Math.min(GLIDE_MS, 1 + 0.6 * (asked - this.gliding.asked));
    const mine = (this.gliding = { asked });
    if (!moving.length && same(from, this.target())) return;
    // The new numbers reach the screen first: moving marks would compete with that frame.
    if (!atOnce) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const began = performance.now();
    while (this.gliding === mine) {
      const time = atOnce ? 1 : Math.min((performance.now() - began) / duration, 1);
      const eased = time * time * (3 - 2 * time);
      /** @template {number[]} T @param {T} a @param {T} b */
      const between = (a, b) => (time === 1 || a.length !== b.length ? b : /** @type {T} */ (a.map((n, i) => n + (b[i] - n) * eased)));
      for (const { item, from: start } of moving) {
        const at = between(start, item.to);
        placeMark(item.element, item.mark.form, at, item.at);
        item.at = at;
      }
      this.aim(this.camera.chosen ?? between(from, this.target()));
      if (time === 1) return;
      await new Promise(requestAnimationFrame);
    }
  }

  /** @returns {Aim} */
  target() {
    return this.scene ? this.camera.target(this.scene.size, this.size()) : this.shown;
  }

  /** @param {Aim} aim */
  aim(aim) {
    if (same(aim, this.shown)) return;
    this.shown = aim;
    this.world.setAttribute("transform", `translate(${aim[0]} ${aim[1]}) scale(${aim[2]})`);
    this.overlay.style.transform = `translate(${aim[0]}px, ${aim[1]}px) scale(${aim[2]})`;
    this.events.aimed?.();
  }

  /** Go where the camera now points, without a glide. */
  resized() {
    this.aim(this.target());
    this.events.moved?.();
  }

  /** @param {number} factor @param {number} [x] @param {number} [y] */
  zoom(factor, x = this.size()[0] / 2, y = this.size()[1] / 2) {
    this.camera.zoom(this.shown, factor, x, y);
    this.resized();
  }

  fit() {
    if (this.scene) this.camera.fit(this.scene.size, this.size());
    this.resized();
  }

  /** @param {Aim} from @param {number} dx @param {number} dy @param {number} _x where the pointer is */
  drag(from, dx, dy, _x) {
    this.camera.chosen = [from[0] + dx, from[1] + dy, from[2]];
    this.resized();
  }

  /** @param {string | null} id @param {number} _x */
  click(id, _x) {
    this.events.click?.(id);
  }

  nodes() {
    return [...this.drawn.values()].filter((item) => item.mark.nodes.length === 1);
  }

  /** The x of a node's centre, if it is drawn. @param {string} id */
  centre(id) {
    const item = this.nodes().find(({ mark }) => mark.nodes[0] === id);
    return item && centreOf(item.mark.form, item.to)[0];
  }

  /** @param {string | null} id */
  dimArcs(id) {
    const arcs = [...this.drawn.values()].filter(({ mark }) => mark.form === "arrow");
    const joined = id !== null && arcs.some(({ mark }) => mark.nodes.includes(id));
    for (const { element, mark } of arcs) element.classList.toggle("dim", joined && !mark.nodes.includes(id));
  }

  /** Carry a node sideways under the pointer. @param {string} id @param {number} dx */
  shift(id, dx) {
    const parts = ["node", "name", "value", "badge", "sign", "stalk", "worth"].map((part) => `${part} ${id}`);
    for (const { element, mark } of this.drawn.values()) {
      if (parts.includes(mark.id)) element.style.transform = dx ? `translateX(${dx}px)` : "";
    }
  }
}
