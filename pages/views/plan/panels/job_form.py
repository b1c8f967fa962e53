"""Changes one thing about the selected job: a date, its weight, or what it runs before or after."""

from typing import Any

import streamlit as st

from pages.shell import browser_tab
from pages.state.plan import plan_actions
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import time_input
from solver.model.job_fields import BY_ATTRIBUTE
from solver.model.schedule import Slot

SUBJECTS = {
    "due": "Due date",
    "release": "Not before (release)",
    "deadline": "Hard deadline",
    "weight": "Weight",
    "before": "Keep it before",
    "predecessors": "Predecessors",
}
INPUTS = {"due": "New due date", "release": "Not before", "deadline": "Finished by"}


def show(shown: ShownPlan, slot: Slot) -> None:
    """Draw the choice of what to change about a job, and the form for that change."""
    subject = st.selectbox(
        "What to change",
        list(SUBJECTS),
        format_func=SUBJECTS.__getitem__,
        key="plan-subject",
        label_visibility="collapsed",
    )
    key = shown.widget(f"{subject}-{slot.job}")
    with st.form("plan-change", border=False):
        if subject in INPUTS:
            _point_in_time(shown, slot, subject, key)
        elif subject == "weight":
            _weight(shown, slot, key)
        else:
            _other_jobs(shown, slot, subject, key)


def _change(shown: ShownPlan, slot: Slot, **values: Any) -> None:
    plan_actions.on_machine(shown, shown.planner.change, slot.name, **values)


def _point_in_time(shown: ShownPlan, slot: Slot, attribute: str, key: str) -> None:
    """Draw the form that changes or drops a job's due date, release or hard deadline."""
    field = BY_ATTRIBUTE[attribute]
    busy = shown.is_busy
    value = getattr(shown.plan.data.in_use(shown.machine).jobs[slot.name], attribute)
    usual = slot.finish if field.means_end_of_day else slot.start
    first = usual if value is None else value
    offered = time_input(
        shown.instance, INPUTS[attribute], first, key, ending=field.means_end_of_day
    )

    def change(new: Any) -> None:
        if new != offered or value is None:
            _change(shown, slot, **{attribute: new})

    with st.container(horizontal=True, gap="xsmall"):
        st.form_submit_button(
            "Change", on_click=lambda: change(browser_tab.session_value(key)), disabled=busy
        )
        st.form_submit_button(
            f"Drop the {field.noun}", on_click=change, args=(None,), disabled=busy or value is None
        )


def _weight(shown: ShownPlan, slot: Slot, key: str) -> None:
    meaning = "What each unit of its lateness counts."
    st.number_input(
        "New weight", 0.0, None, float(slot.weight), 1.0, "%0.10g", key=key, help=meaning
    )
    st.form_submit_button(
        "Change",
        on_click=lambda: _change(shown, slot, weight=browser_tab.session_value(key)),
        disabled=shown.is_busy,
    )


def _other_jobs(shown: ShownPlan, slot: Slot, subject: str, key: str) -> None:
    """Draw the form that keeps a job before another job, or sets its predecessors."""
    schedule = shown.schedule
    others = [name for name in schedule.sequence if name != slot.name]
    if subject == "before":
        following = min(schedule.order.index(slot.job), len(others) - 1)
        st.selectbox("It runs somewhere before", others, following if others else None, key=key)
    else:
        now = [
            schedule.instance.names[a] for a, b in schedule.instance.precedences if b == slot.job
        ]
        st.multiselect(
            "It runs somewhere after", others, now, key=key, placeholder="None", select_all=False
        )

    def change() -> None:
        planner = shown.planner
        entered = browser_tab.session_value(key)
        if subject == "before":
            plan_actions.on_machine(shown, planner.pin, slot.name, before=entered)
        else:
            plan_actions.attempt(shown, planner.set_predecessors, shown.machine, slot.name, entered)

    st.form_submit_button("Change", on_click=change, disabled=shown.is_busy or not others)
