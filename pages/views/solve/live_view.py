"""The parts of the page that change during a run. The browser fills them from `LiveFrames`."""

import time

import streamlit as st

from pages.components.live_chart import plotly_address
from pages.components.web import asset, script
from pages.shell import browser_tab, live_feed
from pages.state.solve.live_frames import LiveFrames
from pages.state.workspace import Workspace

_STATUS = st.components.v2.component(
    "run_status",
    html=asset("run_status.html", "solve"),
    js=script("run_status.js", "solve"),
    isolate_styles=False,
)
_CHART = st.components.v2.component(
    "run_chart", js=script("run_chart.js", "solve"), isolate_styles=False
)
_ADVICE = st.components.v2.component(
    "run_advice", js=script("run_advice.js", "solve"), isolate_styles=False
)
_FEED_KEY = "live-feed"
_STATUS_KEY = "run-status"


def on_phone() -> bool:
    """Return whether the window is as narrow as a phone. This is False until the browser says."""
    return bool((st.session_state.get(_STATUS_KEY) or {}).get("phone"))


def status(workspace: Workspace, activity: list[bool]) -> None:
    """Draw the run's figures and state, and connect the browser to this tab's live frames.

    `activity` holds the flags for which the page's widgets were drawn. The browser asks for a rerun
    when a frame has other flags.
    """
    if _FEED_KEY not in st.session_state:
        frames = LiveFrames(workspace)
        st.session_state[_FEED_KEY] = frames, live_feed.publish(frames)
    frames, key = st.session_state[_FEED_KEY]
    frames.workspace = workspace
    data = {"address": live_feed.PATH, "key": key, "activity": activity, "phone": on_phone()}
    data["drawn"] = time.time()  # New data make the browser ask for a frame after each rerun.
    _STATUS(key=_STATUS_KEY, data=data, on_rerun_change=lambda: None, on_phone_change=lambda: None)


def chart(workspace: Workspace, name: str, description: str) -> None:
    """Draw the live chart with this name in the frames. `description` is for screen readers."""
    key = f"chart-{name}"

    def hide() -> None:
        if isinstance(choice := (browser_tab.session_value(key) or {}).get("hide"), dict):
            workspace.hide_run(choice.get("number", 0), bool(choice.get("hidden")))

    data = {"name": name, "description": description, "plotly": plotly_address()}
    _CHART(key=key, data=data, on_hide_change=hide)


def advice() -> None:
    """Draw the line in which the browser shows advice for a colony that has stopped improving."""
    _ADVICE(key="run-advice", data={"path": ["advice"], "className": "run-advice"})


def trails_caption() -> None:
    """Draw the line in which the browser says how much the trails matter."""
    data = {"path": ["trails", "caption"], "className": "trails-caption"}
    _ADVICE(key="trails-caption", data=data)
