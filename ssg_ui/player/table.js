// A table whose rows outlive a step, as most of them stay as they were.

import { html, patch } from "./dom.js";
import { rich } from "./text.js";

export class TableView {
  /** @param {string} name */
  constructor(name) {
    /** @type {Map<string, HTMLElement>} */
    this.rows = new Map();
    this.head = html("tr");
    this.body = html("tbody");
    this.note = html("p", { class: "note" });
    this.end = html("div");
    this.element = html("div", {}, html("table", { "aria-label": name }, html("thead", {}, this.head), this.body), this.note, this.end);
    new ResizeObserver(() => requestAnimationFrame(() => this.revealFocus())).observe(this.element);
  }

  /** @param {Wire.Table} table @param {number} phase @param {boolean} fractions */
  show(table, phase, fractions) {
    const changed = new Set(table.changed.map(String));
    const ghosts = new Map(table.ghosts.map(([i, j, text]) => [`${i},${j}`, text]));
    const visible = table.columns.map((_, j) => phase >= (table.since[j] ?? 0));
    const rows = new Map(table.rows.map((texts, i) => {
      const cells = texts.map((text, j) =>
        (visible[j] ? { text, changed: changed.has(`${i},${j}`), ghost: ghosts.get(`${i},${j}`) } : { text: "" }));
      const key = JSON.stringify([table.nodes[i], cells, fractions, i === table.focus]);
      return [key, this.rows.get(key) ?? html("tr", { "data-node": table.nodes[i], class: i === table.focus && "focus" },
        cells.map(({ text, changed: fresh, ghost }, j) => {
          const attributes = { class: fresh && "changed", title: fresh && "Changed since the last step", scope: !j && "row" };
          return html(j ? "td" : "th", attributes, rich(text, fractions), ghost && html("span", { class: "ghost" }, " ", rich(ghost, fractions)));
        }))];
    }));
    for (const [key, row] of this.rows) if (!rows.has(key)) row.remove();
    let next = this.body.firstChild;
    for (const row of rows.values()) {
      if (row === next) next = row.nextSibling;
      else this.body.insertBefore(row, next);
    }
    this.rows = rows;
    patch(this.head, table.columns.map((column) => html("th", { scope: "col" }, column)));
    patch(this.note, table.note && document.createTextNode(table.note));
    // Just before the paint, when the layout is due anyway.
    if (table.focus !== null) requestAnimationFrame(() => this.revealFocus());
  }

  /** Scroll the table's own pane, and never the page. It stops only between rows, at its end too. */
  revealFocus() {
    const [row, first, pane] = [this.body.querySelector(".focus"), this.body.firstElementChild, this.element.closest(".body")];
    if (!pane || !first || pane.scrollHeight <= pane.clientHeight) return;
    const [head, pitch] = [this.head, first].map((each) => each.getBoundingClientRect().height);
    const height = pane.clientHeight - head;
    /** @type {HTMLElement} */ (pane).style.scrollPaddingTop = `${head}px`;
    this.end.style.height = `${height % pitch}px`;
    if (!(row instanceof HTMLElement)) return;
    const top = [...this.body.children].indexOf(row) * pitch;
    if (top < pane.scrollTop - 1 || top + pitch > pane.scrollTop + height) pane.scrollTop = top - Math.floor(height / pitch / 3) * pitch;
  }
}
