// The latest drafts of all tabs. Each tab writes only its own, so that no tab destroys another's.

import { recall, remember } from "../player/storage.js";

const SAVED_DRAFTS = "ssg-explorer-drafts";
const MOST_SAVED = 8;

/** @typedef {{key: string, time: number, now: {name: string, nodes: unknown[], typed?: string}}} SavedDraft */

/** The latest first. @returns {SavedDraft[]} */
export function savedDrafts() {
  const saved = recall("localStorage", SAVED_DRAFTS);
  return Array.isArray(saved) ? saved.filter((each) => Array.isArray(each?.now?.nodes)) : [];
}

/** @param {SavedDraft["now"]} draft */
export const isBlank = (draft) => !draft.nodes.length && !draft.typed;

/** @param {string} key @param {SavedDraft["now"]} now */
export function saveDraft(key, now) {
  const text = JSON.stringify(now);
  const others = savedDrafts().filter((each) => each.key !== key && JSON.stringify(each.now) !== text);
  remember("localStorage", SAVED_DRAFTS, [...(isBlank(now) ? [] : [{ key, time: Date.now(), now }]), ...others].slice(0, MOST_SAVED));
}

/** @param {SavedDraft} saved */
export function describeDraft({ time, now }) {
  const when = new Date(time).toLocaleString("en", { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  return `${now.name.slice(0, 30) || "Untitled"}, ${now.nodes.length} node${now.nodes.length === 1 ? "" : "s"}, ${when}`;
}
