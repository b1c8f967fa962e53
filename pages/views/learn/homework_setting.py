"""Lets a lecturer set homework, and shows its link and the command that marks it."""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from pages.components import page_link, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import LearnState
from pages.views.learn import lesson_link
from solver.lessons.homework.assignment import (
    LONGEST_NAME,
    MOST_ANTS,
    USUAL_ANTS,
    Assignment,
    checked_name,
)
from solver.model.errors import InputError

NAME_HELP = "A student's figures follow from this name and their ID, so use a new name each term."


def show(state: LearnState) -> None:
    """Draw the Set homework button and its form."""

    def field(name: str) -> Binding:
        def store(value: object) -> None:
            state.draft = state.draft._replace(**{name: value})  # type: ignore[arg-type]

        return Binding(f"learn-draft-{name}", getattr(state.draft, name), store)

    with st.popover("Set homework"), st.container(width=520):
        box = stored_widgets.arguments(field("name"))
        st.text_input("Name of the assignment", max_chars=LONGEST_NAME, help=NAME_HELP, **box)
        stored_widgets.toggle("Pencil exercises", field("has_exercises"))
        ants = field("contest_ants")
        contest = Binding(
            "learn-draft-contest", bool(ants.value), lambda on: ants.store(USUAL_ANTS if on else 0)
        )
        stored_widgets.toggle("Tuning contest", contest)
        if ants.value:
            box = stored_widgets.arguments(ants)
            st.number_input("Ants for each run", 1, MOST_ANTS, step=500, **box)
        if not state.draft.name.strip():
            st.caption("Type a name, such as Week 3, and press Enter to get the link.")
        elif not (state.draft.has_exercises or ants.value):
            st.caption("Switch on the exercises, the contest or both.")
        else:
            try:
                _link_and_command(state.draft._replace(name=checked_name(state.draft.name)))
            except InputError as error:
                user_text.notice("error", str(error))


def marking_command(assignment: Assignment) -> str:
    """Return the command that marks this assignment, with stand-ins for the folders."""
    command = f'antplan mark handed-in --assignment "{assignment.name}"'
    if assignment.contest_ants:
        command += f" --instances secret-instances --ants {assignment.contest_ants}"
    return command if assignment.has_exercises else f"{command} --no-exercises"


def _link_and_command(assignment: Assignment) -> None:
    query = urlencode(page_link.encode(lesson_link.assignment_settings(assignment)))
    link = urlsplit(st.context.url or "")._replace(query=query, fragment="")
    st.markdown("Give your students this link:")
    st.code(link.geturl(), language=None, wrap_lines=True)
    if link.hostname in ("localhost", "127.0.0.1", "::1"):
        st.caption("With this address, each student has to run antplan on their own computer.")
    st.markdown("Put the files that they hand in into a folder, and mark them with:")
    st.code(marking_command(assignment), language=None, wrap_lines=True)
    if assignment.contest_ants:
        st.caption(
            "secret-instances is a folder of instances that only you have. The command "
            "antplan generate makes some."
        )
