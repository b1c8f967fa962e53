"""The buttons above the plan."""

from functools import partial

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.instance import edit_actions, instance_actions
from pages.state.plan import baselines
from pages.state.plan.baselines import Baseline
from pages.state.plan.shown_plan import ShownPlan, open_plan, shows_all
from pages.state.workspace import Workspace
from pages.views.plan import plan_downloads
from pages.views.plan.plan_widgets import binding, optimise_shown_machine
from solver.charts.style import short
from solver.model.display.machine_totals import TOTAL


def show(workspace: Workspace, baseline: Baseline) -> None:
    """Draw Optimise, Undo, Redo, the choice of a baseline and the Export menu."""
    shown = ShownPlan.of(workspace)
    st.button("Optimise", on_click=optimise_shown_machine, disabled=shown.is_busy, type="primary")
    undo_and_redo(workspace)
    names = {key: f"Against: {name}" for key, name in baselines.choices(shown).items()}
    chosen = binding(shown.page, "against")._replace(value=baselines.key(shown))
    stored_widgets.select("Compare with", names, chosen, label_visibility="collapsed", width=255)
    plan_downloads.show(workspace, baseline)


def undo_and_redo(workspace: Workspace) -> None:
    is_busy = workspace.planning.search is not None
    can_redo = bool(workspace.planner.history.undone)
    can_undo = workspace.can_undo or edit_actions.has_invalid_cells(workspace)
    undo = partial(edit_actions.undo_on_plan, workspace)
    st.button("Undo", on_click=undo, disabled=is_busy or not can_undo)
    st.button("Redo", on_click=workspace.redo, disabled=is_busy or not can_redo)


def machine_choice(workspace: Workspace) -> None:
    """Let the user pick a machine, or plan all machines if only one of several is planned."""
    loaded = workspace.loaded
    if len(loaded.plan.machines) > 1:
        names = {name: short(name, 40) for name in loaded.plan.busy_machines}
        shown = "" if shows_all(workspace) else loaded.shown_machine
        chosen = Binding("plan-machine", shown, partial(open_plan, workspace))
        stored_widgets.select("Machine", {"": TOTAL} | names, chosen)
    elif instance_actions.can_plan_every_machine(workspace):
        st.button(
            "Plan every machine", on_click=instance_actions.plan_every_machine, args=(workspace,)
        )
