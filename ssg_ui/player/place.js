// The position in the home page's run, kept for this tab. `restore_host.js` says which run that is.

import { recall, remember } from "./storage.js";
/** @import { Player } from "./player.js" */

export const PLACE = "ssg-place";

/** @param {string} run @returns {Place | undefined} */
export function keptPlace(run) {
  const kept = recall("sessionStorage", PLACE);
  return kept?.run === run ? kept.place : undefined;
}

/** Until the kept run has been restored another is on screen, whose position must not replace its own. @param {Player} player */
export function keepPlaceOf(player) {
  player.onMove = () => {
    const { run } = player.source.data;
    if (!player.root.isConnected) removeEventListener(PLACE, player.onMove);
    else if (recall("sessionStorage", PLACE)?.run === run) remember("sessionStorage", PLACE, { run, place: player.cursor.position() });
  };
  addEventListener(PLACE, player.onMove);
}
