// The fields of the table and of the editor on the canvas. Each knows how to read itself from the draft.

import { button, html } from "../player/dom.js";
import { TYPES, removeNode } from "./draft.js";

export class Fields {
  constructor(builder) {
    Object.assign(this, { builder, bound: [] });
  }

  refresh() {
    const focused = this.builder.root.getRootNode().activeElement;
    for (const update of this.bound) update(this.builder.drafts.now, focused);
  }

  // `label` and `read` are functions of the draft, and `write` changes it.
  bind(element, label, read, write) {
    element.addEventListener("change", () => this.builder.change((draft) => write(draft, element.value.trim())));
    // A cell of the table is as wide as its text, so that a node's arcs fit on one row.
    const fit = () => element.style.setProperty("--letters", Math.min((element.value || element.placeholder || "").length, 14));
    element.addEventListener("input", fit);
    let shown;
    this.bound.push((draft, focused) => {
      element.setAttribute("aria-label", label(draft));
      // What the user is typing stays, unless the draft has changed under it.
      if (element !== focused || shown !== read(draft)) element.value = shown = read(draft);
      fit();
    });
    return element;
  }

  action(text, label, edit) {
    const element = button(text, () => this.builder.change(edit));
    this.bound.push((draft) => element.setAttribute("aria-label", label(draft)));
    return element;
  }

  name(place) {
    return this.bind(html("input", { class: "name" }), () => `Name of node ${place + 1}`,
      (draft) => draft.nodes[place].id, (draft, name) => this.builder.rename(draft, place, name));
  }

  type(place) {
    const select = html("select", {}, Object.entries(TYPES).map(([value, text]) => html("option", { value }, text)));
    return this.bind(select, (draft) => `Type of ${draft.nodes[place].id}`,
      (draft) => draft.nodes[place].type, (draft, type) => (draft.nodes[place].type = type));
  }

  value(place) {
    return this.bind(html("input", { class: "number", placeholder: "value" }), (draft) => `Value of ${draft.nodes[place].id}`,
      (draft) => draft.nodes[place].value, (draft, value) => (draft.nodes[place].value = value));
  }

  target(place, i) {
    return this.bind(html("input", { class: "name", list: "names", placeholder: "to" }),
      (draft) => `Arc ${i + 1} of ${draft.nodes[place].id} goes to`,
      (draft) => draft.nodes[place].arcs[i].to, (draft, to) => (draft.nodes[place].arcs[i].to = to));
  }

  probability(place, i) {
    return this.bind(html("input", { class: "number", placeholder: "equal" }),
      (draft) => `Probability from ${draft.nodes[place].id} to ${draft.nodes[place].arcs[i].to}`,
      (draft) => draft.nodes[place].arcs[i].p, (draft, p) => {
        draft.nodes[place].arcs[i].p = p;
        draft.nodes[place].latest = draft.nodes[place].arcs[i].to;
      });
  }

  removeArc(text, place, i) {
    return this.action(text, (draft) => `Delete the arc from ${draft.nodes[place].id} to ${draft.nodes[place].arcs[i].to}`,
      (draft) => draft.nodes[place].arcs.splice(i, 1));
  }

  removeNode(text, place) {
    return this.action(text, (draft) => `Delete ${draft.nodes[place].id}`, (draft) => removeNode(draft, place));
  }
}

export function tableRow(fields, node, place) {
  const arcs = node.arcs.map((_, i) => html("span", { class: "arc" },
    fields.target(place, i), node.type === "random" && fields.probability(place, i), fields.removeArc("×", place, i)));
  const more = node.type === "sink" ? fields.value(place)
    : fields.action("+", (draft) => `Add an arc from ${draft.nodes[place].id}`, (draft) => draft.nodes[place].arcs.push({ to: "", p: "" }));
  return html("tr", {},
    html("td", {}, fields.name(place)), html("td", {}, fields.type(place)),
    html("td", {}, html("div", { class: "arcs" }, arcs, more)), html("td", { class: "worth" }), html("td", {}, fields.removeNode("×", place)));
}

export function editorOf(fields, draft, { place, arc }) {
  const node = draft.nodes[place];
  if (arc != null) return [node.type === "random" && fields.probability(place, arc), fields.removeArc("Delete", place, arc)];
  return [fields.name(place), fields.type(place), node.type === "sink" && fields.value(place), fields.removeNode("Delete", place)];
}
