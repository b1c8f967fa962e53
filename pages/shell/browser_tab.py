"""Ties a browser tab to its workspace, which lives on the server so that a reload keeps it."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.shell.server_store import store
from pages.state.stored_workspace import StoredWorkspace
from pages.state.workspace import Workspace
from pages.state.workspace_store import browser_of
from solver.search import cpu_share

_TAB_TOKEN = st.components.v2.component(
    "tab_token", js=Path(__file__).with_name("tab_token.js").read_text(encoding="utf-8")
)


@dataclass
class Tab:
    """What Streamlit's session state holds for one browser tab, apart from the widgets' values."""

    stored: StoredWorkspace | None = None
    server_full: bool = False
    """Whether the server had no room for this tab's workspace."""
    key: str = field(default_factory=lambda: f"tab-token-{secrets.token_hex(4)}")
    """The key of the component that asks the browser for its token.

    It differs for each session, because after a restart the browser would otherwise repeat its
    first answer.
    """
    browser: str = ""
    """A name for the browser, which all of its tabs share."""
    next_token: str = ""
    """The token of the workspace that the tab is reloading to open, or "" if there is none."""
    greeting: str = ""
    """A message to show once, such as that saved work has been restored."""
    widget_versions: dict[str, tuple[int, tuple[object, object]]] = field(default_factory=dict)
    """The version of each stored widget, with the value that it shows and that value's label."""


def session_value(key: str) -> Any:
    """Return a value of the session state, or None. Callbacks must use this function.

    Looking a key up in st.session_state ends a callback if another rerun is waiting, and Streamlit
    does not call it again. Copying the state does not end it.
    """
    return st.session_state.to_dict().get(key)


def tab() -> Tab:
    """Return this browser tab's state.

    A callback must use `session_value("tab")` instead, because a lookup in the session state can
    end the callback.
    """
    tab_state: Tab = st.session_state.setdefault("tab", Tab())
    return tab_state


def identify() -> None:
    """Ask the browser for its token, set `Tab.stored` from it, and send the token to keep."""
    tab_state = tab()
    answer = st.session_state.get(tab_state.key, {}).get("answer")
    if tab_state.stored is None and isinstance(answer, dict) and not tab_state.server_full:
        _claim_workspace(tab_state, answer)
    if tab_state.stored and tab_state.stored.dropped and not tab_state.next_token:
        switch_to(tab_state.stored.token)  # The store restores the work, unless it was deleted.
    if not tab_state.server_full:
        token = tab_state.next_token or (tab_state.stored.token if tab_state.stored else None)
        data = {"token": token, "switching": bool(tab_state.next_token)}
        _TAB_TOKEN(key=tab_state.key, data=data, on_answer_change=lambda: None)


def switch_to(token: str) -> bool:
    """Make this tab reload with the workspace of `token`, or with a new one if `token` is "".

    Return False if the server is full.
    """
    tab_state: Tab = session_value("tab")
    if stored := store().claim(token, True, tab_state.browser):
        tab_state.next_token = stored.token
    return stored is not None


def take_greeting() -> str:
    """Return the tab's greeting and clear it, so that it is shown only once."""
    tab_state = tab()
    greeting = tab_state.greeting
    tab_state.greeting = ""
    return greeting


def local_time(seconds: float) -> str:
    """Describe a Unix time in the browser's time zone, such as "yesterday at 14:05"."""
    zone = timezone(-timedelta(minutes=st.context.timezone_offset or 0))
    then = datetime.fromtimestamp(seconds, zone)
    today = datetime.now(zone).date()
    days = {0: "today", 1: "yesterday"}
    day = days.get((today - then.date()).days, f"{then:%a} {then.day} {then:%b %Y}")
    return f"{day} at {then:%H:%M}"


def _claim_workspace(tab_state: Tab, answer: dict[str, Any]) -> None:
    """Give a tab the workspace that its browser's `answer` asks for, or else a new one.

    If the tab's work was restored or lost, also leave a message that says so.
    """
    token = str(answer.get("token") or "")
    tab_state.browser = browser_of(str(answer.get("browser") or secrets.token_hex()))
    tab_state.stored = stored = store().claim(
        token, bool(answer.get("maybeCopied")), tab_state.browser
    )
    tab_state.server_full = stored is None
    if stored is None or stored.news or not token:
        return
    if stored.restored_from:
        tab_state.greeting = f"Your work is back, as it was {local_time(stored.restored_from)}."
        stored.restored_from = None
    elif stored.token != token and not store().is_open(token):
        if not store().saver:
            stored.news = "This server does not save work, so this tab had to start afresh."
        elif answer.get("worked"):
            stored.news = (
                "This tab's work is no longer kept on the server, so the tab starts afresh."
            )
        elif answer.get("returning"):
            tab_state.greeting = "The server is back. It had no saved work for this tab."


def workspace() -> Workspace:
    """Return this tab's workspace, and mark the tab as connected.

    Solver work, except for a study, goes on only while its tab is connected. Work that the calling
    thread starts afterwards counts against this tab's share of the cores, so a callback or a
    fragment calls this function before it starts any.
    """
    stored: StoredWorkspace | None = session_value("tab").stored
    assert stored is not None
    _connect(stored.token, stored)
    cpu_share.act_for(stored.owner)
    stored.touch()
    return stored.workspace


@st.cache_resource(scope="session", on_release=lambda disconnect: disconnect(), show_spinner=False)
def _connect(token: str, _stored: StoredWorkspace) -> Callable[[], None]:
    """Mark a workspace as connected, and return the function that disconnects it.

    Streamlit calls that function when the tab closes or its connection drops.
    """
    return partial(_stored.disconnect, _stored.connect())
