// The large pane with G[t], and the two beside it, in which the user chooses what to see.

import { html, patch, replace, sizeOf } from "./dom.js";
import { answerOf, chartOf, checksOf } from "./panels.js";
import { TableView } from "./table.js";
import { paragraphs, rich } from "./text.js";
/** @import { Player } from "./player.js" */

/** @type {Record<string, string>} */
const PANELS = {
  game: "Your game", pairs: "Settled pairs", calls: "Call tree", chart: "Values over the run", table: "Table",
  answer: "Answer", node: "Why", code: "Pseudo-code", checks: "Checks", changes: "What changed",
};

class Pane {
  /** @param {string} label @param {(name: string) => void} choose */
  constructor(label, choose) {
    this.name = "";
    this.select = html("select", { "aria-label": label, onchange: () => choose(this.select.value) });
    this.caption = html("div", { class: "caption" });
    this.body = html("div", { class: "body", tabindex: 0, role: "region", "aria-label": `${label}: content` });
    this.element = html("div", { class: `pane ${label.split(" ")[0].toLowerCase()}` },
      html("div", { class: "top" }, this.select, this.caption), this.body);
  }
}

export class Panes {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.upper = new Pane("Upper pane", (name) => this.choose(name, this.upper));
    this.lower = new Pane("Lower pane", (name) => this.choose(name, this.lower));
    this.large = html("div", { class: "body large" });
    /** Whether the upper pane's content has changed places with G[t]. */
    this.swapped = false;
    this.stairs = true;
    this.usual = "";
    /** What the lower pane showed before the answer came. */
    this.beforeAnswer = "table";
    this.table = new TableView("This step");
    this.solution = new TableView("Solution");
    this.finder = html("input", { type: "search", placeholder: "Find a node by name", "aria-label": "Find a node",
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && player.find(this.finder.value) });
    this.lines = html("div");
    this.wait = html("p", { class: "note" });
    this.chart = html("div", { class: "chart-pane" });
    this.chartSize = sizeOf(this.chart, () => player.render(true));
    /** @type {Record<string, HTMLElement>} */
    this.elements = { table: this.table.element, chart: this.chart, node: html("div", { class: "detail" }, this.finder, this.lines) };
    for (const [name, stage] of Object.entries(player.pictures.stages)) {
      this.elements[name] = stage.element;
      if (stage.zooms) stage.addButton("⇄", "Swap the two pictures", () => this.swap());
    }
  }

  /** What a run opens with. @param {Wire.Reply} data */
  begin({ about, mode }) {
    const calls = about.pictures.includes("calls");
    const pairs = about.pictures.includes("pairs") && (calls || mode === "pairs");
    this.upper.name = pairs ? "pairs" : about.pictures.includes("game") ? "game" : calls ? "calls" : "chart";
    this.lower.name = this.beforeAnswer = calls && pairs ? "calls" : about.changes.length ? "changes" : "table";
    this.swapped = mode === "pairs";
    this.usual = JSON.stringify(this.now());
  }

  /** @param {Wire.Panes | null} [chosen] */
  restore(chosen) {
    if (!chosen || chosen.upper === chosen.lower || JSON.stringify(chosen) === JSON.stringify(this.now())) return;
    [this.upper.name, this.lower.name, this.swapped, this.stairs] = [chosen.upper, chosen.lower, chosen.swapped, chosen.stairs];
  }

  /** The answer comes and goes by itself. @returns {Wire.Panes} */
  now() {
    const lower = this.lower.name === "answer" ? this.beforeAnswer : this.lower.name;
    return { upper: this.upper.name, lower, swapped: this.swapped, stairs: this.stairs };
  }

  /** The panes, if they are not those that this run opens with. */
  chosen() {
    return JSON.stringify(this.now()) === this.usual ? null : this.now();
  }

  available() {
    const { source, cursor } = this.player;
    const { pictures, changes } = source.data.about;
    /** @type {Record<string, boolean>} */
    const has = { answer: cursor.atEnd(), changes: changes.length > 0 };
    for (const name of ["game", "pairs", "calls"]) has[name] = pictures.includes(name);
    return Object.keys(PANELS).filter((name) => has[name] ?? true);
  }

  /** @param {string} name */
  shows(name) {
    return this.upper.name === name || this.lower.name === name;
  }

  /** @param {string} name @param {Pane} pane */
  put(name, pane) {
    const other = pane === this.upper ? this.lower : this.upper;
    if (other.name === name) other.name = pane.name;
    pane.name = name;
  }

  /** @param {string} name @param {Pane} pane */
  choose(name, pane) {
    this.put(name, pane);
    this.player.render(true);
  }

  /** Bring a panel up, unless it is on screen already. @param {string} name */
  open(name) {
    if (this.shows(name)) return;
    if (name === "answer") this.beforeAnswer = this.lower.name;
    this.lower.name = name;
  }

  swap() {
    this.swapped = !this.swapped;
    this.player.render(true);
  }

  /** @param {Frame} frame @param {number} phase */
  show(frame, phase) {
    const { pictures, source, root } = this.player;
    const [names, { about }] = [this.available(), source.data];
    for (const pane of [this.upper, this.lower]) {
      if (!names.includes(pane.name)) pane.name = [this.beforeAnswer, ...names].find((name) => names.includes(name) && !this.shows(name)) ?? "";
      patch(pane.select, names.map((name) => html("option", { value: name }, PANELS[name])));
      if (pane.select.value !== pane.name) pane.select.value = pane.name;
    }
    const [large, upper] = this.swapped ? [this.upper.name, "main"] : ["main", this.upper.name];
    /** @type {[HTMLElement, string][]} */
    const places = [[this.large, large], [this.upper.body, upper], [this.lower.body, this.lower.name]];
    const stairs = this.stairs && "stairs" in frame.pictures;
    root.classList.toggle("no-stairs", !stairs);
    root.classList.toggle("tall-stairs", stairs && !this.swapped && frame.pictures.stairs.size[1] > 200);
    root.classList.toggle("two-pictures", this.lower.name in pictures.stages);
    pictures.stairs.linked = !this.swapped;
    pictures.main.camera.smallest = "stairs" in frame.pictures ? (this.swapped ? 0.4 : 0.66) : 0;
    for (const [place, name] of places) {
      const waiting = name in pictures.stages && !(name in frame.pictures);
      const element = waiting ? this.wait : (this.elements[name] ??= html("div"));
      if (place.firstChild !== element) {
        place.replaceChildren(element);
        place.scrollTo(0, 0);
      }
      if (!waiting) this.fill(name, element, frame, phase);
    }
    if (stairs) pictures.draw("stairs", frame, phase);
    for (const pane of [this.upper, this.lower]) {
      const question = pane.name === "game" ? rich(about.question, false) : [];
      const note = pane.name === "pairs" ? this.settlingNote() : pane.name === "calls" && "× failed, and called again";
      patch(pane.caption, html("span", {}, pane === this.upper && this.swapped ? "is in the large pane" : [...question, note]));
    }
    patch(this.wait, html("span", {}, this.settlingNote() || "Finding the settled pairs…"));
  }

  settlingNote() {
    const { data, send } = this.player.source;
    const { solved = 0, total = 0, refusal = "" } = data.settling ?? {};
    if (!send) return data.view.settled ? "" : "The app finds the settled pairs of a game this large.";
    return refusal || (solved < total ? `Solving the games G[i→j]: ${solved} of ${total}` : "");
  }

  /** @param {string} name @param {HTMLElement} element @param {Frame} frame @param {number} phase */
  fill(name, element, frame, phase) {
    const { pictures, source, cursor, mode, node } = this.player;
    const [{ about, chart }, { fractions, step }] = [source.data, cursor];
    const secret = mode === "predict";
    const until = step - Number(secret && step > 0);
    if (name in pictures.stages) pictures.draw(name, frame, phase);
    else if (name === "table") this.table.show(frame.table, phase, fractions);
    else if (name === "chart") {
      const [width, height] = this.chartSize();
      patch(element, chartOf(chart, secret && !step ? [] : chart.shown, until, secret, width || 300, Math.max(height, 70)));
    } else if (name === "node") {
      const lines = secret ? undefined : pictures.about(node);
      const charted = lines && chart.series.some(([id]) => id === node);
      this.finder.hidden = Boolean(node?.startsWith("\0pair"));
      patch(this.lines, paragraphs(lines ?? ["Click a node for its equation, its forcing set and its value over the run."], fractions),
        charted && chartOf(chart, [[node ?? "", "", 0]], until, secret, 440, 80));
    } else if (name === "answer" && frame.answer) {
      this.solution.show(frame.answer.table, 0, fractions);
      keepingFocus(element, () => replace(element, answerOf(frame.answer, this.solution.element)));
    } else if (name === "code") {
      const lines = about.code.map((line, i) => html("li", { "aria-current": i === frame.phases[phase].line && "step" }, line));
      patch(element, html("ol", { class: "code", "aria-label": "Pseudo-code" }, lines));
    } else if (name === "checks") patch(element, checksOf(frame.checks));
    else patch(element, paragraphs(["The game was put in the form that the algorithm needs.", ...about.changes], fractions));
  }
}

/** Rebuilding a panel must not throw a keyboard user back to the top of the page. @param {HTMLElement} panel @param {() => void} rebuild */
export function keepingFocus(panel, rebuild) {
  const controls = () => [...panel.querySelectorAll("button")];
  const place = controls().findIndex((each) => each.matches(":focus"));
  rebuild();
  if (place < 0) return;
  const again = controls()[place];
  (again && !again.disabled ? again : panel).focus({ preventScroll: true });
}
