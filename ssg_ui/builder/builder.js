// The Build page. The browser owns the draft. Python checks it, solves it and says how to draw it.

import { button, followTheme, html, replace } from "../player/dom.js";
import { recall, remember } from "../player/storage.js";
import { sender } from "../player/streamlit.js";
import { Canvas } from "./canvas.js";
import { Drafts, TYPES, addNode, emptyDraft, isDraft, renameNode } from "./draft.js";
import { Fields, editorOf, tableRow } from "./forms.js";
import { describeDraft, savedDrafts } from "./saved_drafts.js";
import { glyphOf } from "./painter.js";

const SEEN = "ssg-explorer-seen";
const LOST_MS = 4000;
const HINTS = {
  move: "Drag a node to move it. Click a node or an arc to edit it.",
  arc: "Drag from one node to another. For a loop, drag out and back.",
  node: "Click an empty spot to add a node. Drag from a node to draw an arc.",
};
const MEANINGS = { max: "chooses, and wants a high payoff", min: "chooses, and wants a low one", random: "tosses a coin or a die", sink: "ends the game, and pays" };
const BEGINNING = ["Pick a type above, and click here to place a node.", "Drag from one node to another to draw an arc.", "Click a node or a probability to change it."];

class Builder {
  constructor(parent, data) {
    Object.assign(this, { data, drafts: new Drafts(), tool: "max", selected: null, extra: {}, fitting: true });
    const { drafts } = this;
    const travel = (from, to) => () => {
      drafts.travel(drafts[from], drafts[to]);
      this.select(null);
      this.changed();
    };
    const glyph = (type) => type in TYPES && glyphOf(data.glyphs[type].marks[0]);
    this.undo = button("Undo", travel("past", "future"), { title: "Ctrl+Z" });
    this.redo = button("Redo", travel("future", "past"), { title: "Ctrl+Y" });
    this.tools = Object.entries({ ...TYPES, arc: "Arc", move: "Move" }).map(([tool, text]) =>
      button([glyph(tool), text], () => this.use(tool), { "data-tool": tool }));
    this.open = button("Run this game", () => this.ask({ open: true }), { class: "primary" });
    this.tidy = button("Tidy", () => this.ask({ tidy: true }), { title: "Lay the nodes out anew" });
    this.welcome = html("div", { class: "welcome" },
      html("b", {}, "Draw a game"),
      html("ul", {}, Object.entries(MEANINGS).map(([type, text]) => html("li", {}, glyph(type), html("span", {}, html("b", {}, TYPES[type]), ` ${text}`)))),
      html("ol", {}, BEGINNING.map((text) => html("li", {}, text))),
      button("Or start from the current game", () => this.ask({ load: true }), { class: "link" }));
    this.surface = html("div", { class: "surface", role: "application", "aria-label": "Canvas. The table does the same by keyboard." });
    this.editor = html("div", { class: "editor", hidden: true, role: "group", "aria-label": "Edit",
      onkeydown: (event) => ["Enter", "Escape"].includes(event.key) && event.target.tagName === "INPUT" && this.closeEditor(event) });
    // A field that has only just been given the focus does not keep Delete for itself.
    this.editor.addEventListener("keydown", (event) => {
      const deletes = event.key === "Delete" || (event.key === "Backspace" && event.target.classList.contains("name"));
      if (deletes && this.untouched) event.preventDefault(), this.editor.lastChild.click();
      this.untouched = false;
    });
    this.editor.addEventListener("pointerdown", () => (this.untouched = false));
    this.editor.addEventListener("input", () => (this.untouched = false));
    this.earlier = html("select", { class: "earlier", "aria-label": "Earlier drafts", onfocus: () => this.listEarlier(),
      onchange: () => this.begin(this.saved[this.earlier.value].now) });
    this.hint = html("p", { class: "note" });
    this.status = html("div", { class: "status", "aria-live": "polite", tabindex: 0, role: "region", "aria-label": "Faults" });
    this.rows = html("tbody");
    this.names = html("datalist", { id: "names" });
    this.text = html("textarea", { "aria-label": "The game as text", spellcheck: "false", oninput: () => this.typed() });
    this.about = new Fields(this);
    const about = (key, label, attributes) =>
      html("label", {}, label, this.about.bind(html("input", attributes), () => label, (draft) => draft[key], (draft, text) => (draft[key] = text)));
    const head = ["Node", "Type", "Arcs, or value", "Worth", "Delete"].map((text) => html("th", { scope: "col" }, html("span", {}, text)));
    const table = html("div", { class: "sheet" },
      html("div", { class: "about" }, about("name", "Title"), about("start", "Start", { list: "names", class: "start" })),
      html("table", { "aria-label": "The game as a table" }, html("thead", {}, html("tr", {}, head)), this.rows),
      html("div", { class: "adding" }, Object.entries(TYPES).map(([type, text]) =>
        button(`+ ${text}`, () => this.addByKeyboard(type), { "aria-label": `Add a ${text} node` }))));
    const views = { Table: table, Text: this.text };
    const tabs = Object.keys(views).map((name) => button(name, () => showView(name)));
    const showView = (name) => tabs.forEach((tab) => {
      tab.setAttribute("aria-pressed", String(tab.textContent === name));
      views[tab.textContent].hidden = tab.textContent !== name;
    });
    showView(drafts.now.typed == null ? "Table" : "Text");
    this.text.value = drafts.now.typed ?? "";
    this.root = html("div", { class: "ssg builder" },
      html("div", { class: "bar" },
        html("span", { class: "joined", role: "group", "aria-label": "Tool" }, this.tools),
        html("span", { class: "joined" }, this.undo, this.redo),
        html("span", { class: "joined" }, this.tidy, button("Fit", () => this.canvas.fit())),
        button("Clear", () => {
          this.begin(emptyDraft());
          this.use("max");
        }),
        button("Edit the current game", () => this.ask({ load: true })), this.earlier,
        html("span", { class: "joined views", role: "group", "aria-label": "Edit as" }, tabs), this.open),
      html("div", { class: "drawing" }, html("div", { class: "stage" }, this.surface, this.welcome, this.editor), this.hint),
      html("div", { class: "writing" }, table, this.text, this.status, this.names));
    parent.append(this.root);
    this.canvas = new Canvas(this, this.surface, data.options);
    const onKey = (event) => (this.root.isConnected ? this.key(event) : document.removeEventListener("keydown", onKey));
    document.addEventListener("keydown", onKey);
    this.use(drafts.now.nodes.length ? "move" : "max");
    this.listEarlier();
    this.render();
  }

