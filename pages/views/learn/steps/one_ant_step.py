"""Works out how one ant chooses its next job."""

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import HIGHEST, LearnState
from pages.views.learn.lesson_charts import chart, pheromone_graph
from pages.views.learn.lesson_controls import ant_input, binding, clamped, controls, stepper
from pages.views.learn.lesson_html import introduce, job_labels, say, table
from solver.charts.lesson.lanes import Lane, lanes_spec
from solver.charts.lesson.roulette_wheel import wheel_spec
from solver.lessons.recording import Recording
from solver.lessons.worked_choice import (
    WorkedChoice,
    atcs_scales,
    digits,
    from_log,
    input_names,
    visibility_notes,
    work_out,
)
from solver.model.display.html_table import Html
from solver.model.display.number_text import format_number
from solver.model.schedule import evaluate
from solver.model.tours import shown_names
from solver.search.params import SPECS, Params

CHOICE_RULE = (
    r"P_j = \frac{\tau_j^{\alpha} \, \eta_j^{\beta}}{\sum_h \tau_h^{\alpha} \, \eta_h^{\beta}}"
)
PENCIL_HELP = "This hides the working and the ant's choice until you press Check my answer."
ETA = {"edd": r"\frac{1}{d_j}", "setup": r"\frac{1}{s_j + p_j}"}


def draw(state: LearnState, run: Recording) -> None:
    """Draw the working of one recorded choice, which can be tried with another α or β."""
    ant = run.traces[clamped(state, "ant", len(run.traces)) - 1]
    choices = len(ant.situations)
    built = ant.orders[0]
    situation = ant.situations[clamped(state, "choice", choices) - 1]
    with controls():
        ant_input(state, run)
        stepper(state, "choice", 1, choices, "choice")
        params = run.params.replace(
            alpha=_trial_slider(state, "alpha"), beta=_trial_slider(state, "beta")
        )
        if params != run.params:
            st.button(
                "Undo α and β", on_click=state.use_params, args=(state.params,), type="tertiary"
            )
        stored_widgets.toggle("Pencil first", binding(state, "pencil"), PENCIL_HELP)
    worked = work_out(run.data, situation, params)
    placed = len(situation.placed)
    labels = job_labels(run.instance)
    job = run.terms.job
    candidates = [one.job for one in worked.candidates]
    taken = candidates.index(worked.job)
    this_choice = (run.params, state.seed, state.worked_on, state.ant, state.choice, params)
    hidden = state.pencil and state.checked != this_choice and len(worked.candidates) > 1
    # With another α or β, the pictures show the job that the ant would take.
    sequence = list(dict.fromkeys((*built[:placed], worked.job, *built)))

    left, right = st.columns([2, 1], gap="medium")
    with left:
        where = f"after {labels[built[placed - 1]]}" if placed else "from the start"
        words = f"<b>Choice {state.choice} of {choices}</b>, {where}. "
        if hidden:
            say(words + _question(worked, params, job), "result")
            _working_table(run, worked, None)
            st.button("Check my answer", on_click=setattr, args=(state, "checked", this_choice))
        else:
            words += _describe_choice(worked, params, labels[worked.job], params == run.params)
            if params != run.params:
                words += f" In the run, it took {labels[built[placed]]}."
            say(words, "result")
            _working_table(run, worked, taken)
            waiting = [shown_names(run.instance)[one] for one in candidates]
            shares = [one.probability for one in worked.candidates]
            wheel = wheel_spec(waiting, shares, taken, worked.drawn)
            chart("wheel", wheel, situation.waiting, f"Each waiting {job}'s probability")
        schedule = evaluate(run.instance, sequence)
        slots = schedule.slots[: placed if hidden else placed + 1]
        lane = Lane(f"Cost {format_number(sum(slot.cost for slot in slots))}", slots)
        growing = lanes_spec([lane], schedule.finish, run.instance.unit)
        if slots and not run.is_tour:
            chart("growing", growing, built, "Gantt chart of the ant's sequence so far")
    with right:
        with introduce(
            f"As in Ant System, an ant scores each waiting {job} by the **pheromone τ** on the arc "
            "to it and by its **visibility η**, a rule of thumb. What is new is that with "
            "probability q0 it takes the top score. Otherwise it draws, with these probabilities:"
        ):
            _formula(run, worked)
        choices_shown = state.choice - 1 if hidden else state.choice
        pheromone_graph(run, ant.tau_before, run.arcs(tuple(sequence))[:choices_shown])
        caption = "Thicker arcs have more τ, and the dotted path is this ant's."
        if ant.iteration < 2:
            caption = (
                "Every τ is still 1, as nothing is deposited yet. The dotted path is the ant's."
            )
        say(caption, "aside")


