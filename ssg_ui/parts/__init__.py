"""The pieces that the pages arrange. Only this package imports Streamlit."""
