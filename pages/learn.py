"""The Learn page."""

from pages.widgets import shell

workspace = shell.enter()
