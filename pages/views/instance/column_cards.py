"""A card for each column of an uploaded table, with its role and unit as controls."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from pages.components import notices, stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.instance import instance_actions
from pages.state.instance.instance_actions import files_on_show
from pages.state.workspace import Workspace
from pages.views.instance import shared_controls
from solver.formats import dates
from solver.formats.read_files import Column, TableInfo
from solver.formats.tables.kinds_and_roles import NO_ROLE, ROLES, TIMED
from solver.model.display.number_text import count
from solver.model.job_fields import BY_COLUMN, FIELDS, POINT_IN_TIME_FIELDS

FEW_COLUMNS = 12  # with more, those that have no role are folded away
MOST_COLUMNS = 150

_AS_FOUND = ""  # the choice for a column that is used without a role
_ROLES = {
    **{field.column: field.noun.capitalize() for field in FIELDS},
    "due_time": "Time of day due",
    "release_time": "Time of day of the release",
    "hard_deadline_time": "Time of day of the deadline",
    "cycle_time": "Time for one piece",
    "unit": "Unit of each row",
    "time": "Length of time",
    "from_time": "From, time of day",
    "to_time": "To, time of day",
    "current": "Now on the machine",
    "not_directly_after": "Not directly after",
    "made": "Quantity already made",
    "break_from": "Break from",
    "break_to": "Break to",
}


def show(workspace: Workspace, table: TableInfo) -> None:
    """Draw a table's column cards. In a wide table, those that do not matter are folded away."""
    numbered = list(enumerate(table.columns))
    folded = [
        (at, column)
        for at, column in numbered
        if len(numbered) > FEW_COLUMNS and not (column.role or column.used_as or column.may_matter)
    ]
    _cards(workspace, table, [pair for pair in numbered if pair not in folded])
    if folded:
        with st.expander(f"{count(len(folded), 'more column')}, with no role"):
            _cards(workspace, table, folded[:MOST_COLUMNS])


def _cards(workspace: Workspace, table: TableInfo, columns: Sequence[tuple[int, Column]]) -> None:
    """Draw a card for each of these columns, which come with their positions in the table."""
    roles = {role: _ROLES.get(role, role.capitalize()) for role in ROLES[table.kind]}
    with st.container(horizontal=True):
        for at, column in columns:

            def store(role: str, column: Column = column) -> None:
                instance_actions.choose(
                    workspace, files_on_show(workspace).options.with_role(column.id, role)
                )

            title = column.header or f"Column {at + 1}"
            names = {NO_ROLE: "Carried along" if table.kind == "orders" else "Not used"} | roles
            shown = column.role or NO_ROLE
            if column.used_as and column.role is None:
                names = {_AS_FOUND: "Used", **names}
                shown = _AS_FOUND
            with st.container(width=160, gap="xsmall"):
                notices.titled(title, " · ".join([r[at] for r in table.preview if r[at]][:3]))
                binding = Binding(f"instance-role-{column.id}", shown, store)
                label = f"Role of {notices.plain_label(title)}"
                stored_widgets.select(label, names, binding, label_visibility="collapsed")
                if column.role in TIMED:
                    usual = "No unit" if column.role == "duration" else "As the durations"
                    if _has_dates(workspace, table, at):
                        usual = "Dates"
                    if column.unit_column:
                        usual = "Each row's own"
                    said = (
                        files_on_show(workspace).options.unit if column.role == "duration" else None
                    )
                    unit(
                        workspace,
                        column.id,
                        title,
                        None if column.unit_column else column.unit or said,
                        usual,
                    )
                _account(workspace, column)


def _account(workspace: Workspace, column: Column) -> None:
    """Say what became of a column, where its role does not show that."""
    if column.may_matter:
        st.html('<small class="column-account doubted">Not used, but it may matter</small>')
        _set_aside_button(workspace, column)
    elif column.role and not column.used_as:
        st.html('<small class="column-account">The plan does not need it</small>')
    elif column.used_as and column.role in (None, "unit"):
        st.html(f'<small class="column-account">Used as the {escape(column.used_as)}</small>')


def unused_in_matrix(workspace: Workspace, table: TableInfo) -> None:
    """List the columns of a matrix that a warning calls unused, each with a way to end it."""
    for column in [column for column in table.columns if column.may_matter][:FEW_COLUMNS]:
        with st.container(horizontal=True, vertical_alignment="center"):
            notices.titled(column.header, "Not used, because no row has this label")
            _set_aside_button(workspace, column)


def _set_aside_button(workspace: Workspace, column: Column) -> None:
    """Draw the button that gives a column no role, which also ends the warning about it."""

    def set_aside() -> None:
        options = files_on_show(workspace).options
        instance_actions.choose(workspace, options.with_role(column.id, None))

    hint = "Ends the warning, also for later exports."
    st.button("It does not matter", f"instance-aside-{column.id}", hint, on_click=set_aside)


def _has_dates(workspace: Workspace, table: TableInfo, at: int) -> bool:
    """Return whether the column at this position is a point in time that is given as dates."""
    field = BY_COLUMN.get(table.columns[at].role or "")
    if field is None or field not in POINT_IN_TIME_FIELDS:
        return False
    reading = files_on_show(workspace).reading
    if reading.instance:
        return any(getattr(reading.instance, field.dates))
    is_asked = any(asked.field in ("start", "date_order") for asked in reading.questions)
    return is_asked or any(dates.parse_date(row[at]) for row in table.preview)


def unit(workspace: Workspace, key: str, title: str, found: str | None, usual: str) -> None:
    """Draw the choice of a column's or a matrix's unit. `usual` names the choice of no unit."""

    def store(chosen: str) -> None:
        instance_actions.choose(
            workspace, files_on_show(workspace).options.with_unit(key, chosen or None)
        )

    binding = Binding(f"instance-unit-{key}", found or "", store)
    label = f"Unit of {notices.plain_label(title)}"
    names = {"": usual, **shared_controls.UNITS}
    stored_widgets.select(label, names, binding, width=160, label_visibility="collapsed")