def _trial_slider(state: LearnState, name: str) -> float:
    """Draw a slider that tries another α or β on this choice alone, and return its value."""
    default = getattr(state.params, name)
    tried = getattr(state, f"try_{name}")

    def store(value: float) -> None:
        setattr(state, f"try_{name}", None if value == default else value)

    value: float = default if tried is None else tried
    label = f"Try another **{SPECS[name].symbol}**"
    high = float(HIGHEST[name])
    options = stored_widgets.arguments(Binding(f"learn-try-{name}", value, store))
    st.slider(label, 0.0, high, step=0.1, format="%g", width=200, **options)
    return value


def _question(worked: WorkedChoice, params: Params, noun: str) -> str:
    """Return HTML that gives the ant's random numbers, and asks which job it takes."""
    drawn = "" if worked.drawn is None else f" and r = {worked.drawn:.4f}"
    return (
        f"With α = {params.alpha:g}, β = {params.beta:g} and q0 = {params.q0:g}, the ant gets "
        f"q = {worked.q:.4f}{drawn}. Fill in the table: <b>which {noun} does it take?</b>"
    )


def _describe_choice(worked: WorkedChoice, params: Params, name: str, as_recorded: bool) -> str:
    """Return HTML that says why the ant takes the job `name`.

    `as_recorded` is False when another α or β is being tried, and the sentence then says "would".
    """
    first = f"The ant's random number q = {worked.q:.4f}"
    if len(worked.candidates) == 1:
        return f"The only choice that is left is <b>{name}</b>."
    if worked.drawn is None:
        verb = "<b>exploits</b>" if as_recorded else "would <b>exploit</b>"
        return (
            f"{first} is below q0 = {params.q0:g}, so it {verb}: <b>{name}</b> has the top score."
        )
    verb = "<b>draws</b>" if as_recorded else "would <b>draw</b>"
    return (
        f"{first} is not below q0 = {params.q0:g}, so it {verb}: r = {worked.drawn:.4f} falls in "
        f"the range of <b>{name}</b>."
    )


def _working_table(run: Recording, worked: WorkedChoice, taken: int | None) -> None:
    """Draw the working for each waiting job, and mark the row `taken`.

    If `taken` is None, the computed cells show "?" for the student to fill in.
    """
    labels = job_labels(run.instance)
    inputs = input_names(run.data, run.params.visibility)
    powers = map(Html, ("τ<sup>α</sup>", "η<sup>β</sup>", "τ<sup>α</sup> η<sup>β</sup>"))
    rows = [
        [
            labels[one.job],
            *(f"{value:.8g}" for value in one.inputs),
            digits(one.tau),
            *map(from_log, (one.log_eta, one.log_tau_alpha, one.log_eta_beta, one.log_score)),
            f"{one.probability:.4f}",
            f"{one.low:.4f} – {one.high:.4f}",
        ]
        for one in worked.candidates
    ]
    total = ["Sum", *[""] * (len(inputs) + 4), from_log(worked.log_sum), "1.0000", ""]
    heads = (run.terms.job.capitalize(), *inputs, "τ", "η", *powers, "Probability", "Range of r")
    dense = len(rows) > 8 or len(inputs) > 2
    marks = {len(rows): "total"}
    given = len(inputs) + 2  # The job, the inputs and τ are always filled in.
    rows.append(total)
    if taken is None:
        rows = [row[:given] + ["?" if cell else "" for cell in row[given:]] for row in rows]
    else:
        marks[taken] = "marked"
    table(heads, rows, marks, "dense" if dense else "")


def _formula(run: Recording, worked: WorkedChoice) -> None:
    """Draw the formulas of the choice rule and of the run's visibility η."""
    visibility = run.params.visibility
    notes = visibility_notes(run.data, visibility)
    if run.is_tour:
        st.latex(rf"{CHOICE_RULE} \qquad \eta_j = \frac{{1}}{{d_j}}")
    elif visibility in ETA:
        st.latex(rf"{CHOICE_RULE} \qquad \eta_j = {ETA[visibility]}")
    else:
        slack, setup = map(digits, atcs_scales(run.data))
        st.latex(CHOICE_RULE)
        decay = rf"e^{{-\text{{slack}}_j / \text{{{slack}}} \,-\, s_j / \text{{{setup}}}}}"
        st.latex(rf"\eta_j = \frac{{w_j}}{{p_j}} \, {decay}")
        notes.insert(
            0, f"Slack is max(0, d − p − t), and the time t is now {format_number(worked.clock)}."
        )
    if notes:
        say(" ".join(notes), "aside")
