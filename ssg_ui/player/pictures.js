// The player's pictures, and the marking of a node in all of them, in the tables and in the narration.

import { Stage } from "./stage.js";
import { Stairs } from "./stairs.js";
import { meant, paragraphs } from "./text.js";
/** @import { Player } from "./player.js" */

export class Pictures {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** @type {StageEvents} */
    const events = {
      click: (id) => player.click(id),
      hover: (id, element) => this.hover(id, element),
      draggable: (id) => Boolean(player.task?.draggable?.(id)),
      drop: (id, x, stage) => player.task?.drop?.(id, x, stage),
    };
    const linked = { aimed: () => this.stairs.placeWindow(), moved: () => this.stairs.resized() };
    this.main = new Stage({ ...events, ...linked }, { wheel: true, largest: 2.4 });
    /** @type {Stairs} */
    this.stairs = new Stairs(events, this.main);
    /** @type {Record<string, Stage>} */
    this.stages = {
      main: this.main,
      stairs: this.stairs,
      game: new Stage({ ...events, draggable: undefined }, { wheel: true, largest: 1.6 }),
      pairs: new Stage({ ...events, draggable: undefined }, { wheel: true, largest: 2.4 }),
      calls: new Stage({}, { largest: 2, smallest: 0.7 }),
    };
    for (const [name, stage] of Object.entries(this.stages)) stage.element.dataset.picture = name;
    /** What the pointer is on, and what to put its description beside. @type {[string, Element | undefined] | null} */
    this.hovered = null;
    /** @type {string[]} */
    this.picked = [];
    this.marked = false;
    player.root.addEventListener("pointerover", ({ target }) => {
      if (target instanceof HTMLElement) this.hover(target.closest("[data-node]")?.getAttribute("data-node") ?? null);
    });
    player.root.addEventListener("pointerleave", () => this.hover(null));
  }

  /** @param {string} name @param {Frame} frame @param {number} phase */
  draw(name, frame, phase) {
    const [stage, scene] = [this.stages[name], frame.pictures[name]];
    const { title } = this.player.source.data.about;
    /** @type {Record<string, string>} */
    const labels = { stairs: "The staircase of values", game: "Your game", pairs: "The triangle of pairs", calls: "The call tree" };
    const label = `${labels[name] ?? title}. ${scene.says || "The narration and the table say the same in words."}`;
    if (label !== stage.surface.ariaLabel) stage.surface.setAttribute("aria-label", label);
    stage.draw(scene, phase, this.player.cursor.fractions);
    this.player.editor.offer(stage, scene.numbers);
  }

  /** The lines that describe a node, if the frame has them. @param {string | null} id */
  about(id) {
    const scenes = Object.values(this.player.cursor.frame()?.pictures ?? {});
    return id === null ? undefined : scenes.find(({ about }) => Object.hasOwn(about, id))?.about[id];
  }

  /** @param {string | null} id @param {Element} [element] */
  hover(id, element) {
    if (id === null && !this.hovered) return;
    if (this.hovered?.[1]) this.player.tooltip.hide();
    this.hovered = id === null ? null : [id, element];
    this.mark();
    this.player.source.refresh();
  }

  /** Mark what is picked or under the pointer, with all else that stands for it. */
  mark() {
    const { player, hovered } = this;
    const ids = [...this.picked, ...(hovered ? [hovered[0]] : [])];
    if (!ids.length && !this.marked) return;
    this.marked = ids.length > 0;
    const lit = new Set(ids.flatMap((id) => [id, ...meant(id)]));
    // A player and the random node of its forcing set are marked with each other, unless that is the question.
    const homes = player.mode === "predict" ? [] : Object.entries(player.cursor.frame()?.homes ?? {});
    const kin = new Set(homes.flatMap(([node, home]) => (lit.has(node) ? [home] : lit.has(home) ? [node] : [])));
    for (const element of player.root.querySelectorAll("[data-node]")) {
      const id = element.getAttribute("data-node") ?? "";
      const own = id.startsWith("\0pair") ? id : meant(id)[0];
      element.classList.toggle("lit", lit.has(own));
      element.classList.toggle("kin", kin.has(own));
    }
    const lines = hovered?.[1]?.isConnected && player.mode !== "predict" && this.about(hovered[0]);
    if (lines && hovered[1]) player.tooltip.show(paragraphs(lines, player.cursor.fractions), hovered[1]);
    else if (hovered?.[1]) player.tooltip.hide();
  }

  /** The id of the node that is drawn with this name. @param {string} name */
  find(name) {
    return this.main.nodes().find(({ mark }) => [mark.nodes[0], mark.text].includes(name.trim()))?.mark.nodes[0];
  }
}
