"""The Tune page, which finds out which settings are better and whether the difference is real."""

import streamlit as st

from pages.components import live_refresh
from pages.components.web import asset
from pages.shell import navigation
from pages.state.tune import study_tasks
from pages.views.tune import study_controls, study_form, study_view

workspace = navigation.enter()
st.html(f"<style>{asset('tune.css')}</style>")
preview = study_tasks.preview(workspace)
refresh = live_refresh.LiveRefresh(lambda: study_tasks.activity(workspace.tuning))

with st.sidebar:
    st.html('<div class="brand">antplan<small>which settings work best</small></div>')
    study_form.show(workspace, preview)
study_controls.show(workspace, preview)


def draw_status_and_results() -> None:
    study_controls.status(workspace, preview)
    study_view.show(workspace)


refresh.show(draw_status_and_results, least_pause=study_tasks.SECONDS_PER_FRAME)
