"""The Streamlit pieces that the scripts in `pages/` arrange. Only this package imports Streamlit.

`shell` surrounds every page, `common` holds what several use, and each page has its folder.
"""
