"""What surrounds every page: the routes, the style sheet and the tab's workspace."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from pages.widgets import lockers, session, text
from pages.widgets.web import asset
from pages.widgets.workspace import Workspace
from solver.search import warmup

PAGES = Path(__file__).parents[1]
ROUTES = ("solve", "instance", "plan", "learn", "tune")


def open_page() -> None:
    st.set_page_config(page_icon="🐜", layout="wide", initial_sidebar_state=330)
    warmup.start_in_background()
    page = _navigation()
    st.set_page_config(page_title=f"{page.title} · antplan")
    session.tab().came_through_app = True
    st.html(f"<style>{asset('style.css')}</style>")
    with st.container(key="unseen"):
        known = session.identify()
    if known:
        _check_size()
        page.run()
    elif session.tab().turned_away:
        full = f"This server has {lockers.MOST_OPEN} tabs open, which is its limit."
        text.notice("error", f"{full} Close one that you do not need, and reload.")


def _check_size() -> None:
    locker = session.tab().locker
    assert locker is not None
    if locker.too_large:
        locker.measure()
    with st.container(key="too-large"):  # always there, so that what follows keeps its place
        if locker.too_large:
            text.notice(
                "error",
                f"This tab holds {locker.size // lockers.MB:,} MB, and the limit is "
                f"{lockers.MOST_BYTES // lockers.MB:,} MB, so the solver waits. Reset the run, "
                "remove scenarios or load a smaller instance. You can still save your work.",
            )


def enter() -> Workspace:
    """Every page begins with this."""
    if not session.tab().came_through_app:
        # A cold server runs a script in pages/ without app.py, until it has seen st.navigation.
        _navigation()
        st.rerun()
    return session.workspace()


def script(route: str) -> Path:
    """For `st.switch_page` and `st.page_link`."""
    return PAGES / f"{route}.py"


def _navigation() -> StreamlitPage:
    pages = [st.Page(script(name), title=name.title(), default=name == "solve") for name in ROUTES]
    return st.navigation(pages, position="top")
