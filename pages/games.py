"""Where games come from: the gallery, a file, pasted text, a generator or the adversary."""

import streamlit as st

from ssg_ui.screens import shell
from ssg_ui.screens.games import adversary, gallery, opening

session = shell.enter()
shell.notices(session)
names = ["Gallery", "Upload or paste", "Generate", "Find a hard game"]
samples, bring, generate, hard = st.tabs(names, key="games tab", on_change="rerun")
with samples:
    if samples.open:
        gallery.gallery(session)
with bring:
    opening.upload_or_paste(session)
with generate:
    gallery.generator(session)
with hard:
    if hard.open:
        adversary.adversary(session)
