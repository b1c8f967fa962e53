"""Shows a student their homework, and gives them the file to hand in.

Nothing here depends on whether an answer is right, so trying answers reveals nothing.
"""

from functools import partial

import streamlit as st

from pages.components import parameter_panel, stored_widgets
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab, server_store
from pages.state import samples
from pages.state.learn import earlier_answers
from pages.state.learn.homework_state import Homework
from pages.state.learn.learn_state import LearnState
from pages.state.parameter_choices import COLONY_NAMES, VISIBILITY_NAMES
from pages.views.learn import exercise_view, lesson_download
from pages.views.learn.lesson_controls import controls, when_done
from pages.views.learn.lesson_html import say
from solver.lessons import answer_check
from solver.lessons.homework import contest, hand_in
from solver.lessons.homework.assignment import LONGEST_NAME, Assignment, exercises_for, identity
from solver.model.display.number_text import count


def draw(state: LearnState, assignment: Assignment) -> None:
    """Ask for the student's ID, and then draw the exercises, the contest and the download."""
    with st.container(width=760):
        with controls():
            for field, label in (("student_id", "Student ID"), ("name", "Your name")):
                store = partial(_store_field, state, field)
                name = f"learn-homework-{field}"
                box = stored_widgets.arguments(Binding(name, getattr(state.homework, field), store))
                st.text_input(label, max_chars=LONGEST_NAME, width=260, **box)
        if not identity(state.homework.student_id):
            say("Type your student ID exactly as your lecturer has it, and press Enter.", "result")
            return
        unanswered = _exercises(state, assignment) if assignment.has_exercises else []
        if assignment.contest_ants:
            _contest(state, assignment)
        _hand_in(state, assignment, unanswered)


def _latest(state: LearnState) -> Homework:
    """Return the student's entries with those of their other tabs, so that a change undoes none."""
    browser = browser_tab.session_value("tab").browser
    earlier_answers.from_open_tabs(state, server_store.store(), browser)
    return state.homework


def _store_field(state: LearnState, field: str, value: object) -> None:
    state.homework = _latest(state).changed(**{field: value})


def _exercises(state: LearnState, assignment: Assignment) -> list[int]:
    """Draw the student's exercises, and return the numbers of those with no readable answer."""

    def store(number: int, text: str) -> None:
        student_id = state.homework.student_id  # The figures on this page are for this ID.
        state.homework = _latest(state).changed(student_id=student_id).with_answer(number, text)

    homework = state.homework
    unanswered = []
    say("Your figures follow from your student ID, so check it before you begin.", "aside")
    if not homework.answers and any(homework.answers_by_id.values()):
        say(
            "This ID has other figures than the one that you typed before, so it has no answers "
            "yet. Type the earlier ID again to see your answers for that one.",
            "result",
        )
    for number, exercise in enumerate(exercises_for(assignment.name, homework.student_id), 1):
        typed = homework.answers.get(number, "")
        with st.container(border=True):
            exercise_view.question(number, exercise)
            with controls():
                answer = Binding(f"learn-homework-{number}", typed, partial(store, number))
                exercise_view.answer_box(f"Answer {number}", answer)
                if answer_check.read(exercise, typed) is None:
                    unanswered.append(number)
                    if typed:
                        say(f"<b>Unreadable.</b> {answer_check.how_to_type(exercise)}", "aside")
    return unanswered


def _contest(state: LearnState, assignment: Assignment) -> None:
    """Draw the settings that the student enters, and their score on a practice instance."""
    params = state.homework.params

    def parameter(name: str) -> Binding:
        def store(value: object) -> None:
            _store_field(state, "params", _latest(state).params.replace(**{name: value}))

        return Binding(f"learn-contest-{name}", getattr(params, name), store)

    with st.container(border=True):
        say("Tuning contest", "head")
        say(
            "Choose the settings of a colony without local search. Your lecturer runs everyone's "
            f"settings on instances that you do not have, with the same seeds and "
            f"{count(assignment.contest_ants, 'ant')} for each run. Your score is the mean cost, "
            "in percent of what the dispatch rule ATCS costs. The lowest score wins."
        )
        left, right = st.columns(2)
        with left:
            stored_widgets.select("Colony", COLONY_NAMES, parameter("algorithm"))
        with right:
            stored_widgets.select("**η** visibility", VISIBILITY_NAMES, parameter("visibility"))
        used = [name for name in contest.settings_of(params) if name in contest.NUMBERS]
        for first in range(0, len(used), 3):
            for name, cell in zip(used[first : first + 3], st.columns(3), strict=False):
                with cell:
                    parameter_panel.slider(name, parameter(name), algorithm=params.algorithm)
        if st.button("Try on a practice instance"):
            state.start_practice()
        if task := state.practice():
            when_done(task, "Running your settings.", _show_practice_score)


def _show_practice_score(score: float) -> None:
    say(f"On the made-up sample “{samples.FIRST}”, these settings score <b>{score:.1f}</b>.")


def _hand_in(state: LearnState, assignment: Assignment, unanswered: list[int]) -> None:
    def make_file() -> tuple[str, bytes]:
        contents = state.homework.to_hand_in(assignment)
        return contents.file_name, hand_in.render(contents)

    lesson_download.button("Download the file to hand in", make_file, "primary")
    words = "This page sends nothing to your lecturer. Hand in the file as they have asked."
    if unanswered:
        words = f"<b>Still to answer: {', '.join(map(str, unanswered))}.</b> {words}"
    say(words)
