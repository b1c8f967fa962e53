"""Choose a sample, or upload an instance. Any page can show these."""

from dataclasses import replace

import streamlit as st

from pages.widgets import bound, samples, session, shell, text
from pages.widgets.bound import Binding
from pages.widgets.instance import actions, notices
from pages.widgets.workspace import Workspace
from solver.model.figures import count

FORMATS = (
    "Orders and changeovers as a workbook or CSV files, together or one after another. Also a "
    "benchmark file in Cicirello's or OR-Library's format, or a saved project."
)
FEW_PROBLEMS = 2


def show(workspace: Workspace, lead_on: bool = True) -> None:
    inbox = workspace.inbox
    if route := workspace.editing.leads_to:  # a callback cannot switch pages
        workspace.editing.leads_to = ""
        if lead_on:
            st.switch_page(shell.script(route))
    choices = {label: label for label in samples.SAMPLES}
    if inbox.shelved:
        choices = {actions.OWN_FILES: f"Back to {inbox.shelved.names_in_order[0]}"} | choices
    bound.select(
        "Sample",
        choices,
        Binding("sample", workspace.subject.sample, lambda it: actions.use_sample(workspace, it)),
        placeholder="Your own data is in use",
    )
    uploader(workspace, "Or upload an instance", "upload")
    if (instances := inbox.tray.reading.count) > 1:

        def use_index(index: int) -> None:
            actions.choose(workspace, replace(inbox.tray.choices, index=index))

        index = bound.arguments(Binding("index", inbox.tray.choices.index or 1, use_index))
        st.number_input(f"Instance of the file, 1 to {instances}", 1, instances, **index)


def uploader(workspace: Workspace, label: str, name: str) -> None:
    inbox = workspace.inbox
    key = f"{name}-{inbox.uploads}"  # a new key empties the uploader

    def use_upload() -> None:
        if files := session.read(key):
            actions.upload(workspace, files)
            asks = inbox.tray.reading.questions and not (inbox.error or inbox.lacks_orders)
            opened = inbox.tray.reading.project and not inbox.error
            workspace.editing.leads_to = "instance" if asks else "plan" if opened else ""

    st.file_uploader(label, accept_multiple_files=True, help=FORMATS, key=key, on_change=use_upload)


def heading(workspace: Workspace) -> None:
    subject, edits = workspace.subject, actions.edits(workspace)
    detail = count(len(subject.instance), "job")
    if edits.origin.sample:
        detail = "A made-up sample" if subject.sample else f"{detail}, from a made-up sample"
    elif actions.shows_files(workspace):
        detail += f" from {_joined(workspace.inbox.used.names)}"
    detail += "" if subject is edits.origin else ", edited"
    text.heading(subject.sample or subject.instance.title or "Untitled", detail)


def messages(workspace: Workspace) -> None:
    """For any page but the Instance page, which has more to say."""
    inbox = workspace.inbox
    waits = inbox.is_waiting and not inbox.dismissed
    if inbox.error or inbox.note or waits:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if inbox.error:
                text.notice("error", f"{inbox.error} The instance and the run are as they were.")
            elif waits:
                text.notice("warning" if inbox.lacks_orders else "error", _obstacles(workspace))
                _link("Review the files")
            else:
                text.notice("warning", inbox.note)
            st.button("Dismiss", on_click=inbox.dismiss, type="tertiary")
    if actions.edits(workspace).problems:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text.notice("warning", "Your latest edits have a mistake, and so are not in use here.")
            _link("Correct the edits")
    desk, warnings = workspace.editing, workspace.subject.instance.warnings
    if warnings and warnings != desk.hidden_warnings:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if len(warnings) == 1:
                text.notice("warning", warnings[0])
            else:
                notices.listed("warning", "Notes on the data", warnings)
            hide = (desk, "hidden_warnings", warnings)
            st.button("Hide", on_click=setattr, args=hide, type="tertiary")


def _obstacles(workspace: Workspace) -> str:
    tray = workspace.inbox.tray
    if workspace.inbox.lacks_orders:
        return f"Kept for later: {_joined(tray.names)}. Now add the orders."
    reading = tray.reading
    found = [*map(str, reading.problems), *(asked.message for asked in reading.questions)]
    more = len(found) + reading.more_problems - FEW_PROBLEMS
    rest = [f"And {more:,} more."] if more > 0 else []
    return " ".join([*found[:FEW_PROBLEMS], *rest, "The instance and the run are as they were."])


def _joined(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _link(label: str) -> None:
    st.page_link(shell.script("instance"), label=label, icon=":material/arrow_forward:")
