"""Stands in for the plan if the data are a tour, which has no orders, dates or machine."""

from dataclasses import asdict
from functools import partial

import streamlit as st

from pages.components import instance_picker
from pages.shell import navigation
from pages.state.workspace import Workspace
from solver.formats.native import project_file


def show(workspace: Workspace) -> None:
    """Say that a tour has no production plan, lead on to Solve, and offer the project file."""
    with st.container(horizontal=True, key="top"):
        instance_picker.heading(workspace)
    instance_picker.messages(workspace)
    st.markdown(
        "This is a tour through cities. It has no orders, due dates or shifts, so there is no "
        "production plan to show. To plan, choose another sample or upload your orders."
    )
    st.page_link(
        navigation.script("solve"),
        label="Look for a short tour on Solve",
        icon=":material/arrow_forward:",
    )
    st.download_button(
        "Save the project",
        partial(project_file.render, workspace.planner.project(asdict(workspace.params))),
        f"tour{project_file.EXTENSION}",
        "application/octet-stream",
        icon=":material/download:",
        on_click="ignore",
    )
