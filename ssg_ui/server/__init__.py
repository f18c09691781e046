"""What the server holds for a browser tab, and the work that it does apart. It needs no Streamlit.

A `Session` for each tab, jobs in child processes, and the way from uploaded files to a run.
"""
