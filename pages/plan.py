"""Plan: a schedule to present, question, adjust and take to the floor."""

import streamlit as st

from pages.components import instance_picker, live_refresh
from pages.components.web import add_stylesheet
from pages.shell import navigation
from pages.state.plan import baselines, plan_searches
from pages.state.plan.shown_plan import ShownPlan, shows_all
from pages.views.plan import (
    decision_list,
    export_card,
    machine_overview,
    plan_summary,
    plan_views,
    toolbar,
    tour_notice,
    what_if_forms,
)
from pages.views.plan.panels import job_panel, promise_panel
from solver.model.tours import is_tour
from solver.runtime import warm_up

workspace = navigation.current_workspace()
shown = ShownPlan.of(workspace)
shows_tour = is_tour(shown.instance) and len(workspace.loaded.plan.machines) == 1
warm_up.start_in_background(shown.instance)  # a pin needs the kernels for rules

add_stylesheet("plan.css", "plan")
with st.sidebar:
    st.html('<div class="brand">antplan<small>the production plan</small></div>')
    instance_picker.show(workspace, "plan", "Upload orders, or the next export")
    if not workspace.uploads.next_export and not shows_tour:
        toolbar.machine_choice(workspace)
        if not shows_all(workspace):
            what_if_forms.show(shown)
        what_if_forms.search_time(shown.page)

if workspace.uploads.next_export:
    export_card.show(workspace)
    st.stop()
if shows_tour:
    tour_notice.show(workspace)
    st.stop()
if shows_all(workspace):
    machine_overview.show(workspace)
    st.stop()

baseline = baselines.chosen(shown)
refresh = live_refresh.LiveRefresh(
    lambda: (
        plan_searches.is_running(shown.page),
        baselines.is_pending(shown),
        plan_searches.is_pricing(shown),
    )
)
if shown.is_busy and not plan_searches.is_running(shown.page):  # it ended just now
    st.rerun()
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
    instance_picker.heading(workspace)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        toolbar.show(workspace, baseline)
with st.container(key="messages", gap="xsmall"):
    plan_summary.broken(shown)
    instance_picker.messages(workspace)
    plan_summary.messages(shown)
    decision_list.disagreements(shown, [shown.machine])

plan_summary.assumed(workspace)
plan_summary.figures(shown, baseline)
with st.container(key="plan-status"):
    refresh.show(lambda: plan_summary.status(workspace, baseline))
with st.container(horizontal=True, key="plan-body"):
    with st.container(key="plan-view", gap="xsmall"):
        if not promise_panel.show(shown):
            plan_views.show(shown, baseline)
    job_panel.show(shown)
