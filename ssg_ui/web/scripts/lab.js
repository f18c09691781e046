// The code lab. A student's code runs in a Python of its own, which can be ended without harm to the tab's.
/* global CodeMirror */

import { button, download, html, replace } from "../../player/dom.js";
import { recall, remember } from "../../player/storage.js";
import { home } from "./home.js";
import { connect, fetchJson, firstReply, loadLibrary, notice, python, showPlayer } from "./parts.js";
import { Python, Refusal } from "./python.js";

const CODE = "ssg-lab";
const ABOUT = [
  "Write the code, and press Test or Ctrl+Enter. It runs on 200 games, here in your browser, and its steps are compared with ours.",
  "If it goes wrong, the game is shrunk to a few nodes and shown in the player, with your numbers beside ours.",
  "Your code is kept in this browser. To leave the editor by keyboard, press Escape.",
];

/** @param {string} exercise @returns {string | null} */
const keptCode = (exercise) => recall("localStorage", `${CODE} ${exercise}`);

class Lab {
  /** @param {Record<string, string>} starters by exercise */
  constructor(starters) {
    const kept = recall("sessionStorage", CODE);
    /** The code of each exercise, with its own history. */
    this.documents = Object.fromEntries(Object.entries(starters).map(([name, starter]) => [name, CodeMirror.Doc(keptCode(name) ?? starter, "python")]));
    this.exercise = Object.hasOwn(starters, kept) ? String(kept) : Object.keys(starters)[0];
    this.tabs = Object.keys(starters).map((name) => button(name, () => this.turnTo(name)));
    this.test = button("Test", () => this.run(), { class: "primary", title: "Ctrl+Enter" });
    this.stop = button("Stop", () => this.halt("Stopped. If nothing was moving, look for a loop that never ends."), { hidden: true });
    this.bar = html("progress", { hidden: true, "aria-label": "The test's progress" });
    this.stage = html("span", { class: "note" });
    this.code = html("div", { class: "code" });
    this.words = html("div", { role: "status" });
    this.picture = html("div");
    this.element = html("div", { class: "lab" },
      html("div", { class: "row" }, html("span", { class: "joined" }, this.tabs), this.test, this.stop,
        button("Download", () => download("my_code.py", new Blob([this.editor.getValue()]))),
        button("Start over", () => confirm("Replace your code with the starter?") && this.editor.setValue(starters[this.exercise])),
        this.bar, this.stage),
      this.code, html("div", { class: "verdict", tabindex: 0 }, this.words, this.picture));
    const run = () => void this.run();
    this.editor = CodeMirror(this.code, {
      lineNumbers: true, lineWrapping: true, indentUnit: 4, screenReaderLabel: "Your code",
      extraKeys: { "Ctrl-Enter": run, "Cmd-Enter": run, Esc: () => this.test.focus(), "Shift-Tab": "indentLess",
        Tab: () => this.editor.execCommand(this.editor.somethingSelected() ? "indentMore" : "insertSoftTab") },
    });
    this.editor.getScrollerElement().tabIndex = 0;
    this.editor.on("change", () => this.changed());
    /** The line that the last traceback named. @type {unknown} */
    this.marked = null;
    this.running = false;
    /** @type {Python | null} */
    this.tester = null;
    this.turnTo(this.exercise);
    // Another tab's edits come here too, or the next key press would overwrite them.
    addEventListener("storage", () => {
      for (const [name, code] of Object.entries(this.documents)) if ((keptCode(name) ?? code.getValue()) !== code.getValue()) code.setValue(keptCode(name));
    });
  }

  /** @param {HTMLElement} page */
  enter(page) {
    replace(page, this.element);
    this.editor.refresh();
    // Two Pythons that load at once would both be late.
    void python.loaded.then(() => this.ready());
  }

