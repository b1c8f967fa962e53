"""Solve: tune a colony and watch it work."""

from functools import partial

import streamlit as st

from pages.widgets import (
    colony_charts,
    instance_picker,
    job_table,
    link,
    live,
    parameter_panel,
    run_controls,
    run_table,
    shell,
    solve_link,
    status,
)
from pages.widgets.link_reader import STAYS_HERE
from solver.search import warmup

workspace = shell.enter()
link.follow("solve", solve_link.settings(workspace), partial(solve_link.apply, workspace))


def activity() -> tuple[bool, bool, bool]:
    run = workspace.run
    return not warmup.is_ready(), bool(run and run.busy), bool(run and run.running)


watch = live.Watch(activity)

with st.sidebar:
    st.html('<div class="brand">antplan<small>ants order one machine\'s jobs</small></div>')
    instance_picker.show(workspace)
    parameter_panel.show(workspace)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        run_controls.show(workspace)
        warnings = [] if workspace.subject.sample else [STAYS_HERE]
        link.share(solve_link.settings(workspace), solve_link.CARRIES, warnings)
with st.container(key="messages"):
    link.note("solve")
    instance_picker.messages(workspace)
    if workspace.greeting:
        st.toast(workspace.greeting)
        workspace.greeting = ""


def frame() -> None:
    status.show(workspace)
    colony_charts.show(workspace)
    run_table.show(workspace)


watch.show(frame)
run_table.actions(workspace)
job_table.show(workspace.subject.instance)
