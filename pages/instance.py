"""Instance: load, check, edit and export the jobs."""

import streamlit as st

from pages.widgets import instance_picker, shell
from pages.widgets.instance import exports, files, frame, generator, glance, jobs, settings, setups
from pages.widgets.web import asset

SECTIONS = {
    "glance": glance,
    "files": files,
    "jobs": jobs,
    "setups": setups,
    "settings": settings,
    "export": exports,
}

workspace = shell.enter()
section = workspace.editing.section
st.html(f"<style>{asset('instance.css')}</style>")

with st.sidebar:
    st.html('<div class="brand">antplan<small>your jobs and changeovers</small></div>')
    instance_picker.show(workspace, lead_on=False)
    exports.template_button()
    generator.show(workspace)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    frame.next_steps(workspace)
with st.container(horizontal=True, vertical_alignment="center", key="instance-bar"):
    frame.sections(workspace)
    with st.container(horizontal=True, horizontal_alignment="right", key="instance-undo"):
        frame.undo(workspace)
with st.container(key="instance-messages"):
    frame.messages(workspace)
    if section not in frame.GRIDS:
        frame.problems(workspace)
with st.container(
    key=f"instance-{section}-section", gap="xsmall" if section == "setups" else "small"
):
    SECTIONS[section].show(workspace)
if section in frame.GRIDS:
    frame.problems(workspace)
frame.warnings(workspace)