  listEarlier() {
    const now = JSON.stringify(this.drafts.now);
    this.saved = savedDrafts().filter((each) => isDraft(each.now) && JSON.stringify(each.now) !== now);
    replace(this.earlier, html("option", { value: "", disabled: true, selected: true }, "Earlier drafts"),
      this.saved.map((each, value) => html("option", { value }, describeDraft(each))));
    this.earlier.hidden = !this.saved.length;
  }

  begin(draft) {
    Object.assign(this, { refusal: "", fitting: true });
    this.select(null);
    this.drafts.begin(draft);
    this.listEarlier();
    this.changed();
  }

  key(event) {
    if (event.composedPath()[0].matches?.("input, textarea, select")) return;
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (letter === "z" || letter === "y") (letter === "y" || event.shiftKey ? this.redo : this.undo).click();
    else if (["Delete", "Backspace"].includes(event.key) && this.selected) this.editor.lastChild.click();
  }

  use(tool) {
    this.tool = tool;
    for (const each of this.tools) each.setAttribute("aria-pressed", String(each.dataset.tool === tool));
    this.hint.textContent = HINTS[tool] ?? HINTS.node;
    this.select(null);
  }

  change(edit) {
    this.refusal = "";
    const count = () => this.drafts.now.nodes.reduce((sum, node) => sum + 1 + node.arcs.length, 0);
    const before = count();
    const changed = this.drafts.change(edit);
    if (count() < before) this.select(null);
    if (changed) this.changed();
    else this.render();
  }

  changed() {
    this.render();
    this.ask();
  }

  add(type, { x, y }) {
    this.select(null);
    if (this.drafts.now.nodes.length >= this.data.most) {
      this.refusal = `The builder holds up to ${this.data.most} nodes.`;
      return this.render();
    }
    this.change((draft) => addNode(draft, type, x, y));
    this.canvas.sketchNewest();
  }

