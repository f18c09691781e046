"""The samples with their pictures, and the generators."""

from __future__ import annotations

from functools import cache

import streamlit as st

import ssg_core as ssg
from ssg_core.games.generators import FAMILIES

from ...export.svg import svg_of
from ...frames.still import draw_game
from ...player.viewer import Setup
from ...samples import SAMPLES, sample
from ...server.session import Session
from .. import shell
from ..common.text import paragraph, show

__all__ = ["gallery", "generator"]

_LARGEST_OPTION = 50_000


@cache
def _picture(name: str) -> str:
    return svg_of(draw_game(sample(name).game), fractions=True)


def gallery(session: Session) -> None:
    names = list(SAMPLES)
    for first in range(0, len(names), 3):
        for name, column in zip(names[first : first + 3], st.columns(3), strict=False):
            game = sample(name).game
            with column.container(border=True, height="stretch", gap="small"):
                st.image(_picture(name), width="stretch", alt=f"The graph of {game.name}")
                paragraph(game.name, "b")
                paragraph(game.description)
                if st.button("Step through", key=f"sample {name}") and session.attempt(sample(name)):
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
