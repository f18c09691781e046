// Where games come from: the gallery, a file, pasted text, or the builder.

import { button, html, replace } from "../../player/dom.js";
import { home } from "./home.js";
import { awaiting, mount, ownFile, python } from "./parts.js";
import { catalog } from "./python.js";

const FORMATS = "JSON, CSV, xlsx, GraphML, DOT, .ssg, a trace, a Markov chain, a decision process or a parity game. It never leaves your computer.";
const PASTED = "node,type,to,probability,value\nyou,max,dice\nyou,max,safe\ndice,random,win,1/3\n…";
// It outlasts the page, so that a faulty text can be mended.
const pasted = html("textarea", { rows: 8, placeholder: PASTED, spellcheck: "false", "aria-label": "A game as text, or cells from a spreadsheet" });

/** @param {HTMLElement} page */
export function gamesPage(page) {
  const open = button("Open the pasted game", () => home.upload([new File([pasted.value], "Pasted text")]), { class: "primary" });
  const form = html("form", { hidden: !pasted.value }, pasted, html("div", {}, open));
  const cards = catalog.games.map(({ name, title, text, number }) => html("section", { class: "card" },
    html("div", { class: "row" }, html("b", {}, title), button("Step through", () => ((location.hash = ""), home.sample(name)), { "aria-label": `Step through ${title}` })),
    html("p", {}, text),
    html("img", { src: ownFile(`${number}.svg`), alt: `The graph of ${title}`, loading: "lazy" })));
  replace(page,
    html("div", { class: "bring" },
      html("div", { class: "row" }, button("Upload a game", () => home.chooser.click()), button("Paste one", () => ((form.hidden = false), pasted.focus())),
        html("span", { class: "note" }, FORMATS)), form),
    html("div", { class: "gallery" }, cards));
}

/** @param {HTMLElement} page @param {string} part is "mend" for the last upload's faulty draft */
export async function buildPage(page, part) {
  replace(page, awaiting("The builder opens"));
  history.replaceState(null, "", "#build");
  const [vis, builder, first] = await Promise.all([import(ownFile("vis.js")), import(ownFile("builder.js")), python.call("build", null)]);
  if (!page.isConnected) return;
  vis.default();
  const parentElement = mount(page, "builder");
  let last = "";
  /** The builder repeats a request that a server might have dropped. @param {string} _ @param {{id: string}} request */
  async function setStateValue(_, request) {
    if (request.id === last) return;
    const mend = !last && part === "mend";
    last = request.id;
    const { data, state } = await python.call("build", request, mend);
    if (page.isConnected) builder.default({ parentElement, data, setStateValue });
    if (state) home.goTo(state);
  }
  builder.default({ parentElement, data: first.data, setStateValue });
}