  ready() {
    return (this.tester ??= new Python(({ ready, failed, progress: [stage, done, total] }) => {
      if (failed && this.running) this.halt(`Python has ended: ${failed}`);
      else if (failed) this.tester = null;
      if (!this.running) return;
      const counted = stage === "testing" ? `${done} of ${total} cases` : `A case fails. Shrinking it: ${done} tried`;
      this.stage.textContent = !ready ? "Loading Python" : stage === "loading" ? "Starting" : counted;
      this.bar.value = ready && stage === "loading" ? 0 : done / total;
    }));
  }

  /** @param {string} exercise */
  turnTo(exercise) {
    if (this.editor.getDoc() === this.documents[exercise]) return;
    if (this.running) this.halt("");
    this.unmark();
    this.exercise = exercise;
    remember("sessionStorage", CODE, exercise);
    for (const tab of this.tabs) tab.ariaPressed = String(tab.textContent === exercise);
    this.editor.swapDoc(this.documents[exercise]);
    this.say(ABOUT.map((text) => html("p", {}, text)));
  }

  changed() {
    if (keptCode(this.exercise) !== this.editor.getValue()) remember("localStorage", `${CODE} ${this.exercise}`, this.editor.getValue());
    this.unmark();
    this.words.querySelector(".success")?.replaceWith(notice("info", "The code has changed since it passed. Test it again."));
  }

  unmark() {
    if (this.marked) this.editor.removeLineClass(this.marked, "background", "faulty");
    this.marked = null;
  }

  /** @param {(Child | Child[])[]} content */
  say(...content) {
    replace(this.words, ...content);
    replace(this.picture);
  }

  /** @param {boolean} running */
  setRunning(running) {
    this.running = running;
    this.stop.hidden = this.bar.hidden = !running;
    this.stage.textContent = "";
  }

  /** @param {string} why */
  halt(why) {
    this.tester?.worker.terminate();
    this.tester = null;
    this.setRunning(false);
    this.say(notice("warning", why));
    this.ready();
  }

  async run() {
    if (this.running) return;
    const [tester, code] = [this.ready(), this.editor.getValue()];
    this.unmark();
    this.say();
    this.setRunning(true);
    if (tester.ready) tester.progress = ["loading", 0, 1];
    /** @type {Verdict} */
    const verdict = await tester.call("test", this.exercise, code).catch((error) => {
      if (error instanceof Refusal) return { passed: false, summary: error.message };
      throw error;
    });
    this.setRunning(false);
    await this.show(verdict);
    if (code !== this.editor.getValue()) this.changed();
  }

  /** @param {Verdict} verdict */
  async show({ passed, summary, printed, line, trace, sides, why }) {
    this.say(notice(passed ? "success" : "error", summary),
      sides && html("pre", {}, `yours: ${sides[0]}\nours:  ${sides[1]}`), why && html("p", {}, html("b", {}, "Why: "), why),
      printed && html("pre", { tabindex: 0 }, printed));
    if (line) {
      this.marked = this.editor.addLineClass(line - 1, "background", "faulty");
      this.editor.scrollIntoView({ line: Math.min(line, this.editor.lineCount()) - 1, ch: 0 }, 80);
    }
    this.words.scrollIntoView({ block: "nearest" });
    if (!trace) return;
    await python.call("failure", trace, false);
    const reply = await firstReply("lab");
    if (this.running || !this.element.isConnected) return;
    connect(showPlayer(this.picture, reply, "lesson"), "lab");
    this.words.append(html("p", {}, button("Open it on the whole page", async () => home.goTo(await python.call("failure", trace, true)), { class: "link" })));
  }
}

/** @type {Promise<Lab> | undefined} */
let lab;

/** @param {HTMLElement} page */
export async function labPage(page) {
  const editor = () => loadLibrary("codemirror.js").then(() => loadLibrary("python.js"));
  lab ??= Promise.all([fetchJson("lab.json"), loadLibrary("codemirror.css"), editor()]).then(([starters]) => new Lab(starters));
  const opened = await lab;
  if (page.isConnected) opened.enter(page);
}
