"""The controls of a run: Start, Pause, Step, Reset, the speed and the schedule's download.

A click can arrive twice, if the browser asks for a rerun at the same moment. So no button toggles,
and Step works only while the colony is idle.
"""

import streamlit as st

from pages.components import download, stored_widgets
from pages.shell import browser_tab
from pages.state.workspace import Workspace
from solver.model.tours import is_tour
from solver.runtime.background_run import ANT_PACE

FULL_SPEED = 0
SPEEDS = {
    ANT_PACE: "Follow an ant",
    1: "1 iteration/s",
    3: "3 iterations/s",
    10: "10 iterations/s",
    20: "20 iterations/s",
    100: "100 iterations/s",
    FULL_SPEED: "Full speed",
}


def show(workspace: Workspace) -> None:
    """Draw the buttons that control the run, the menu of speeds and the schedule's download."""
    run = workspace.run
    instance = workspace.active.instance
    running = bool(run and run.running)
    busy = bool(run and run.busy)
    st.button(
        "Start", on_click=lambda: browser_tab.workspace().start(), disabled=running, type="primary"
    )
    st.button("Pause", key="pause", on_click=workspace.pause, disabled=not busy)
    st.button("Step", on_click=lambda: browser_tab.workspace().step(), disabled=busy)
    st.button("Reset", on_click=workspace.reset)

    def choose_speed(speed: int) -> None:
        workspace.speed = speed or None
        workspace.speed_was_chosen = True
        if speed == ANT_PACE and not is_tour(instance):
            workspace.trails = True

    speed = stored_widgets.Binding("speed", workspace.speed or FULL_SPEED, choose_speed)
    stored_widgets.select("Speed", SPEEDS, speed, label_visibility="collapsed", width=145)
    noun = "tour" if is_tour(instance) else "schedule"
    label = f"{noun.capitalize()} CSV"
    name = f"{instance.title}_{noun}"
    download.schedule(label, name, lambda: workspace.shown.schedule, run is not None)
