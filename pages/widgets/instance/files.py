"""The Files section: what was understood, and a control for each guess."""

import io
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.widgets import bound, text
from pages.widgets.bound import Binding
from pages.widgets.instance import actions, answers, controls, notices
from pages.widgets.workspace import Workspace
from solver.formats.choices import KINDS, NO_ROLE, ROLES, TIMED, Choices
from solver.formats.reading import Column, TableInfo
from solver.model.figures import count

FEW_COLUMNS = 12  # with more, those that have no role are folded away
MOST_COLUMNS = 150
MOST_TABLES = 40

_KINDS = {kind: kind.capitalize() for kind in KINDS} | {"ignore": "Not used"}
_ROLES = {
    "due": "Due date",
    "due_time": "Time of day due",
    "setup": "Own setup",
    "cycle_time": "Time for one piece",
    "unit": "Unit of each row",
    "time": "Changeover time",
}


def show(workspace: Workspace) -> None:
    tray = workspace.inbox.tray
    if tray.sources:
        with st.container():
            _state(workspace)
        with st.container():
            answers.questions(workspace)
        with st.container():
            _remarks(workspace)
        with st.container():
            answers.others(workspace)
        with st.container():
            for at, name in enumerate(tray.names):
                _file(workspace, at, name)
    else:
        st.markdown(
            "Drop your files on the uploader in the sidebar, just as they are: orders, and if you "
            "have them changeovers and products. They can be workbooks or CSV files, and can come "
            "together or one after another. What was understood then shows here."
        )
    _paste(workspace)


def _state(workspace: Workspace) -> None:
    inbox = workspace.inbox
    reading = inbox.tray.reading
    if reading.instance and actions.shows_files(workspace):
        jobs = count(len(reading.instance), "job")
        notices.listed("done", f"Read {jobs}. Check the columns below, then go on to Plan.")
    elif reading.instance:
        st.button("Use these files", on_click=actions.choose, args=(workspace, inbox.tray.choices))
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            need = (
                "an answer"
                if reading.questions
                else "a correction, in the file or with a control below"
            )
            need = "the orders beside them" if inbox.lacks_orders else need
            st.markdown(
                f"**These files need {need}.** Until then, the earlier instance stays in use.",
                width="stretch",
            )
            if earlier := inbox.earlier_choices:
                label = "Answer as for the earlier files"
                st.button(label, on_click=actions.choose, args=(workspace, _general(earlier)))
            st.button("Discard the upload", on_click=inbox.discard)


def _remarks(workspace: Workspace) -> None:
    inbox = workspace.inbox
    reading = inbox.tray.reading
    if reading.problems and not inbox.lacks_orders:
        title = count(len(reading.problems) + reading.more_problems, "problem")
        notices.listed("error", title, [*map(str, reading.problems)], reading.more_problems)
    if inbox.note:
        text.notice("warning", inbox.note)
    if reading.warnings:
        notices.listed("warning", count(len(reading.warnings), "warning"), reading.warnings)


def _general(choices: Choices) -> Choices:
    """Without what belongs to one day's orders."""
    return replace(choices, current=None, first=None, index=None, jobs=None)


def _file(workspace: Workspace, at: int, name: str) -> None:
    tables = [table for table in workspace.inbox.tray.reading.tables if table.file == name]
    tables.sort(key=lambda table: table.kind == "ignore")
    with st.container(border=True, key=f"file-{at}"):
        for number, table in enumerate(tables[:MOST_TABLES] or [None]):
            with st.container(horizontal=True, vertical_alignment="center"):
                notices.titled(table.id if table else name, _size(table) if table else "")
                if table and table.kind in KINDS:
                    _kind(workspace, table)
                if number == 0:
                    st.button(
                        "Remove",
                        key=f"instance-remove-{at}",
                        icon=":material/delete:",
                        help="Take this file out. To replace it, just upload the new one.",
                        on_click=actions.remove,
                        args=(workspace, name),
                    )
            if table and table.kind in ROLES and not table.is_matrix:
                _columns(workspace, table)
            elif table and table.preview and table.kind != "ignore":
                _preview(table)


