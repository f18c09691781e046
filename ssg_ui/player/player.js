// The player: it takes Python's replies, and has its parts show the frame at the cursor.

import { Cursor } from "./cursor.js";
import { download, html, patch, replace, sizeOf } from "./dom.js";
import { listenForKeys } from "./keys.js";
import { legendEntry, pngOf } from "./marks.js";
import { NumberEditor } from "./number_editor.js";
import { Narration } from "./narration.js";
import { Panes, keepingFocus } from "./pane_layout.js";
import { stripOf } from "./panels.js";
import { Pictures } from "./pictures.js";
import { Source } from "./source.js";
import { TASKS } from "./tasks.js";
import { Glossary, Tooltip, meant, plain } from "./text.js";
import { Toolbar } from "./toolbar.js";
import { Tour } from "./tour.js";

const NARROW = matchMedia("(max-width: 600px)");

export class Player {
  /** @param {ParentNode} parent @param {Wire.Reply} data the first reply, which `receive` is yet to take @param {string} fit */
  constructor(parent, data, fit) {
    this.root = html("div", { class: "ssg player", "data-fit": fit });
    /** @type {Source} */
    this.source = new Source(this, data);
    /** @type {Cursor} */
    this.cursor = new Cursor(this, data.view);
    this.glossary = new Glossary(data.about.glossary);
    this.mode = "";
    /** @type {Task | null} */
    this.task = null;
    /** What the user has chosen, to read about. @type {string | null} */
    this.node = null;
    /** The last reply taken. @type {Wire.Reply | null} */
    this.taken = null;
    /** What the panes were last drawn for. @type {unknown[]} */
    this.shown = [];
    this.ended = false;
    /** @type {NumberEditor} */
    this.editor = new NumberEditor(this);
    /** @type {Pictures} */
    this.pictures = new Pictures(this);
    /** @type {Panes} */
    this.panes = new Panes(this);
    /** @type {Narration} */
    this.narration = new Narration(this);
    /** @type {Toolbar} */
    this.toolbar = new Toolbar(this);
    /** @type {Tour} */
    this.tour = new Tour(this);
    /** Called after each change of position. @type {() => void} */
    this.onMove = () => {};
    this.message = html("p", { class: "message", role: "alert", hidden: true });
    this.strip = html("div", { class: "strip" });
    this.shapes = html("div", { class: "legend" });
    this.taskPanel = html("div", { class: "task", tabindex: 0, role: "region", "aria-label": "Your turn" });
    this.root.append(this.tour.element, this.toolbar.element,
      html("div", { class: "picture" }, this.panes.large, this.pictures.stairs.element,
        html("div", { class: "under" }, this.strip, this.shapes), this.message),
      html("div", { class: "side" }, this.narration.element, this.taskPanel, this.panes.upper.element, this.panes.lower.element),
      this.editor.bar, this.editor.element);
    this.tooltip = new Tooltip(this.root);
    parent.append(this.root);
    listenForKeys(this);
    this.root.addEventListener("fullscreenchange", () => document.fullscreenElement || this.root.classList.remove("presenting"));
    this.root.addEventListener("click", ({ target }) => {
      const id = target instanceof HTMLElement ? target.closest("[data-node]")?.getAttribute("data-node") : null;
      if (typeof id === "string") this.inspect(id);
    });
    this.width = sizeOf(this.root, () => this.taken && this.render());
  }

  /** @param {Wire.Reply} data @param {Place} [place] where the user was, if this player takes over from another */
  receive(data, place) {
    const { cursor, taken } = this;
    if (data.id === taken?.id) return;
    this.taken = data;
    const answered = data.handled === this.source.waiting?.request.id ? this.source.waiting.request.action : null;
    this.source.receive(data);
    if (data.run !== taken?.run) this.begin(data, taken?.about, place ?? data);
    const { goto, message } = data;
    if (goto && goto.id !== cursor.confirmed.went) {
      if (data.view.node !== cursor.view.node) this.choose(data.view.node);
      Object.assign(cursor, { step: goto.step, phase: goto.phase, view: data.view, byPhase: cursor.byPhase || goto.phase !== null });
      cursor.confirmed.went = goto.id;
      const frame = cursor.frame();
      if (frame && goto.depth !== undefined) cursor.phase = cursor.returnTo(frame, 0, goto.depth);
    }
    if (data.done) cursor.step = Math.min(cursor.step, data.known - 1);
    const news = message && message.id !== cursor.confirmed.heard ? message : null;
    if (news) cursor.confirmed.heard = news.id;
    if (news && !(news.text && this.editor.refuse(this.say(news.text)))) this.tell(news.text);
    this.editor.receive(data, data.run !== taken?.run, answered);
    this.render(true);
  }

