// The keyboard. Its keys work anywhere on the page, unless they belong to what has the focus.

/** @import { Player } from "./player.js" */

/** @param {Player} player */
export function listenForKeys(player) {
  const { root, cursor } = player;
  const { main } = player.pictures;
  /** @type {Record<string, () => unknown>} */
  const keys = {
    ArrowRight: () => cursor.move(1), PageDown: () => cursor.move(1),
    ArrowLeft: () => cursor.move(-1), PageUp: () => cursor.move(-1),
    Home: () => cursor.jump(0), End: () => cursor.last(), " ": () => cursor.togglePlay(),
    "+": () => main.zoom(1.3), "-": () => main.zoom(1 / 1.3), 0: () => main.fit(),
    f: () => player.present(), Escape: () => root.classList.contains("presenting") && player.present(),
  };
  /** @type {Record<string, () => unknown>} */
  const callKeys = { i: () => cursor.stepInto(), o: () => cursor.leave(0), u: () => cursor.leave(1) };

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (!root.isConnected) return document.removeEventListener("keydown", onKey);
    const path = event.composedPath();
    const inside = path.includes(root);
    /** @param {string} selector */
    const within = (selector) => path[0] instanceof Element && path[0].closest(selector);
    // A pane's menu keeps the focus once it is used, and must not swallow the clicker's keys.
    const stepping = inside && within(".pane select") && /^(Arrow(Left|Right)|Page)/.test(event.key);
    const typing = !stepping && within("input:not([type=range], [type=checkbox]), textarea, select, [contenteditable]");
    const widget = !inside && within("[role=tab], [role=slider], [role=radio], [role=dialog], [role=menu], input, canvas");
    const presses = event.key === " " && within("button, summary, a, input[type=checkbox]");
    if (typing || widget || presses || event.ctrlKey || event.metaKey || event.altKey) return;
    // Of two players on a page, the keys go to the one that was used last.
    if (inside || !document.ssgPlayer?.root.isConnected) document.ssgPlayer = player;
    const action = keys[event.key] ?? (player.source.data.about.tools.includes("calls") && callKeys[event.key]);
    if (!action || document.ssgPlayer !== player) return;
    event.preventDefault();
    action();
  }
  document.addEventListener("keydown", onKey);
  root.addEventListener("pointerdown", () => (document.ssgPlayer = player));
}
