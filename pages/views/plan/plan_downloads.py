"""The Export menu of the Plan page. Each file is made when its button is clicked."""

import re
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial

import streamlit as st

from pages.state.plan import baselines
from pages.state.plan.baselines import Baseline
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from pages.views.plan.plan_widgets import action_button
from solver.formats.native import project_file
from solver.model.display.machine_totals import TOTAL
from solver.model.errors import InputError
from solver.planning.history import is_same_for
from solver.planning.interactive_planner import InteractivePlanner
from solver.reports.export import MEDIA_TYPES, export_plans
from solver.reports.report_contents import Contents

PRINTOUTS = {"operator": "Operator's run list", "manager": "Manager's page"}
KINDS = {".xlsx": "Excel workbook", ".html": "HTML report", ".csv": "CSV", ".json": "JSON"}


def show(workspace: Workspace, baseline: Baseline) -> None:
    """Draw the Export menu for the machine on show."""
    shown = ShownPlan.of(workspace)
    state = shown.planner.state
    own = shown.page.memo(
        "export", (state, shown.machine), lambda: Contents.of_plan(state, shown.machine)
    )
    plan = _compared(own, shown, baseline)
    if state.all_machines:
        plan = replace(plan, only_machine=workspace.loaded.machine_label)
    _menu(workspace, lambda: [plan], f"{plan.subject}_{plan.name}")


def show_for_all(workspace: Workspace) -> None:
    """Draw the Export menu for the whole shop."""
    # The files are made later and in another thread, from the plan as it is now.
    planner = InteractivePlanner.restored(workspace.planner.history)
    page = replace(workspace.planning.fork(), against="")

    def plans() -> list[Contents]:
        found = []
        for contents in Contents.of_shop(planner.state):
            shown = ShownPlan(planner, page, contents.machine)
            found.append(_compared(contents, shown, baselines.chosen(shown)))
        return found

    _menu(workspace, plans, TOTAL)


def _menu(workspace: Workspace, plans: Callable[[], Sequence[Contents]], stem: str) -> None:
    """Draw a download for each kind of file. The files' names begin with `stem`."""
    state = workspace.planning

    def exported(extension: str, printout: str | None = None) -> bytes:
        return export_plans(extension, plans(), printout)

    def button(label: str, stem: str, extension: str, make: Callable[[], bytes]) -> None:
        def attempt() -> bytes:
            try:
                return make()
            except InputError as error:  # the button can say only that it failed
                state.error = str(error)
                raise

        file_name = (re.sub(r"[^\w-]+", "_", stem).strip("_")[-80:] or "plan") + extension
        kind = MEDIA_TYPES.get(extension, "application/octet-stream")
        st.download_button(label, attempt, file_name, kind, on_click="ignore", width="stretch")

    with st.popover("Export"), st.container(gap="xsmall", width=255):
        for whom, label in PRINTOUTS.items():
            button(label, f"{stem}_{whom}", ".html", partial(exported, ".html", whom))
        st.caption("Open either in the browser, and print it.")
        for extension, label in KINDS.items():
            button(label, stem, extension, partial(exported, extension))
        st.caption("A project keeps the data, this plan and the scenarios. Upload it to go on.")
        saved = partial(project_file.render, workspace.planner.project(asdict(workspace.params)))
        button("Save the project", workspace.loaded.instance.title, project_file.EXTENSION, saved)
        action_button(
            ShownPlan.of(workspace),
            "The floor has this plan",
            workspace.planner.hand_out,
            help="Later changes, and the customers to call, then count from this plan.",
            width="stretch",
        )


def _compared(contents: Contents, shown: ShownPlan, baseline: Baseline) -> Contents:
    """Return the contents with the page's baseline, and the name of a scenario that they show."""
    # Unless the user chose another plan, the printouts compare with the one that the floor has.
    is_other_plan = baseline.plan and baseline.schedule is not contents.previous
    if is_other_plan and (shown.page.against or not contents.previous):
        contents = replace(
            contents, previous=baseline.schedule, previous_name=baseline.name, arrivals=None
        )
    scenarios = shown.planner.history.scenarios
    same = (kept.name for kept in scenarios if is_same_for(shown.machine, kept.plan, shown.plan))
    return replace(
        contents,
        name=next(same, "Plan"),
        baseline=baseline.schedule,
        baseline_name=baseline.name[0].upper() + baseline.name[1:],
    )
