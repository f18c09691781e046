// Editing in place: each number of the user's game is a button, which opens a field and the what-if curve.

import { button, html, patch, replace } from "./dom.js";
import { rich } from "./text.js";
import { WhatIf } from "./what_if.js";
/** @import { Player } from "./player.js" */
/** @import { Stage } from "./stage.js" */

const GAP = 8;

export class NumberEditor {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** The number whose field is open. @type {{number: Wire.Number, stage: Stage, key: string} | null} */
    this.open = null;
    /** What was sent to Python, until it is applied or refused. @type {"typed" | "picked" | null} */
    this.sent = null;
    /** @type {Map<Stage, {numbers: Wire.Editable[], shown: string, buttons: Map<string, HTMLButtonElement>}>} */
    this.stages = new Map();
    this.field = html("input", { inputmode: "text", enterkeyhint: "done", autocomplete: "off", spellcheck: "false",
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && (event.preventDefault(), this.apply()) });
    this.refusal = html("p", { class: "failed", role: "alert" });
    this.whatIf = new WhatIf((text, dragged) => this.pick(text, dragged));
    this.card = html("div", { class: "card" }, this.refusal, this.whatIf.element);
    this.element = html("div", { class: "number-editor", hidden: true,
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && (event.stopPropagation(), this.close(true)) },
    this.field, this.card);
    this.sentence = html("p", { "aria-live": "polite" });
    this.bar = html("div", { class: "edited", role: "region", "aria-label": "Your edit", hidden: true }, this.sentence,
      button("Undo", () => this.revert(false), { title: "Take back the last edit" }),
      button("Reset", () => this.revert(true), { title: "Take back all edits" }));
    const closeUnlessInside = (/** @type {Event} */ event) => {
      if (!player.root.isConnected) document.removeEventListener("pointerdown", closeUnlessInside, true);
      else if (!event.composedPath().includes(this.element)) this.close(false);
    };
    document.addEventListener("pointerdown", closeUnlessInside, true);
  }

  /** Lay buttons over the numbers of a stage's scene. @param {Stage} stage @param {Wire.Editable[]} all */
  offer(stage, all) {
    const { source } = this.player;
    const numbers = source.send && source.data.about.editable ? all : [];
    const [shown, before] = [JSON.stringify(numbers), this.stages.get(stage)];
    if (shown === (before?.shown ?? "[]")) return;
    const buttons = new Map(numbers.map(([node, to, name, , [x, y, width, height]]) => {
      const key = JSON.stringify([node, to]);
      const element = before?.buttons.get(key) ?? button("", () => this.begin(stage, key), { "aria-label": `Edit ${name}`, title: `Edit ${name}` });
      Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
      return [key, element];
    }));
    this.stages.set(stage, { numbers, shown, buttons });
    // Buttons that stay are left in place, so that one of them keeps the focus.
    if (String([...buttons.keys()]) !== String([...(before?.buttons.keys() ?? [])])) replace(stage.overlay, [...buttons.values()]);
  }

  /** @param {Stage} stage @param {string} key */
  begin(stage, key) {
    const [node, to, name, text] = this.stages.get(stage)?.numbers.find((each) => JSON.stringify(each.slice(0, 2)) === key) ?? [];
    if (node === undefined) return;
    this.player.cursor.pause();
    this.open = { number: [node, to ?? null], stage, key };
    this.field.ariaLabel = to === null ? `Value of ${name}` : `Probability of ${name}`;
    this.field.value = text ?? "";
    this.refusal.textContent = "";
    this.whatIf.begin(name ?? "");
    this.element.hidden = false;
    this.place();
    this.field.select();
    this.player.source.refresh();
  }

  /** The field covers its number, and the card stands beside the picture, or else over or under it. */
  place() {
    const origin = this.player.root.getBoundingClientRect();
    const [box, stage] = [this.openButton(), this.open?.stage.element].map((each) => each?.getBoundingClientRect());
    if (!box || !stage) return;
    /** @param {HTMLElement} element @param {number} x @param {number} y */
    const put = (element, x, y) => Object.assign(element.style, {
      left: `${Math.max(Math.min(x - origin.left, origin.width - element.offsetWidth), 0)}px`, top: `${y - origin.top}px` });
    put(this.field, box.left + (box.width - this.field.offsetWidth) / 2, box.top + (box.height - this.field.offsetHeight) / 2);
    const [width, height] = [this.card.offsetWidth + GAP, this.card.offsetHeight + GAP];
    if (stage.left - origin.left > width) put(this.card, stage.left - width, origin.top + GAP);
    else if (origin.right - stage.right > width) put(this.card, stage.right + GAP, stage.top + stage.height / 3);
    else put(this.card, stage.left, stage.top - height > Math.max(origin.top, 0) ? stage.top - height : stage.bottom + GAP);
  }

  openButton() {
    return this.open && this.stages.get(this.open.stage)?.buttons.get(this.open.key);
  }

  /** @param {boolean} refocus */
  close(refocus) {
    if (!this.open) return;
    if (refocus) this.openButton()?.focus({ preventScroll: true });
    this.open = this.sent = null;
    this.element.hidden = true;
  }

  apply() {
    if (!this.open) return;
    if (!this.field.value.trim()) return this.close(true);
    this.sent = "typed";
    this.player.source.act(["set", this.open.number, this.field.value, false]);
  }

  /** @param {string} text @param {boolean} dragged */
  pick(text, dragged) {
    if (!this.open) return;
    this.field.value = text;
    this.sent = "picked";
    this.player.source.actLatest(["set", this.open.number, text, dragged]);
  }

  /** @param {boolean} all */
  revert(all) {
    this.player.source.act(["revert", all]);
  }

  /** A message that answers what was typed stays beside the field. Returns whether it did. @param {string} text */
  refuse(text) {
    if (!this.open) return false;
    this.refusal.textContent = text;
    this.sent = null;
    this.field.select();
    return true;
  }

  /** Whether Python is yet to finish the curve. */
  wantsCurve() {
    const { curve } = this.player.source.data;
    return Boolean(this.open && !this.refusal.textContent && this.player.mode !== "edit") && !(curve?.done && this.isOpen(curve.number));
  }

  /** @param {Wire.Number} number */
  isOpen(number) {
    return JSON.stringify(number) === this.open?.key;
  }

  /**
   * @param {Wire.Reply} data
   * @param {boolean} changed whether it has a new run
   * @param {Wire.Request["action"]} answered the action that it answers
   */
  receive({ about }, changed, answered) {
    if (!about.edited && this.bar.matches(":focus-within")) this.player.toolbar.next.focus({ preventScroll: true });
    this.bar.hidden = !about.edited;
    for (const each of this.bar.querySelectorAll("button")) each.hidden = !this.player.source.send;
    if (changed) this.refusal.textContent = "";
    if (this.sent === "typed" ? changed || answered?.[0] === "set" : changed && !this.sent) this.close(this.sent === "typed");
  }

  /** Write the sentence and the curve, with numbers in the chosen form. */
  respell() {
    const { cursor, source: { data: { about, curve } } } = this.player;
    patch(this.sentence, html("span", {}, rich(about.edited, cursor.fractions)));
    if (curve && this.isOpen(curve.number)) this.whatIf.show(curve, cursor.fractions);
  }
}
