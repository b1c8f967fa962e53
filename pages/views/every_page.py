"""The script that Streamlit runs. It finds the tab's workspace and then draws the chosen page."""

import streamlit as st

from pages.components import recent_work, server_watch, user_text
from pages.components.web import add_stylesheet
from pages.shell import browser_tab, navigation
from pages.state.workspace_store import MOST_OPEN
from solver.runtime import warm_up

st.set_page_config(page_icon="🐜", layout="wide", initial_sidebar_state=330)
warm_up.start_in_background()
page = navigation.current_page()
st.set_page_config(page_title=f"{page.title} · antplan")
tab = browser_tab.tab()
add_stylesheet("style.css")
add_stylesheet("store.css")
with st.container(key="unseen"):
    browser_tab.identify()
if (stored := tab.stored) and not tab.next_token:
    warm_up.start_in_background(stored.workspace.active.instance)
    server_watch.show(stored)
    recent_work.show(stored)
    try:
        with stored.saved.drawing(page.title, stored.workspace):
            page.run()
    finally:
        stored.touch()
elif tab.server_full:
    user_text.notice(
        "error",
        f"This server has {MOST_OPEN} tabs open, which is its limit. Close a tab that you do not "
        "need, and reload this page.",
    )
