"""The static site: a second host beside `screens/`, which runs in the visitor's browser.

`site` writes the folder, with the `libraries` that it fetches. `scripts/` is the page, and `browser/` is the Python
that answers it from a web worker.
"""
