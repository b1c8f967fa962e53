"""The kind of study, Start and Cancel, and what is about to happen or under way."""

from html import escape

import streamlit as st

from pages.widgets import bound, session, text
from pages.widgets.tune import work
from pages.widgets.tune.desk import Plan
from pages.widgets.tune.inputs import bind
from pages.widgets.workspace import Workspace
from solver.experiments import estimate
from solver.model.figures import count
from solver.search import warmup

KINDS = {"compare": "Compare", "grid": "Grid", "search": "Search"}
QUESTIONS = {
    "compare": "Which of these settings is best, and is the difference real?",
    "grid": "How does the result depend on one or two parameters?",
    "search": "Are there better settings, and do they hold on unseen runs?",
}


def show(workspace: Workspace, plan: Plan) -> None:
    desk = workspace.tuning
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="tune-top"):
        kind = bind(desk.form, "kind")
        bound.segments("Study", KINDS, kind, required=True, label_visibility="collapsed")
        st.markdown(QUESTIONS[desk.form.kind], width="stretch")
        with st.container(horizontal=True, gap="xsmall", width="content"):
            st.button(
                "Start",
                on_click=lambda: work.start(session.workspace()),
                disabled=desk.busy or bool(plan.error),
                type="primary",
            )
            st.button("Cancel", on_click=work.cancel, args=(desk,), disabled=not desk.busy)


def status(workspace: Workspace, plan: Plan) -> None:
    desk = workspace.tuning
    with st.container(key="tune-status"):
        if desk.task and desk.busy:
            result = desk.results.get(desk.running)
            ended = result.findings.ended if result and result.number == desk.started else 0
            words = f"**{KINDS[desk.running]} is running**: {count(ended, 'run')} done."
            words += " Cancel keeps the finished runs."
            st.progress(min(desk.task.progress, 1.0), words if warmup.is_ready() else _waiting())
        elif plan.error:
            text.notice("error", plan.error)
        else:
            takes = "Timing a few ants…" if warmup.is_ready() else _waiting()
            if plan.seconds is not None:
                takes = f"About {estimate.duration(plan.seconds)}."
            elif desk.probe and desk.probe.error:
                takes = f"There is no time estimate ({desk.probe.error})."
            st.html(f'<div class="tune-plan">{escape(plan.size)} <b>{escape(takes)}</b></div>')
        if desk.task and desk.task.error:
            text.notice(
                "error", f"The study failed ({desk.task.error}). Its finished runs are kept."
            )


def _waiting() -> str:
    return "Loading the solver." if warmup.is_cached() else warmup.NOTICE
