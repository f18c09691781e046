// The frames at hand, and the conversation with Python that brings more. An exported page has them all, and no `send`.

import { markOf, sceneOf } from "./marks.js";
/** @import { Player } from "./player.js" */

export const AHEAD = 24;
const BEHIND = 8;
const KEPT = 150;
const PATIENCE_MS = 20000;

/** @param {Wire.View} view */
const viewKey = (view) =>
  JSON.stringify([view.original, view.all_arcs, view.predict, [...view.opened].sort(), view.node, view.narrow, view.settled, view.free]);

export class Source {
  /** @param {Player} player @param {Wire.Reply} data */
  constructor(player, data) {
    this.player = player;
    this.data = data;
    /** @type {((request: Wire.Request) => void) | null} */
    this.send = null;
    /** @type {Map<string, Map<number, Frame>>} */
    this.frames = new Map();
    /** @type {{request: Wire.Request, since: number} | null} */
    this.waiting = null;
    /** @type {Action[]} */
    this.actions = [];
    /** The position that Python was last told. */
    this.told = "";
    /** Whether the host wants no request before its next reply. */
    this.held = false;
  }

  /** A brief frame will not do for moving by phases. @param {number} step @param {Wire.View} view */
  get(step, view) {
    const frame = this.frames.get(viewKey(view))?.get(step);
    return frame?.brief && this.player.cursor.byPhase ? undefined : frame;
  }

  /** @param {Wire.Reply} data */
  receive(data) {
    if (data.run !== this.data.run) this.frames.clear();
    if (data.handled === this.waiting?.request.id || data.run !== this.data.run) this.waiting = null;
    this.data = data;
    const marks = data.marks.map(markOf);
    for (const [view, packed] of data.frames) {
      const frames = this.frames.get(viewKey(view)) ?? new Map();
      this.frames.set(viewKey(view), frames);
      for (const [step, frame] of Object.entries(packed)) {
        const held = frames.get(Number(step));
        if (held && (frame.brief || !held.brief)) continue;
        const pictures = Object.entries(frame.pictures).map(([name, scene]) => [name, sceneOf(scene, marks)]);
        frames.set(Number(step), { ...frame, pictures: Object.fromEntries(pictures) });
      }
    }
  }

  /** @param {Action} action */
  act(action) {
    this.actions.push(action);
    this.ask();
  }

  /** Like `act`, for a drag: only the latest of those that wait is sent. @param {Wire.Set} action */
  actLatest(action) {
    const waiting = this.actions.at(-1);
    if (waiting?.[0] === "set" && action[3]) waiting[2] = action[2];
    else this.act(action);
  }

  missing() {
    const { step, view } = this.player.cursor;
    const end = this.data.done ? this.data.known - 1 : Infinity;
    const near = [];
    for (let i = 0; i <= AHEAD; i++) near.push(step + i);
    for (let i = 1; i <= BEHIND; i++) near.splice(2 * i, 0, step - i);
    return near.filter((number) => number >= 0 && number <= end && !this.get(number, view));
  }

  /** What the user is looking for, besides frames: the descriptions that a brief frame lacks, the settled pairs and a curve. */
  extras() {
    const { cursor, pictures, panes, node, editor } = this.player;
    const { solved = 0, total = 1, refusal = "" } = this.data.settling ?? {};
    const reading = pictures.hovered?.[1] || (node !== null && panes.shows("node"));
    const [full, settle] = [reading && cursor.frame()?.brief ? cursor.step : null, panes.shows("pairs") && solved < total && !refusal];
    return { full, settle, what_if: this.player.mode === "edit" ? null : (editor.open?.number ?? null) };
  }

  /** Fetch what will soon be needed. Stepping through frames that are at hand costs the server nothing. */
  refresh() {
    if (!this.send) return;
    const { step } = this.player.cursor;
    const soon = !this.player.editor.open && this.missing().some((number) => number > step - BEHIND / 2 && number < step + AHEAD / 2);
    const { full, settle } = this.extras();
    if (soon || full !== null || settle || this.player.editor.wantsCurve() || this.actions.length || this.data.busy !== null) this.ask();
  }

  /** One request at a time, as Streamlit would drop all but the latest. */
  ask() {
    if (this.held || (this.waiting && performance.now() - this.waiting.since < PATIENCE_MS)) return;
    const want = this.data.busy === null && !this.player.editor.open ? this.missing() : [];
    this.post({ id: String(Math.random()), run: this.data.run, action: this.actions.shift(), want, ...this.extras() });
    this.forget();
  }

  /** Tell Python the position at once, as the page is about to use it. A request that is under way is sent again. */
  report() {
    if (JSON.stringify(this.player.cursor.position()) === this.told) return;
    if (this.waiting) this.post(this.waiting.request);
    else this.ask();
  }

  /** @param {Omit<Wire.Request, keyof Place>} rest */
  post(rest) {
    const position = this.player.cursor.position();
    const request = { ...rest, ...position };
    this.waiting = { request, since: performance.now() };
    this.told = JSON.stringify(position);
    this.send?.(request);
  }

  forget() {
    const { step, view } = this.player.cursor;
    for (const [key, frames] of this.send ? this.frames : []) {
      const reach = key === viewKey(view) ? KEPT : 0;
      for (const number of frames.keys()) if (Math.abs(number - step) > reach) frames.delete(number);
      if (!frames.size) this.frames.delete(key);
    }
  }
}
