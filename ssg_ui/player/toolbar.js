// The row of controls under the pictures. All that is not moving through the run waits in its View menu.

import { button, html, replace, svg } from "./dom.js";
import { legendEntry } from "./marks.js";
import { ViewMenu } from "./view_menu.js";
/** @import { Player } from "./player.js" */

/** @type {Record<string, string>} */
const ICONS = {
  First: "M4 4h2.5v12H4zM16 4v12l-9-6z",
  Back: "M13.5 3.5 7 10l6.5 6.5-1.8 1.8L3.4 10l8.3-8.3z",
  Play: "M6 3.5v13l10.5-6.5z",
  Pause: "M5 4h3.5v12H5zM11.5 4H15v12h-3.5z",
  Next: "M6.5 3.5 13 10l-6.5 6.5 1.8 1.8 8.3-8.3-8.3-8.3z",
  Last: "M13.5 4H16v12h-2.5zM4 4v12l9-6z",
};

export class Toolbar {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const { cursor } = player;
    /** @param {string} name @param {string} key @param {() => void} action */
    const move = (name, key, action) => button(
      [svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] })), name === "Next" && name],
      action, { "aria-label": name, title: `${name} (${key})`, class: name === "Next" && "primary" });
    this.first = move("First", "Home", () => cursor.jump(0));
    this.back = move("Back", "←", () => cursor.move(-1));
    this.play = move("Play", "Space", () => cursor.togglePlay());
    this.next = move("Next", "→", () => cursor.move(1));
    this.last = move("Last", "End", () => cursor.last());
    this.slider = html("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => cursor.jump(Number(this.slider.value)) });
    this.counter = html("span", { class: "counter" });
    this.stop = button("Stop", () => player.source.act(["stop"]), { class: "stop", hidden: true });
    this.calls = html("span", { class: "joined", role: "group", "aria-label": "Calls" },
      button("Into", () => cursor.stepInto(), { "aria-label": "Step into", title: "Step into the call (I)" }),
      button("Over", () => cursor.leave(0), { "aria-label": "Step over", title: "Step over the call (O)" }),
      button("Out", () => cursor.leave(1), { "aria-label": "Step out", title: "Step out of the call (U)" }));
    this.legend = html("div", { class: "legend" });
    this.menu = new ViewMenu(player);
    this.element = html("div", { class: "toolbar" },
      html("span", { class: "joined transport" }, this.first, this.back, this.play, this.next, this.last),
      this.calls, this.slider, this.counter, this.stop, this.legend, this.menu.element);
  }

  /** @param {Wire.About} about */
  begin(about) {
    this.calls.hidden = !about.tools.includes("calls");
    replace(this.legend, about.legend.map(legendEntry));
  }

  update() {
    const { cursor, source } = this.player;
    const { known, done, busy } = source.data;
    /** @param {number} number */
    const count = (number) => number.toLocaleString("en");
    // In free play the steps ahead are the user's to make.
    const made = this.player.mode === "free" && !cursor.atEnd() ? Math.max(source.data.about.by_hand, cursor.step) : null;
    this.slider.max = String(made ?? known - 1);
    this.slider.value = String(cursor.step);
    this.counter.textContent = busy !== null ? `computing step ${count(busy)}…`
      : made !== null ? `step ${count(cursor.step)}${made > cursor.step ? ` of ${count(made)}` : ""}`
      : `step ${count(cursor.step)} of ${count(Math.max(known - 1, cursor.step))}${done ? "" : "+"}`;
    this.stop.hidden = busy === null;
    // A button that is truly disabled would drop the keyboard's focus.
    const [atStart, atEnd] = [cursor.atStart(), cursor.atEnd()];
    for (const each of [this.first, this.back]) each.classList.toggle("spent", atStart);
    for (const each of [this.next, this.last]) each.classList.toggle("spent", atEnd);
    this.back.ariaDisabled = String(atStart);
    this.next.ariaDisabled = String(atEnd);
    const name = cursor.playing === null ? "Play" : "Pause";
    if (this.play.ariaLabel !== name) {
      this.play.ariaLabel = name;
      this.play.querySelector("path")?.setAttribute("d", ICONS[name]);
    }
    this.menu.update();
  }
}
