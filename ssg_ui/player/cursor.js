// Where the user is in the run, and the ways to move.

import { AHEAD } from "./source.js";
/** @import { Player } from "./player.js" */

const LAST_PHASE = 999;

export class Cursor {
  /** @param {Player} player @param {Wire.View} view */
  constructor(player, view) {
    this.player = player;
    this.view = view;
    this.step = 0;
    /** @type {number | null} */
    this.phase = null;
    this.byPhase = false;
    this.fractions = false;
    this.speed = 1;
    /** The timer, while the run plays. @type {number | null} */
    this.playing = null;
    /** The last jump and message that came from Python. @type {Pick<Place, "went" | "heard">} */
    this.confirmed = {};
  }

  /** @returns {Place} */
  position() {
    const { step, fractions, view } = this;
    return { step, phase: this.byPhase ? this.phaseNow() : null, fractions, view, panes: this.player.panes.chosen(), ...this.confirmed };
  }

  /** @param {Place} place */
  restore({ step, phase, fractions, view, went, heard }) {
    Object.assign(this, { step, phase, fractions, view, byPhase: phase !== null, confirmed: { went, heard } });
  }

  frame(step = this.step) {
    return this.player.source.get(step, this.view);
  }

  phaseNow() {
    const frame = this.frame();
    if (!frame) return this.phase ?? 0;
    return this.byPhase && this.phase !== null ? Math.min(this.phase, frame.phases.length - 1) : frame.whole;
  }

  atStart() {
    return this.step === 0 && (!this.byPhase || this.phaseNow() === 0);
  }

  atEnd() {
    const frame = this.frame();
    return frame?.answer !== undefined && this.phaseNow() === frame.phases.length - 1;
  }

  /** @param {number} step @param {number | null} phase */
  go(step, phase) {
    const { known, done } = this.player.source.data;
    // A little past what is known, so that quick key presses are not lost.
    this.step = Math.max(Math.min(step, known - 1 + (done ? 0 : AHEAD)), 0);
    this.phase = phase;
    this.player.tell("");
    this.player.editor.close(false);
    this.player.tour.withdraw();
    this.player.render();
  }

  /** @param {number} step */
  jump(step) {
    this.pause();
    this.go(step, 0);
  }

  /** @param {number} by */
  move(by) {
    if (by > 0 ? this.atEnd() : this.atStart()) return this.pause();
    const phase = this.phaseNow() + by;
    if (!this.byPhase) this.go(this.step + by, null);
    else if (phase >= 0 && phase < (this.frame()?.phases.length ?? LAST_PHASE)) this.go(this.step, phase);
    else this.go(this.step + by, by > 0 ? 0 : LAST_PHASE);
  }

  last() {
    const { source } = this.player;
    this.pause();
    if (source.data.done) this.go(source.data.known - 1, LAST_PHASE);
    else source.act(["last"]);
  }

  /** @param {boolean} on */
  setByPhase(on) {
    if (!on && this.player.mode === "predict") this.player.setMode("");
    if (on !== this.byPhase) Object.assign(this, { byPhase: on, phase: 0 });
    this.player.render();
  }

  /** @param {Partial<Wire.View>} changes */
  setView(changes) {
    this.view = { ...this.view, ...changes };
    this.player.render();
  }

  stepInto() {
    if (this.byPhase) this.move(1);
    else this.setByPhase(true);
  }

  /**
   * The first phase of a step, from `since` on, that is no deeper than `depth`. The run's last phase always counts.
   * @param {Frame} frame @param {number} since @param {number} depth
   */
  returnTo({ phases, answer }, since, depth) {
    const found = phases.findIndex((phase, i) => i >= since && (phase.depth ?? 0) <= depth);
    return found < 0 && answer ? phases.length - 1 : found;
  }

  /** Run until the current call is reached again (`levels` 0), or has returned (1). @param {number} levels */
  leave(levels) {
    let frame = this.frame();
    if (!frame) return;
    const now = this.phaseNow();
    const depth = (frame.phases[now].depth ?? 0) - levels;
    this.byPhase = true;
    for (let step = this.step; frame; frame = this.frame(++step)) {
      const phase = this.returnTo(frame, step === this.step ? now + 1 : 0, depth);
      if (phase >= 0) return this.go(step, phase);
    }
    this.phase = now;
    this.player.source.act(["return", depth]);
  }

  togglePlay() {
    if (this.playing !== null) return this.pause();
    if (this.atEnd()) this.go(0, 0);
    const tick = () => {
      this.playing = setTimeout(tick, 1600 / this.speed);
      if (this.frame()) this.move(1);
      if (this.atEnd() || (this.player.mode === "predict" && this.frame()?.phases[this.phaseNow()].question)) this.pause();
    };
    this.playing = setTimeout(tick, 200);
    this.player.toolbar.update();
  }

  pause() {
    if (this.playing === null) return;
    clearTimeout(this.playing);
    this.playing = null;
    this.player.toolbar.update();
  }
}
