"""Plan: a schedule to present, question, adjust and take to the floor."""

import streamlit as st

from pages.widgets import instance_picker, live, shell
from pages.widgets.plan import baselines, job_panel, searches, summary, toolbar, views, what_ifs
from pages.widgets.web import asset

workspace = shell.enter()
desk = workspace.planning
desk.follow(workspace.subject)
searches.collect(desk)
baseline = baselines.chosen(desk)
watch = live.Watch(lambda: (searches.is_running(desk), baselines.is_pending(desk)))
if desk.search and not searches.is_running(desk):  # it ended just now
    st.rerun()

st.html(f"<style>{asset('plan.css')}</style>")
with st.sidebar:
    st.html('<div class="brand">antplan<small>one machine\'s plan</small></div>')
    instance_picker.show(workspace)
    what_ifs.show(workspace)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        toolbar.show(workspace, baseline)
with st.container(key="messages"):
    instance_picker.messages(workspace)
    summary.messages(desk)

summary.figures(desk, baseline)
with st.container(key="plan-status"):
    watch.show(lambda: summary.status(workspace, baseline))
with st.container(horizontal=True, key="plan-body"):
    with st.container(key="plan-view", gap="xsmall"):
        views.show(workspace, baseline)
    job_panel.show(desk)
