"""Tune: find out which settings are better, and whether the difference is real."""

import streamlit as st

from pages.widgets import live, shell
from pages.widgets.tune import controls, form, results, work
from pages.widgets.web import asset

workspace = shell.enter()
st.html(f"<style>{asset('tune.css')}</style>")
plan = work.plan(workspace)
watch = live.Watch(lambda: work.activity(workspace.tuning))

with st.sidebar:
    st.html('<div class="brand">antplan<small>which settings work best</small></div>')
    form.show(workspace, plan)
controls.show(workspace, plan)


def frame() -> None:
    controls.status(workspace, plan)
    results.show(workspace)


watch.show(frame, least_pause=work.SECONDS_PER_FRAME)
