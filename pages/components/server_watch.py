"""Tells the person when the server is not answering, and when their work is not being saved."""

import json
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from pages.components import user_text
from pages.components.web import script
from pages.shell import browser_tab, live_feed
from pages.shell.server_store import store
from pages.state.saving import store_notices
from pages.state.saving.store_notices import Notice
from pages.state.stored_workspace import StoredWorkspace

_WATCH = st.components.v2.component("server_watch", js=script("server_watch.js"))
AWAY = "The server is not answering, so nothing can be changed for now."
NOT_DONE = "Your last action was not carried out, because the server is not answering."
COMES_BACK = "This page will reconnect by itself, with your saved work."
NOT_KEPT = "If the server has stopped, your latest work is lost, because it was not being saved."


@dataclass(eq=False)
class _Status:
    """The feed that tells a browser, every few seconds, how the saving of its work is going."""

    stored: StoredWorkspace
    key: str = field(init=False)

    def __post_init__(self) -> None:
        self.key = live_feed.publish(self)

    def answer(self, request: dict[str, Any]) -> str:
        notices = _signature(self.stored, store_notices.for_tab(store(), self.stored))
        return json.dumps({"notices": notices, "saved": self.stored.saved.revision > 0})


def show(stored: StoredWorkspace) -> None:
    """Start the browser's watch on the server, and draw any notices about saving."""
    if stored.too_large:
        stored.measure()
    if "server-status" not in st.session_state:
        st.session_state["server-status"] = _Status(stored)
    notices = store_notices.for_tab(store(), stored)
    saver = store().saver
    is_saving = saver and not (saver.problem or stored.saved.problem)
    data = {
        "path": live_feed.PATH,
        "key": st.session_state["server-status"].key,
        "notices": _signature(stored, notices),
        "words": {
            "away": AWAY,
            "notDone": NOT_DONE,
            "outlook": COMES_BACK if is_saving else NOT_KEPT,
        },
    }
    with st.container(key="unseen-watch"):
        _WATCH(key="server_watch", data=data, on_asked_change=lambda: None)
    if greeting := browser_tab.take_greeting():
        st.toast(greeting, icon=":material/history:")
    # The container is drawn even if it is empty, so that what follows it keeps its place.
    with st.container(key="store-notices"):
        for at, (kind, text) in enumerate(notices):
            if kind == "error":
                user_text.notice(kind, text)
            else:
                dismiss = partial(stored.dismissed.add, text)
                user_text.dismissible_notice(kind, text, f"store-dismiss-{at}", dismiss)


def _signature(stored: StoredWorkspace, notices: list[Notice]) -> str:
    """Return a text that changes whenever the browser must have the page drawn again."""
    return repr((notices, stored.dropped, stored.token[:4]))
