"""The Learn page, which teaches ant colony optimisation in short steps."""

from functools import partial

import streamlit as st

from pages.components import page_link
from pages.components.web import add_stylesheet
from pages.shell import navigation
from pages.views.learn import lesson_link, lesson_settings, step_menu

workspace = navigation.enter()
page_link.apply_once(
    "learn", lesson_link.settings(workspace), partial(lesson_link.apply, workspace)
)
state = workspace.learning
lesson = state.lesson(workspace.active)

add_stylesheet("learn.css", "learn")
with st.container(key="lesson"):
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        step_menu.menu(state)
        with (tools := st.container(horizontal=True, gap="xsmall", width="content")):
            step_menu.back_and_next(state)
    lesson_settings.heading(workspace, step_menu.TITLES[state.step])
    with st.container(key="notes"):
        page_link.show_problems("learn")
        if state.step in step_menu.STEPS_WITH_RECORDING:
            lesson_settings.letter_key(workspace, lesson)
    with st.container(key=f"step-{state.step}"):
        step_menu.show(state, lesson)

# The link is drawn last, because a step may have corrected a position that was past its end.
with tools:
    lesson_settings.show(workspace)
    page_link.share(lesson_link.settings(workspace), lesson_link.CARRIES, not lesson.sample)
