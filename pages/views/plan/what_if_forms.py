"""The sidebar's what-ifs: frozen jobs, a rush order, downtime, and work that is done or running."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from pages.components import stored_widgets
from pages.shell import browser_tab
from pages.state.plan import plan_actions
from pages.state.plan.plan_actions import OrderEntry
from pages.state.plan.plan_phrases import job_labels
from pages.state.plan.plan_state import PlanState
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import binding, time_input
from solver.formats.writers.extra_roles import quantity_title
from solver.model.display import wording
from solver.model.units import SECONDS
from solver.planning import actions
from solver.planning.rolling.machine_states import time_taken
from solver.planning.rush_orders import needs_twin, times_per_unit

SEARCH_TIMES = {5: "5 s", 20: "20 s", 60: "1 min"}
USUAL_STOP = 4 * SECONDS["h"]


def show(shown: ShownPlan) -> None:
    st.markdown("**What if…**")
    forms = {
        "The first jobs are frozen": _freeze,
        "A rush order comes in": _rush,
        "The machine is down": _down,
        "An order is running": _running,
        "Jobs are done, or the start moves": _done,
    }
    with st.container(gap="xsmall"):
        for title, form in forms.items():
            with st.expander(title):
                form(shown)
    st.caption("Select a job to move it, pin it or change its dates.")


def search_time(page: PlanState) -> None:
    """Draw the choice of how long Optimise searches."""
    stored_widgets.segments("Optimise for", SEARCH_TIMES, binding(page, "seconds"), required=True)


def _freeze(shown: ShownPlan) -> None:
    """Draw the form that freezes the first jobs."""
    instance = shown.instance
    key = shown.widget("frozen")
    with st.form("plan-freeze", border=False):
        meaning = "These stay first and in this sequence, whatever else changes. 0 frees them all."
        st.number_input("Frozen jobs", 0, len(instance), len(instance.first), key=key, help=meaning)
        st.form_submit_button(
            "Freeze",
            on_click=lambda: plan_actions.on_machine(
                shown, shown.planner.freeze, browser_tab.session_value(key)
            ),
            disabled=shown.is_busy,
        )


def _has_rates(shown: ShownPlan) -> bool:
    """Return whether the orders have quantities, from which a duration can be worked out."""
    loaded = shown.exported
    return shown.page.memo("rates", (loaded,), lambda: bool(times_per_unit(loaded)))


def _rush(shown: ShownPlan) -> None:
    """Draw the form that adds a rush order, or finds a date to promise for it."""
    schedule, instance = shown.schedule, shown.instance
    has_rates = _has_rates(shown)
    busy = shown.is_busy
    key = {name: shown.widget(f"rush-{name}") for name in (*OrderEntry._fields, "undated")}

    def submit(action: Callable[[ShownPlan, OrderEntry], None]) -> None:
        order = OrderEntry(*(browser_tab.session_value(key[name]) for name in OrderEntry._fields))
        if browser_tab.session_value(key["undated"]):
            order = order._replace(due=None)
        plan_actions.attempt(shown, action, shown, order)

    with st.form("plan-rush", border=False):
        taken = {name for orders in shown.plan.data.orders.values() for name in orders}
        free = (text for n in range(1, len(taken) + 2) if (text := f"Rush {n}") not in taken)
        st.text_input("Job name", next(free), max_chars=100, key=key["name"])
        st.text_input("Customer", max_chars=100, key=key["customer"])
        if instance.changeovers:
            st.selectbox("Family", instance.changeovers.families, key=key["family"])
        elif instance.families and not needs_twin(instance):
            st.selectbox("Family", list(dict.fromkeys(instance.families)), key=key["family"])
        if (needed := needs_twin(instance)) or has_rates or instance.own_setups is not None:
            labels = job_labels(instance)
            st.selectbox(
                "Like the order",
                list(labels),
                0 if needed else None,
                labels.__getitem__,
                key=key["like"],
                help="The new one gets this order's family, setups and rate.",
                placeholder="Any of its family",
            )
        column = quantity_title(shown.exported)
        meaning = "In the measure of your own orders." if column else None
        st.number_input(
            "Quantity", 0.0, None, None, 1.0, "%0.10g", key=key["quantity"], help=meaning
        )
        usual = None if has_rates else round(float(np.median(instance.durations)), 2)
        title = wording.title_with_unit(instance, "Duration")
        hint = "From the quantity" if has_rates else ""
        st.number_input(
            title, 0.0, None, usual, 1.0, "%0.10g", key=key["duration"], placeholder=hint
        )
        meaning = "What each unit of its lateness counts. It begins as the highest in the plan."
        highest = float(instance.weights.max())
        st.number_input(
            "Weight", 0.0, None, highest, 1.0, "%0.10g", key=key["weight"], help=meaning
        )
        find, add = (
            partial(submit, to) for to in (plan_actions.find_dates, plan_actions.add_order)
        )
        st.form_submit_button("Find a date to promise", on_click=find, disabled=busy)
        time_input(instance, "Or it is due", round(schedule.finish / 4), key["due"])
        st.checkbox("No due date", key=key["undated"])
        st.form_submit_button("Add the order", on_click=add, disabled=busy)


def _down(shown: ShownPlan) -> None:
    """Draw the form that adds a stop of the machine."""
    instance = shown.instance
    if instance.calendar is None or instance.unit is None:
        st.caption("A stop needs dates. Give the plan a start, under Settings on Instance.")
        return
    since, until = shown.widget("down-from"), shown.widget("down-until")
    with st.form("plan-down", border=False):
        time_input(instance, "Down from", 0, since)
        time_input(instance, "Down until", USUAL_STOP / SECONDS[instance.unit], until, ending=True)
        st.form_submit_button(
            "Add the stop",
            on_click=lambda: plan_actions.attempt(
                shown, plan_actions.add_stop, shown, *map(browser_tab.session_value, (since, until))
            ),
            disabled=shown.is_busy,
        )


def _running(shown: ShownPlan) -> None:
    """Draw the form for an order that is already on the machine at the start."""
    schedule = shown.schedule
    job, time, quantity = (shown.widget(f"running-{part}") for part in ("job", "time", "quantity"))
    with st.form("plan-running", border=False):
        meaning = "It goes on at the start of the plan, with no setup, and is frozen."
        st.selectbox("Running order", schedule.sequence, key=job, help=meaning)
        st.number_input(
            wording.title_with_unit(schedule.instance, "Time left"),
            0.0,
            None,
            None,
            1.0,
            "%0.10g",
            key=time,
        )
        if _has_rates(shown):
            st.number_input("Or quantity left", 0.0, None, None, 1.0, "%0.10g", key=quantity)
        st.form_submit_button(
            "It is running",
            on_click=lambda: plan_actions.attempt(
                shown,
                plan_actions.set_running,
                shown,
                *map(browser_tab.session_value, (job, time, quantity)),
            ),
            disabled=shown.is_busy,
        )


def _done(shown: ShownPlan) -> None:
    """Draw the form that marks jobs done and moves the start."""
    schedule = shown.schedule
    instance, sequence = schedule.instance, schedule.sequence
    first, others = shown.widget("done-first"), shown.widget("done-others")

    def done() -> list[str]:
        leading = browser_tab.session_value(first)
        also = set(browser_tab.session_value(others))
        return [job for at, job in enumerate(sequence) if at < leading or job in also]

    st.number_input("Jobs done, from the top of the list", 0, len(sequence) - 1, key=first)
    st.multiselect("Other jobs that are done", sequence, key=others, placeholder="None")
    earlier = actions.done_before_start(shown.planner.state, shown.machine, done())
    passed = time_taken(instance, [job for job in done() if job not in earlier])
    start = shown.widget(f"start-{passed}")
    meaning = "When the rest can begin. It is set to when the done jobs would end."
    suggested = time_input(instance, "New start", passed, start, meaning)

    def mark() -> None:
        entered = browser_tab.session_value(start)
        new_start = None if entered == suggested else entered
        plan_actions.on_machine(shown, shown.planner.mark_done, *done(), start=new_start)

    st.button("Update the plan", on_click=mark, disabled=shown.is_busy)
