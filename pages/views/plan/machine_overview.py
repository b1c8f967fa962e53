"""The overview of all machines, with one Optimise, a lane for each, and one set of files."""

from dataclasses import replace

import streamlit as st

from pages.components import instance_picker, live_chart, live_refresh, notices, stored_widgets
from pages.shell import browser_tab
from pages.state.chart_json import encode
from pages.state.plan import baselines, plan_searches, step_words
from pages.state.plan.plan_phrases import assumptions, change_of_cost, quality
from pages.state.plan.plan_state import PlanState
from pages.state.plan.shown_plan import ShownPlan, open_plan
from pages.state.workspace import Workspace
from pages.views.plan import change_lists, decision_list, plan_downloads, plan_summary, toolbar
from pages.views.plan.plan_views import COLOURS
from pages.views.plan.plan_widgets import binding, paragraphs, table
from solver.charts.gantt.gantt_layout import Colour
from solver.charts.gantt.plan_chart import machines_height, machines_spec
from solver.charts.style import short
from solver.model.display.late_orders import late_orders
from solver.model.display.machine_totals import machine_table
from solver.model.plans.plan import Plan
from solver.planning.decision_words import arrival_lines, name_list
from solver.planning.history import SEARCH_STEPS, PlannerState

MOST_LATE = 200


def show(workspace: Workspace) -> None:
    shown = ShownPlan.of(workspace)
    plan, page = shown.plan, shown.page
    refresh = live_refresh.LiveRefresh(lambda: (plan_searches.is_running(page),))
    if shown.is_busy and not plan_searches.is_running(page):  # it ended just now
        st.rerun()

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top"):
        instance_picker.heading(workspace, every_machine=True)
        with st.container(horizontal=True, gap="xsmall", width="content"):
            st.button("Optimise", on_click=_optimise, disabled=shown.is_busy, type="primary")
            toolbar.undo_and_redo(workspace)
            plan_downloads.show_for_all(workspace)
    with st.container(key="messages", gap="xsmall"):
        for name in plan.busy_machines:
            plan_summary.broken(ShownPlan.of(workspace, name), name)
        instance_picker.messages(workspace, every_machine=True)
        plan_summary.error_or_note(page)
        if notes := shown.step.notes:
            notices.with_list("warning", f"Check these ({len(notes):,})", [*map(str, notes)])
        decision_list.disagreements(shown, plan.machines)
    schedules = plan.timed.schedules
    with st.container(key="plan-machines"):
        table("Machines", *machine_table(schedules))
    with st.container(horizontal=True, vertical_alignment="center", key="plan-standing"):
        with st.container(key="plan-status"):
            refresh.show(lambda: _status(shown))
        if all(schedule.instance.families for schedule in schedules.values()):
            stored_widgets.switcher("Colour", COLOURS, binding(page, "colour"))
    _chart(page, plan)
    for at, name in enumerate(plan.machines):
        _machine(workspace, name, at)
    _customers_to_call(workspace)
    if late := page.memo("late orders", (plan,), lambda: late_orders(schedules)):
        cut = f", the first {MOST_LATE}" if len(late) > MOST_LATE else ""
        st.markdown(f"**Late orders** ({len(late):,}{cut})")
        heads = list(dict.fromkeys(head for row in late for head in row))
        table("Late orders", heads, ([row.get(h, "") for h in heads] for row in late[:MOST_LATE]))


def _optimise() -> None:
    workspace = browser_tab.workspace()
    plan_searches.optimise(workspace, workspace.loaded.plan.busy_machines)


def _status(shown: ShownPlan) -> None:
    """Draw the progress of a search, or else say which machines are optimised."""
    if search := shown.page.search:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            plan_summary.progress(shown.page, search)
    else:
        words = (_last_change(shown), _standing(shown.planner.state), _cost_change(shown))
        paragraphs(" ".join(filter(None, words)), kind="status")


def _last_change(shown: ShownPlan) -> str:
    """Describe the last step if it was made by hand, since that is what Undo would take back."""
    step = shown.step
    if step.kind not in ("moved", "decided", "removed", "edited", "promised", "scenario"):
        return ""
    if step.machine not in shown.plan.busy_machines:
        return step_words.last_step(shown) if shown.is_own_step else ""
    return f"{short(step.machine)}: {step_words.last_step(replace(shown, machine=step.machine))}"


def _cost_change(shown: ShownPlan) -> str:
    """Say what the last search did to the whole shop's cost."""
    before = shown.planner.history.before
    if before is None or shown.step.kind not in SEARCH_STEPS:
        return ""
    return change_of_cost(shown.instance, before.timed.cost, shown.plan.timed.cost)


def _customers_to_call(workspace: Workspace) -> None:
    """List the orders of all machines that have bad news against the plan that the floor has."""
    if (baseline := baselines.of_floor(ShownPlan.of(workspace))) is None:
        return

    def rows() -> list[tuple[str, ...]]:
        found = []
        for name in workspace.loaded.plan.busy_machines:
            shown = ShownPlan.of(workspace, name)
            found += change_lists.calls_of(shown, baselines.of_floor(shown) or baseline)
        return sorted(found, key=lambda row: row[0])

    state = workspace.planner.state
    change_lists.customers_to_call_table(workspace.planning.memo("calls", (state,), rows))
    st.caption(f"This is against {baseline.name}.")


def _standing(state: PlannerState) -> str:
    """Return a sentence on which machines' plans are optimised."""
    plan = state.plan
    statuses = {short(name): plan.machines[name].status for name in plan.busy_machines}
    waiting = [name for name, status in statuses.items() if status != "optimised"]
    if state.step.kind == "handed_out":
        return "This is now the plan that the floor has."
    if len(waiting) == len(statuses):
        return "Optimise looks for a better sequence on each machine. No order changes its machine."
    if waiting:
        return f"Not optimised since the last change: {name_list(waiting, 12)}."
    return "Stopped early." if state.step.kind == "stopped_early" else "Optimised."


def _chart(page: PlanState, plan: Plan) -> None:
    """Draw a Gantt chart with a lane for each machine that has jobs."""
    schedules = plan.timed.schedules
    colour: Colour = "family" if page.colour == "family" else "lateness"
    spec = page.memo("machines", (plan, colour), lambda: encode(machines_spec(schedules, colour)))
    view = f"machines-{page.serial('shop', *plan.data.export.values())}"
    with st.container(key="plan-lanes", gap=None):
        height = machines_height(schedules)
        st.html(f"<style>.st-key-plan-lanes [data-chart] {{ height: {height}px }}</style>")
        live_chart.show("gantt", spec, view, "Every machine's plan as a Gantt chart")


def _machine(workspace: Workspace, name: str, at: int) -> None:
    """Say what a machine's plan assumes and how it stands, with buttons that lead to it."""
    shown = ShownPlan.of(workspace, name)
    words = arrival_lines(shown.arrivals, 3) if shown.arrivals else []
    if not shown.machine_plan.sequence:
        paragraphs(f"{short(name, 30)} · no orders", " ".join(words), kind="machine")
        return
    if claim := quality(shown.plan, name):
        words.append(f"The plan is {claim}.")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        paragraphs(assumptions(shown.instance, name), " ".join(words), kind="machine")
        for label, view in (("Chart", "chart"), ("Run list", "list")):
            st.button(label, f"plan-{view}-{at}", on_click=open_plan, args=(workspace, name, view))
