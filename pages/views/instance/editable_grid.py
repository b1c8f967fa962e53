"""A grid whose edits go into the draft at once, and which keeps its cursor meanwhile.

Streamlit starts a grid afresh whenever its data changes. So a grid goes on showing the draft that
it began with, and reports all edits since, until something else changes the draft.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st

from pages.shell import browser_tab
from pages.state.instance import edit_actions
from pages.state.instance.draft import Draft
from pages.state.workspace import Workspace

ROW_HEIGHT = 30
MOST_ROWS_IN_VIEW = 17


class GridChanges(NamedTuple):
    """The edits that Streamlit reports for a grid. Rows go by their positions."""

    cells: dict[int, dict[str, str]]
    """The new texts, by row and column."""
    added: list[dict[str, str]]
    removed: list[int]


@dataclass
class _Shown:
    """A grid on show: the draft that it began with, and the `latest` one that its edits make."""

    version: int
    view: object
    base: Draft
    latest: Draft


def show(
    workspace: Workspace,
    name: str,
    content: Callable[[Draft], tuple[Mapping[str, Sequence[str]], dict[str, Any]]],
    apply: Callable[[Draft, GridChanges], Draft],
    view: object = None,
    can_grow: bool = False,
) -> None:
    """Draw an editable grid, and pass each edit on to the draft.

    `content` returns each column's texts and configuration for a draft, and `apply` makes a new
    draft from the edits. The grid starts afresh when `view` changes.
    """
    import pandas as pd

    draft = edit_actions.grids(workspace).draft
    held: _Shown | None = st.session_state.get(f"instance-held-{name}")
    version = held.version if held else 0
    was_shown = f"instance-grid-{name}-{version}" in st.session_state
    if not (held and was_shown and held.latest == draft and held.view == view):
        held = st.session_state[f"instance-held-{name}"] = _Shown(version + 1, view, draft, draft)
    mine, key = held, f"instance-grid-{name}-{held.version}"
    columns, configs = content(held.base)
    # Column names of our own, since a user's could be one that Streamlit reserves.
    ids = {f"c{at}": column for at, column in enumerate(columns)}

    def texts(cells: Mapping[str, str | None]) -> dict[str, str]:
        return {ids[column]: text or "" for column, text in cells.items() if column in ids}

    def changed() -> None:
        state, now = browser_tab.session_value(key), browser_tab.workspace()
        if edit_actions.grids(now).draft == mine.latest:  # or this grid has been replaced
            cells = {int(row): texts(cells) for row, cells in state["edited_rows"].items()}
            changes = GridChanges(cells, [*map(texts, state["added_rows"])], state["deleted_rows"])
            mine.latest = apply(mine.base, changes)
            edit_actions.edit(now, mine.latest)

    frame = pd.DataFrame({id_: columns[column] for id_, column in ids.items()}, dtype="string")
    rows = min(len(frame) + 3 * can_grow, MOST_ROWS_IN_VIEW)
    st.data_editor(
        frame,
        key=key,
        on_change=changed,
        column_config={id_: configs[column] for id_, column in ids.items()},
        num_rows="dynamic" if can_grow else "fixed",
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height=rows * ROW_HEIGHT + 38,
        width="stretch" if can_grow else "content",
    )
