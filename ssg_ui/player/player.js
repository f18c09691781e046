// The player: where the user is in the run, and what each control and key does.

const LAST_PHASE = 999;

class Player {
  constructor(parent) {
    Object.assign(this, { step: 0, phase: null, byPhase: false, speed: 1, playing: null, mode: "", tab: "Values", node: null });
    this.source = new Source(() => this.position(), () => this.byPhase);
    this.stage = new Stage({
      click: (id) => this.click(id),
      draggable: (id) => this.task?.draggable?.(id),
      drop: (id, x) => this.task.drop(id, x),
    }, { wheel: true, largest: 2.4 });
    const panel = (name, label) => html("div", { class: name, tabindex: 0, role: "region", "aria-label": label });
    this.narration = html("p", { role: "status" });
    this.heading = html("div", { class: "heading" });
    this.message = html("p", { class: "message", role: "alert", hidden: true });
    this.code = html("ol", { class: "code", "aria-label": "Pseudo-code", tabindex: 0 });
    this.legend = html("div", { class: "legend" });
    this.strip = html("div", { class: "strip" });
    this.taskPanel = panel("task", "Your turn");
    this.table = panel("steptable", "The step's table");
    this.tabs = html("div", { class: "tabs", role: "group", "aria-label": "Details" });
    this.detail = panel("detail", "Details");
    this.finder = html("input", { type: "search", placeholder: "Find a node by name", "aria-label": "Find a node",
      onkeydown: (event) => event.key === "Enter" && this.find(this.finder.value) });
    this.bar = html("div", { class: "bar" });
    this.root = html("div", { class: "ssg player" }, this.bar,
      html("div", { class: "picture" }, this.stage.element, this.message, this.strip, this.legend),
      html("div", { class: "side" },
        fill(panel("narration", "Narration"), {}, [this.heading, this.narration]),
        this.taskPanel, this.code, this.table, html("div", { class: "details" }, this.tabs, this.detail)));
    parent.append(this.root);
    this.listen();
  }

  // Take data from the host: a whole run in an exported page, or the reply to a request in the app.
  receive(data) {
    const before = this.source.data;
    if (data.id && data.id === before?.id) return;
    this.source.receive(data);
    if (data.run !== before?.run) this.begin(data, before);
    if (data.goto && data.goto.id !== this.went) {
      Object.assign(this, { went: data.goto.id, step: data.goto.step, phase: data.goto.phase });
      if (this.phase != null) this.byPhase = true;
      if (data.goto.depth != null) this.phase = this.returnTo(this.step, 0, data.goto.depth);
      if (data.view.node !== this.view.node) Object.assign(this, { node: data.view.node, tab: "Node" });
      this.view = data.view;
    }
    if (data.done) this.step = Math.min(this.step, data.known - 1);
    if (data.message && data.message.id !== this.heard) {
      this.heard = data.message.id;
      this.tell(data.message.text);
    }
    this.render();
  }

  begin(data, before) {
    this.pause();
    Object.assign(this, data.position, { view: data.view, node: data.view.node, fractions: data.fractions, shown: null });
    this.byPhase = this.phase != null;
    this.tell("");
    if (data.game !== before?.game) this.stage.camera = null;
    if (data.title !== before?.title || data.game !== before?.game) {
      this.tab = data.tools.includes("calls") ? "Calls" : data.changes.length ? "What changed" : "Values";
      this.toolbar = new Toolbar(this);
      replace(this.bar, this.toolbar.element);
      this.enter(data.mode ?? (data.view.predict ? "predict" : ""));
    }
    this.root.classList.toggle("wide", data.wide);
    this.stage.svg.setAttribute("aria-label", `${data.title}. The narration and the table say the same in words.`);
    replace(this.code, data.code.map((line) => html("li", {}, line)));
    replace(this.legend, data.legend.map(({ marks, text }) => html("span", {}, icon(marks, 34, 28), text)));
  }

  position() {
    const phase = this.byPhase ? this.phaseNow() : null;
    return { step: this.step, phase, fractions: this.fractions, view: this.view, went: this.went, heard: this.heard };
  }

  frame(step = this.step) {
    return this.source.get(step, this.view);
  }

  phaseNow() {
    const frame = this.frame();
    if (!frame) return this.phase ?? 0;
    return this.byPhase && this.phase != null ? Math.min(this.phase, frame.phases.length - 1) : frame.whole;
  }

  say = (text) => resolved(text, this.fractions);

  atStart() {
    return this.step === 0 && (!this.byPhase || this.phaseNow() === 0);
  }

  atEnd() {
    const frame = this.frame();
    return Boolean(frame?.answer) && this.phaseNow() === frame.phases.length - 1;
  }

  go(step, phase) {
    const { known, done } = this.source.data;
    // A little past what is known, so that quick key presses are not lost.
    Object.assign(this, { step: Math.max(Math.min(step, known - 1 + (done ? 0 : AHEAD)), 0), phase });
    this.tell("");
    this.render();
  }

  jump(step) {
    this.pause();
    this.go(step, 0);
  }

