// Step through: the tab's run, and the row of choices above it. A run of the gallery plays before Python has loaded.

import { button, download, html, replace } from "../../player/dom.js";
import { PLACE, keepPlaceOf, keptPlace } from "../../player/place.js";
import { recall, remember } from "../../player/storage.js";
import { TAB, announce, awaiting, connect, dropLink, fetchJson, firstReply, notice, optionsOf, python, showDialog, showPlayer, tell } from "./parts.js";
import { Refusal, catalog } from "./python.js";
/** @import { Player } from "../../player/player.js" */

const MOST_MEGABYTES = 5;

class Home {
  constructor() {
    /** @type {HomeState | null} */
    this.state = null;
    /** The game whose premade run stands in until Python has opened it. @type {Card | null} */
    this.card = null;
    /** @type {Player | null} */
    this.player = null;
    /** Counts what the user has asked to see, as only the latest is shown. */
    this.asked = 0;
    /** Python's opening of the `card`. @type {Promise<void> | null} */
    this.opening = null;
    this.row = html("div", { class: "row choices" });
    this.view = html("div");
    /** @type {HTMLInputElement} */
    this.chooser = html("input", { type: "file", multiple: true, hidden: true });
    this.chooser.onchange = () => this.upload([...(this.chooser.files ?? [])]).finally(() => (this.chooser.value = ""));
  }

  /** A link that was just opened wins over what the tab has kept. */
  begin() {
    const [link, kept] = [new URLSearchParams(location.search).get("g"), recall("sessionStorage", TAB)];
    const place = link ? undefined : recall("sessionStorage", PLACE)?.place;
    const { predict, free, all_arcs, node, opened } = place?.view ?? {};
    const premade = catalog.games.some(({ name, premade: made }) => made && name === kept?.sample) && !(predict || free || all_arcs || node || opened?.length);
    if (link) {
      void this.open("follow", link).then(dropLink);
    } else if (kept?.link && !premade) {
      void this.open("restore", { passed: [], link: kept.link, shown: kept.shown, place: place ?? null });
    } else void this.sample(premade ? kept.sample : catalog.first, premade ? place : undefined);
  }

  /** @param {HTMLElement} page */
  enter(page) {
    replace(page, this.row, this.view);
    this.player = null;
    this.showChoices();
    void this.showRun();
    // A notice that came meanwhile, such as that the builder's draft has not been run.
    if (this.state && !this.card && !python.waiting.length) void this.open("state");
  }

  /** @param {string} name @param {Place} [place] */
  async sample(name, place) {
    const [card, first] = [catalog.games.find((each) => each.name === name), !this.asked];
    if (card && !card.premade) announce(`${card.title} opens`);
    if (python.ready || !card?.premade) return this.open("sample", name, null, first);
    const [run, { algorithm, tools }] = [crypto.getRandomValues(new Uint32Array(2)).join(), card];
    this.opening = this.open("sample", name, run, first);
    this.take({ game: name, own: "", untouched: true, algorithm, tools, run, hesitation: null, notices: [], link: null }, card, place);
  }

  /** Call a method that answers with the state. @param {string} method @param {unknown[]} given */
  async open(method, ...given) {
    const asked = ++this.asked;
    const state = await python.call(method, ...given);
    if (asked === this.asked) this.take(state);
  }

  /** @param {HomeState} state @param {Card | null} card @param {Place} [place] */
  take(state, card = null, place = undefined) {
    const { player } = this;
    const shown = player?.root.isConnected && player.source.data.run === state.run;
    if (state.notices.length || state.run !== this.state?.run) tell(state.notices);
    if (state.run !== this.state?.run) remember("sessionStorage", PLACE, { run: state.run, place });
    Object.assign(this, { state, card });
    remember("sessionStorage", TAB, { link: state.link, shown: Boolean(state.run), sample: state.untouched ? state.game : "" });
    this.showChoices();
    if (!shown) void this.showRun();
    else if (!player.source.send) connect(player, "home", (edited) => this.take(edited));
    dispatchEvent(new Event(PLACE));
  }

  /** Take a state that another page has brought about, and show it. @param {HomeState} state */
  goTo(state) {
    this.asked++;
    this.take(state);
    location.hash = "";
  }

