"""The Solve page, where a person sets a colony's parameters and watches it search."""

from functools import partial

import streamlit as st

from pages.components import instance_picker, job_table, page_link, parameter_panel
from pages.components.web import add_stylesheet
from pages.shell import navigation
from pages.state.solve import live_frames
from pages.views.solve import colony_charts, live_view, run_controls, run_table, solve_link
from solver.model.tours import is_tour

workspace = navigation.current_workspace()
page_link.apply_once("solve", solve_link.settings(workspace), partial(solve_link.apply, workspace))
activity = live_frames.activity(workspace)
on_phone = live_view.on_phone()
add_stylesheet("solve.css", "solve")

with st.sidebar:
    motto = "ants find tours" if is_tour(workspace.active.instance) else "ants sequence jobs"
    st.html(f'<div class="brand">antplan<small>{motto}</small></div>')
    instance_picker.show(workspace)
    instance_picker.machine_choice(workspace)
    parameter_panel.show(workspace, with_main_sliders=not on_phone)

with st.container(key="solve"):
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
        instance_picker.heading(workspace)
        with st.container(horizontal=True, gap="xsmall", width="content"):
            run_controls.show(workspace)
            page_link.share(
                solve_link.settings(workspace),
                solve_link.CARRIES,
                not workspace.active.sample,
                solve_link.warning(workspace),
            )
    live_view.status(workspace, activity)
    with st.container(key="messages"):
        page_link.show_problems("solve")
        instance_picker.messages(workspace)
        instance_picker.earlier_data_message(workspace)
        if workspace.greeting:
            st.toast(workspace.greeting)
            workspace.greeting = ""
    colony_charts.show(workspace, with_sliders=on_phone)

run_table.show(workspace)
job_table.show(workspace.active.instance)