  move(by) {
    if (by > 0 ? this.atEnd() : this.atStart()) return this.pause();
    const phase = this.phaseNow() + by;
    if (!this.byPhase) this.go(this.step + by, null);
    else if (phase >= 0 && phase < (this.frame()?.phases.length ?? LAST_PHASE)) this.go(this.step, phase);
    else this.go(this.step + by, by > 0 ? 0 : LAST_PHASE);
  }

  last() {
    this.pause();
    if (this.source.data.done) this.go(this.source.data.known - 1, LAST_PHASE);
    else if (this.source.send) this.source.act("last");
  }

  stepInto() {
    if (!this.byPhase) this.setByPhase(true);
    else this.move(1);
  }

  // The first phase of a step, from `since` on, that is no deeper than `depth`. The run's last phase always counts.
  returnTo(step, since, depth) {
    const { phases, answer } = this.frame(step);
    const found = phases.findIndex((phase, i) => i >= since && phase.depth <= depth);
    return found < 0 && answer ? phases.length - 1 : found;
  }

  // Run until the current call is reached again (`levels` 0), or has returned (1).
  leave(levels) {
    if (!this.frame()) return;
    const now = this.phaseNow();
    const depth = this.frame().phases[now].depth - levels;
    this.byPhase = true;
    for (let step = this.step; this.frame(step); step++) {
      const phase = this.returnTo(step, step === this.step ? now + 1 : 0, depth);
      if (phase >= 0) return this.go(step, phase);
    }
    this.phase = now;
    this.source.act("return", depth);
  }

  togglePlay() {
    if (this.playing) this.pause();
    else {
      if (this.atEnd()) this.go(0, 0);
      const tick = () => {
        this.playing = setTimeout(tick, 1600 / this.speed);
        if (this.frame()) this.move(1);
        if (this.atEnd() || (this.mode === "predict" && this.frame()?.phases[this.phaseNow()].question)) this.pause();
      };
      this.playing = setTimeout(tick, 200);
    }
    this.toolbar.update();
  }

  pause() {
    if (!this.playing) return;
    clearTimeout(this.playing);
    this.playing = null;
    this.toolbar.update();
  }

  setByPhase(on) {
    if (!on && this.mode === "predict") this.setMode("");
    if (on !== this.byPhase) Object.assign(this, { byPhase: on, phase: 0 });
    this.render();
  }

  setFractions(on) {
    this.fractions = on;
    this.render();
  }

  setView(changes) {
    this.view = { ...this.view, ...changes };
    this.render();
  }

  enter(mode) {
    Object.assign(this, { mode, task: mode ? new TASKS[mode][1](this) : null });
    if (mode) Object.assign(this, { byPhase: mode === "predict", phase: this.phase ?? 0 });
    this.stage.quiet = this.root.classList.toggle("predicting", mode === "predict");
    this.view = { ...this.view, predict: mode === "predict", original: this.view.original && !mode };
  }

  setMode(mode) {
    if (mode) this.phase = 0;
    this.enter(mode);
    this.render();
  }

  click(id) {
    if (id != null && this.task) return this.task.click(id);
    const [, part, name] = id?.match(/^\0(set|control) ([^]*)$/) ?? [null, null, id];
    if (part === "set" && this.source.send) {
      const { opened } = this.view;
      return this.setView({ opened: opened.includes(name) ? opened.filter((each) => each !== name) : [...opened, name].sort() });
    }
    this.node = id ?? null;
    if (id != null) this.tab = "Node";
    // Of a large game Python sends only the history of one node, and draws that node whatever is folded.
    const chosen = this.source.send && !this.source.data.small ? (name ?? null) : null;
    this.setView({ node: chosen, opened: id == null ? [] : this.view.opened });
  }

  find(name) {
    const drawn = this.stage.nodes().find(({ mark }) => [mark.nodes[0], mark.text].includes(name.trim()));
    if (drawn) this.inspect(drawn.mark.nodes[0]);
    else if (this.source.send) this.source.act("find", name);
    else this.tell(`No node in this picture is called ${name}.`);
  }

  inspect(id) {
    if (this.task) Object.assign(this, { node: id, tab: "Node" }).render();
    else this.click(id);
  }

  present() {
    if (this.root.classList.toggle("presenting")) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.render();
  }

  tell(text) {
    this.message.textContent = this.say(text);
    this.message.hidden = !text;
  }

