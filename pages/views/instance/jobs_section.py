"""The Jobs section: a grid, and buttons to add, remove and paste jobs."""

from functools import partial
from typing import Any

import streamlit as st

from pages.components import stored_widgets, user_text
from pages.shell import browser_tab
from pages.state.instance import cell_text, edit_actions, pasting
from pages.state.instance.draft import EXTRA, JOB_LISTS, NOT_AFTER, PREDECESSORS, Draft, Row
from pages.state.workspace import Workspace
from pages.views.instance import editable_grid
from solver.formats.tables.words.header_meaning import meaning
from solver.model.errors import InputError
from solver.model.job_fields import BY_COLUMN, FIELDS, POINT_IN_TIME_FIELDS, TEXT_FIELDS

# These columns were used in reading the files, so an edit would only look as if it counted.
_SOURCES = ("priority", "quantity", "rate", "cycle_time", "machine", "status")
_CARRIED = "Only carried along. To change the plan, edit the duration, due date, weight or family."

_HELP = {
    PREDECESSORS: "Jobs that must run somewhere before this one, like A; B.",
    NOT_AFTER: "Jobs that this one may not directly follow, like A; B.",
}
_RULES = "Show the columns for a release, a hard deadline and predecessors."


def show(workspace: Workspace) -> None:
    state, draft = workspace.editing, edit_actions.grids(workspace).draft
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _add(workspace)
        _remove(workspace)
        _paste(workspace)
        if state.shows_rules or draft.shown_columns(True) != draft.shown_columns(False):
            binding = stored_widgets.bind_attribute(state, "shows_rules")._replace(
                name="instance-rules"
            )
            stored_widgets.toggle("Rules", binding, _RULES)
        st.caption("Type in any cell, or select one and paste from a spreadsheet.")
    content, view = partial(_content, state.shows_rules), (state.shows_rules, _renamed(draft))
    editable_grid.show(workspace, "jobs", content, apply, view, can_grow=True)


def _renamed(draft: Draft) -> set[tuple[str, str]]:
    """Return the key and the new name of each listed job that was renamed or removed.

    The cells that list such a job must be drawn again.
    """
    cells = (row.get(column) for row in draft.rows.values() for column in JOB_LISTS)
    listed = {key for cell in cells if isinstance(cell, tuple) for key in cell}
    return {(key, name) for key in listed if (name := draft.text((key,))) != key}


def apply(base: Draft, changes: editable_grid.GridChanges) -> Draft:
    """Return the draft that results from the grid's edits of the draft that it began with."""
    keys = list(base.rows)
    cells: dict[str, Row] = {}
    for at, texts in changes.cells.items():
        row = base.rows[keys[at]]
        # A cell that reads as before keeps the digits that the grid does not show.
        cells[keys[at]] = {c: new for c, new in texts.items() if new != base.text(row.get(c))}
    draft = base.with_cells(cells).with_rows(changes.added).linked(base)
    return draft.without(keys[at] for at in changes.removed)


def _content(with_rules: bool, draft: Draft) -> tuple[dict[str, list[str]], dict[str, Any]]:
    """Return the texts and the configuration of each column of the jobs grid."""
    rows, titles = draft.rows.values(), draft.shown_columns(with_rules)
    configs = {column: _config(column, title) for column, title in titles.items()}
    texts = {column: [draft.text(row.get(column)) for row in rows] for column in titles}
    return texts, configs


def _config(column: str, title: str) -> Any:
    """Return Streamlit's configuration for one column of the jobs grid."""
    field = BY_COLUMN.get(column)
    return st.column_config.TextColumn(
        title,
        help=field.help if field else _HELP.get(column, _CARRIED),
        disabled=column.startswith(EXTRA) and meaning(title).role in _SOURCES,
        pinned=column == "job",
        alignment="left" if field is None or field in TEXT_FIELDS else "right",
    )


def _own_columns(workspace: Workspace) -> dict[str, str]:
    """Return the titles of the grid's columns, without those that are only carried along."""
    titles = edit_actions.grids(workspace).draft.shown_columns(workspace.editing.shows_rules)
    return {column: title for column, title in titles.items() if not column.startswith(EXTRA)}


def _add(workspace: Workspace) -> None:
    """Draw the popover that adds a job."""
    draft = edit_actions.grids(workspace).draft
    titles = _own_columns(workspace)
    hints = {field.column: cell_text.format_cell(field.default or None) for field in FIELDS}
    if draft.settings.start:
        hints |= {field.column: "2027-03-15 14:00" for field in POINT_IN_TIME_FIELDS}

    def add() -> None:
        now = browser_tab.workspace()
        row = {column: browser_tab.session_value(f"instance-new-{column}") for column in titles}
        if any(row.values()):
            before = edit_actions.grids(now).draft
            edit_actions.edit(now, before.with_rows([row]).linked(before))
            _close("add")

    with _popover("add", "Add a job", "add"), st.form("instance-add", True, border=False):
        for column, title in titles.items():
            st.text_input(title, key=f"instance-new-{column}", placeholder=hints.get(column))
        st.form_submit_button("Add", type="primary", on_click=add)


def _remove(workspace: Workspace) -> None:
    """Draw the popover that removes jobs."""
    names = edit_actions.grids(workspace).draft.names

    def remove() -> None:
        now = browser_tab.workspace()
        edit_actions.edit(
            now, edit_actions.grids(now).draft.without(browser_tab.session_value("instance-gone"))
        )
        _close("remove")

    with (
        _popover("remove", "Remove jobs", "delete"),
        st.form("instance-gone-form", True, border=False),
    ):
        options: dict[str, Any] = {"key": "instance-gone", "select_all": False, "width": 300}
        with st.container(horizontal=True, vertical_alignment="bottom", width=400):
            st.multiselect("Jobs to remove", list(names), format_func=names.__getitem__, **options)
            st.form_submit_button("Remove", type="primary", on_click=remove)


def _paste(workspace: Workspace) -> None:
    """Draw the popover that takes rows from a spreadsheet."""
    state, order = workspace.editing, ", ".join(_own_columns(workspace).values())

    def paste() -> None:
        now, pasted = browser_tab.workspace(), browser_tab.session_value("instance-rows")
        try:
            before = edit_actions.grids(now).draft
            edit_actions.edit(now, pasting.paste(before, pasted, now.editing.shows_rules))
        except InputError as error:
            state.paste_error = str(error)
        else:
            state.paste_error = st.session_state["instance-rows"] = ""
            _close("paste")

    with _popover("paste", "Paste rows", "content_paste"), st.form("instance-paste", border=False):
        st.text_area("Rows from a spreadsheet", key="instance-rows", width=480, height=160)
        st.caption(
            f"The cells are in the grid's order ({order}), unless the first row has headers. "
            "A row with the name of a job changes that job, and any other is added.",
            width=480,
        )
        if state.paste_error:
            user_text.notice("error", state.paste_error)
        st.form_submit_button("Paste", type="primary", on_click=paste)


def _popover(name: str, label: str, icon: str) -> Any:
    key = f"instance-popover-{name}"
    return st.popover(label, icon=f":material/{icon}:", key=key, on_change="rerun")


def _close(name: str) -> None:
    """Close one of the popovers above the grid."""
    st.session_state[f"instance-popover-{name}"] = False
