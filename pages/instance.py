"""The Instance page."""

from pages.widgets import shell

workspace = shell.enter()
