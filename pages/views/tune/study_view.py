"""Shows what the latest study of the chosen kind has found."""

from functools import partial
from html import escape

import streamlit as st

from pages.components import user_text
from pages.shell import navigation
from pages.state.tune import form_to_study, study_tasks
from pages.state.tune.tune_state import ShownResults
from pages.state.workspace import Workspace
from pages.views.tune import study_details
from solver.experiments.analysis.study_results import StudyResults
from solver.experiments.studies import configurations
from solver.experiments.studies.study import COMPARE, GRID
from solver.model.display.number_text import count

SHOWN_VERDICTS = 3
DESCRIPTIONS = {
    "compare": "Every setting runs on the same instances and seeds, with the same budget. You get "
    "their convergence, their final gaps to a reference cost, their time to a target, and a "
    "paired test that says whether they really differ.",
    "grid": "Every combination of the values runs on the same instances and seeds. You get a curve "
    "or a heatmap. The best point is then compared with the starting settings on fresh seeds.",
    "search": "The optimiser Optuna proposes settings and learns from each result. You get its "
    "history, the parameters that matter, and a test of the winner on instances or seeds that the "
    "search never saw.",
}


def show(workspace: Workspace) -> None:
    """Draw the latest results of the chosen kind of study, or else say what that kind does."""
    state = workspace.tuning
    kind = state.form.kind
    shown = state.results.get(kind)
    live = state.busy and state.running == kind
    if shown is None or (live and shown.number != state.started):
        prompt = (
            "The first runs are under way." if live else "Press Start, or first change the study."
        )
        description = form_to_study.terms(workspace).reword(DESCRIPTIONS[kind])
        st.html(f'<div class="tune-empty"><b>{prompt}</b><br>{description}</div>')
        return
    results = shown.results
    with st.container(key="tune-results", gap="xsmall"):
        _verdict(workspace, shown, live)
        if kind != COMPARE:
            study_details.charts(shown, *(["grid"] if kind == GRID else ["history", "importance"]))
        elif results.summary:
            study_details.comparison(shown)
        if kind != COMPARE and results.summary:
            with st.expander("The winner against the starting settings, on fresh runs"):
                study_details.comparison(shown)
        if not live:
            study_details.expanders(shown)


def _verdict(workspace: Workspace, shown: ShownResults, live: bool) -> None:
    """Draw the box with the study's conclusion. `live` says that the study is still running."""
    results = shown.results
    if live:
        state = "So far"
    elif results.complete:
        state = "Finished"
    else:
        state = "Stopped early"
    ended = f"{state}, {count(results.ended, 'run')}."
    about = " ".join([ended, *results.about, results.reference, *results.notes])
    if shown.active not in (None, workspace.active.key):
        user_text.notice(
            "warning",
            "The instance has changed since this study. Press Start to study the current one.",
        )
    # The leader's own verdicts come first. Those of the other pairs are in an expander.
    leader_verdicts = min(max(len(results.summary) - 1, 1), SHOWN_VERDICTS)
    lines = "".join(
        f"<li>{escape(sentence)}</li>" for sentence in results.sentences()[:leader_verdicts]
    )
    with st.container(border=True, gap="xsmall"):
        st.html(
            f'<div class="tune-verdict"><b>{escape(results.headline)}</b>'
            f"<ul>{lines}</ul>"
            f'<div class="tune-small">{escape(about)}</div></div>'
        )
        _actions(workspace, results, live)
        if results.failures:
            user_text.notice("warning", results.failures)


def _actions(workspace: Workspace, results: StudyResults, live: bool) -> None:
    """Draw the buttons that take the winner to Solve and that download its settings."""
    with st.container(horizontal=True, gap="xsmall"):
        usable = study_tasks.winner_runs_on_solve(results)
        why_disabled = None
        if results.winner and not usable:
            why_disabled = "Solve runs only colonies, and this winner is a dispatch rule."
        label = f"Use the {'start' if results.keeps_start else 'winner'} on Solve"
        if st.button(label, help=why_disabled, disabled=live or not usable):
            study_tasks.use_winner(workspace, results)
            st.switch_page(navigation.script("solve"))
        settings = partial(configurations.render, results.winner) if results.winner else None
        study_details.download(
            results, "Settings file", "settings.json", None if live else settings
        )
