// The page's end of a worker that runs Python. Calls are answered in turn, once it has loaded.

/** @type {Catalog} */
export const catalog = JSON.parse(document.getElementById("catalog")?.textContent ?? "");

/** What Python declines, in words for the user. */
export class Refusal extends Error {}

export class Python {
  /** @param {(python: Python) => void} onChange is told of progress, and of each call and answer */
  constructor(onChange) {
    this.onChange = onChange;
    this.ready = false;
    /** Why it cannot go on. */
    this.failed = "";
    /** @type {[string, number, number]} */
    this.progress = ["loading", 0, 1];
    /** @type {{resolve(result: any): void, reject(error: Error): void}[]} */
    this.waiting = [];
    this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = ({ message }) => this.hear({ failed: message || "its script did not load" });
    this.worker.postMessage(catalog.python);
    this.loaded = new Promise((resolve) => this.worker.addEventListener("message", ({ data }) => data.ready && resolve(null)));
  }

  /** @param {{answer?: string, failed?: string}} news */
  hear({ answer, ...news }) {
    Object.assign(this, news);
    if (answer) {
      const [{ result, refusal }, call] = [JSON.parse(answer), this.waiting.shift()];
      if (refusal) call?.reject(new Refusal(refusal));
      else call?.resolve(result);
    }
    this.onChange(this);
  }

  /** A method of `Tab`. @param {string} method @param {unknown[]} given @returns {Promise<any>} */
  call(method, ...given) {
    this.worker.postMessage([method, JSON.stringify(given)]);
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.onChange(this);
    });
  }
}
