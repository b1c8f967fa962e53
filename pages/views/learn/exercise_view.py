"""Draws an exercise's question and its answer box, for practice and for homework alike."""

from html import escape

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.views.learn.lesson_html import say, table
from solver.lessons import answer_check
from solver.lessons.exercises import Exercise


def question(number: int, exercise: Exercise) -> None:
    say(f"{number}. {exercise.title}", "head")
    say(escape(exercise.question))
    if exercise.tables:
        with st.container(horizontal=True, gap="medium"):
            for given in exercise.tables:
                with st.container(width=300):
                    say(given.caption, "aside")
                    table(given.heads, given.rows)


def answer_box(label: str, answer: Binding) -> None:
    options = stored_widgets.arguments(answer)
    options.update(max_chars=answer_check.LONGEST, autocomplete="off", width=190)
    st.text_input(label, **options)