  addByKeyboard(type) {
    const count = this.drafts.now.nodes.length;
    this.fitting = true;
    this.add(type, { x: 150 * (count % 5), y: 150 * Math.floor(count / 5) + 50 * ((count % 5) % 2) });
    this.rows.lastChild.querySelector("input").select();
  }

  // Two nodes of one name would swallow each other's arcs.
  rename(draft, place, name) {
    if (name && !draft.nodes.some((node, other) => node.id === name && other !== place)) renameNode(draft, place, name);
    else this.refusal = name ? `Another node is called ${name} already.` : "A node needs a name.";
  }

  connect(tail, head) {
    const to = this.drafts.now.nodes[head].id;
    this.change(({ nodes }) => nodes[tail].arcs.some((arc) => arc.to === to) || nodes[tail].arcs.push({ to, p: "" }));
  }

  select(selected, at) {
    this.closeEditor();
    this.selected = selected;
    this.editorShape = null;
    if (!selected) return;
    this.editor.hidden = false;
    this.render();
    const [room, height] = [this.surface.clientWidth - this.editor.offsetWidth - 4, this.surface.clientHeight];
    Object.assign(this.editor.style, { left: `${Math.max(Math.min(at.x - 60, room), 4)}px`, top: `${at.y < 80 ? at.y + 30 : Math.min(at.y - 72, height - 50)}px` });
    (this.editor.querySelector("input.number") ?? this.editor.querySelector("input"))?.select();
    this.untouched = true;
  }

  closeEditor(event) {
    if (event?.key === "Escape") this.editorFields.bound.forEach((update) => update(this.drafts.now, null));
    // Leaving a field is what saves it.
    this.editor.querySelector(":focus")?.blur();
    this.editor.hidden = true;
    this.selected = null;
  }

