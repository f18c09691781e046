// Python's prose as elements: numbers in the chosen form, names that link to their nodes, and terms with their meanings.

import { html, replace, resolved } from "./dom.js";

const LINKED = /\x04([^\x05]*)\x05([^\x05]*)\x05([^\x06]*)\x06/g;

/**
 * The nodes of the game that a drawn thing stands for. `ids.py` makes the ids of those that are no nodes.
 * @param {string} id
 * @returns {string[]}
 */
export function meant(id) {
  const [, kind, rest] = id.match(/^\0(control|set|pair) ([^]*)$/) ?? [];
  return kind === "pair" ? JSON.parse(rest) : [kind ? rest : id];
}

/** @param {string} text @param {boolean} fractions */
export const plain = (text, fractions) => resolved(text.replace(LINKED, "$3"), fractions);

/**
 * @param {string} text
 * @param {boolean} fractions
 * @param {(words: string) => Child[]} [between] what becomes of the words between the names
 * @returns {Child[]}
 */
export function rich(text, fractions, between = (words) => [words]) {
  const parts = text.split(LINKED);
  const children = between(resolved(parts[0], fractions));
  for (let i = 1; i < parts.length; i += 4) {
    const id = parts[i].replace(/%(..)/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
    children.push(html("b", { class: `name c${parts[i + 1]}`, "data-node": id }, parts[i + 2]));
    children.push(...between(resolved(parts[i + 3], fractions)));
  }
  return children;
}

/** @param {string[]} lines @param {boolean} fractions */
export const paragraphs = (lines, fractions) => lines.map((line) => html("p", {}, rich(line, fractions)));

/** Our own prose, with the x of e^(x) and 2^x raised. @param {string} text */
export const withPowers = (text) =>
  text.split(/\^(\([^)]*\)|\w+)/).map((part, i) => (i % 2 ? html("sup", {}, part.replace(/[()]/g, "")) : part));

export class Glossary {
  /** @param {Record<string, string>} meanings */
  constructor(meanings) {
    this.meanings = meanings;
    const terms = Object.keys(meanings).sort((a, b) => b.length - a.length).map((term) => term.replace(/[[\]]/g, "\\$&"));
    this.pattern = new RegExp(`(?<![\\p{L}\\d])((?:${terms.join("|")})s?)(?![\\p{L}\\d(])`, "iu");
  }

  /**
   * Like `rich`. The first use of each term can be pointed at and focused.
   * @param {string} text @param {boolean} fractions @param {Set<string>} [seen]
   */
  rich(text, fractions, seen = new Set()) {
    return rich(text, fractions, (words) => words.split(this.pattern).map((part, i) => {
      const meaning = i % 2 ? (this.meanings[part.toLowerCase()] ?? this.meanings[part.toLowerCase().slice(0, -1)]) : "";
      if (!meaning || seen.has(meaning)) return part;
      seen.add(meaning);
      return html("span", { class: "term", tabindex: 0, "data-meaning": meaning, "aria-description": meaning }, part);
    }));
  }
}

export class Tooltip {
  /** It also explains each term within `root`. @param {HTMLElement} root */
  constructor(root) {
    this.element = html("div", { class: "tooltip", role: "tooltip", hidden: true });
    root.append(this.element);
    for (const [enter, leave] of [["pointerover", "pointerout"], ["focusin", "focusout"]]) {
      root.addEventListener(enter, ({ target }) => {
        if (target instanceof HTMLElement && target.dataset.meaning) this.show([target.dataset.meaning], target);
      });
      root.addEventListener(leave, ({ target }) => target instanceof HTMLElement && target.dataset.meaning && this.hide());
    }
    root.addEventListener("keydown", ({ key }) => key === "Escape" && this.hide());
  }

  /**
   * In a picture it keeps to the upper or lower edge, where it hides the least of what is marked with the node.
   * @param {Child[]} content @param {Element} beside
   */
  show(content, beside) {
    const { element } = this;
    replace(element, content);
    element.hidden = false;
    const [box, height] = [beside.getBoundingClientRect(), element.offsetHeight];
    const stage = beside.closest(".stage")?.getBoundingClientRect();
    const [above, below] = [Math.min(box.top - 10 - height, stage?.top ?? Infinity), Math.max(box.bottom + 8, (stage?.bottom ?? 0) - height)];
    const upwards = below + height > innerHeight || (stage && above > Math.max(stage.top - 50, 0));
    element.style.left = `${Math.max(Math.min(box.left, innerWidth - element.offsetWidth - 8), 4)}px`;
    element.style.top = `${upwards ? above : below}px`;
  }

  hide() {
    if (!this.element.hidden) this.element.hidden = true;
  }
}
