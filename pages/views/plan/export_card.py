"""The card for an export that waits: what it brings, and the questions that it raises."""

from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from pages.components import instance_picker, stored_widgets
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab
from pages.state.instance import instance_actions
from pages.state.plan import export_upload
from pages.state.workspace import Workspace
from pages.views.plan.plan_widgets import paragraphs
from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.errors import listing
from solver.planning.decision_words import arrival_lines
from solver.planning.rolling.next_export import Preview

NAMED = 12


def show(workspace: Workspace) -> None:
    """Draw the card in place of the plan, which could be mistaken for that of the new orders."""
    found = export_upload.preview(workspace)
    uploads = workspace.uploads
    if found is None or uploads.next_export is None:
        return
    with st.container(border=True, key="plan-export", width=860):
        paragraphs(
            f"The next export: {listing([f.name for f in uploads.next_export.files])}", kind="title"
        )
        if uploads.error or not (found.is_readable or found.may_be_new):
            instance_picker.upload_messages(workspace)
        if found.may_be_new:
            _ask_if_new(workspace)
        elif found.is_readable:
            _what_it_brings(found)
            _ask_for_cancelled(workspace, found)
        if (
            not found.may_be_new
            and workspace.loaded.plan.start
            and (found.is_readable or uploads.next_export.given.start)
        ):
            _ask_for_the_start(workspace, found)
        with st.container(horizontal=True):
            st.button("Discard the upload", on_click=uploads.discard, type="tertiary")
            st.button(
                "It has nothing to do with this plant",
                on_click=instance_actions.use_as_other_data,
                args=(workspace,),
                type="tertiary",
                help="Reads these files alone, with none of the shifts, changeovers or decisions.",
            )


def _ask_if_new(workspace: Workspace) -> None:
    """Ask whether orders that hardly match the plan's begin a new plan."""
    paragraphs(
        "Hardly any of these orders are in your plan. Is this a new plan?",
        "Either way, the shifts and the changeovers are kept.",
    )
    with st.container(horizontal=True):
        for label, is_new in (
            ("Yes, a new plan", True),
            ("No, the missing orders are done", False),
        ):
            st.button(label, on_click=export_upload.say_if_new, args=(workspace, is_new))


def _what_it_brings(found: Preview) -> None:
    """Say for each machine which orders the export has as done, new and changed."""
    export = found.files.reading.export or {}
    for name, workload in export.items():
        lines = [f"The export has {count(len(workload.jobs), 'order')}, for a new plan."]
        if found.arrivals is not None:
            lines = arrival_lines(found.arrivals.of(name), NAMED)
        if len(export) > 1:
            paragraphs(name, kind="title")
            lines = [" ".join(lines)]
        own = (replace(note, machine="") for note in found.notes if note.machine == name)
        paragraphs(*lines, *map(str, own))
    paragraphs(*(str(note) for note in found.notes if not note.machine))
    kept = "Shifts and changeovers"
    if found.arrivals is not None:
        kept = "Shifts, changeovers, the sequence and your decisions"
    paragraphs(f"{kept} are kept, unless these files bring their own.", kind="quiet")


def _ask_for_cancelled(workspace: Workspace, found: Preview) -> None:
    """Let the planner say which of the orders that are missing from the export were never made."""
    waiting = workspace.uploads.next_export
    if waiting is None or found.arrivals is None:
        return
    completed = {o.name for o in found.files.reading.result().listed if o.status == "completed"}
    gone = {*found.arrivals.names("done"), *waiting.cancelled} - completed
    if choices := sorted(gone):
        store = partial(export_upload.say_cancelled, workspace)
        wiring = stored_widgets.arguments(Binding("plan-cancelled", [*waiting.cancelled], store))
        st.multiselect(
            "Were any of the missing orders cancelled?",
            choices,
            wiring.pop("value"),
            help="A cancelled order does not count for what the machine is set up for.",
            placeholder="No, they are all done",
            select_all=False,
            width=510,
            **wiring,
        )


def _ask_for_the_start(workspace: Workspace, found: Preview) -> None:
    """Ask when the new plan starts. The last plan's start is offered for a corrected export."""
    waiting = workspace.uploads.next_export
    instance = workspace.loaded.instance
    old_start = workspace.loaded.plan.start
    assert waiting
    given = waiting.given.start
    likely = given if isinstance(given, datetime) else found.likely_start
    key = f"plan-next-start-{workspace.uploads.uploads}-{likely}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start = st.datetime_input(
            "When does the new plan start?",
            likely,
            datetime.min,
            datetime.max,
            key=key,
            format="YYYY-MM-DD",
            width=250,
        )
        st.button(
            f"Plan from {wording.when(instance, start)}" if start else "Plan",
            key="plan-roll",
            type="primary",
            disabled=start is None,
            on_click=lambda: export_upload.answer(workspace, start=browser_tab.session_value(key)),
        )
        if old_start:
            st.button(
                f"Keep the start, {wording.when(instance, old_start)}",
                on_click=lambda: export_upload.answer(workspace, start=old_start),
            )
    paragraphs(
        "The lines above are for a later start. If you keep the start, the export only corrects "
        "the last one: jobs that you marked done stay done, and the floor keeps its plan.",
        kind="quiet",
    )
