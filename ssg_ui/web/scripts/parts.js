// What the pages share: Python and its progress, notices, dialogs, and places for the player and for pictures.

import { button, followTheme, html, replace } from "../../player/dom.js";
import { Player } from "../../player/player.js";
import { recall, remember } from "../../player/storage.js";
import { plain } from "../../player/text.js";
import { Python, Refusal, catalog } from "./python.js";

const PATIENCE = 1500;
export const TAB = "ssg-tab";

export const dropLink = () => history.replaceState(null, "", location.pathname + location.hash);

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
  replace(notices, html("div", { tabindex: 0 }, news.map(({ level, text }) => notice(level, plain(text, true)))), offer, button("Dismiss", () => tell([])));
}

const bar = html("progress", { "aria-label": "Python's progress" });
const doing = html("span");
const stop = button("Stop", () => {
  // The tab's run is kept in the browser, so a reload loses only what is under way. That must not begin again.
  remember("sessionStorage", TAB, { ...recall("sessionStorage", TAB), shown: false });
  dropLink();
  location.reload();
});
export const loading = html("div", { class: "loading" }, doing, bar, stop);
let overdue = 0;

export const python = new Python(({ ready, failed, progress, waiting }) => {
  clearTimeout(overdue);
  document.body.dataset.python = failed ? "failed" : !ready ? "loading" : waiting.length ? "busy" : "idle";
  [loading.hidden, bar.hidden, stop.hidden] = [ready && !failed, Boolean(failed), !ready || Boolean(failed)];
  doing.textContent = failed ? "No Python: reload the page" : ready ? "Working" : "Loading Python";
  if (ready) bar.removeAttribute("value");
  else bar.value = progress[1];
  if (failed) tell([{ level: "error", text: `Python is not running (${failed}). Check your connection and reload the page, or try a newer browser.` }]);
  else if (ready && waiting.length) overdue = setTimeout(() => (loading.hidden = false), PATIENCE);
});

/** Say that what the user has asked for is not lost. @param {string} what */
export function announce(what) {
  if (python.ready || python.failed) return;
  const text = `${what} when Python has loaded.`;
  tell([{ level: "info", text }]);
  void python.loaded.then(() => notices.textContent?.startsWith(text) && tell([]));
}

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

/** What a page's player begins with. @param {string} page @returns {Promise<Wire.Reply>} */
export const firstReply = async (page) => (await python.call("reply", page, null)).reply;

/** From now on Python answers the player. @param {Player} player @param {string} page @param {(state: HomeState) => unknown} [onNewRun] */
export function connect(player, page, onNewRun) {
  player.source.send = async (request) => {
    if (!player.root.isConnected) return;
    const { reply, state } = await python.call("reply", page, request);
    if (reply && player.root.isConnected) player.receive(reply);
    if (state) onNewRun?.(state);
  };
  player.source.ask();
}

/** @param {Element} parent @param {{height: number}} still @param {(id: string) => unknown} [onClick] */
export async function showStill(parent, still, onClick) {
  const { default: draw } = await import(ownFile("still.js"));
  const shown = parent.firstElementChild?.shadowRoot;
  const parentElement = shown && "still" in shown ? shown : mount(parent, "player");
  const height = Math.min(still.height, Math.round(0.8 * parent.clientWidth));
  draw({ parentElement, data: new TextEncoder().encode(JSON.stringify({ ...still, height })), setTriggerValue: (/** @type {string} */ _, /** @type {string} */ id) => onClick?.(id) });
}

/** @param {string[][]} options each a value and its label @param {string} now */
export const optionsOf = (options, now) => options.map(([value, text]) => html("option", { value, selected: value === now }, plain(text, true)));

/** @param {Field} field @returns {HTMLElement} */
function inputFor({ key: name, label, value, example: placeholder, options, lines, many }) {
  const box = (/** @type {string[]} */ [key, text]) => html("label", {}, html("input", { type: "checkbox", name, value: key, checked: key === value }), " ", text);
  if (many) return html("fieldset", { class: "row" }, html("legend", {}, label), options.map(box));
  return html("label", {}, label, options.length ? html("select", { name }, optionsOf(options, value))
    : lines > 1 ? html("textarea", { name, placeholder, rows: lines }, value) : html("input", { name, placeholder, value }));
}

/** It closes when `submit` is done, and stays open with a refusal. @param {Form} form @param {(entered: any, pressed: string) => unknown} submit */
export function showDialog({ title, texts, fields, buttons, still }, submit) {
  const [picture, fault, inputs] = [html("div", { hidden: !still }), html("div", { role: "alert" }), fields.map(inputFor)];
  /** @type {HTMLFormElement} */
  const form = html("form", {}, html("h2", {}, title), texts.map((text) => html("p", {}, plain(text, true))), picture, inputs, fault,
    html("div", { class: "row" }, buttons.map((text, i) => html("button", { class: !i && "primary" }, text)), button("Close", () => dialog.close())));
  /** @type {HTMLDialogElement} */
  const dialog = html("dialog", { role: "dialog", "aria-label": title, onclose: () => (giveBack(), dialog.remove()) }, form);
  const giveBack = () => document.querySelector("header")?.append(loading);
  const entered = (given = new FormData(form)) => Object.fromEntries(fields.map(({ key, many }) => [key, many ? given.getAll(key) : given.get(key)]));
  /** @param {object} given */
  async function send(given, pressed = buttons[0]) {
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    // The dialog covers the header, where Stop is.
    replace(fault, loading);
    const refusal = await Promise.resolve(submit(given, pressed)).then(() => dialog.close(), (error) => error);
    giveBack();
    form.ariaBusy = null;
    if (refusal) replace(fault, notice("error", refusal.message));
  }
  const reveal = () => fields.forEach(({ when }, i) => (inputs[i].hidden = Boolean(when && entered()[when[0]] !== when[1])));
  form.onchange = reveal;
  form.onsubmit = (event) => (event.preventDefault(), send(entered(), event.submitter?.textContent));
  reveal();
  document.body.appendChild(dialog).showModal();
  if (still) void showStill(picture, still, (id) => send({ [fields[0].key]: id }));
}
