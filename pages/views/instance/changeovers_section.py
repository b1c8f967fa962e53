"""The Changeovers section: the matrix as a grid, by family or by job."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.instance import cell_text, edit_actions
from pages.state.instance.draft import By, Draft, Pair
from pages.state.workspace import Workspace
from pages.views.instance import editable_grid, shared_controls
from solver.formats.writers.instance_tables import FORBIDDEN
from solver.model.arrays import Floats
from solver.model.errors import InputError
from solver.model.units import SECONDS

BLOCK = 100  # rows and columns that go to the browser at once

_BY: dict[By, str] = {"none": "No changeovers", "family": "By family", "job": "By job"}
_LABELS = "\0from"  # the first column


def show(workspace: Workspace) -> None:
    """Draw the Changeovers section: its controls, and one block of the matrix as a grid."""
    draft = edit_actions.grids(workspace).draft
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choose_kind(workspace)
        if draft.matrix.by == "none":
            st.caption("No job needs a setup that depends on the job before it.")
            return
        shown_in = _unit(workspace)
        _fill(workspace, shown_in)
        top, left = _corner(workspace)
    if not draft.matrix_labels:
        st.markdown("Give each job a family under Jobs. The families then appear here.")
        return

    def block(base: Draft) -> tuple[list[str | None], list[str]]:
        """Return the keys of the rows and of the columns that are on show."""
        keys = list(base.matrix_labels)
        return [None, *keys[top : top + BLOCK]], keys[left : left + BLOCK]

    def content(base: Draft) -> tuple[dict[str, list[str]], dict[str, Any]]:
        (origins, targets), labels = block(base), base.matrix_labels
        column = st.column_config.TextColumn
        configs = {key: column(labels[key] or " ", alignment="right") for key in targets}
        configs[_LABELS] = column("From ↓  To →", disabled=True, pinned=True)
        side = ["(start)" if key is None else labels[key] for key in origins]
        return {_LABELS: side, **texts(base, origins, targets, shown_in)}, configs

    def apply(base: Draft, changes: editable_grid.GridChanges) -> Draft:
        origins, targets = block(base)
        shown = texts(base, origins, targets, shown_in)
        typed_now: dict[Pair, str] = {
            (origins[at], target): as_entered(base, text, shown_in)
            for at, cells in changes.cells.items()
            for target, text in cells.items()
            if target in shown and text != shown[target][at]
        }
        return base.with_setups(typed_now)

    unit = f", in {shared_controls.UNITS[shown_in].lower()}" if shown_in else ""
    start = "comes before the first job"
    if draft.settings.current:
        start = "is not used, since Settings has a family on the machine"
    st.caption(
        f"The time from the row's {draft.matrix.by} to the column's{unit}. (start) {start}. "
        "Type x to forbid a changeover."
    )
    editable_grid.show(workspace, "setups", content, apply, view=(top, left, shown_in))


def texts(
    draft: Draft, origins: list[str | None], targets: list[str], unit: str | None = None
) -> dict[str, list[str]]:
    """Return the texts of each column of the grid, in `unit` or else in the instance's unit."""
    own = draft.settings.unit
    scale = SECONDS[own] / SECONDS[unit] if own and unit else 1
    columns = (scale * draft.loaded_setups(origins, targets)).T.tolist()

    def entered(text: str) -> str:
        if cell_text.is_forbidden(text):
            return FORBIDDEN
        with suppress(InputError):
            return (
                text if scale == 1 else cell_text.format_cell(scale * cell_text.amount(text, own))
            )
        return text

    return {
        target: [
            entered(draft.typed_setups[origin, target])
            if (origin, target) in draft.typed_setups
            else FORBIDDEN
            if (origin, target) in draft.matrix.forbidden
            else cell_text.format_cell(time)
            for origin, time in zip(origins, times, strict=True)
        ]
        for target, times in zip(targets, columns, strict=True)
    }


def as_entered(draft: Draft, text: str, unit: str | None) -> str:
    """Return a typed time as the draft keeps it, with its unit if that is not the instance's."""
    if unit not in (None, draft.settings.unit):
        with suppress(InputError):  # six decimals, since three could be taken for thousands
            return f"{cell_text.amount(text):.6f}".removesuffix(".000000") + f" {unit}"
    return text


def _unit(workspace: Workspace) -> str | None:
    """Draw the choice of the grid's unit, and return that unit.

    The default is minutes where hours would read like 0.33333333.
    """
    state, draft = workspace.editing, edit_actions.grids(workspace).draft
    if (usual := draft.settings.unit) is None:
        return None
    times = np.nan_to_num(draft.matrix.times[:BLOCK, :BLOCK])
    if usual == "h" and _are_whole(60 * times) and not _are_whole(100 * times):
        usual = "min"
    units = {unit: shared_controls.UNITS[unit] for unit in ("s", "min", "h")}
    if usual not in units:  # a day's length depends on the shifts
        return usual
    unit = state.setups_unit or usual
    binding = stored_widgets.bind_attribute(state, "setups_unit")._replace(
        name="instance-setups-unit", value=unit
    )
    stored_widgets.select("Shown in", units, binding, width=130)
    return unit


def _are_whole(numbers: Floats) -> bool:
    return np.allclose(numbers, numbers.round(), rtol=0, atol=1e-6)


def _choose_kind(workspace: Workspace) -> None:
    """Draw the choice among no changeovers, changeovers by family, and changeovers by job."""

    def store(by: By) -> None:
        edits = edit_actions.grids(workspace)
        # With a mistake in the draft, the instance in use may have other jobs.
        instance = None if edits.problems else workspace.in_use.instance
        edit_actions.edit(workspace, edits.draft.with_setups_by(by, instance))

    stored_widgets.select(
        "Changeovers are",
        _BY,
        Binding("instance-by", edit_actions.grids(workspace).draft.matrix.by, store),
        width=180,
        help="Going from families to jobs keeps every time. Other changes start from 0, and Undo "
        "brings the times back.",
    )


def _fill(workspace: Workspace, unit: str | None) -> None:
    """Draw the input for the setup that every empty cell of the matrix gets."""

    def store(fill: str) -> None:
        draft = edit_actions.grids(workspace).draft
        edit_actions.edit(workspace, replace(draft, fill=as_entered(draft, fill, unit)))

    binding = Binding("instance-fill", edit_actions.grids(workspace).draft.fill, store)
    shared_controls.words("Setup for empty cells", binding, "None", width=180)


def _corner(workspace: Workspace) -> tuple[int, int]:
    """Let the user choose a block of a large matrix, and return its first row and column."""
    state, labels = (
        workspace.editing,
        list(edit_actions.grids(workspace).draft.matrix_labels.values()),
    )
    blocks = {
        at: f"{labels[at]} to {labels[at : at + BLOCK][-1]}" for at in range(0, len(labels), BLOCK)
    }
    for name, label in (("top", "Rows"), ("left", "Columns")):
        if getattr(state, name) not in blocks:
            setattr(state, name, 0)
        if len(blocks) > 1:
            binding = stored_widgets.bind_attribute(state, name)._replace(name=f"instance-{name}")
            stored_widgets.select(label, blocks, binding, width=190)
    return state.top, state.left
