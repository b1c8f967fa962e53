"""The dashboard's entry point. `antplan` serves it."""

from pages.widgets import shell

shell.open_page()
