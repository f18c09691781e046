// Streamlit calls this on every rerun. The player lives on the parent element, so zoom and position survive.

import { followTheme } from "./dom.js";
import { keepPlaceOf, keptPlace } from "./place.js";
import { Player } from "./player.js";
import { sender } from "./streamlit.js";

/** @param {Mounting<Uint8Array, {player?: Player}>} mounting */
export default function ({ parentElement, data: bytes, setStateValue }) {
  /** @type {[Wire.Reply, string, boolean]} */
  const [data, fit, rerunning] = JSON.parse(new TextDecoder().decode(bytes));
  const fresh = !parentElement.player;
  const player = (parentElement.player ??= new Player(parentElement, data, fit));
  player.source.send = sender(player.root, setStateValue);
  // Streamlit may take the player off the page if a request of ours overlaps the rerun.
  player.source.held = rerunning;
  followTheme(player.root);
  const home = fresh && fit === "screen";
  if (home) keepPlaceOf(player);
  player.receive(data, home ? keptPlace(data.run) : undefined);
  if (home && data.about.tools.includes("predict")) player.tour.offer();
  if (fresh) reportOnLeaving(player);
}

/** Share, Export and the other menus act on the step that is on screen. @param {Player} player */
function reportOnLeaving(player) {
  const kinds = ["pointerdown", "focusin", "click"];
  /** @param {Event} event */
  function report(event) {
    if (!player.root.isConnected) for (const kind of kinds) document.removeEventListener(kind, report, true);
    else if (!event.composedPath().includes(player.root)) {
      if (player.root.dataset.fit === "screen") player.cursor.pause();
      player.source.report();
    }
  }
  for (const kind of kinds) document.addEventListener(kind, report, true);
}
