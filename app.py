"""SSG Explorer. Start it with `streamlit run app.py` or `ssg app`."""

# Worker processes import this file again, and must not start the app.
if __name__ == "__main__":
    from ssg_ui.screens import shell

    shell.set_up()
    shell.navigation().run()
