"""Instance: load, check, edit and export the jobs."""

import streamlit as st

from pages.components import instance_picker
from pages.components.web import asset
from pages.shell import navigation
from pages.views.instance import (
    changeovers_section,
    export_section,
    files_section,
    generator_form,
    instance_frame,
    jobs_section,
    overview,
    settings_section,
)

SECTIONS = {
    "glance": ("At a glance", overview),
    "files": ("Files", files_section),
    "jobs": ("Jobs", jobs_section),
    "setups": ("Changeovers", changeovers_section),
    "settings": ("Settings", settings_section),
    "export": ("Export", export_section),
}

workspace = navigation.current_workspace()
section = workspace.editing.section
st.html(f"<style>{asset('instance.css')}</style>")

with st.sidebar:
    st.html('<div class="brand">antplan<small>your jobs and changeovers</small></div>')
    instance_picker.show(workspace, "instance")
    instance_picker.machine_choice(workspace)
    export_section.template_button()
    generator_form.show(workspace)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    instance_frame.next_steps(workspace)
with st.container(horizontal=True, vertical_alignment="center", key="instance-bar"):
    instance_frame.sections(workspace, {key: title for key, (title, _) in SECTIONS.items()})
    with st.container(horizontal=True, horizontal_alignment="right", key="instance-undo"):
        instance_frame.undo(workspace)
with st.container(key="instance-messages"):
    instance_frame.messages(workspace)
    if section not in instance_frame.GRIDS:
        instance_frame.problems(workspace)
with st.container(
    key=f"instance-{section}-section", gap="xsmall" if section == "setups" else "small"
):
    SECTIONS[section][1].show(workspace)
if section in instance_frame.GRIDS:
    instance_frame.problems(workspace)
instance_frame.warnings(workspace)