  listen() {
    const keys = {
      ArrowRight: () => this.move(1), PageDown: () => this.move(1),
      ArrowLeft: () => this.move(-1), PageUp: () => this.move(-1),
      Home: () => this.jump(0), End: () => this.last(), " ": () => this.togglePlay(), f: () => this.present(),
      Escape: () => this.root.classList.contains("presenting") && this.present(),
    };
    const callKeys = { i: () => this.stepInto(), o: () => this.leave(0), u: () => this.leave(1) };
    const onKey = (event) => {
      if (!this.root.isConnected) return document.removeEventListener("keydown", onKey);
      const path = event.composedPath();
      const inside = path.includes(this.root);
      const typing = path[0].closest?.("input:not([type=range], [type=checkbox]), textarea, select, [contenteditable]");
      const widget = !inside && path[0].closest?.("[role=tab], [role=slider], [role=radio], [role=dialog], input, canvas");
      const presses = event.key === " " && path[0].closest?.("button, summary, a, input[type=checkbox]");
      if (typing || widget || presses || event.ctrlKey || event.metaKey || event.altKey) return;
      // Of two players on a page, the keys go to the one that was used last.
      if (inside || !document.ssgPlayer?.root.isConnected) document.ssgPlayer = this;
      const action = keys[event.key] ?? (this.source.data.tools.includes("calls") && callKeys[event.key]);
      if (!action || document.ssgPlayer !== this) return;
      event.preventDefault();
      action();
    };
    document.addEventListener("keydown", onKey);
    this.root.addEventListener("pointerdown", () => (document.ssgPlayer = this));
    this.root.addEventListener("fullscreenchange", () => document.fullscreenElement || this.root.classList.remove("presenting"));
    this.root.addEventListener("click", ({ target }) => {
      const row = target.closest("[data-row]");
      if (row) this.inspect(row.dataset.row);
    });
    this.detailSize = sizeOf(this.detail, () => this.frame() && this.renderDetails(this.frame(), this.phaseNow()));
  }

  render() {
    const frame = this.frame();
    this.toolbar.update();
    this.root.setAttribute("aria-busy", String(!frame));
    if (frame) this.renderFrame(frame, this.phaseNow());
    this.source.refresh();
  }

  renderFrame(frame, number) {
    const phase = frame.phases[number];
    const ended = this.atEnd();
    if (ended && !this.shown?.ended) this.tab = "Answer";
    const state = { frame, number, ended, fractions: this.fractions, byPhase: this.byPhase };
    if (Object.entries(state).some(([key, value]) => this.shown?.[key] !== value)) {
      this.shown = state;
      this.stage.draw(frame.scene, number, this.fractions);
      const failed = frame.checks.some((check) => !check.holds);
      this.heading.textContent = `Step ${this.step.toLocaleString("en")}${this.byPhase ? ` · ${phase.name}` : ""}${failed ? " · a check failed" : ""}`;
      this.narration.textContent = this.say(this.byPhase ? phase.text : frame.summary);
      [...this.code.children].forEach((line, i) => fill(line, { "aria-current": i === phase.line ? "step" : "false" }, []));
      patch(this.strip, stripOf(phase.strip ?? frame.strip, number));
      patch(this.table, tableOf(frame.table, number, this.say, "This step"));
      this.root.classList.toggle("ended", ended);
    }
    this.stage.pick([this.node]);
    this.root.classList.toggle("tasked", Boolean(this.task));
    this.keepingFocus(this.taskPanel, () => replace(this.taskPanel, this.task?.show(frame, phase) ?? []));
    this.renderDetails(frame, number);
  }

  // Rebuilding a panel must not throw a keyboard user back to the top of the page.
  keepingFocus(panel, rebuild) {
    const controls = () => [...panel.querySelectorAll("button, input")];
    const place = controls().indexOf(this.root.getRootNode().activeElement);
    rebuild();
    if (place >= 0) [controls()[place], panel].find((each) => each && !each.disabled).focus({ preventScroll: true });
  }

  renderDetails(frame, number) {
    const { chart, changes } = this.source.data;
    const { calls } = frame.phases[number];
    const secret = this.mode === "predict";
    const drawn = (lines, height) => chartOf(chart, lines, this.step - Number(secret && this.step > 0), secret, this.detailSize()[0] || 300, height);
    const paragraphs = (lines) => lines.map((line) => html("p", {}, this.say(line)));
    const about = Object.hasOwn(frame.scene.about, this.node) && !secret && frame.scene.about[this.node];
    const panels = {
      Answer: this.atEnd() && (() => answerOf(frame.answer, this.say)),
      Calls: calls && (() => callsOf(calls)),
      Values: () => drawn(secret && !this.step ? [] : chart.shown, Math.max(this.detailSize()[1] - 6, 70)),
      Node: () => [
        this.finder,
        ...paragraphs(about || ["Click a node for its equation, its forcing set and its value over the run."]),
        about && drawn([[this.node, "", 0]], 80),
      ],
      Checks: () => checksOf(frame.checks),
      "What changed": changes.length > 0 && (() => paragraphs(["The game was put in the form that the algorithm needs.", ...changes])),
    };
    const names = Object.keys(panels).filter((name) => panels[name]);
    const tab = names.includes(this.tab) ? this.tab : calls ? "Calls" : "Values";
    const open = (name) => Object.assign(this, { tab: name }).renderDetails(this.frame() ?? frame, this.phaseNow());
    this.keepingFocus(this.tabs, () => replace(this.tabs, names.map((name) =>
      button(name, () => open(name), { "aria-pressed": String(name === tab) }))));
    if (tab === "Values") patch(this.detail, panels[tab]());
    else this.keepingFocus(this.detail, () => replace(this.detail, panels[tab]()));
    if (tab === "Calls") this.detail.scrollTop = this.detail.scrollHeight;
  }
}
