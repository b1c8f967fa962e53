"""Learn: ant colony optimisation in seven short steps."""

from functools import partial

import streamlit as st

from pages.widgets import link, shell
from pages.widgets.learn import lesson_link, settings, steps
from pages.widgets.link_reader import STAYS_HERE
from pages.widgets.web import asset

workspace = shell.enter()
link.follow("learn", lesson_link.settings(workspace), partial(lesson_link.apply, workspace))
desk = workspace.learning
lesson = desk.lesson(workspace.subject)

st.html(f"<style>{asset('learn.css')}</style>")
with st.container(key="lesson"):
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        steps.menu(desk)
        tools = st.container(horizontal=True, gap="xsmall", width="content")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        settings.heading(workspace, steps.TITLES[desk.step - 1])
        steps.back_and_next(desk)
    with st.container(key="notes"):
        link.note("learn")
        settings.letters(workspace, lesson)
    with st.container(key=f"step-{desk.step}"):
        steps.show(desk, lesson)

with tools:  # last, since a step may have corrected a place that was past the end
    settings.show(workspace)
    warnings = [] if lesson.sample else [STAYS_HERE]
    link.share(lesson_link.settings(workspace), lesson_link.CARRIES, warnings)
