"""The pages' addresses, and the function that each page calls first."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from pages.shell import browser_tab
from pages.state.plan import plan_searches
from pages.state.workspace import Workspace

PAGES = Path(__file__).parents[1]
ROUTES = ("solve", "instance", "plan", "learn", "tune")


def enter() -> Workspace:
    """Return the tab's workspace, brought up to date with any work in the background."""
    workspace = browser_tab.workspace()
    plan_searches.collect(workspace)
    workspace.end_outdated_run()
    return workspace


def script(route: str) -> Path:
    """Return the path of a page's script, as `st.switch_page` and `st.page_link` need it."""
    return PAGES / f"{route}.py"


def current_page() -> StreamlitPage:
    """Draw the navigation bar, and return the page that the address asks for."""
    home = st.Page(script("solve"), title="Solve", url_path="home", default=True)
    others = [st.Page(script(name), title=name.title()) for name in ROUTES if name != "solve"]
    # Streamlit serves the default page only at /, so /solve needs a hidden page that redirects.
    alias = st.Page(_go_home, title="Solve", url_path="solve", visibility="hidden")
    return st.navigation([home, *others, alias], position="top")


def _go_home() -> None:
    st.switch_page(script("solve"), query_params=st.query_params.to_dict())
