"""Asks the student to predict which setting does better, and then runs the experiment."""

from html import escape
from statistics import median

import streamlit as st

from pages.components import live_refresh, stored_widgets, user_text
from pages.shell import browser_tab
from pages.state.learn.learn_state import Attempt, LearnState
from pages.views.learn.lesson_charts import chart
from pages.views.learn.lesson_controls import binding, waiting_text
from pages.views.learn.lesson_html import bold, say, table
from solver.charts.lesson.experiment_chart import trials_spec
from solver.lessons.lesson_experiments import (
    BASE,
    EXPERIMENTS,
    NO_DIFFERENCE,
    SEEDS,
    Experiment,
    Outcome,
)
from solver.model.display.number_text import format_number
from solver.search.params import SPECS

MUCH_LONGER = 3  # The step points out a setting that takes this many times as long as another.


def draw(state: LearnState) -> None:
    """Draw the chosen experiment's question or, after a prediction, its results."""
    name = state.experiment
    experiment = EXPERIMENTS[name]
    attempt = state.attempt(name)
    titles = {key: one.title for key, one in EXPERIMENTS.items()}
    chosen = binding(state, "experiment")
    stored_widgets.switcher("Experiment", titles, chosen)
    say(experiment.question, "head")
    if attempt is None:
        _ask_for_prediction(name, experiment)
    else:
        refresh = live_refresh.LiveRefresh(lambda: (attempt.task.busy,))
        refresh.show(lambda: _results(experiment, attempt), least_pause=0.5)
        st.button("Predict again, for other seeds", on_click=state.discard_attempt, args=(name,))
    optional = "Optional: check a claim of the paper"
    st.button(optional, on_click=setattr, args=(state, "step", "claim"), icon=":material/rule:")


def _ask_for_prediction(name: str, experiment: Experiment) -> None:
    """Draw a button for each possible prediction. Pressing one starts the experiment."""

    def predict(prediction: str) -> None:
        browser_tab.workspace().learning.predict(name, prediction)

    st.markdown("**Predict first:** which will reach the lowest cost? Your answer starts the runs.")
    with st.container(horizontal=True):
        for answer in (*experiment.settings, NO_DIFFERENCE):
            st.button(answer, on_click=predict, args=(answer,), type="primary")
    _explain_method(experiment)


def _explain_method(experiment: Experiment) -> None:
    """Explain how the experiment is run, and when a difference counts as clear."""
    varied = {name for changes in experiment.settings.values() for name in changes}
    fixed = [name for name in ("alpha", "beta", "rho", "q0", "m", "K", "O") if name not in varied]
    values = ", ".join(f"{SPECS[name].symbol} = {getattr(BASE, name):g}" for name in fixed)
    search = "" if "local_search" in varied else ", no local search"
    say(
        f"Each setting runs with the same {SEEDS} seeds, and each run gets {experiment.ants:,} "
        f"ants. The other parameters are those of the classroom preset: {values}, η by "
        f"{BASE.visibility.upper()}{search}. A difference counts as clear if chance alone would "
        "give so large a one less than one time in twenty (p &lt; 0.05, by Wilcoxon's signed-rank "
        "test). The result holds only for this instance and this number of ants.",
        "aside",
    )


def _results(experiment: Experiment, attempt: Attempt) -> None:
    """Draw the experiment's progress or conclusion, with its curves and costs so far."""
    task = attempt.task
    busy = task.busy
    outcome = task.result
    if busy:
        done = round(task.progress * SEEDS)
        st.progress(task.progress, waiting_text(f"The runs are done for {done} of {SEEDS} seeds."))
    elif task.error or outcome is None:
        user_text.notice("error", f"The solver failed ({task.error}). Predict again to retry.")
    else:
        right = attempt.prediction == (outcome.winner or NO_DIFFERENCE)
        agreement = "the runs agree" if right else "the runs do not bear that out"
        feedback = f"You predicted “{attempt.prediction}”, and {agreement}."
        say(f"<b>{outcome.conclusion}</b> {feedback}", "result")
    if outcome is None:
        return
    left, side = st.columns([3, 2], gap="medium")
    with left:
        spec = trials_spec(*outcome.curves(experiment.ants))
        chart("trials", spec, experiment.title, "Best cost by ants sent")
    with side:
        _cost_table(outcome, attempt.first_seed)
        if not busy:
            _evidence(outcome)
            _explain_method(experiment)


def _cost_table(outcome: Outcome, first_seed: int) -> None:
    """Draw each setting's cost for each seed, with the lowest of each seed in bold."""
    columns = [outcome.costs(setting) for setting in outcome.runs]
    rows = [
        [
            seed,
            *(
                bold(format_number(cost)) if cost == min(costs) else format_number(cost)
                for cost in costs
            ),
        ]
        for seed, costs in enumerate(zip(*columns, strict=True), first_seed)
    ]
    rows.append(["Median", *(format_number(median(costs)) for costs in columns)])
    rows.append(
        ["Seconds per run", *(f"{outcome.seconds(setting):.2g}" for setting in outcome.runs)]
    )
    table(("Seed", *outcome.runs), rows, {len(rows) - 2: "marked", len(rows) - 1: "faint"})


def _evidence(outcome: Outcome) -> None:
    """State the results of the paired tests, and any large difference in running time."""
    sentences = [escape(verdict.words) for verdict in outcome.verdicts]
    quickest, *_, slowest = sorted(outcome.runs, key=outcome.seconds)
    if (ratio := outcome.seconds(slowest) / (outcome.seconds(quickest) or 1e-9)) >= MUCH_LONGER:
        sentences.append(
            f"For as many ants, {slowest} took {ratio:.0f} times as long as {quickest}."
        )
    say("<br>".join(sentences))
