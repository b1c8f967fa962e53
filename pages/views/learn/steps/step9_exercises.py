"""Step 9 offers exercises, checks the typed answers, and makes sheets to print."""

from functools import partial
from html import escape

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab
from pages.state.learn.learn_state import MOST_PRINTED, STEPS, LearnState
from pages.views.learn.lesson_controls import binding, clamped, controls
from pages.views.learn.lesson_html import say, table
from solver.lessons import answer_check
from solver.lessons.answer_check import Mark
from solver.lessons.exercises import LAST_SHEET, Exercise, exercises
from solver.reports.printed import exercise_sheets

SHEET_HELP = "Each sheet has different figures. Each browser starts with a sheet of its own."


def draw(state: LearnState) -> None:
    """Draw step 9: one exercise of the student's sheet, with feedback on the typed answer."""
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
    exercise = sheet_exercises[number - 1]
    mark = marks.get(number)
    with st.container(width=760):
        say(f"{number}. {exercise.title}", "head")
        say(escape(exercise.question))
        with st.container(horizontal=True, gap="medium"):
            for given in exercise.tables:
                with st.container(width=300):
                    say(given.caption, "aside")
                    table(given.heads, given.rows)
        with controls():
            store = partial(state.answer, sheet, number)
            answer = Binding(f"learn-answer-{sheet}-{number}", typed.get(number, ""), store)
            options = stored_widgets.arguments(answer)
            options.update(max_chars=answer_check.LONGEST, autocomplete="off", width=190)
            st.text_input("Your answer", **options)
            # The button needs no callback, because leaving the box enters the answer.
            st.button("Check", type="primary")
            step = f"See step {exercise.step}, {STEPS[exercise.step]}"
            st.button(step, on_click=setattr, args=(state, "step", exercise.step), type="tertiary")
        if mark:
            _feedback(exercise, mark, f"Solved: {len(solved)} of {len(sheet_exercises)}.")
        if number in solved and number < len(sheet_exercises):
            st.button("Next exercise", on_click=setattr, args=(state, "exercise", number + 1))


def _feedback(exercise: Exercise, mark: Mark, score: str) -> None:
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
        st.number_input("Number of sheets, from this one on", 1, MOST_PRINTED, **box)

        def render_sheets(solutions: bool) -> bytes:
            sheets = ((sheet + at - 1) % LAST_SHEET + 1 for at in range(state.printed))
            return exercise_sheets.render(sheets, solutions=solutions)

        for label, name, solutions in (
            ("Exercises only", "exercises", False),
            ("With solutions", "solutions", True),
        ):
            st.download_button(
                label,
                partial(render_sheets, solutions),
                file_name=f"{name}-{sheet}.html",
                mime="text/html",
                icon=":material/download:",
                on_click="ignore",
            )
        st.caption("Open the file, and print it. Each sheet takes one page.")
