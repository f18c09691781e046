// What the pages share: Python and its progress, notices, dialogs, and places for the player and for pictures.

import { button, followTheme, html, replace, resolved } from "../../player/dom.js";
import { Player } from "../../player/player.js";
import { Python, Refusal, catalog } from "./python.js";

const PATIENCE = 1500;

/** @param {string} name */
export const ownFile = (name) => new URL(name, import.meta.url).href;
/** @param {string} name */
export const libraryFile = (name) => ownFile(`../${catalog.python.libraries}/${name}`);

/** @param {string} name @returns {Promise<any>} */
export async function fetchJson(name) {
  const response = await fetch(ownFile(name)).catch(() => null);
  if (!response?.ok) throw new Refusal("A part of the site did not load. Check your connection, and reload the page.");
  return response.json();
}

/** A library's script or stylesheet. @param {string} name */
export function loadLibrary(name) {
  const url = libraryFile(name);
  const element = name.endsWith(".css") ? html("link", { rel: "stylesheet", href: url }) : html("script", { src: url });
  return new Promise((resolve, reject) => {
    Object.assign(element, { onload: resolve, onerror: () => reject(new Refusal(`${name} did not load. Reload the page.`)) });
    document.head.prepend(element);
  });
}

export const notices = html("div", { class: "notices", role: "alert" });

/** @param {string} level @param {Child[]} content */
export const notice = (level, ...content) => html("p", { class: `notice ${level}` }, content);

/** @param {Notice[]} news @param {Child} [offer] */
export function tell(news, offer) {
  if (!news.length) return replace(notices);
  replace(notices, html("div", { tabindex: 0 }, news.map(({ level, text }) => notice(level, resolved(text, true)))), offer, button("Dismiss", () => tell([])));
}

const bar = html("progress", { "aria-label": "Python's progress" });
const doing = html("span");
// The tab's run is kept in the browser, so a reload loses only what is under way.
const stop = button("Stop", () => location.reload());
export const loading = html("div", { class: "loading" }, doing, bar, stop);
let overdue = 0;

export const python = new Python(({ ready, failed, progress, waiting }) => {
  clearTimeout(overdue);
  document.body.dataset.python = failed ? "failed" : !ready ? "loading" : waiting.length ? "busy" : "idle";
  [loading.hidden, stop.hidden] = [ready || Boolean(failed), !ready];
  doing.textContent = ready ? "Working" : "Loading Python";
  if (ready) bar.removeAttribute("value");
  else bar.value = progress[1];
  if (failed) tell([{ level: "error", text: `Python cannot run here: ${failed}. Reload the page, or try a newer browser. The gallery's runs still play.` }]);
  else if (ready && waiting.length) overdue = setTimeout(() => (loading.hidden = false), PATIENCE);
});

/** @param {string} what */
export const awaiting = (what) => html("p", { class: "waiting" }, python.ready ? "One moment…" : `${what} when Python has loaded.`);

/** A shadow root with a component's styles, as Streamlit gives it one. @param {Element} parent @param {string} styles */
export function mount(parent, styles) {
  const element = html("div", { class: "mount" });
  const root = element.attachShadow({ mode: "open" });
  root.append(html("style", {}, catalog.styles[styles]));
  replace(parent, element);
  return root;
}

/** @param {Element} parent @param {Wire.Reply} reply @param {string} fit @param {Place} [place] */
export function showPlayer(parent, reply, fit, place) {
  const player = new Player(mount(parent, "player"), reply, fit);
  followTheme(player.root);
  player.receive(reply, place);
  return player;
}

/** From now on Python answers the player. @param {Player} player @param {string} page @param {() => unknown} [onNewRun] */
export function connect(player, page, onNewRun) {
  player.source.send = async (request) => {
    const reply = player.root.isConnected && (await python.call("reply", page, request));
    if (!reply || !player.root.isConnected) return;
    const before = player.source.data.run;
    player.receive(reply);
    if (reply.run !== before) onNewRun?.();
  };
  player.source.ask();
}

/** @param {Element} parent @param {object} still @param {(id: string) => unknown} [onClick] */
export async function showStill(parent, still, onClick) {
  const { default: draw } = await import(ownFile("still.js"));
  const shown = parent.firstElementChild?.shadowRoot;
  const parentElement = shown && "still" in shown ? shown : mount(parent, "player");
  draw({ parentElement, data: new TextEncoder().encode(JSON.stringify(still)), setTriggerValue: (/** @type {string} */ _, /** @type {string} */ id) => onClick?.(id) });
}

/** @param {Field} field */
function inputFor({ key: name, value = "", example: placeholder, options = {}, lines = 1 }) {
  const choices = Object.entries(options).map(([key, text]) => html("option", { value: key, selected: key === value }, text));
  if (choices.length) return html("select", { name }, choices);
  return lines > 1 ? html("textarea", { name, placeholder, rows: lines }, value) : html("input", { name, placeholder, value });
}

/** It closes when `submit` is done, and stays open with a refusal. @param {Form} form @param {(entered: object, pressed: string) => unknown} submit */
export function showDialog({ title, texts, fields, buttons, still }, submit) {
  const [picture, fault] = [html("div", { hidden: !still }), html("div", { role: "alert" })];
  /** @type {HTMLFormElement} */
  const form = html("form", {}, html("h2", {}, title), texts.map((text) => html("p", {}, resolved(text, true))), picture,
    fields.map((field) => html("label", {}, field.label, inputFor(field))), fault,
    html("div", { class: "row" }, buttons.map((text, i) => html("button", { class: !i && "primary" }, text)), button("Close", () => dialog.close())));
  /** @type {HTMLDialogElement} */
  const dialog = html("dialog", { role: "dialog", "aria-label": title, onclose: () => dialog.remove() }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    try {
      await submit(Object.fromEntries(new FormData(form)), event.submitter?.textContent ?? buttons[0]);
      dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      replace(fault, notice("error", error.message));
    }
  };
  document.body.appendChild(dialog).showModal();
  if (still) void showStill(picture, still);
}
