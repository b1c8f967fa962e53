"""What surrounds every section: undo, the next step, and word of what is not in use."""

import streamlit as st

from pages.widgets import bound, shell, text
from pages.widgets.instance import actions, notices
from pages.widgets.workspace import Workspace
from solver.model.errors import quote
from solver.model.figures import count

SECTIONS = {
    "glance": "At a glance",
    "files": "Files",
    "jobs": "Jobs",
    "setups": "Changeovers",
    "settings": "Settings",
    "export": "Export",
}
GRIDS = ("jobs", "setups")


def next_steps(workspace: Workspace) -> None:
    is_in = not (workspace.inbox.is_waiting or actions.edits(workspace).problems)
    if st.button("Watch the ants solve it"):
        st.switch_page(shell.script("solve"))
    if st.button("Make a plan", type="primary" if is_in else "secondary"):
        st.switch_page(shell.script("plan"))


def sections(workspace: Workspace) -> None:
    binding = bound.field(workspace.editing, "section")._replace(name="instance-section")
    bound.segments("Section", SECTIONS, binding, label_visibility="collapsed", required=True)


def undo(workspace: Workspace) -> None:
    edits = actions.edits(workspace)
    for label, icon, step, possible, hint in (
        ("Undo", "undo", edits.at - 1, edits.at > 0, "Undo the last edit."),
        ("Redo", "redo", edits.at + 1, edits.at + 1 < len(edits.drafts), "Make it again."),
        ("Undo all", "history", 0, edits.at > 0, "Go back to the instance as it was loaded."),
    ):
        st.button(
            label,
            icon=f":material/{icon}:",
            type="tertiary",
            help=hint,
            disabled=not possible,
            on_click=actions.go_to,
            args=(workspace, step),
        )


def messages(workspace: Workspace) -> None:
    desk, inbox = workspace.editing, workspace.inbox
    if inbox.error:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text.notice("error", f"{inbox.error} The instance is as it was.")
            st.button("Dismiss", on_click=inbox.dismiss, type="tertiary")
    if inbox.is_waiting and desk.section != "files":
        text.notice("warning", "Your upload waits under Files. This is still the earlier instance.")
    if aside := desk.set_aside:
        title = quote(aside.origin.sample or aside.origin.instance.title)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text.notice(
                "warning", f"Your edits to {title} were set aside, and are not in this data."
            )
            st.button("Back to the edited data", on_click=actions.bring_back, args=(workspace,))
            st.button("Forget them", on_click=setattr, args=(desk, "set_aside", None))
    if desk.note and desk.section == "files":
        text.notice("warning", desk.note)


def problems(workspace: Workspace) -> None:
    """These go below a grid, so that it does not move while one types."""
    if found := actions.edits(workspace).problems:
        title = (
            f"{count(len(found), 'problem')} in your edits. What you typed is kept, and the "
            "last valid data stays in use."
        )
        with st.container(key="instance-problems"):
            notices.listed("error", title, found)


def warnings(workspace: Workspace) -> None:
    found = workspace.subject.instance.warnings
    if found and workspace.editing.section != "files":
        notices.listed("warning", count(len(found), "warning"), found)
