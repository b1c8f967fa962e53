"""The Scenarios view, which keeps plans under a name and compares them in a table."""

import streamlit as st

from pages.shell import browser_tab
from pages.state.plan import plan_actions
from pages.state.plan.plan_phrases import data_words, quality
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import action_button, table
from solver.model.display import broken_rules
from solver.model.display.headline import LABELS, headline
from solver.model.plans.plan import Plan
from solver.planning.interactive_planner import LONGEST_NAME, is_comparable


def show(shown: ShownPlan) -> None:
    planner = shown.planner
    scenarios = shown.planner.history.scenarios

    def keep() -> None:
        plan_actions.attempt(
            shown, plan_actions.keep_scenario, shown, browser_tab.session_value("plan-name")
        )

    with (
        st.form("plan-keep", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        usual = planner.free_scenario_name()
        st.text_input(
            "Scenario name", max_chars=LONGEST_NAME, placeholder=usual, key="plan-name", width=300
        )
        st.form_submit_button("Keep this plan", on_click=keep)

    plans = [("The plan on show", shown.plan), *((kept.name, kept.plan) for kept in scenarios)]
    rows = shown.page.memo(
        "scenarios",
        (planner.history, shown.machine),
        lambda: [[name, *_cells(plan, shown)] for name, plan in plans],
    )
    table("Scenarios", ("Scenario", *LABELS.values(), "Data", "How good"), rows)
    if len(shown.plan.machines) > 1:
        st.caption("A scenario keeps every machine's plan. The figures here are this machine's.")
    if not scenarios:
        st.caption("Keep the plan under a name, try something else, and compare them here.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = st.selectbox("Kept scenario", [kept.name for kept in scenarios], width=300)
        action_button(shown, "Show", planner.show_scenario, name)
        action_button(shown, "Remove", planner.remove_scenario, name)
    st.caption("To see two in one chart, choose one under Against and turn on Now versus proposed.")


def _cells(plan: Plan, shown: ShownPlan) -> list[str]:
    """Return a scenario's cells: its figures on the shown machine, its data and its quality."""
    machine = shown.machine
    if machine not in plan.busy_machines:
        if len(plan.machines) > 1 and is_comparable(plan, shown.plan):
            return [*[""] * len(LABELS), "no orders on this machine", ""]
        machine = plan.busy_machines[0]
    schedule = plan.schedule(machine)
    return [
        *(figure.text for figure in headline(schedule)),
        data_words(plan, machine, shown.plan),
        broken_rules.verdict(schedule) or quality(plan, machine) or "not proven",
    ]
