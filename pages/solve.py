"""Solve: tune a colony and watch it work."""

import streamlit as st

from pages.widgets import (
    colony_charts,
    instance_picker,
    job_table,
    parameter_panel,
    run_controls,
    run_table,
    session,
    shell,
    status,
)
from solver.search import warmup

FRAME_SECONDS = 0.25

workspace = shell.enter()


def activity() -> tuple[bool, bool, bool]:
    run = workspace.run
    return not warmup.is_ready(), bool(run and run.busy), bool(run and run.running)


at_first = activity()

with st.sidebar:
    st.html('<div class="brand">antplan<small>ants order one machine\'s jobs</small></div>')
    instance_picker.show(workspace)
    parameter_panel.show(workspace)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        run_controls.show(workspace)
with st.container(key="messages"):
    instance_picker.messages(workspace)


@st.fragment(run_every=FRAME_SECONDS if any(at_first) else None)
def live() -> None:
    session.workspace()  # after a dropped connection, this lets the run go on
    if activity() != at_first:  # the buttons and the timer belong to the whole page
        st.rerun()
    status.show(workspace)
    colony_charts.show(workspace)
    run_table.show(workspace)


live()
run_table.actions(workspace)
job_table.show(workspace.subject.instance)
