// The View menu: how the run is shown, and what the user does with it.

import { button, html, replace } from "./dom.js";
import { TASKS } from "./tasks.js";
/** @import { Player } from "./player.js" */

export class ViewMenu {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.items = html("div");
    this.summary = html("summary", { onclick: () => this.element.open || this.build() }, "View");
    /** @type {HTMLDetailsElement} */
    this.element = html("details", { class: "menu" }, this.summary, this.items);
    /** Each makes a control show the present state. @type {(() => void)[]} */
    this.updates = [];
    const closeUnlessInside = (/** @type {Event} */ event) => {
      if (!this.element.isConnected) document.removeEventListener("pointerdown", closeUnlessInside);
      else if (!event.composedPath().includes(this.element)) this.element.open = false;
    };
    document.addEventListener("pointerdown", closeUnlessInside);
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
  }

  close() {
    this.element.open = false;
    this.summary.focus({ preventScroll: true });
  }

  build() {
    const { player } = this;
    const { cursor, panes, source } = player;
    const [{ tools, pictures }, live] = [source.data.about, Boolean(source.send)];
    const modes = ["", ...Object.keys(TASKS).filter((name) => live && tools.includes(name))];
    const speeds = [0.5, 1, 2, 4, 16];
    /** @param {string} text @param {() => unknown} action */
    const command = (text, action) => button(text, () => (this.close(), action()));
    this.updates = [];
    replace(this.items,
      this.choice("Move by", ["Steps", "Phases"], () => +cursor.byPhase, (i) => cursor.setByPhase(i > 0)),
      this.choice("Numbers", ["Decimals", "Fractions"], () => +cursor.fractions, (i) => (cursor.fractions = i > 0)),
      tools.includes("graph") && this.choice("Columns", [tools.includes("calls") ? "G[p]" : "G[t]", "G"],
        () => +cursor.view.original, (i) => cursor.setView({ original: i > 0 })),
      live && tools.includes("arcs") && this.choice("Arcs", ["Those that matter", "All"],
        () => +cursor.view.all_arcs, (i) => cursor.setView({ all_arcs: i > 0 })),
      pictures.includes("stairs") && this.choice("Staircase", ["Show", "Hide"], () => +!panes.stairs, (i) => (panes.stairs = !i)),
      this.choice("Speed", speeds.map((times) => `${times}×`), () => speeds.indexOf(cursor.speed), (i) => (cursor.speed = speeds[i])),
      modes.length > 1 && this.choice("Mode", modes.map((name) => TASKS[name]?.[0] ?? "Watch"),
        () => modes.indexOf(player.mode), (i) => (this.close(), player.setMode(modes[i]))),
      html("div", { class: "commands" },
        command("Swap the pictures", () => panes.swap()),
        command("Present (F)", () => player.present()),
        command("Save as PNG", () => player.savePng()),
        command("Tour", () => player.tour.goTo(0))));
    for (const update of this.updates) update();
  }

  /** A row of buttons of which one is pressed. @param {string} name @param {string[]} texts @param {() => number} now @param {(i: number) => unknown} set */
  choice(name, texts, now, set) {
    const buttons = texts.map((text, i) => button(text, () => (set(i), this.player.render(true))));
    this.updates.push(() => buttons.forEach((each, i) => (each.ariaPressed = String(i === now()))));
    return html("div", { class: "choice", role: "group", "aria-label": name }, html("span", {}, name), html("span", { class: "joined" }, buttons));
  }

  update() {
    if (this.element.open) for (const update of this.updates) update();
  }
}
