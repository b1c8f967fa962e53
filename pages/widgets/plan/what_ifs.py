"""The sidebar's what-ifs: frozen jobs, a rush order, and jobs that are done."""

import numpy as np
import streamlit as st

from pages.widgets import bound, session
from pages.widgets.plan import actions, fields
from pages.widgets.plan.desk import PlanDesk
from pages.widgets.workspace import Workspace
from solver.model import wording
from solver.planning.what_if import needs_twin, time_taken

SECONDS = {5: "5 s", 20: "20 s", 60: "1 min"}


def show(workspace: Workspace) -> None:
    desk = workspace.planning
    st.markdown("**What if…**")
    with st.expander("The first jobs are frozen"):
        _freeze(desk)
    with st.expander("A rush order comes in"):
        _rush(desk)
    with st.expander("Jobs are done, or the start moves"):
        _done(desk)
    st.caption("Select a job to move it or to change its due date.")
    loaded = workspace.subject.instance
    if desk.data_changes(loaded, desk.plan.schedule.instance):
        st.button("Back to the loaded data", on_click=actions.back_to, args=(desk, loaded))
    bound.segments("Optimise for", SECONDS, fields.binding(desk, "seconds"), required=True)


def _freeze(desk: PlanDesk) -> None:
    instance, key = desk.plan.schedule.instance, desk.widget("frozen")
    with st.form("plan-freeze", border=False):
        meaning = "These stay first and in this order, whatever else changes. 0 frees them all."
        st.number_input("Frozen jobs", 0, len(instance), len(instance.first), key=key, help=meaning)
        st.form_submit_button(
            "Freeze",
            on_click=lambda: actions.freeze(desk, session.read(key)),
            disabled=bool(desk.search),
        )


def _rush(desk: PlanDesk) -> None:
    schedule = desk.plan.schedule
    instance = schedule.instance
    keys = [desk.widget(f"rush-{part}") for part in range(7)]
    name, duration, due, weight, family, like, no_deadline = keys

    def add() -> None:
        entered = [session.read(key) for key in keys]
        if entered.pop():
            entered[2] = None
        actions.add_job(desk, *entered)

    with st.form("plan-rush", border=False):
        taken = set(instance.names)
        free = (text for n in range(1, len(taken) + 2) if (text := f"Rush {n}") not in taken)
        st.text_input("Job name", next(free), max_chars=100, key=name)
        usual = round(float(np.median(instance.durations)), 2)
        title = wording.titled(instance, "Duration")
        st.number_input(title, 0.0, None, usual, 1.0, "%0.10g", key=duration)
        fields.point(instance, "Due", round(schedule.finish / 4), due)
        st.checkbox("No deadline", key=no_deadline)
        meaning = "What each unit of its lateness counts. It begins as the highest in the plan."
        highest = float(instance.weights.max())
        st.number_input("Weight", 0.0, None, highest, 1.0, "%0.10g", key=weight, help=meaning)
        if instance.changeovers:
            st.selectbox("Family", instance.changeovers.families, key=family)
        elif instance.families and not needs_twin(instance):
            st.selectbox("Family", list(dict.fromkeys(instance.families)), key=family)
        if needs_twin(instance) or instance.own_setups is not None:
            meaning = "The new job gets the same setups as this one."
            st.selectbox("Sets up like job", instance.names, key=like, help=meaning)
        st.form_submit_button("Add the order", on_click=add, disabled=bool(desk.search))


def _done(desk: PlanDesk) -> None:
    schedule = desk.plan.schedule
    instance, sequence = schedule.instance, schedule.sequence
    first, others = desk.widget("done-first"), desk.widget("done-others")

    def done() -> list[str]:
        leading, also = session.read(first), set(session.read(others))
        return [job for at, job in enumerate(sequence) if at < leading or job in also]

    st.number_input("Jobs done, from the top of the list", 0, len(sequence) - 1, key=first)
    st.multiselect("Other jobs that are done", sequence, key=others, placeholder="None")
    gone = set(done())
    passed = time_taken(instance, [slot.job for slot in schedule.slots if slot.name in gone])
    start = desk.widget(f"start-{passed}")
    meaning = "When the rest can begin. It is set to when the done jobs would end."
    suggested = fields.point(instance, "New start", passed, start, meaning)

    def mark() -> None:
        entered = session.read(start)
        actions.mark_done(desk, done(), None if entered == suggested else entered)

    st.button("Update the plan", on_click=mark, disabled=bool(desk.search))
