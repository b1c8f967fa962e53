"""Offers exercises, checks the typed answers, and makes sheets to print."""

from functools import partial
from html import escape

import streamlit as st

from pages.components import stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab
from pages.state.learn import steps
from pages.state.learn.learn_state import MOST_PRINTED, LearnState
from pages.views.learn import exercise_view, homework_setting, lesson_download
from pages.views.learn.lesson_controls import binding, clamped, controls
from pages.views.learn.lesson_html import say
from solver.lessons import answer_check
from solver.lessons.answer_check import AnswerMark
from solver.lessons.exercises import LAST_SHEET, Exercise, exercises
from solver.reports.printed import exercise_sheets

SHEET_HELP = "Each sheet has different figures. Each browser starts with a sheet of its own."


def draw(state: LearnState) -> None:
    """Draw one exercise of the student's sheet, with feedback on the typed answer."""
    sheet = state.sheet_number(browser_tab.tab().browser)
    sheet_exercises = exercises(sheet)
    number = clamped(state, "exercise", len(sheet_exercises))
    typed = state.answers.get(sheet, {})
    marks = {at: answer_check.mark(sheet_exercises[at - 1], text) for at, text in typed.items()}
    solved = {at for at, mark in marks.items() if mark.verdict == "right"}
    with controls():
        names = {
            at: f"{at} ✓" if at in solved else str(at) for at in range(1, len(sheet_exercises) + 1)
        }
        chosen = binding(state, "exercise")
        stored_widgets.segments("Exercise", names, chosen, required=True, wrap=True)
        box = stored_widgets.arguments(binding(state, "sheet"))
        st.number_input("Sheet", 1, LAST_SHEET, help=SHEET_HELP, width=150, **box)
        _print_menu(state, sheet)
        homework_setting.show(state)
    exercise = sheet_exercises[number - 1]
    mark = marks.get(number)
    with st.container(width=760):
        exercise_view.question(number, exercise)
        with controls():
            store = partial(state.answer, sheet, number)
            answer = Binding(f"learn-answer-{sheet}-{number}", typed.get(number, ""), store)
            exercise_view.answer_box("Your answer", answer)
            # The button needs no callback, because leaving the box enters the answer.
            st.button("Check", type="primary")
            step = f"See step {steps.number(exercise.step)}, {steps.STEPS[exercise.step]}"
            st.button(step, on_click=setattr, args=(state, "step", exercise.step), type="tertiary")
        if mark:
            _feedback(exercise, mark, f"Solved: {len(solved)} of {len(sheet_exercises)}.")
        if number in solved and number < len(sheet_exercises):
            st.button("Next exercise", on_click=setattr, args=(state, "exercise", number + 1))


def _feedback(exercise: Exercise, mark: AnswerMark, score: str) -> None:
    """Say whether the answer is right. A wrong one gets a hint, and the solution to unfold."""
    if mark.verdict == "right":
        say(f"<b>Right.</b> {escape(exercise.working)}<br>{score}", "result right")
    elif mark.verdict == "unreadable":
        say(escape(mark.hint), "result")
    else:
        say(f"<b>Not yet.</b> {escape(mark.hint)}", "result")
        working = escape(exercise.working)
        st.html(f'<details class="say"><summary>The solution</summary>{working}</details>')


def _print_menu(state: LearnState, sheet: int) -> None:
    """Draw the Print button, which offers exercise sheets with or without solutions as HTML."""
    with st.popover("Print"):
        box = stored_widgets.arguments(binding(state, "printed"))
        # The box has no limits, since it would keep the previous count if one were exceeded.
        st.number_input("Number of sheets, from this one on", step=1, **box)
        is_valid = 1 <= state.printed <= MOST_PRINTED

        def make_file(solutions: bool) -> tuple[str, bytes]:
            sheets = [(sheet + at - 1) % LAST_SHEET + 1 for at in range(state.printed)]
            span = f"{sheet}-to-{sheets[-1]}" if len(sheets) > 1 else str(sheet)
            name = f"{'solutions' if solutions else 'exercises'}-{span}.html"
            return name, exercise_sheets.render(sheets, solutions=solutions)

        lesson_download.button("Exercises only", partial(make_file, False), enabled=is_valid)
        lesson_download.button("With solutions", partial(make_file, True), enabled=is_valid)
        if not is_valid:
            user_text.notice("error", f"The number of sheets must be from 1 to {MOST_PRINTED}.")
        st.caption("Open the file, and print it. Each sheet takes one page.")
