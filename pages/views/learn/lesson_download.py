"""Downloads a file that depends on boxes in which the person may only just have typed.

Streamlit's download button asks for its file while the typed value is still on its way, and so
gets an old file or none. An ordinary button's click arrives after that value. The file is then
made, and a script saves it.
"""

import secrets
from collections.abc import Callable
from typing import Literal

import streamlit as st

from pages.components.web import asset
from pages.shell import browser_tab

_SAVER = st.components.v2.component(
    "file_saver", js=asset("learn_download.js", "learn"), isolate_styles=False
)
_FILE_KEY = "learn-download"


def button(
    label: str,
    make_file: Callable[[], tuple[str, bytes]],
    kind: Literal["primary", "secondary"] = "secondary",
    enabled: bool = True,
) -> None:
    """Draw a download button. `make_file` returns the file's name and its text in UTF-8."""
    clicked = st.button(label, icon=":material/download:", type=kind, disabled=not enabled)
    if clicked and enabled:
        name, contents = make_file()
        file = {"id": secrets.token_hex(8), "name": name, "text": contents.decode()}
        st.session_state[_FILE_KEY] = file


def send() -> None:
    """Send the browser any file that a button has made. Call this last on the page."""
    if file := st.session_state.get(_FILE_KEY):
        key = f"learn-saver-{file['id']}"
        if (browser_tab.session_value(key) or {}).get("saved"):
            del st.session_state[_FILE_KEY]
        else:
            _SAVER(key=key, data=file, on_saved_change=lambda: None)
