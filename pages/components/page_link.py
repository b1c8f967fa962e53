"""Keeps a page's settings in its address, so that a link shows others the same thing.

The address follows the settings, and is read only when the browser loads it. After a reload the two
agree, so nothing changes.
"""

from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode, urlsplit

import streamlit as st

from pages.components import user_text
from pages.components.web import asset
from pages.shell import browser_tab
from pages.state.link_reader import LinkReader

_ADDRESS = st.components.v2.component(
    "address", js=asset("address.js"), css=asset("address.css"), isolate_styles=False
)
_WAS_READ_KEY = "link-was-read"
_PROBLEMS_KEY = "link-note"
_OWN_INSTANCE_NOTE = "A link cannot carry your own instance, so send its file with the link."
_LOCALHOST_NOTE = (
    "This link points to the computer of whoever opens it, so it works only for people who run "
    "antplan themselves. The manual explains how to run one server for a whole group."
)


def encode(settings: Mapping[str, Any]) -> dict[str, str]:
    """Return the settings as the texts of a link's query, without those that are None.

    Example:
        >>> encode({"alpha": 2.0, "local_search": False, "target": None})
        {'alpha': '2', 'local_search': 'off'}
    """
    return {name: _query_text(value) for name, value in settings.items() if value is not None}


def apply_once(
    route: str, settings: Mapping[str, Any], apply: Callable[[LinkReader], None]
) -> None:
    """Call `apply` with the link that opened the page, if that differs from `settings`.

    Only the first call after the browser has loaded the page does anything.
    """
    if st.session_state.get(_WAS_READ_KEY):
        return
    st.session_state[_WAS_READ_KEY] = True
    query = st.query_params.to_dict()
    if not query:
        return
    if query != encode(settings):
        reader = LinkReader(query)
        apply(reader)
        st.session_state[_PROBLEMS_KEY] = route, reader
    st.query_params.clear()  # Otherwise the browser resends the link after a lost connection.


def show_problems(route: str) -> None:
    """Show what was wrong with the link that opened this page, until it is mended or dismissed."""
    meant_for, reader = st.session_state.get(_PROBLEMS_KEY, ("", None))
    if meant_for != route:
        return
    reader.notice_instance(browser_tab.workspace().active)
    if reader.message:
        user_text.dismissible_notice("warning", reader.message, "link-dismiss", _dismiss)


def share(settings: Mapping[str, Any], carries: str, own_instance: bool, warning: str = "") -> None:
    """Keep the address bar up to date, and draw the Link button that offers it for copying.

    `carries` completes the sentence "This link carries ...", and `warning` is shown under the link.
    """
    query = urlencode(encode(settings))
    with st.container(key="link", width="content", horizontal=True, gap=None):
        with st.popover("Link"):
            st.markdown(f"This link carries {carries}. The same link is in the address bar.")
            base = urlsplit(st.context.url or "")._replace(query=query, fragment="")
            st.code(base.geturl(), language=None, wrap_lines=True)
            if base.hostname in ("localhost", "127.0.0.1", "::1"):
                st.caption(_LOCALHOST_NOTE)
            if warning:
                user_text.notice("warning", warning)
            if own_instance:
                user_text.notice("warning", _OWN_INSTANCE_NOTE)
        _ADDRESS(key="address", data={"query": query})


def _dismiss() -> None:
    st.session_state.pop(_PROBLEMS_KEY, None)


def _query_text(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return str(value).removesuffix(".0")
