// The value of the start as a curve over the number being edited. A click, a drag or an arrow key sets the number.

import { html, patch, svg } from "./dom.js";
import { paragraphs, plain, rich } from "./text.js";

const PLOT = { width: 360, height: 150, left: 44, right: 346, top: 10, bottom: 128, snap: 0.015 };

/** @param {[number, number]} point @returns {[number, number]} */
const plotted = ([x, y]) => [PLOT.left + (PLOT.right - PLOT.left) * x, PLOT.bottom - (PLOT.bottom - PLOT.top) * y];

export class WhatIf {
  /** @param {(text: string, dragged: boolean) => void} pick `dragged` if it goes on from the last pick */
  constructor(pick) {
    this.pick = pick;
    /** @type {Wire.Curve | null} */
    this.curve = null;
    /** The last pick of the drag or the key presses under way. @type {{text: string, share: number} | null} */
    this.picked = null;
    this.name = "";
    this.title = html("p");
    this.turns = html("div", { class: "turns" });
    this.plot = svg("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "slider", tabindex: 0, "aria-label": "What if",
      "aria-valuemin": 0, "aria-valuemax": 100, "aria-valuenow": 0 });
    this.element = html("div", { class: "what-if" }, this.title, this.plot, this.turns);
    this.plot.addEventListener("pointerdown", (event) => {
      this.plot.setPointerCapture(event.pointerId);
      this.picked = null;
      this.point(event);
    });
    this.plot.addEventListener("pointermove", (event) => this.plot.hasPointerCapture(event.pointerId) && this.point(event));
    this.plot.addEventListener("keydown", (event) => this.key(event));
  }

  /** @param {string} name */
  begin(name) {
    Object.assign(this, { name, curve: null, picked: null });
    patch(this.title, html("b", {}, `What if ${name} changes?`));
    patch(this.plot);
    patch(this.turns, html("p", { class: "note" }, "Solving the game for each choice…"));
  }

  /** @param {PointerEvent} event */
  point({ clientX }) {
    const box = this.plot.getBoundingClientRect();
    const share = (((clientX - box.left) * PLOT.width) / box.width - PLOT.left) / (PLOT.right - PLOT.left);
    this.choose(share, this.curve?.turns.find(({ at }) => Math.abs(at[0] - share) < PLOT.snap)?.value);
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    /** @type {Record<string, number>} */
    const moves = { ArrowLeft: -0.01, ArrowDown: -0.01, ArrowRight: 0.01, ArrowUp: 0.01, PageDown: -0.1, PageUp: 0.1, Home: -1, End: 1 };
    if (!this.curve || !(event.key in moves)) return;
    event.preventDefault();
    event.stopPropagation();
    this.choose((this.picked?.share ?? this.curve.now[0]) + moves[event.key]);
  }

  /** @param {number} wanted from 0 to 1 @param {string} [exactly] */
  choose(wanted, exactly) {
    if (!this.curve) return;
    const [{ choices }, share] = [this.curve, Math.min(Math.max(wanted, 0), 1)];
    const text = exactly ?? choices[Math.round(share * (choices.length - 1))];
    if (text !== this.picked?.text) this.pick(text, this.picked !== null);
    this.picked = { text, share };
  }

  /** @param {Wire.Curve} curve @param {boolean} fractions */
  show(curve, fractions) {
    this.curve = curve;
    const { left, right, top, bottom } = PLOT;
    /** @param {string} words @param {number} x @param {number} y @param {string} anchor */
    const label = (words, x, y, anchor) => svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, class: "s-caption" }, words);
    const [cx, cy] = plotted(curve.now);
    patch(this.plot,
      curve.up.flatMap((tick, i) => {
        const [, y] = plotted([0, i / (curve.up.length - 1)]);
        return [svg("path", { d: `M${left},${y}H${right}`, class: "s-rule" }), label(tick, left - 8, y, "end")];
      }),
      curve.across.map((tick, i) => label(tick, plotted([i / (curve.across.length - 1), 0])[0], bottom + 14, "middle")),
      svg("polyline", { points: curve.points.map(plotted).join(" "), class: "s-taken" }),
      curve.turns.map(({ at }) => plotted(at)).flatMap(([x, y]) =>
        [svg("path", { d: `M${x},${top}V${bottom}`, class: "s-goal" }), svg("path", { d: `M${x},${y - 7}l7,7l-7,7l-7,-7z`, class: "turn" })]),
      svg("circle", { cx, cy, r: 6, class: "s-fresh" }));
    this.plot.setAttribute("aria-valuenow", String(Math.round(100 * curve.now[0])));
    this.plot.setAttribute("aria-valuetext", plain(curve.title, fractions));
    patch(this.title, html("b", {}, `What if ${this.name} changes?`), html("span", {}, " Now ", rich(curve.title, fractions), "."));
    const none = curve.done ? "No optimal move changes along this curve." : "Looking for changes of move…";
    patch(this.turns, curve.turns.length ? paragraphs(curve.turns.map(({ text }) => `◆ ${text}`), fractions) : html("p", { class: "note" }, none));
  }
}
