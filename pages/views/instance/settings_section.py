"""The Settings section: the unit, the calendar and the state of the machine."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.components import notices, stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.instance import edit_actions
from pages.state.instance.draft import Settings
from pages.state.workspace import Workspace
from pages.views.instance import shared_controls
from pages.views.instance.read_option_controls import LABELS
from solver.charts.style import short
from solver.formats.read_options import OPTIONS
from solver.model import time_zones
from solver.model.changeovers import label_key

WIDE = 2 * shared_controls.WIDTH + 15


def show(workspace: Workspace) -> None:
    draft = edit_actions.grids(workspace).draft
    settings = draft.settings

    def binding(
        name: str, shown: Any, stored: Callable[[Any], Any] = lambda value: value
    ) -> Binding:
        """Tie a control to a setting of the draft. `stored` converts what the user entered."""

        def store(entered: Any) -> None:
            now = edit_actions.grids(workspace).draft
            edit_actions.edit(workspace, now.with_settings(**{name: stored(entered)}))

        return Binding(f"instance-setting-{name}", shown, store)

    st.markdown("**Time**")
    if len(workspace.loaded.plan.machines) > 1:
        scopes = {True: "Every machine", False: f"Only {short(workspace.loaded.shown_machine, 30)}"}
        scope = stored_widgets.bind_attribute(workspace.editing, "sets_every_machine")
        label = "A new start, shifts, holidays or time zone is for"
        stored_widgets.segments(
            label, {k: notices.plain_label(v) for k, v in scopes.items()}, scope, required=True
        )
    with st.container(horizontal=True):
        stored_widgets.select(
            LABELS["unit"],
            {"": "No unit", **shared_controls.UNITS},
            binding("unit", settings.unit or "", lambda unit: unit or None),
            width=shared_controls.WIDTH,
            help="What the numbers in the grids mean. Changing it converts none of them.",
        )
        shared_controls.start(LABELS["start"], binding("start", settings.start))
    shared_controls.words(
        LABELS["shifts"],
        binding("shifts", settings.shifts),
        f"Round the clock. {shared_controls.SHIFTS}; Sat 22:00-06:00",
        WIDE,
    )
    shared_controls.words(
        LABELS["holidays"], binding("holidays", settings.holidays), shared_controls.HOLIDAYS, WIDE
    )
    st.caption(
        "Setups and jobs pause outside the shifts and on holidays, and lateness counts working "
        "time only.",
        width=WIDE,
    )

    st.markdown("**The machine now**")
    families = draft.families if draft.matrix.by == "family" else {}
    stored_widgets.select(
        LABELS["current"],
        {"": "None", **families},
        binding("current", label_key(settings.current or ""), families.get),
        width=shared_controls.WIDTH,
        disabled=not families,
        help="It gives the first job's setup. It needs changeovers by family.",
    )
    names = draft.names
    frozen = binding("first", [key for key in settings.first if key in names], tuple)
    shared_controls.jobs(LABELS["first"], names, frozen, WIDE, help=shared_controls.FROZEN)

    is_used = any((settings.downtime, settings.timezone, settings.setup_weight))
    with st.expander("Downtime, time zone and cost of setup time", is_used, width=WIDE):
        _rare_settings(settings, binding)


def _rare_settings(settings: Settings, binding: Callable[..., Binding]) -> None:
    """Draw the inputs for downtime, the time zone and the cost of setup time."""
    st.text_area(
        LABELS["downtime"],
        placeholder="One stop on each line, like 2027-03-17 10:00..14:00",
        help="Work pauses, as in a break. A date alone is that whole day.",
        **stored_widgets.arguments(binding("downtime", settings.downtime)),
    )
    with st.container(horizontal=True):
        stored_widgets.select(
            LABELS["timezone"],
            {"": "None", **{name: name for name in time_zones.all_names()}},
            binding("timezone", settings.timezone),
            help=OPTIONS["timezone"].tooltip,
        )
        st.text_input(
            LABELS["setup_weight"],
            placeholder="0",
            help=OPTIONS["setup_weight"].tooltip,
            **stored_widgets.arguments(binding("setup_weight", settings.setup_weight)),
        )
