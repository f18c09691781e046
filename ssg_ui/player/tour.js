// The tour: a banner that a first visit offers, and that then moves the live pictures from stop to stop.

import { button, html, replace } from "./dom.js";
import { recall, remember } from "./storage.js";
import { rich } from "./text.js";
/** @import { Player } from "./player.js" */

const TOURED = "ssg-toured";

export class Tour {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** The stop that is shown. @type {number | null} */
    this.at = null;
    this.offered = false;
    /** What was on screen before, to return to. @type {{place: Place, swapped: boolean, upper: string} | null} */
    this.before = null;
    this.text = html("p", { "aria-live": "polite" });
    this.onward = button("", () => this.goTo((this.at ?? -1) + 1), { class: "primary" });
    this.back = button("‹", () => this.goTo((this.at ?? 1) - 1), { "aria-label": "Previous stop" });
    this.leave = button("", () => this.close());
    this.element = html("div", { class: "tour", role: "region", "aria-label": "Tour", hidden: true },
      this.text, html("div", { class: "choices" }, this.back, this.onward, this.leave));
  }

  offer() {
    this.offered = !recall("localStorage", TOURED);
    this.show();
  }

  /** Someone who has begun to step needs no offer. It comes again on their next visit. */
  withdraw() {
    if (!this.offered) return;
    this.offered = false;
    this.show();
  }

  /** @param {number} at */
  goTo(at) {
    const { player } = this;
    const { cursor, panes } = player;
    const stop = player.source.data.about.tour[at];
    if (!stop) return this.close();
    if (player.mode) player.setMode("");
    this.before ??= { place: cursor.position(), swapped: panes.swapped, upper: panes.upper.name };
    this.at = at;
    if (stop.picture === "game") panes.put("game", panes.upper);
    Object.assign(panes, { swapped: stop.picture === "game" && at === 0, stairs: true });
    cursor.pause();
    cursor.byPhase = stop.phase !== null;
    cursor.view = { ...cursor.view, original: stop.original };
    if (stop.step === null) cursor.last();
    else cursor.go(stop.step, stop.phase);
    this.show();
    player.render(true);
  }

  /** The nodes that the stop points at. */
  nodes() {
    return this.at === null ? [] : this.player.source.data.about.tour[this.at].nodes;
  }

  close() {
    const { player, before } = this;
    remember("localStorage", TOURED, true);
    this.offered = false;
    this.drop();
    if (before) {
      player.cursor.restore({ ...before.place, ...player.cursor.confirmed });
      player.panes.swapped = before.swapped;
      player.panes.put(before.upper, player.panes.upper);
    }
    player.render(true);
    player.toolbar.next.focus({ preventScroll: true });
  }

  /** End the tour where it is, as its run is gone. */
  drop() {
    this.at = this.before = null;
    this.show();
  }

  show() {
    const { player, at } = this;
    const stops = player.source.data.about.tour;
    this.element.hidden = at === null && !this.offered;
    player.root.dataset.tour = at === null ? "" : stops[at].picture;
    const welcome = "MAX, MIN and chance move a pebble through a graph. What can MAX be sure to win?";
    const [title, text] = at === null ? ["New here?", welcome] : [`${at + 1}/${stops.length} ${stops[at].title}.`, stops[at].text];
    replace(this.text, html("strong", {}, title), " ", rich(text, player.cursor.fractions));
    this.onward.textContent = at === null ? "Take the tour" : at + 1 < stops.length ? "Continue" : "Finish";
    this.leave.textContent = at === null ? "No thanks" : "Close";
    this.back.hidden = !at;
  }
}
