"""Shows text that may have come from a user. Streamlit's own messages would read it as Markdown."""

from collections.abc import Callable
from html import escape
from typing import Literal

import streamlit as st


def notice(kind: Literal["error", "warning"], message: str) -> None:
    st.html(f'<div class="notice {kind}" role="alert">{escape(message)}</div>')


def dismissible_notice(
    kind: Literal["error", "warning"], message: str, key: str, dismiss: Callable[[], None]
) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        notice(kind, message)
        st.button("Dismiss", key, on_click=dismiss, type="tertiary")


def heading(title: str, detail: str) -> None:
    """Draw a page's heading, cut to 60 characters, with a line of small print under it."""
    title = title if len(title) <= 60 else f"{title[:59]}…"
    st.html(f'<div class="instance"><b>{escape(title)}</b><small>{escape(detail)}</small></div>')
