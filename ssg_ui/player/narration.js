// What the step is about, in words, with the line of pseudo-code that it is at.

import { button, html, patch } from "./dom.js";
import { plain } from "./text.js";
/** @import { Player } from "./player.js" */

export class Narration {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.heading = html("div", { class: "heading" });
    this.line = html("div", { class: "line" });
    this.text = html("div", { role: "status" });
    this.offer = button("Start from a wrong guess", () => player.source.act(["scramble"]), { class: "primary", hidden: true });
    this.element = html("div", { class: "narration", tabindex: 0, role: "region", "aria-label": "Narration" },
      html("div", { class: "top" }, this.heading, this.line, this.offer), this.text);
  }

  /** @param {Frame} frame @param {number} number */
  show(frame, number) {
    const { cursor, source, glossary } = this.player;
    const [phase, { about }] = [frame.phases[number], source.data];
    const failed = frame.checks.some((check) => !check.holds);
    const heading = [`Step ${cursor.step.toLocaleString("en")}`, cursor.byPhase && phase.name, failed && "a check failed"];
    this.heading.textContent = heading.filter(Boolean).join(" · ");
    this.offer.hidden = !(about.scrambles && source.send && source.data.mode !== "free");
    this.line.textContent = this.offer.hidden ? about.code[phase.line].trim() : "";
    const lines = (cursor.byPhase ? phase.text : frame.summary).split("\n");
    if (cursor.atEnd() && frame.answer?.headline) lines.unshift(frame.answer.headline);
    /** @type {Set<string>} */
    const seen = new Set();
    patch(this.text, lines.map((line) => html("p", {}, glossary.rich(line, cursor.fractions, seen))));
    // The box keeps its size from step to step, so a long text gets smaller type.
    const length = plain(lines.join(), cursor.fractions).length + 30 * lines.length;
    this.element.style.setProperty("--fit", String(Math.max(Math.min(Math.floor(20 * Math.sqrt(275 / length)) / 20, 1), 0.8)));
  }
}