  /** @param {Wire.Reply} data @param {Wire.About | undefined} before @param {Place} place */
  begin(data, before, place) {
    const { about } = data;
    this.cursor.pause();
    this.cursor.restore(place);
    this.node = place.view.node;
    this.ended &&= about.game === before?.game && Boolean(about.edited || before.edited);
    this.tell("");
    this.tour.drop();
    if (about.game !== before?.game) for (const stage of Object.values(this.pictures.stages)) stage.camera.chosen = null;
    if (about.title !== before?.title || about.game !== before.game) {
      this.panes.begin(data);
      this.toolbar.begin(about);
      this.enter(data.mode && data.mode in TASKS ? data.mode : place.view.predict ? "predict" : place.view.free ? "free" : "");
      if (data.mode === "edit") this.mode = this.root.dataset.mode = "edit";
      replace(this.shapes, about.shapes.map(legendEntry));
    }
    this.panes.restore(place.panes);
  }

  /** @param {string} mode */
  enter(mode) {
    const { cursor } = this;
    this.mode = mode;
    this.task = mode ? new TASKS[mode][1](this) : null;
    if (mode) Object.assign(cursor, { byPhase: mode === "predict", phase: cursor.phase ?? 0 });
    this.root.classList.toggle("tasked", Boolean(mode));
    cursor.view = { ...cursor.view, predict: mode === "predict", free: mode === "free", original: cursor.view.original && !mode };
  }

  /** @param {string} mode */
  setMode(mode) {
    if (mode) this.cursor.phase = 0;
    this.enter(mode);
    this.render(true);
  }

  /** A click in a picture. @param {string | null} id */
  click(id) {
    const { cursor } = this;
    if (id !== null && this.task) this.task.click(id);
    else if (id?.startsWith("\0set") && this.source.send) {
      const [[name], { opened }] = [meant(id), cursor.view];
      cursor.setView({ opened: opened.includes(name) ? opened.filter((each) => each !== name) : [...opened, name] });
    } else this.inspect(id);
  }

  /** @param {string | null} id */
  choose(id) {
    this.node = id;
    if (id !== null) this.panes.open("node");
  }

  /** @param {string | null} id */
  inspect(id) {
    const { cursor, source } = this;
    this.choose(id);
    // Of a large game Python sends only the history of one node, and draws that node whatever is folded.
    const node = id !== null && source.send && !source.data.about.small && !id.startsWith("\0pair") ? meant(id)[0] : null;
    cursor.setView({ node, opened: id === null ? [] : cursor.view.opened });
  }

  /** @param {string} name */
  find(name) {
    const id = this.pictures.find(name);
    if (id !== undefined) this.inspect(id);
    else if (this.source.send) this.source.act(["find", name]);
    else this.tell(`No node in this picture is called ${name}.`);
  }

  present() {
    if (this.root.classList.toggle("presenting")) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) void document.exitFullscreen();
  }

  /** The picture in the large pane. */
  async savePng() {
    const { panes, pictures } = this;
    const stage = (panes.swapped && pictures.stages[panes.upper.name]) || pictures.main;
    download(`step-${this.cursor.step}.png`, await pngOf(stage));
  }

  /** @param {string} text */
  tell(text) {
    if (!text && this.message.hidden) return;
    this.message.textContent = this.say(text);
    this.message.hidden = !text;
  }

  /** @param {string} text */
  say(text) {
    return plain(text, this.cursor.fractions);
  }

  /** @param {boolean} [again] whether something other than the position has changed */
  render(again = false) {
    const { cursor, source } = this;
    if (source.send) {
      const { solved = 0, total = 1, refusal = "" } = source.data.settling ?? {};
      const narrow = NARROW.matches || this.width()[0] < 520;
      cursor.view = { ...cursor.view, narrow, settled: solved === total && !refusal };
    }
    const frame = cursor.frame();
    this.toolbar.update();
    this.root.ariaBusy = String(!frame);
    if (again) this.shown = [];
    if (again) this.editor.respell();
    if (frame) this.renderFrame(frame, cursor.phaseNow());
    source.refresh();
    this.onMove();
  }

  /** @param {Frame} frame @param {number} number */
  renderFrame(frame, number) {
    const { cursor, pictures, task } = this;
    const [phase, ended] = [frame.phases[number], cursor.atEnd()];
    if (ended && !this.ended) this.panes.open("answer");
    this.ended = this.root.classList.toggle("ended", ended);
    const state = [frame, number, cursor.fractions, cursor.byPhase, this.node];
    if (state.some((part, i) => part !== this.shown[i])) {
      this.shown = state;
      this.narration.show(frame, number);
      patch(this.strip, stripOf(phase.strip ?? frame.strip, number));
      this.panes.show(frame, number);
    }
    pictures.picked = [...(this.node === null ? [] : [this.node]), ...this.tour.nodes()];
    if (task) keepingFocus(this.taskPanel, () => replace(this.taskPanel, task.show(frame, phase)));
    pictures.mark();
  }
}
