// The browser's storage, which may be switched off or full. The app then works without it.

/** @param {"localStorage" | "sessionStorage"} store @param {string} key @returns {any} */
export function recall(store, key) {
  try {
    return JSON.parse(window[store].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {"localStorage" | "sessionStorage"} store @param {string} key @param {unknown} value */
export function remember(store, key, value) {
  try {
    window[store].removeItem(key);
    window[store].setItem(key, JSON.stringify(value));
  } catch {
    // Nothing is better than something out of date.
  }
}
