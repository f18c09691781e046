// Keeps the tab's game, run and results, and the lessons done, in the browser. A new session on the server gets them back.

import { html } from "./dom.js";
import { PLACE } from "./place.js";
import { recall, remember } from "./storage.js";
import { sender } from "./streamlit.js";

const TAB = "ssg-tab";
const RESULTS = "ssg-results";
const LESSONS = "ssg-lessons";

/**
 * `link` is the run, unless it is too large. `opened` stands for the link or file with which the session began.
 * @typedef {{session: string, restored: boolean, run: string, link: string | null, shown: boolean,
 *   opened: string, passed: string[], results?: string}} Keeping
 */

/** @param {Mounting<Keeping, {root?: HTMLElement}>} mounting */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = (parentElement.root ??= parentElement.appendChild(html("span")));
  if (document.ssgKept?.session !== data.session) document.ssgKept = { session: data.session, owed: owed(data), asked: 0, run: "" };
  const kept = document.ssgKept;
  // The restored run comes to the player a moment later. A reload meanwhile must find its place.
  const place = (data.restored && kept.owed?.place) || undefined;
  if (data.restored) kept.owed = null;
  document.documentElement.classList.toggle("ssg-restoring", Boolean(kept.owed?.link));
  if (kept.owed) return giveBack(kept, sender(root, setTriggerValue));
  if (data.passed.length) remember("localStorage", LESSONS, [...new Set([...(recall("localStorage", LESSONS) ?? []), ...data.passed])]);
  if ((recall("sessionStorage", RESULTS) ?? "") !== (data.results ?? "")) remember("sessionStorage", RESULTS, data.results);
  if (kept.run === data.run) return;
  kept.run = data.run;
  remember("sessionStorage", TAB, { link: data.link, shown: data.shown, opened: data.opened });
  remember("sessionStorage", PLACE, { run: data.run, place });
  dispatchEvent(new Event(PLACE));
}

/** What a new session lacks. A link or a file that the user has just opened wins over what is kept. @param {Keeping} data */
function owed(data) {
  const [tab, passed] = [recall("sessionStorage", TAB), recall("localStorage", LESSONS) ?? []];
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const arrived = !document.ssgKept && navigation?.type === "navigate";
  const resumes = tab?.link && !(data.opened && (arrived || data.opened !== tab.opened));
  const results = recall("sessionStorage", RESULTS);
  if (!resumes) return passed.length || results ? { passed, results } : null;
  return { passed, results, link: tab.link, shown: tab.shown, place: recall("sessionStorage", PLACE)?.place ?? null };
}

/** Streamlit may drop a trigger, so it is sent until it has arrived. @param {Kept} kept @param {(owed: unknown) => void} send */
function giveBack(kept, send) {
  clearTimeout(kept.asked);
  if (!kept.owed || document.ssgKept !== kept) return;
  send(kept.owed);
  kept.asked = setTimeout(giveBack, 4000, kept, send);
}
