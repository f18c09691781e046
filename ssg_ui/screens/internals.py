"""All that the app's Python assumes of Streamlit beyond its documented interface. `player/streamlit.js` has the rest.

`requirements.txt` caps Streamlit at the minor version that is tested, and `test_internals.py` tests each assumption.
"""

from __future__ import annotations

from streamlit import config, net_util

__all__ = ["STYLE", "spare_the_collection", "stay_offline"]


def spare_the_collection() -> None:
    """A full garbage collection after every rerun costs more than the rerun, and stops all users meanwhile."""
    config.set_option("runner.postScriptGC", False)


def stay_offline() -> None:
    """When a page of another origin connects, Streamlit would ask the internet whether that is this machine."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


STYLE = """
/* The main screen must fit 1366 × 768, so Streamlit's margins shrink. The product's name lies over its header. */
[data-testid="stHeader"] { height: 2.9rem; min-height: 2.9rem; padding-left: 8.6rem; }
[data-testid="stMainBlockContainer"] { padding: 3.1rem 1.1rem 0.4rem; }
[data-testid="stMainBlockContainer"] > [data-testid="stVerticalBlock"] { gap: 0.5rem; }
[data-testid="stLayoutWrapper"]:has(> .st-key-unseen) { position: absolute; width: 0; }
.ssg-restoring [data-testid="stMainBlockContainer"] { visibility: hidden; animation: ssg-appear 0s 8s forwards; }
@media (max-width: 600px) { [data-testid="stMainBlockContainer"] { padding-inline: 0.5rem; } }

/* Streamlit fades what waits for a rerun. Our components go on working meanwhile, so that would only be flicker. */
[data-testid="stElementContainer"]:has(> .stBidiComponent) { opacity: 1 !important; transition: none !important; }

/* Users' text is written as code so that Markdown leaves it alone, but it should read as prose. */
[data-testid="stAlert"] code, [data-testid="stButton"] code, [data-testid="stRadio"] code {
  padding: 0; font: inherit; color: inherit; background: none; white-space: pre-wrap; overflow-wrap: anywhere;
}
[data-testid="stAlert"] [data-testid="stMarkdownContainer"] { max-height: 30vh; overflow: auto; }
.st-key-notices [data-testid="stAlertContainer"] { padding: 0.3rem 0.7rem; }
.st-key-lessons [data-testid="stElementContainer"] { margin: 0; }

/* In the row of choices the uploader is just its button. */
.st-key-choices [data-testid="stFileUploaderDropzone"] {
  padding: 0; min-height: 0; height: auto; background: none; border: 0;
}
.st-key-choices [data-testid="stFileUploaderDropzoneInstructions"] { display: none; }
/* While a file is on its way there is room for its icon alone. A refused one hangs below, with the reason. */
.st-key-choices [data-testid="stFileChips"]:not(:has([aria-invalid="true"])) {
  max-height: 2.5rem; overflow: hidden;
  & :is([data-testid="stFileChip"] > :not(:first-child), button) { display: none; }
}
.st-key-choices [data-testid="stFileChip"][aria-invalid="true"] {
  position: absolute; top: 2.8rem; z-index: 20; width: 19rem; max-width: none; backdrop-filter: blur(30px);
}
[data-testid="stFileChip"][aria-invalid="true"] { flex-wrap: wrap; }
[data-testid="stFileChip"] [role="alert"] { all: unset; flex-basis: 100%; font-size: 0.9rem; }
"""
