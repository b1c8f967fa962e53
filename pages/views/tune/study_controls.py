"""The top of the Tune page: the kind of study, Start and Cancel, and the study's progress."""

from html import escape

import streamlit as st

from pages.components import stored_widgets, user_text
from pages.shell import browser_tab
from pages.state.tune import study_tasks
from pages.state.tune.tune_state import StudyPreview
from pages.state.workspace import Workspace
from pages.views.tune.study_inputs import bind
from solver.experiments.studies import time_estimate
from solver.model.display.number_text import count
from solver.runtime.warm_up import reason_to_wait
from solver.search import compiling

KINDS = {"compare": "Compare", "grid": "Grid", "search": "Search"}
QUESTIONS = {
    "compare": "Which of these settings is best, and is the difference real?",
    "grid": "How does the result depend on one or two parameters?",
    "search": "Are there better settings, and do they hold on unseen runs?",
}


def show(workspace: Workspace, preview: StudyPreview) -> None:
    """Draw the choice of the kind of study, the question that it answers, and Start and Cancel."""
    state = workspace.tuning
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="tune-top"):
        kind = bind(state.form, "kind")
        stored_widgets.segments("Study", KINDS, kind, required=True, label_visibility="collapsed")
        st.markdown(QUESTIONS[state.form.kind], width="stretch")
        with st.container(horizontal=True, gap="xsmall", width="content"):
            st.button(
                "Start",
                on_click=lambda: study_tasks.start(browser_tab.workspace()),
                disabled=state.busy or bool(preview.error),
                type="primary",
            )
            st.button("Cancel", on_click=study_tasks.cancel, args=(state,), disabled=not state.busy)


def status(workspace: Workspace, preview: StudyPreview) -> None:
    """Draw the running study's progress, or else the next study's size and duration or error."""
    state = workspace.tuning
    compile_notice = (
        "" if compiling.is_ready(preview.compiled_for) else reason_to_wait(preview.compiled_for)
    )
    with st.container(key="tune-status"):
        if state.task and state.busy:
            shown = state.results.get(state.running)
            runs_done = shown.results.ended if shown and shown.number == state.started else 0
            progress_text = (
                f"**{KINDS[state.running]} is running**: {count(runs_done, 'run')} done."
            )
            progress_text += " Cancel keeps the finished runs."
            st.progress(min(state.task.progress, 1.0), compile_notice or progress_text)
        elif preview.error:
            user_text.notice("error", preview.error)
        else:
            duration = compile_notice or "Estimating the time…"
            if preview.seconds is not None:
                duration = f"About {time_estimate.duration(preview.seconds)}."
            elif state.estimate_task and state.estimate_task.error:
                duration = f"There is no time estimate ({state.estimate_task.error})."
            st.html(
                f'<div class="tune-plan">{escape(preview.size)} <b>{escape(duration)}</b></div>'
            )
        if state.task and state.task.error:
            user_text.notice(
                "error", f"The study failed ({state.task.error}). Its finished runs are kept."
            )