def _size(table: TableInfo) -> str:
    shape = "A matrix, row is from and column is to" if table.is_matrix else ""
    parts = (
        table.kind.capitalize() if table.kind not in KINDS else shape,
        count(table.rows, "row") if table.rows else "",
        f"header in row {table.header_row}" if table.header_row else "",
    )
    return ", ".join(filter(None, parts))


def _kind(workspace: Workspace, table: TableInfo) -> None:
    def store(kind: str) -> None:
        actions.choose(workspace, workspace.inbox.tray.choices.with_kind(table.id, kind))

    if table.is_matrix and table.kind == "changeovers":
        _unit(workspace, table.id, table.id, table.unit, "As the durations")
    binding = Binding(f"instance-kind-{table.id}", table.kind, store)
    label = f"Kind of {notices.label(table.id)}"
    bound.select(label, _KINDS, binding, width=160, label_visibility="collapsed")


def _columns(workspace: Workspace, table: TableInfo) -> None:
    numbered = list(enumerate(table.columns))
    folded = [pair for pair in numbered if pair[1].role is None and len(numbered) > FEW_COLUMNS]
    _cards(workspace, table, [pair for pair in numbered if pair not in folded])
    if folded:
        with st.expander(f"{count(len(folded), 'more column')}, with no role"):
            _cards(workspace, table, folded[:MOST_COLUMNS])


def _cards(workspace: Workspace, table: TableInfo, columns: Sequence[tuple[int, Column]]) -> None:
    names = {NO_ROLE: "Carried along" if table.kind == "orders" else "Not used"}
    names |= {role: _ROLES.get(role, role.capitalize()) for role in ROLES[table.kind]}
    with st.container(horizontal=True):
        for at, column in columns:

            def store(role: str, column: Column = column) -> None:
                actions.choose(workspace, workspace.inbox.tray.choices.with_role(column.id, role))

            title = column.header or f"Column {at + 1}"
            with st.container(width=160, gap="xsmall"):
                notices.titled(title, " · ".join(row[at] for row in table.preview[:3]))
                binding = Binding(f"instance-role-{column.id}", column.role or NO_ROLE, store)
                label = f"Role of {notices.label(title)}"
                bound.select(label, names, binding, label_visibility="collapsed")
                if column.role in TIMED:
                    usual = "No unit" if column.role == "duration" else "As the durations"
                    usual = "Dates" if column.role == "due" and _has_dates(workspace) else usual
                    _unit(workspace, column.id, title, column.unit, usual)


def _has_dates(workspace: Workspace) -> bool:
    reading = workspace.inbox.tray.reading
    if reading.instance:
        return any(reading.instance.due_dates)
    return any(asked.field in ("start", "date_order") for asked in reading.questions)


def _unit(workspace: Workspace, key: str, title: str, unit: str | None, usual: str) -> None:
    def store(chosen: str) -> None:
        actions.choose(workspace, workspace.inbox.tray.choices.with_unit(key, chosen or None))

    binding = Binding(f"instance-unit-{key}", unit or "", store)
    label = f"Unit of {notices.label(title)}"
    names = {"": usual, **controls.UNITS}
    bound.select(label, names, binding, width=160, label_visibility="collapsed")


def _preview(table: TableInfo) -> None:
    columns = {f"c{at}": cells for at, cells in enumerate(zip(*table.preview, strict=True))}
    titles = {f"c{at}": column.header or " " for at, column in enumerate(table.columns)}
    st.dataframe(columns, column_config=titles, hide_index=True, width="content", row_height=28)


def _paste(workspace: Workspace) -> None:
    key = f"instance-pasted-{workspace.inbox.uploads}"

    def read() -> None:
        if (pasted := st.session_state.get(key, "")).strip():
            file = io.BytesIO(pasted.encode(errors="replace"))
            file.name = f"Pasted table {workspace.inbox.uploads + 1}"
            actions.upload(workspace, [file])

    with st.expander("Paste a table instead of a file"), st.form(f"{key}-form", border=False):
        st.text_area("Orders or changeovers, copied from a spreadsheet with their headers", key=key)
        st.form_submit_button("Read the table", on_click=read)
