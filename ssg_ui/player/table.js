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
    this.element = html("div", {}, html("table", { "aria-label": name }, html("thead", {}, this.head), this.body), this.note);
    new ResizeObserver(() => this.revealFocus()).observe(this.element);
  }

  /** @param {Wire.Table} table @param {number} phase @param {boolean} fractions */
  show(table, phase, fractions) {
    const changed = new Set(table.changed.map(String));
    const visible = table.columns.map((_, j) => phase >= (table.since[j] ?? 0));
    const rows = new Map(table.rows.map((texts, i) => {
      const cells = texts.map((text, j) => ({ text: visible[j] ? text : "", changed: visible[j] && changed.has(`${i},${j}`) }));
      const key = JSON.stringify([table.nodes[i], cells, fractions, i === table.focus]);
      return [key, this.rows.get(key) ?? html("tr", { "data-node": table.nodes[i], class: i === table.focus && "focus" },
        cells.map(({ text, changed: fresh }, j) => {
          const attributes = { class: fresh && "changed", title: fresh && "Changed since the last step", scope: !j && "row" };
          return html(j ? "td" : "th", attributes, rich(text, fractions));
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

  /** Scroll the table's own pane, and never the page. */
  revealFocus() {
    const row = this.body.querySelector(".focus");
    const pane = this.element.parentElement;
    if (!pane || !(row instanceof HTMLElement)) return;
    const [top, height] = [row.offsetTop - this.head.offsetHeight, pane.clientHeight - this.head.offsetHeight];
    if (top < pane.scrollTop || top + row.offsetHeight > pane.scrollTop + height) {
      pane.scrollTop = top - Math.floor(height / row.offsetHeight / 3) * row.offsetHeight;
    }
  }
}
