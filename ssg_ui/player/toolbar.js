// The row of controls above the picture.

const ICONS = {
  First: "M4 4h2.5v12H4zM16 4v12l-9-6z",
  Back: "M13.5 3.5 7 10l6.5 6.5-1.8 1.8L3.4 10l8.3-8.3z",
  Play: "M6 3.5v13l10.5-6.5z",
  Pause: "M5 4h3.5v12H5zM11.5 4H15v12h-3.5z",
  Next: "M6.5 3.5 13 10l-6.5 6.5 1.8 1.8 8.3-8.3-8.3-8.3z",
  Last: "M13.5 4H16v12h-2.5zM4 4v12l9-6z",
};

class Toolbar {
  constructor(player) {
    this.player = player;
    const { tools } = player.source.data;
    const live = Boolean(player.source.send);
    const move = (name, key, action) => button(
      [svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] })), name === "Next" && name],
      action, { "aria-label": name, title: `${name} (${key})`, class: name === "Next" && "primary" });
    this.first = move("First", "Home", () => player.jump(0));
    this.back = move("Back", "←", () => player.move(-1));
    this.play = move("Play", "Space", () => player.togglePlay());
    this.next = move("Next", "→", () => player.move(1));
    this.last = move("Last", "End", () => player.last());
    this.slider = html("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => player.jump(Number(this.slider.value)) });
    this.counter = html("span", { class: "counter" });
    this.stop = button("Stop", () => player.source.act("stop"), { class: "stop", hidden: true });
    this.switches = [];

    const calls = tools.includes("calls") && html("span", { class: "joined", role: "group", "aria-label": "Calls" },
      button("Into", () => player.stepInto(), { "aria-label": "Step into", title: "Step into the call (I)" }),
      button("Over", () => player.leave(0), { "aria-label": "Step over", title: "Step over the call (O)" }),
      button("Out", () => player.leave(1), { "aria-label": "Step out", title: "Step out of the call (U)" }));
    const modes = Object.keys(TASKS).filter((name) => tools.includes(name));
    this.mode = live && modes.length > 0 && html("select", { "aria-label": "Mode", onchange: () => player.setMode(this.mode.value) },
      html("option", { value: "" }, "Watch"), modes.map((name) => html("option", { value: name }, TASKS[name][0])));
    const speed = html("select", { "aria-label": "Speed", onchange: () => (player.speed = Number(speed.value)) },
      [0.5, 1, 2, 4, 16].map((times) => html("option", { value: times, selected: times === player.speed }, `${times}×`)));
    this.arcs = html("input", { type: "checkbox", onchange: () => player.setView({ all_arcs: this.arcs.checked }) });
    const menu = html("details", { class: "menu" }, html("summary", {}, "More"),
      html("div", { onclick: (event) => event.target.tagName === "BUTTON" && (menu.open = false) },
        button("Present (F)", () => player.present()),
        button("Save as PNG", async () => download(`step-${player.step}.png`, await player.stage.png())),
        live && tools.includes("arcs") && html("label", {}, this.arcs, " Draw every arc")));

    this.element = html("div", { class: "toolbar" },
      html("span", { class: "joined transport" }, this.first, this.back, this.play, this.next, this.last),
      speed, this.slider, this.counter, this.stop, calls,
      this.pair("Move by", ["Steps", "Phases"], () => player.byPhase, (on) => player.setByPhase(on)),
      tools.includes("graph") && this.pair("Picture", [calls ? "G[p]" : "G[t]", "G"], () => player.view.original, (on) => player.setView({ original: on })),
      this.pair("Numbers", ["Decimals", "Fractions"], () => player.fractions, (on) => player.setFractions(on)),
      this.mode, menu);
  }

  // Two buttons of which one is pressed: the second, if `isOn`.
  pair(name, texts, isOn, set) {
    const buttons = texts.map((text, i) => button(text, () => set(Boolean(i))));
    this.switches.push(() => buttons.forEach((each, i) => each.setAttribute("aria-pressed", String(Boolean(i) === isOn()))));
    return html("span", { class: "joined", role: "group", "aria-label": name }, buttons);
  }

  update() {
    const { player } = this;
    const { known, done, busy } = player.source.data;
    const count = (number) => number.toLocaleString("en");
    this.slider.max = known - 1;
    this.slider.value = player.step;
    this.counter.textContent = busy != null ? `computing step ${count(busy)}…`
      : `step ${count(player.step)} of ${count(Math.max(known - 1, player.step))}${done ? "" : "+"}`;
    this.stop.hidden = busy == null;
    // A button that is truly disabled would drop the keyboard's focus.
    for (const each of [this.first, this.back]) each.classList.toggle("spent", player.atStart());
    for (const each of [this.next, this.last]) each.classList.toggle("spent", player.atEnd());
    const name = player.playing ? "Pause" : "Play";
    this.play.setAttribute("aria-label", name);
    this.play.querySelector("path").setAttribute("d", ICONS[name]);
    this.arcs.checked = player.view.all_arcs;
    if (this.mode) this.mode.value = player.mode;
    this.switches.forEach((update) => update());
  }
}
