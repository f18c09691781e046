"""The samples with their pictures, and the generators."""

from __future__ import annotations

import base64
import html
from functools import cache
from pathlib import Path

import streamlit as st

import ssg_core as ssg
from ssg_core import SAMPLES
from ssg_core.games.generators import FAMILIES

from ...export.svg import thumbnail
from ...player.setup import Setup
from ...samples import sample
from ...server.session import Session
from .. import shell
from ..common.text import paragraph, show

__all__ = ["gallery", "generator"]

_LARGEST_OPTION = 50_000


@cache
def _picture(name: str) -> str:
    """The image travels inside its HTML, so it comes with its card and keeps its place from the first paint."""
    game = sample(name).game
    source, label = base64.b64encode(thumbnail(game).encode()).decode(), html.escape(f"The graph of {game.name}")
    return f'<div class="ssg-thumbnail" tabindex="0"><img src="data:image/svg+xml;base64,{source}" alt="{label}"></div>'


def gallery(session: Session) -> None:
    st.html(Path(__file__).with_name("gallery.css"))
    cards = st.container(key="gallery")
    for name in SAMPLES:
        game = sample(name).game
        with cards.container(border=True, height="stretch", gap="small"):
            with st.container(horizontal=True, vertical_alignment="center"):
                paragraph(game.name, "b")
                chosen = st.button("Step through", key=f"sample {name}")
            paragraph(game.description)
            st.html(_picture(name))
        if chosen and session.attempt(sample(name)):
            shell.go_home()


def generator(session: Session) -> None:
    name = st.selectbox("Family", list(FAMILIES), width=300)
    family = FAMILIES[name]
    st.write(family.summary)
    with st.form(f"generate {name}", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            options = {
                key: st.checkbox(option.help, option.default)
                if isinstance(option.default, bool)
                else st.number_input(
                    option.help, option.least, min(option.most, _LARGEST_OPTION), option.default, width=190
                )
                for key, option in family.options.items()
            }
            seed = st.number_input("Seed", 0, 10**9, 0, width=190)
        if st.form_submit_button("Generate and step through", type="primary"):
            try:
                session.open(Setup(ssg.generate(name, seed=seed, **options)))
            except ssg.GameError as error:
                show("error", str(error))
            else:
                shell.go_home()
