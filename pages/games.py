"""Where games come from: the gallery, a file, pasted text or a generator."""

import streamlit as st

from ssg_ui.screens import shell
from ssg_ui.screens.games import gallery, opening

session = shell.enter()
shell.notices(session)
samples, bring, generate = st.tabs(["Gallery", "Upload or paste", "Generate"], key="games tab", on_change="rerun")
with samples:
    if samples.open:
        gallery.gallery(session)
with bring:
    opening.upload_or_paste(session)
with generate:
    gallery.generator(session)
