"""The Learn page, which teaches ant colony optimisation in short steps."""

from functools import partial

import streamlit as st

from pages.components import page_link
from pages.components.web import add_stylesheet
from pages.shell import browser_tab, navigation, server_store
from pages.state.learn import earlier_answers
from pages.views.learn import lesson_download, lesson_link, lesson_settings, step_menu
from solver.runtime import warm_up

workspace = navigation.current_workspace()
page_link.apply_once(
    "learn", lesson_link.settings(workspace), partial(lesson_link.apply, workspace)
)
state = workspace.learning
lesson = state.lesson(workspace.active)
tour = state.tour(workspace.active)
is_homework = state.step == "homework"
if state.step == "bridge":
    warm_up.start_in_background(tour.instance)  # A tour, which comes next, has kernels of its own.
if state.step in ("exercises", "homework") and "learn-has-answers" not in st.session_state:
    earlier_answers.bring_back(state, server_store.store(), browser_tab.tab().browser)
    st.session_state["learn-has-answers"] = True
elif is_homework:
    earlier_answers.from_open_tabs(state, server_store.store(), browser_tab.tab().browser)

add_stylesheet("learn.css", "learn")
with st.container(key="lesson"):
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        step_menu.menu(state)
        with (tools := st.container(horizontal=True, gap="xsmall", width="content")):
            step_menu.back_and_next(state)
    lesson_settings.heading(workspace, step_menu.title(state, lesson))
    with st.container(key="notes"):
        page_link.show_problems("learn")
        if state.step in step_menu.STEPS_WITH_RECORDING:
            lesson_settings.letter_key(workspace, lesson)
    with st.container(key=f"step-{state.step}"):
        step_menu.show(state, lesson, tour)

# The link is drawn last, because a step may have corrected a position that was past its end.
with tools:
    if is_homework:
        page_link.share(lesson_link.settings(workspace), lesson_link.ASSIGNMENT_CARRIES, False)
    else:
        lesson_settings.show(workspace)
        page_link.share(lesson_link.settings(workspace), lesson_link.CARRIES, not lesson.sample)
with st.container(key="learn-saver"):
    lesson_download.send()
