"""The Python that runs in the visitor's browser. `tab` takes the page's calls, once `boot` has prepared the imports."""
