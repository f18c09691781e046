"""Algorithms beside each other, on the current game and on whole families."""

import streamlit as st

from ssg_ui.screens import shell
from ssg_ui.screens.compare import comparison, experiments

session = shell.enter()
shell.notices(session)
parts = {"Side by side": comparison.side_by_side, "All algorithms": comparison.table, "Experiments": experiments.page}
for tab, part in zip(st.tabs(list(parts), key="compare tab", on_change="rerun"), parts.values(), strict=True):
    with tab:
        if tab.open:
            part(session)
