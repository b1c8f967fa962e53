"""Named plans, side by side."""

import streamlit as st

from pages.widgets import session
from pages.widgets.plan import actions, phrases
from pages.widgets.plan.desk import LONGEST_NAME
from pages.widgets.workspace import Workspace
from solver.model.headline import LABELS, headline


def show(workspace: Workspace) -> None:
    desk = workspace.planning
    with (
        st.form("plan-keep", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        usual = desk.free_name("Scenario")
        st.text_input(
            "Scenario name", max_chars=LONGEST_NAME, placeholder=usual, key="plan-name", width=300
        )
        st.form_submit_button(
            "Keep this plan", on_click=lambda: actions.keep(desk, session.read("plan-name"))
        )

    plans = [("The plan on show", desk.plan), *((kept.name, kept) for kept in desk.scenarios)]
    rows = (
        (
            name,
            *(figure.text for figure in headline(plan.schedule)),
            desk.data_changes(workspace.subject.instance, plan.schedule.instance) or "as loaded",
            phrases.quality(plan) or "not proven",
        )
        for name, plan in plans
    )
    phrases.table("Scenarios", ("Scenario", *LABELS.values(), "Data", "How good"), rows)
    if not desk.scenarios:
        st.caption("Keep the plan under a name, try something else, and compare them here.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = st.selectbox("Kept scenario", [kept.name for kept in desk.scenarios], width=300)
        st.button("Show", on_click=actions.show_scenario, args=(desk, name))
        st.button("Remove", on_click=desk.discard, args=(name,))
    st.caption("To see two in one chart, choose one under Against and turn on Now versus proposed.")