  async showRun() {
    const { state, card, view } = this;
    if (!view.isConnected) return;
    if (!state || !view.firstChild?.isConnected || !this.player) replace(view, card ? null : awaiting("Your game opens"));
    if (!state) return;
    if (!state.run) {
      return replace(view, html("div", { class: "row" }, notice("warning", state.hesitation),
        button("Show only the answer", () => this.open("confirm", true), { class: "primary" }), button("Step through anyway", () => this.open("confirm", false))));
    }
    const narrow = matchMedia("(max-width: 600px)").matches ? "-narrow" : "";
    const reply = card ? { ...(await fetchJson(`${card.number}${narrow}.json`)), run: state.run } : await firstReply("home");
    if (!reply || state !== this.state || !view.isConnected) return;
    const place = keptPlace(reply.run);
    if (card && place) place.view = { ...reply.view, original: place.view.original };
    const player = (this.player = showPlayer(view, reply, "screen", place));
    keepPlaceOf(player);
    if (!card) connect(player, "home", (edited) => this.take(edited));
    if (reply.about.tools.includes("predict")) player.tour.offer();
  }

  showChoices() {
    const { game = "", own = "Your game", algorithm = "", tools = ["About this game"] } = this.state ?? {};
    const games = [...(game ? [] : [["", own]]), ...catalog.games.map(({ name, title }) => [name, title])];
    const focused = [...this.row.children].findIndex((each) => each.contains(document.activeElement));
    replace(this.row,
      select("Game", games, game, (name) => this.sample(name)),
      select("Algorithm", Object.entries(catalog.algorithms), algorithm, (name) => (announce("That algorithm runs"), this.open("algorithm", name))),
      button("Upload", () => this.chooser.click()), this.menu("Tools", tools), this.menu("Share", ["Link to this step", "Export a file"]));
    // The arrow keys step the player, and must not go on to change the game.
    if (focused > 1) /** @type {HTMLElement} */ (this.row.children[focused].querySelector("summary") ?? this.row.children[focused]).focus();
  }

  /** @param {string} title @param {string[]} items */
  menu(title, items) {
    const choose = (/** @type {string} */ item) => button(item, () => ((menu.open = false), this.tool(item)));
    /** @type {HTMLDetailsElement} */
    const menu = html("details", { class: "dropdown", name: "menus" }, html("summary", {}, title), html("div", {}, items.map(choose)));
    return menu;
  }

  /** @param {string} name */
  async tool(name) {
    this.player?.cursor.pause();
    announce(`${name} opens`);
    if (this.card) await this.opening;
    // Links and exports are of the step that is on screen.
    if (this.player?.source.send) this.player.source.report();
    if (name === "Undo load") return this.open("undo");
    const form = await python.call("dialog", name);
    if (name !== "Link to this step") return this.ask(form);
    form.fields[0].value = new URL(form.fields[0].value, location.href).href;
    // Over plain HTTP there is no clipboard.
    showDialog({ ...form, buttons: navigator.clipboard ? form.buttons : [] }, ({ link }) => navigator.clipboard.writeText(link));
  }

  /** @param {Form} form */
  ask(form) {
    showDialog(form, async (entered, pressed) => {
      const { file, state } = await python.call("submit", entered, pressed);
      if (file) return download(file[0], new Blob([Uint8Array.from(atob(file[1]), (letter) => letter.charCodeAt(0))]));
      this.goTo(state);
      if (this.player?.source.data.run === state.run) this.player?.source.ask();
    });
  }

  /** @param {File[]} files */
  async upload(files) {
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_MEGABYTES * 2 ** 20) {
      throw new Refusal(`The site reads files of up to ${MOST_MEGABYTES} MB. ${catalog.full_app}`);
    }
    if (!files.length) return;
    announce(`${files[0].name} opens`);
    const sent = await Promise.all(files.map(async (file) => [file.name, await base64Of(file)]));
    const { state, form, faulty } = await python.call("upload", Object.fromEntries(sent));
    tell(faulty ? [{ level: "error", text: faulty }] : [], button("Fix it in the builder", () => (location.hash = "build/mend"), { class: "primary" }));
    if (form) this.ask(form);
    if (state) this.goTo(state);
  }
}

/** @param {string} label @param {string[][]} options @param {string} now @param {(value: string) => unknown} choose */
function select(label, options, now, choose) {
  const element = html("select", { "aria-label": label }, optionsOf(options, now));
  element.onchange = () => choose(element.value);
  return element;
}

/** @param {File} file @returns {Promise<string>} */
function base64Of(file) {
  const reader = new FileReader();
  reader.readAsDataURL(file);
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Refusal(`${file.name} cannot be read.`));
  });
}

export const home = new Home();
