// The frames at hand, and the conversation with Python that brings more. An exported page has them all, and no `send`.

const AHEAD = 24;
const BEHIND = 8;
const KEPT = 150;
const PATIENCE_MS = 20000;

const viewKey = (view) => JSON.stringify([view.original, view.all_arcs, view.predict, view.opened, view.node]);

class Source {
  // `describe` gives the player's position, which goes with every request. A brief frame will not do if `byPhase`.
  constructor(describe, byPhase) {
    Object.assign(this, { describe, byPhase, send: null, frames: new Map(), waiting: null, actions: [] });
  }

  get(step, view) {
    const frame = this.frames.get(viewKey(view))?.get(step);
    return frame?.brief && this.byPhase() ? undefined : frame;
  }

  store(view, frames) {
    const key = viewKey(view);
    if (!this.frames.has(key)) this.frames.set(key, new Map());
    for (const [step, frame] of Object.entries(frames)) this.frames.get(key).set(Number(step), frame);
  }

  receive(data) {
    if (data.run !== this.data?.run) this.frames.clear();
    if (data.handled === this.waiting?.id || data.run !== this.data?.run) this.waiting = null;
    this.data = data;
    this.store(data.view, data.frames);
    for (const [view, frames] of data.others ?? []) this.store(view, frames);
  }

  act(name, subject = null) {
    this.actions.push([name, subject]);
    this.ask();
  }

  missing(step, view) {
    const end = this.data.done ? this.data.known - 1 : Infinity;
    const near = [];
    for (let i = 0; i <= AHEAD; i++) near.push(step + i);
    for (let i = 1; i <= BEHIND; i++) near.splice(2 * i, 0, step - i);
    return near.filter((number) => number >= 0 && number <= end && !this.get(number, view));
  }

  // Fetch what will soon be needed. Otherwise report the position once the user pauses.
  refresh() {
    if (!this.send) return;
    const { step, view } = this.describe();
    const soon = this.missing(step, view).some((number) => number > step - BEHIND / 2 && number < step + AHEAD / 2);
    clearTimeout(this.timer);
    if (soon || this.actions.length || this.data.busy != null) this.ask();
    else if (JSON.stringify(this.describe()) !== this.told) this.timer = setTimeout(() => this.ask(), 120);
  }

  // One request at a time, as Streamlit would drop all but the latest.
  ask() {
    if (this.waiting && performance.now() - this.waiting.since < PATIENCE_MS) return;
    const position = this.describe();
    const request = { ...position, id: String(Math.random()), run: this.data.run, action: this.actions.shift() };
    request.want = this.data.busy == null ? this.missing(position.step, position.view) : [];
    this.waiting = { id: request.id, since: performance.now() };
    this.told = JSON.stringify(position);
    this.forget(position);
    this.send(request);
  }

  forget({ step, view }) {
    for (const [key, frames] of this.frames) {
      const reach = key === viewKey(view) ? KEPT : 0;
      for (const number of frames.keys()) if (Math.abs(number - step) > reach) frames.delete(number);
      if (!frames.size) this.frames.delete(key);
    }
  }
}
