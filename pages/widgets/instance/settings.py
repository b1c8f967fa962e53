"""The Settings section: the unit, the calendar and the state of the machine."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.widgets import bound
from pages.widgets.bound import Binding
from pages.widgets.instance import actions, controls
from pages.widgets.instance.answers import LABELS
from pages.widgets.workspace import Workspace
from solver.model.changeovers import label_key

WIDE = 2 * controls.WIDTH + 15


def show(workspace: Workspace) -> None:
    draft = actions.edits(workspace).draft
    settings = draft.settings

    def tie(name: str, shown: Any, stored: Callable[[Any], Any] = lambda value: value) -> Binding:
        def store(entered: Any) -> None:
            now = actions.edits(workspace).draft
            actions.edit(workspace, now.with_settings(**{name: stored(entered)}))

        return Binding(f"instance-setting-{name}", shown, store)

    st.markdown("**Time**")
    with st.container(horizontal=True):
        bound.select(
            LABELS["unit"],
            {"": "No unit", **controls.UNITS},
            tie("unit", settings.unit or "", lambda unit: unit or None),
            width=controls.WIDTH,
            help="What the numbers in the grids mean. Changing it converts none of them.",
        )
        controls.start(LABELS["start"], tie("start", settings.start))
    controls.words(
        LABELS["shifts"],
        tie("shifts", settings.shifts),
        f"Round the clock. {controls.SHIFTS}; Sat 22:00-06:00",
        WIDE,
    )
    controls.words(LABELS["holidays"], tie("holidays", settings.holidays), controls.HOLIDAYS, WIDE)
    st.caption(
        "Setups and jobs pause outside the shifts and on holidays, and lateness counts working "
        "time only.",
        width=WIDE,
    )

    st.markdown("**The machine now**")
    families = draft.families if draft.matrix.by == "family" else {}
    bound.select(
        LABELS["current"],
        {"": "None", **families},
        tie("current", label_key(settings.current or ""), families.get),
        width=controls.WIDTH,
        disabled=not families,
        help="It gives the first job's setup. It needs changeovers by family.",
    )
    names = draft.names
    frozen = tie("first", [key for key in settings.first if key in names], tuple)
    controls.jobs(LABELS["first"], names, frozen, WIDE, help=controls.FROZEN)