  typed() {
    const { drafts } = this;
    if (drafts.now.typed == null) drafts.change((draft) => (draft.typed = this.text.value));
    else drafts.amend({ ...drafts.now, typed: this.text.value });
    this.render();
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.ask(), 350);
  }

  // One request at a time. An edit made meanwhile is sent when the reply comes.
  ask(extra = {}) {
    this.extra = { ...this.extra, ...extra };
    this.due = true;
    if (!this.send || (this.waiting && performance.now() - this.waiting.since < 15000)) return;
    const upright = this.surface.clientHeight > this.surface.clientWidth;
    this.waiting = { id: String(Math.random()), since: performance.now(), draft: this.drafts.now, upright, ...this.extra,
      first: !this.reply, seen: recall("sessionStorage", SEEN) };
    Object.assign(this, { extra: {}, due: false });
    this.root.setAttribute("aria-busy", "true");
    this.send(this.waiting);
    this.watch();
  }

  // Without an answer, say so and ask again.
  watch() {
    clearTimeout(this.watching);
    this.watching = setTimeout(() => {
      if (!this.waiting || !this.root.isConnected) return;
      this.lost = true;
      this.canvas.network.redraw();
      this.render();
      this.send({ ...this.waiting, again: Math.random() });
      this.watch();
    }, LOST_MS);
  }

  receive(data) {
    const asked = this.waiting;
    if (!asked || data.handled !== asked.id) return;
    this.waiting = null;
    const current = asked.draft === this.drafts.now;
    const [another, typed] = [data.brought || (asked.load && !data.refusal), asked.draft.typed != null];
    this.lost = false;
    remember("sessionStorage", SEEN, data.seen);
    if (another) this.drafts.begin(data.draft), this.listEarlier();
    else if (data.draft && current && typed) this.drafts.amend(data.draft);
    else if (data.draft && current) this.drafts.change((draft) => Object.assign(draft, data.draft));
    if (current) {
      Object.assign(this, { reply: data, answered: this.drafts.now });
      if (asked.load) this.refusal = data.refusal;
      this.canvas.show(data.network);
      if (this.fitting || asked.load || asked.tidy || (data.draft && data.draft.nodes.length > asked.draft.nodes.length)) this.canvas.fit();
      this.fitting = false;
      if (data.brought || (asked.load && data.draft)) this.use("move");
      const text = this.drafts.now.typed ?? ((typed && !another) || this.text.matches(":focus") ? this.text.value : data.text);
      if (text !== this.text.value) this.text.value = text;
      this.render();
    }
    this.root.setAttribute("aria-busy", "false");
    if (this.due || !current) this.ask();
  }

  render() {
    const draft = this.drafts.now;
    const { faults = [], values = [], valid = false, warnings = [], unread } = this.reply ?? {};
    // The last reply is about another draft, until the next one comes.
    const stale = this.answered !== draft;
    this.root.classList.toggle("stale", stale);
    this.undo.disabled = !this.drafts.past.length;
    this.redo.disabled = !this.drafts.future.length;
    this.open.disabled = !valid;
    this.tidy.disabled = draft.nodes.length < 2;
    this.welcome.hidden = draft.nodes.length > 0;
    this.renderForms(draft);
    replace(this.names, draft.nodes.map((node) => html("option", { value: node.id })));
    [...this.rows.children].forEach((row, place) => {
      row.classList.toggle("faulty", faults.some((fault) => fault.node === draft.nodes[place].id));
      row.querySelector(".worth").textContent = (!this.lost && values[place]) || "";
    });
    const notes = [this.refusal, this.lost && "The server does not answer, so nothing is checked or solved. Your draft is kept in this browser.",
      this.drafts.unsaved && "This browser cannot store the draft, so a reload would lose it."].filter(Boolean);
    const state = JSON.stringify([faults, valid, stale, unread, warnings, notes, draft.nodes.length > 0]);
    if (state === this.statusShown) return;
    this.statusShown = state;
    const mend = ({ place, node }) => () => this.change(({ nodes }) => (nodes[place] = { ...node, x: nodes[place].x, y: nodes[place].y }));
    replace(this.status,
      notes.map((text) => html("p", { class: "failed" }, text)),
      faults.map(({ text, remedy }) => html("p", {}, html("b", { class: "failed" }, "! "), text, " ", remedy && button(remedy.label, mend(remedy), { class: "link" }))),
      unread && html("p", {}, html("b", { class: "failed" }, "! "), `The text cannot be read: ${unread} `,
        button("Discard what I typed", () => this.change((each) => delete each.typed), { class: "link" })),
      valid && stale && !this.lost && html("p", {}, "Checking…"),
      valid && !stale && !this.lost && html("p", {}, "✓ This is a game. Its values are certified, and thick arcs are optimal moves."),
      warnings.map((text) => html("p", { class: "note" }, `Note: ${text}`)),
      !draft.nodes.length && !unread && html("p", {}, "The table and the text do all that the canvas does. Faults will be listed here."));
  }

  // Fields are rebuilt only when the draft changes shape, as that would drop the focus and a click under way.
  renderForms(draft) {
    const shape = draft.nodes.map((node) => `${node.type === "sink"} ${node.type === "random"} ${node.arcs.length}`).join();
    const rebuild = (container, build) => {
      const controls = () => [...container.querySelectorAll("input, select, button")];
      const focused = controls().indexOf(this.root.getRootNode().activeElement);
      const fields = new Fields(this);
      replace(container, build(fields));
      if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus();
      return fields;
    };
    if (shape !== this.tableShape) {
      this.tableShape = shape;
      this.tableFields = rebuild(this.rows, (fields) => draft.nodes.map((node, place) => tableRow(fields, node, place)));
    }
    if (this.selected && shape !== this.editorShape) {
      this.editorShape = shape;
      this.editorFields = rebuild(this.editor, (fields) => editorOf(fields, draft, this.selected));
    }
    for (const fields of [this.about, this.tableFields, this.selected && this.editorFields]) fields?.refresh();
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const start = () => {
    const fresh = !parentElement.builder;
    const builder = (parentElement.builder ??= new Builder(parentElement, data));
    builder.send = sender(builder.root, setStateValue);
    followTheme(builder.root);
    const { color, backgroundColor } = getComputedStyle(builder.root);
    builder.canvas.theme(color + backgroundColor);
    if (fresh) builder.ask();
    else builder.receive(data);
  };
  if (globalThis.ssgVis) start();
  else addEventListener("ssg-vis", start, { once: true });
}
