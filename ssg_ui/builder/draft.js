// The draft, its history, and its place in the browser's storage.

import { isBlank, saveDraft } from "./saved_drafts.js";

const STORAGE_KEY = "ssg-explorer-draft";
const MOST_UNDONE = 100;
export const TYPES = { max: "MAX", min: "MIN", random: "Random", sink: "Sink" };
const PREFIXES = { max: "M", min: "m", random: "r", sink: "s" };

export const emptyDraft = () => ({ name: "", description: "", start: "", nodes: [] });

export function isDraft(draft) {
  const texts = (object, keys) => keys.every((key) => typeof object?.[key] === "string");
  return texts(draft, ["name", "description", "start"]) && draft.nodes?.every?.((node) =>
    texts(node, ["id", "type", "value", "label"]) && Number.isFinite(node.x + node.y) && node.arcs?.every?.((arc) => texts(arc, ["to", "p"])));
}

export class Drafts {
  constructor() {
    Object.assign(this, { now: emptyDraft(), past: [], future: [], key: String(Math.random()) });
    // Each tab keeps its own draft through a reload, and a new tab starts from the latest of any.
    for (const storage of ["sessionStorage", "localStorage"]) {
      try {
        const { version, now, past = [], key } = JSON.parse(window[storage].getItem(STORAGE_KEY));
        if (version !== 1 || !isDraft(now)) continue;
        if (!key && !isBlank(now)) saveDraft(String(Math.random()), now);
        return Object.assign(this, { now, past: past.filter(isDraft), key: key ?? this.key });
      } catch {
        // Nothing is stored, or storage is switched off.
      }
    }
  }

  save() {
    try {
      saveDraft(this.key, this.now);
      if (!isBlank(this.now)) localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: 1, now: this.now }));
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ version: 1, now: this.now, past: this.past.slice(-15), key: this.key }));
      this.unsaved = false;
    } catch {
      this.unsaved = true;
    }
  }

  // `edit` changes a copy of the draft.
  change(edit) {
    const next = structuredClone(this.now);
    edit(next);
    if (JSON.stringify(next) === JSON.stringify(this.now)) return false;
    Object.assign(this, { past: [...this.past.slice(-MOST_UNDONE), this.now], now: next, future: [] });
    this.save();
    return true;
  }

  // Another draft altogether. The one before stays among the saved ones.
  begin(draft) {
    this.key = String(Math.random());
    return this.change((old) => Object.assign(old, { typed: undefined }, draft));
  }

  // A change that Undo passes over.
  amend(draft) {
    this.now = draft;
    this.save();
  }

  travel(from, to) {
    if (!from.length) return;
    to.push(this.now);
    this.now = from.pop();
    this.save();
  }
}

export function addNode(draft, type, x, y) {
  let number = 1;
  while (draft.nodes.some((node) => node.id === PREFIXES[type] + number)) number += 1;
  // The first two sinks are the usual 0 and 1.
  const value = type === "sink" ? String(Math.min(draft.nodes.filter((node) => node.type === "sink").length, 1)) : "";
  draft.nodes.push({ id: PREFIXES[type] + number, type, value, label: "", x: Math.round(x), y: Math.round(y), arcs: [] });
}

export function renameNode(draft, place, name) {
  const old = draft.nodes[place].id;
  draft.nodes[place].id = name;
  if (draft.nodes.some((node) => node.id === old)) return;
  for (const arc of draft.nodes.flatMap((node) => node.arcs)) if (arc.to === old) arc.to = name;
  if (draft.start === old) draft.start = name;
}

export function removeNode(draft, place) {
  const [{ id }] = draft.nodes.splice(place, 1);
  if (draft.nodes.some((node) => node.id === id)) return;
  for (const node of draft.nodes) node.arcs = node.arcs.filter((arc) => arc.to !== id);
  if (draft.start === id) draft.start = "";
}
