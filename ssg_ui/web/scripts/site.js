// The site's page: its header, and the part that the address names after the #.

import { followTheme, html, replace } from "../../player/dom.js";
import { buildPage, gamesPage } from "./games.js";
import { home } from "./home.js";
import { labPage } from "./lab.js";
import { learnPage } from "./learn.js";
import { loading, notices, tell } from "./parts.js";
import { Refusal } from "./python.js";

/** @type {Record<string, [string, (page: HTMLElement, part: string) => unknown]>} */
const PAGES = {
  "": ["Step through", (page) => home.enter(page)],
  games: ["Games", gamesPage],
  build: ["Build", buildPage],
  learn: ["Learn", learnPage],
  code: ["Code lab", labPage],
};
const [navigation, main] = [html("nav", { "aria-label": "Pages" }), html("main")];

function route() {
  const [wanted, part = ""] = location.hash.slice(1).split("/");
  const name = Object.hasOwn(PAGES, wanted) ? wanted : "";
  replace(navigation, Object.entries(PAGES).map(([key, [title]]) => html("a", { href: `#${key}`, "aria-current": key === name && "page" }, title)));
  if (name) tell([]);
  // Each visit has an element of its own, so work that ends late finds it gone.
  const page = html("div");
  replace(main, notices, page);
  scrollTo(0, 0);
  PAGES[name][1](page, part);
}

replace(document.body, html("header", {}, html("h1", {}, "SSG Explorer"), navigation, loading), main, home.chooser);
followTheme(document.body);
// The player leaves room for what is above it.
new ResizeObserver(() => main.style.setProperty("--above", `${98 + notices.offsetHeight + 6 * Math.sign(notices.offsetHeight)}px`)).observe(notices);
addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  tell([{ level: "error", text: event.reason.message }]);
});
addEventListener("pointerdown", ({ target }) => {
  const menu = document.querySelector(".dropdown[open]");
  if (target instanceof Node && !menu?.contains(target)) menu?.removeAttribute("open");
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (event.defaultPrevented || !event.dataTransfer?.files.length) return;
  event.preventDefault();
  void home.upload([...event.dataTransfer.files]);
});
home.begin();
route();
