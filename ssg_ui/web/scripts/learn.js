// The course. A lesson's text, question and first picture are premade, so reading need not wait for Python.
/* global temml */

import { button, html, replace, svg } from "../../player/dom.js";
import { recall, remember } from "../../player/storage.js";
import { plain } from "../../player/text.js";
import { home } from "./home.js";
import { awaiting, connect, fetchJson, firstReply, libraryFile, loadLibrary, notice, python, showPlayer, showStill } from "./parts.js";

const LESSONS = "ssg-lessons";
/** @type {Set<string>} */
const passed = new Set(recall("localStorage", LESSONS) ?? []);
/** @typedef {[Lesson[], (text: string) => HTMLElement]} Course */
/** @type {Promise<Course> | undefined} */
let course;

/** Only a lesson's author writes Markdown, with formulas between $ signs. What a visitor gives never comes here. */
async function markdown() {
  const [{ marked }] = await Promise.all([import(libraryFile("marked.esm.js")), loadLibrary("temml.min.js")]);
  marked.use({ extensions: [{
    name: "formula", level: "inline",
    start: (/** @type {string} */ text) => text.indexOf("$"),
    tokenizer(/** @type {string} */ text) {
      const found = /^(\$\$?)([^$]+)\1/.exec(text);
      return found && { type: "formula", raw: found[0], tex: found[2], displayMode: found[1] === "$$" };
    },
    renderer: (/** @type {{tex: string, displayMode: boolean}} */ { tex, displayMode }) => temml.renderToString(tex, { displayMode }),
  }] });
  return (/** @type {string} */ text) => Object.assign(html("div", { class: "prose" }), { innerHTML: marked.parse(text) });
}

/** @param {HTMLElement} page @param {string} name */
export async function learnPage(page, name) {
  /** @type {Course} */
  const [lessons, prose] = await (course ??= Promise.all([fetchJson("lessons.json"), markdown()]));
  if (!page.isConnected) return;
  // A student who comes back goes on with the first lesson that is not done.
  const lesson = lessons.find((each) => encodeURIComponent(each.name) === name) ?? lessons.find((each) => !passed.has(each.name)) ?? lessons[0];
  const number = lessons.indexOf(lesson);
  const linkTo = (/** @type {Lesson} */ each) => `#learn/${encodeURIComponent(each.name)}`;
  history.replaceState(null, "", linkTo(lesson));
  const [menu, task, form, verdict] = [html("nav", { class: "row lessons", "aria-label": "Lessons" }), html("div"), html("form"), html("div", { role: "status" })];
  const [onward, picture, under] = [html("div", { class: "row" }), html("div", { class: "doing" }), html("div")];
  replace(page, menu, html("div", { class: "lesson" },
    html("div", { class: "reading" }, html("h2", {}, lesson.title), prose(lesson.text), task, form, onward), html("div", {}, picture, under)));
  const drawn = { question: "", run: "" };

  /** @param {string} action @param {string} given */
  async function act(action, given = "") {
    const answer = await python.call("act", action, given);
    if (answer.lesson?.feedback?.[0]) remember("localStorage", LESSONS, [...new Set([...(recall("localStorage", LESSONS) ?? []), ...passed.add(lesson.name)])]);
    if (answer.state) home.goTo(answer.state);
    else await show(answer.lesson, true);
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    if (!python.ready) replace(verdict, notice("info", "Your answer is checked when Python has loaded."));
    void act("check", String(new FormData(form).get("answer") ?? ""));
  };

  /** @param {LessonState} state @param {boolean} live whether Python has this lesson open */
  async function show({ question, feedback, ...state }, live) {
    if (!page.isConnected) return;
    replace(menu, lessons.map((each, i) => html("a", { href: linkTo(each), "aria-current": each === lesson && "page" }, `${passed.has(each.name) ? "✓" : i + 1} ${each.short}`)));
    menu.scrollLeft = /** @type {HTMLElement} */ (menu.children[number]).offsetLeft - 100;
    replace(task, state.task && prose(`**Try it.** ${state.task}`));
    if (drawn.question !== JSON.stringify(question)) {
      drawn.question = JSON.stringify(question);
      replace(form, question.facts.map((fact) => html("p", {}, plain(fact, false))), html("div", { class: "asked", id: "asked" }, prose(question.text)),
        question.typed && html("input", { name: "answer", "aria-labelledby": "asked", autocomplete: "off", placeholder: "a whole number, a fraction or a decimal" }),
        question.choices.length > 0 && html("div", { class: "row", role: "radiogroup", "aria-labelledby": "asked" },
          question.choices.map((value) => html("label", {}, html("input", { type: "radio", name: "answer", value }), " ", plain(value, true)))),
        html("button", {}, "Check my answer"), verdict);
    }
    replace(verdict, feedback && notice(feedback[0] ? "success" : "error", plain(feedback[1], false), feedback[2] && prose(feedback[2])));
    replace(onward,
      passed.has(lesson.name) && lessons[number + 1] && button("Go on to the next lesson", () => (location.hash = linkTo(lessons[number + 1])), { class: "primary" }),
      state.another && button("Another one", () => act("another"), { title: "The same question on a fresh game" }),
      lessons.every((each) => passed.has(each.name)) && notice("success", "You have finished the course. Now try a game of your own on the Build page."));
    const { kind, lines, buttons, run = "", still } = state.picture;
    replace(under, lines.map((line) => html("p", {}, plain(line, true))),
      html("div", { class: "row" }, buttons.map(([text, action, given]) => button(plain(text, true), () => act(action, given)))));
    if (still) await showStill(picture, still, (id) => act("click", id));
    else if (!run) replace(picture, kind === "adversary" && lesson.thetas && dotPlot(lesson.thetas));
    else if (!live) replace(picture, awaiting("The picture comes"));
    else if (run !== drawn.run) {
      const player = showPlayer(picture, await firstReply("lesson"), "lesson");
      // A verdict is about the game and the order that it judged.
      connect(player, "lesson", () => ((drawn.run = player.source.data.run), replace(verdict)));
    }
    if (live) drawn.run = run;
  }

  const opening = python.call("lesson", number, passed.has(lesson.name));
  await show(lesson.states[+passed.has(lesson.name)], false);
  await show(await opening, true);
}

/** One dot for each run, stacked over its number of pivots. @param {Record<string, number[]>} runs by caption */
function dotPlot(runs) {
  const most = Math.max(...Object.values(runs).flat(), 1);
  const across = (/** @type {number} */ pivots) => 20 + (600 * pivots) / most;
  /** @type {number[]} */
  const heights = [];
  const groups = Object.entries(runs).map(([caption, counts], i) => svg("g", { fill: ["var(--accent)", "var(--alert)"][i] },
    svg("text", { x: 14, y: 22 + 28 * i, "font-weight": 600 }, `● ${caption}`),
    counts.map((pivots) => svg("circle", { cx: across(pivots), cy: 260 - 10 * (heights[pivots] = (heights[pivots] ?? 0) + 1), r: 4 + 4 * i }))));
  const ticks = Array.from({ length: most + 1 }, (_, pivots) => pivots % (5 * Math.ceil(most / 40)) === 0 && svg("text", { x: across(pivots), y: 284, "text-anchor": "middle" }, String(pivots)));
  return svg("svg", { class: "dots", viewBox: "0 0 640 322", role: "img", "aria-label": Object.keys(runs).join("; ") }, groups, ticks,
    svg("path", { d: "M10 261H630", stroke: "var(--line)" }), svg("text", { x: 320, y: 312, "text-anchor": "middle" }, "pivots in the run, with one dot for each Θ"));
}
