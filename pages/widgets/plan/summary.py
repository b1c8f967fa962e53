"""The headline figures, and a few lines on where the plan stands."""

import streamlit as st

from pages.widgets import text
from pages.widgets.plan import actions, baselines, phrases, searches
from pages.widgets.plan.baselines import Baseline
from pages.widgets.plan.desk import PlanDesk, Search
from pages.widgets.workspace import Workspace
from solver.charts.style import short
from solver.model import wording
from solver.model.calendar import has_breaks
from solver.model.figures import count
from solver.model.headline import headline
from solver.planning.differences import data_changes
from solver.search import warmup

MEANINGS = {
    "cost": "Each order's lateness times its weight, added up. Optimise makes this small.",
    "changeovers": "How many jobs need a setup before them.",
}


def messages(desk: PlanDesk) -> None:
    if not (desk.error or desk.note):
        return

    def dismiss() -> None:
        desk.error = desk.note = ""

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if desk.error:
            text.notice("error", f"{desk.error} The plan is as it was.")
        else:
            text.notice("warning", desk.note)
        st.button("Dismiss", key="plan-dismiss", on_click=dismiss, type="tertiary")


def figures(desk: PlanDesk, baseline: Baseline) -> None:
    schedule = desk.plan.schedule
    with st.container(horizontal=True, gap="xsmall", key="plan-figures"):
        for figure in headline(schedule, baseline.schedule):
            same = figure.verdict == "same"
            st.metric(
                figure.label,
                figure.text + (f" of {len(schedule.slots):,}" if figure.key == "late_jobs" else ""),
                "the same" if same else figure.change_text,
                "off" if same else "inverse",
                delta_arrow="off" if same else "auto",
                delta_description=None if same else f"from {figure.baseline_text}",
                help=MEANINGS.get(figure.key),
                border=True,
                width="content",
                height="stretch",
            )


def status(workspace: Workspace, baseline: Baseline) -> None:
    desk = workspace.planning
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        if desk.search:
            st.progress(desk.search.task.progress, _progress(desk, desk.search))
            st.button("Stop", on_click=searches.stop, args=(desk,))
            return
        phrases.say(_last_step(desk), _footnote(workspace, baseline), kind="status")
        # In a fragment, a callback alone would leave the rest of the page as it was.
        if desk.step.wants_replan and st.button("Re-plan", type="primary"):
            searches.start()
            st.rerun()
        past = workspace.current or next(reversed(workspace.earlier), None)
        taken = past and any(step.plan.schedule.order == past.order for step in desk.steps)
        if past and not taken and st.button("Show Solve's schedule"):
            actions.take_from_solve(workspace)
            st.rerun()


def _progress(desk: PlanDesk, search: Search) -> str:
    if not warmup.is_ready():
        return "Loading the solver." if warmup.is_cached() else warmup.NOTICE
    if search.task.cancelled:
        return "Stopping."
    if search.task.progress >= 0.99:
        return "Checking how good the result is."
    if search.job is not None:
        return "Looking for the cheapest way to have the job on time."
    cost = wording.amount(desk.plan.schedule.instance, search.costs[0])
    return f"Optimising. The least weighted lateness so far is {cost}."


def _last_step(desk: PlanDesk) -> str:
    step, words = desk.step, [desk.step.label or "This is the order in the file."]
    changes = step.changes
    if step.before and changes:
        if step.before.schedule.instance.unit == step.plan.schedule.instance.unit:
            words.append(phrases.cost_change(step.before.schedule, step.plan.schedule))
        if changes.moved and not step.picked:
            words.append(f"{count(len(changes.moved), 'job')} moved.")
        if late := [short(shift.name) for shift in phrases.newly_late(changes)]:
            words.append(f"Newly late: {phrases.names(late, 3)}.")
    if step.confirmed:
        words.append("Optimise found no better plan.")
    if claim := phrases.quality(step.plan):
        words.append(f"The plan is {claim}." if step.plan.schedule.cost else "No order is late.")
    elif step.searched:
        words.append("It is the best found, with no proof that none is better.")
    elif not step.label and not step.confirmed:
        words.append("Optimise looks for a better one.")
    return " ".join(words)


def _footnote(workspace: Workspace, baseline: Baseline) -> str:
    desk, words = workspace.planning, [f"Figures are against {baseline.name}."]
    instance = desk.plan.schedule.instance
    if (other := baseline.schedule.instance) is not instance and desk.memo(
        "unlike", (other, instance), lambda: data_changes(other, instance)
    ):
        words.append("That scenario has other data.")
    if baselines.is_pending(desk):
        words.append("The rule is still being worked out.")
    if instance.calendar and has_breaks(instance.calendar):
        words.append("Lateness counts working time only.")
    if changes := desk.data_changes(workspace.subject.instance, instance):
        words.append(f"Unlike the loaded data: {changes}.")
    return " ".join(words)
