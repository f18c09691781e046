"""The usual Streamlit way to step through pictures: rerun, and redraw pyvis HTML in an iframe.

It draws the nodes and arcs that our player does, from frames made beforehand, with physics off and no CDN.
"""

from __future__ import annotations

import re
import sys
from itertools import islice

import streamlit as st
from pyvis.network import Network

import ssg_core as ssg
from ssg_ui.frames import View
from ssg_ui.pictures.scene import Mark
from ssg_ui.pictures.styles import PALETTE
from ssg_ui.player.setup import Setup
from ssg_ui.player.viewer import Viewer


@st.cache_resource
def pictures() -> list[list[Mark]]:
    viewer = Viewer(Setup(ssg.load(sys.argv[1])))
    frames = [viewer.frame(step.number, View()) for step in islice(viewer.run.steps(), 80)]
    return [frame.scene.at(frame.whole) for frame in frames]


if __name__ == "__main__":
    st.set_page_config(layout="wide")
    step = st.session_state["step"] = st.session_state.get("step", 0) + st.button("Next", shortcut="Right")
    network = Network("500px", directed=True, cdn_resources="in_line")
    network.toggle_physics(False)
    network.set_edge_smooth("continuous")
    marks = pictures()[step]
    for mark in marks:
        if len(mark.nodes) == 1:
            x, y = mark.geometry[:2]
            network.add_node(mark.nodes[0], mark.text, color=PALETTE[mark.colour], x=x, y=y, size=12)
    for mark in marks:
        if len(mark.nodes) == 2:
            network.add_edge(*mark.nodes)
    page = re.sub(r'<(link|script)\s+(href|src)="https://[^>]*>(</script>)?', "", network.generate_html())
    # The page's own script has drawn the network by now, so the next frame shows it.
    painted = (
        f'<script>requestAnimationFrame(() => setTimeout(() => parent.postMessage("painted {step}", "*")))</script>'
    )
    st.iframe(page + painted, height=520)
