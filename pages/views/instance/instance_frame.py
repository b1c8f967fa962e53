"""The parts around every section of the Instance page: Undo, the next step and messages."""

from collections.abc import Callable
from typing import Any, TypeAlias

import streamlit as st

from pages.components import instance_picker, notices, stored_widgets, user_text
from pages.shell import navigation
from pages.state.instance import edit_actions
from pages.state.workspace import Workspace
from solver.model.display.number_text import count
from solver.model.tours import is_tour

Action: TypeAlias = Callable[[Workspace], None]
GRIDS = ("jobs", "setups")


def next_steps(workspace: Workspace) -> None:
    """Draw the buttons that lead on to Solve and, unless the data are a tour, to Plan."""
    is_ready = not (workspace.uploads.is_waiting or edit_actions.grids(workspace).problems)
    if st.button("Watch the ants solve it"):
        st.switch_page(navigation.script("solve"))
    if is_tour(workspace.loaded.instance):
        return
    if st.button("Make a plan", type="primary" if is_ready else "secondary"):
        st.switch_page(navigation.script("plan"))


def sections(workspace: Workspace, titles: dict[str, str]) -> None:
    """Draw the switch among the page's sections."""
    binding = stored_widgets.bind_attribute(workspace.editing, "section")._replace(
        name="instance-section"
    )
    stored_widgets.segments("Section", titles, binding, label_visibility="collapsed", required=True)


def undo(workspace: Workspace) -> None:
    """Draw the buttons Undo, Redo and Undo all."""
    loaded, has_mistakes = workspace.loaded, bool(edit_actions.grids(workspace).problems)
    has_decisions = bool(loaded.plan.data.decisions_of[loaded.shown_machine])

    def button(label: str, icon: str, hint: str, action: Action, is_possible: bool) -> None:
        wiring: dict[str, Any] = {"on_click": action, "args": (workspace,), "help": hint}
        icon = f":material/{icon}:"
        st.button(label, icon=icon, type="tertiary", disabled=not is_possible, **wiring)

    hint = "Take back the last change, whether it was made here or on Plan."
    button("Undo", "undo", hint, edit_actions.undo, has_mistakes or workspace.can_undo)
    hint = "Make the change again."
    button("Redo", "redo", hint, Workspace.redo, bool(workspace.planner.history.undone))
    hint = "Go back to the data as they were loaded, without your edits and decisions."
    button("Undo all", "history", hint, edit_actions.undo_all, has_mistakes or has_decisions)


def messages(workspace: Workspace) -> None:
    """Draw the messages on refused or waiting uploads, set-aside work and dropped decisions."""
    uploads = workspace.uploads
    if uploads.error:
        row = notices.with_buttons("error", f"{uploads.error} The instance is as it was.")
        row.button("Dismiss", on_click=uploads.dismiss, type="tertiary")
    if uploads.is_waiting and workspace.editing.section != "files":
        message = "Your upload waits under Files. This is still the earlier instance."
        user_text.notice("warning", message)
    instance_picker.set_aside_message(workspace)
    step = workspace.planner.state.step
    if step.kind in ("read_again", "removed") and step.notes:
        notices.with_list("warning", "Check these", [*map(str, step.notes)])


def problems(workspace: Workspace) -> None:
    """List the mistakes in the grids. The list goes below a grid, so that the grid stays put."""
    if found := edit_actions.grids(workspace).problems:
        title = (
            f"{count(len(found), 'problem')} in your edits. What you typed is kept, and the "
            "last valid data stays in use."
        )
        with st.container(key="instance-problems"):
            notices.with_list("error", title, found)


def warnings(workspace: Workspace) -> None:
    found = [*map(str, edit_actions.notes_on_data(workspace, workspace.loaded.shown_machine))]
    if found and workspace.editing.section != "files":
        notices.with_list("warning", count(len(found), "warning"), found)
