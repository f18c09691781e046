// The modes in which the user acts. Each has a panel, and says what a click on a node does.

import { button, html } from "./dom.js";
import { meant, plain, rich } from "./text.js";

class Predict {
  constructor(player) {
    Object.assign(this, { player, right: 0, asked: 0 });
  }

  show(frame, phase) {
    if (phase.question !== this.question) Object.assign(this, { question: phase.question, picked: new Set(), feedback: null });
    const { question, player } = this;
    const score = html("p", { class: "note" }, `${this.right} of ${this.asked} right so far.`);
    if (!question) return [html("p", {}, frame.answer && phase === frame.phases.at(-1) ? "The run is over." : "Go on to the next phase."), score];
    player.pictures.picked = [...this.picked];
    const choices = Object.entries(question.choices).map(([id, name]) =>
      button(name, () => this.click(id), { "aria-pressed": String(this.picked.has(id)), disabled: Boolean(this.feedback) }));
    const check = question.many && !this.feedback && button("Check", () => this.check(), { class: "primary" });
    return [
      html("p", {}, html("b", {}, rich(question.prompt, false))),
      html("div", { class: "choices", role: "group", "aria-label": "Your answer" }, choices, check),
      html("div", { "aria-live": "polite" }, (this.feedback ?? []).map((line) => html("p", {}, rich(line, player.cursor.fractions)))),
      score,
    ];
  }

  click(id) {
    const { question } = this;
    if (!question || this.feedback) return;
    [id] = meant(id);
    if (!Object.hasOwn(question.choices, id)) return;
    if (!this.picked.delete(id)) this.picked.add(id);
    if (question.many) this.player.render();
    else this.check();
  }

  check() {
    const { answer, why, choices } = this.question;
    const wrong = [...[...this.picked].filter((id) => !answer.includes(id)), ...answer.filter((id) => !this.picked.has(id))];
    const reasons = new Set((wrong.length ? wrong : answer).slice(0, 3).map((id) => why[id]));
    const verdict = wrong.length ? `✗ Not quite. The answer is ${answer.map((id) => choices[id]).join(", ") || "none"}.` : "✓ Right.";
    this.feedback = [verdict, ...reasons];
    this.asked += 1;
    this.right += !wrong.length;
    this.player.render();
  }
}

class Free {
  constructor(player) {
    this.player = player;
  }

  show(frame) {
    const { source } = this.player;
    const { nodes, rows } = (this.frame = frame).table;
    const columns = nodes.map((id, i) => {
      const name = plain(rows[i][0], false);
      const shift = (text, side, to) => button(text, () => source.act(["move", [id, to]]),
        { "aria-label": `Move ${name} ${side}`, disabled: to < 0 || to >= nodes.length });
      return html("span", { class: "joined" }, shift("‹", "left", i - 1),
        button(name, () => this.click(id), { "aria-label": `Pivot on ${name}` }), shift("›", "right", i + 1));
    });
    return [
      html("p", {}, html("b", {}, "Click a constrained node to pivot on it, or drag a column anywhere."),
        " Next lets the rule choose."),
      html("div", { class: "choices" }, columns, button("Undo", () => source.act(["undo"]), { disabled: !source.data.undo })),
    ];
  }

  draggable(id) {
    return this.frame.table.nodes.includes(meant(id)[0]);
  }

  click(id) {
    if (this.draggable(id)) this.player.source.act(["pivot", meant(id)[0]]);
  }

  drop(id, x, stage) {
    const [moved] = meant(id);
    const place = this.frame.table.nodes.filter((other) => other !== moved && stage.centre(other) < x).length;
    this.player.source.act(["move", [moved, place]]);
  }
}

class Fix {
  constructor(player) {
    this.player = player;
  }

  show({ table }) {
    return [
      html("p", {}, html("b", {}, "Click a MAX node to pin it to its starting arc, or to free it."), " The run starts again."),
      html("div", { class: "choices" }, table.nodes.map((id, i) => button(plain(table.rows[i][0], false), () => this.click(id)))),
    ];
  }

  click(id) {
    this.player.source.act(["fix", id]);
  }
}

export const TASKS = { predict: ["Predict", Predict], free: ["Free", Free], fix: ["Pin nodes", Fix] };
