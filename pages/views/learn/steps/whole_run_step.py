"""Lets the student drag through the whole recorded run, stage by stage."""

import math
from collections.abc import Sequence

import streamlit as st

from pages.components import stored_widgets
from pages.components.web import asset
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_charts import chart, pheromone_graph
from pages.views.learn.lesson_controls import binding, clamped, controls, stepper
from pages.views.learn.lesson_html import say, sequence_html
from pages.views.learn.steps import population_step
from solver.charts.lesson.run_chart import run_spec
from solver.lessons import stagnation
from solver.lessons.recording import Moment, Recording
from solver.model.display.number_text import count, format_number
from solver.search.diagnostics import LAMBDA

STAGES = ("start", "build", "improve", "admit", "rebuild", "end")


def draw(state: LearnState, run: Recording) -> None:
    """Draw one stage of the recorded run, in the run's curves and in a flow chart."""
    terms = run.terms
    moments = run.moments()
    now = moments[clamped(state, "moment", len(moments) - 1)]
    ant = run.traces[now.ant]
    finished = now.ant + 1 if now.stage in ("admit", "rebuild", "end") else now.ant

    def go_to_this_ant() -> None:
        state.step = "ant"
        state.go_to_ant(now.ant + 1)

    with controls():
        stepper(state, "moment", 0, len(moments) - 1, "stage")
        options = stored_widgets.arguments(binding(state, "moment"))
        label = f"Drag through the run: {len(run.traces)} ants, stage by stage"
        st.slider(label, 0, len(moments) - 1, **options)
        st.button("See this ant choose", on_click=go_to_this_ant)
    with st.container(horizontal=True, gap="medium", wrap=False, key="run"):
        with st.container():
            say(_describe_stage(run, now), "result")
            spec = run_spec(run.ant_costs, run.diversity, run.entropy, finished, terms.cost)
            chart("run", spec, id(run), f"The {terms.cost}, diversity and entropy by ant")
            say(_describe_stagnation(run))
            with st.expander("Three measures of how far the search has narrowed"):
                _explain_measures(run, finished)
        with st.container(width=290):
            marks = dict.fromkeys(STAGES, "") | {now.stage: "here"}
            if not run.params.local_search:
                marks["improve"] = "off"
            say("The paper's colony as a flow chart", "aside")
            st.html(asset("learn_flow.html", "learn").format(sequence=terms.sequence, **marks))
            if now.stage in ("rebuild", "end") and ant.tau_rebuilt is not None:
                pheromone_graph(run, ant.tau_rebuilt)
            else:
                path = () if now.stage == "start" else run.arcs(ant.orders[0])
                pheromone_graph(run, ant.tau_updated, path)


def _describe_stage(run: Recording, now: Moment) -> str:
    """Return HTML that says what happens at this stage of the run."""
    ant = run.traces[now.ant]
    costs = run.ant_costs
    built = ant.orders[0]
    improved = ant.orders[-1]
    when = f"<b>Iteration {ant.iteration}</b>" if ant.iteration else "<b>Initial population</b>"
    who = f"{when}, ant {now.ant + 1}"
    best = min(costs[: now.ant + 1])
    if now.stage == "start":
        return "<b>The start.</b> Every τ is 1. The first ants build the initial population."
    if now.stage == "build":
        jobs = sequence_html(run.instance, built)
        return f"{who} builds {jobs}, which {run.costs_text(run.costs[built])}."
    if now.stage == "improve":
        moves = count(len(ant.orders) - 1, "move")
        cost = format_number(run.costs[improved])
        return f"{who}: local search makes {moves}, and the {run.terms.cost} is {cost}."
    if now.stage == "admit":
        return f"{who}. {population_step.describe_admission(run, ant)}"
    if now.stage == "rebuild":
        return f"{when} ends, and τ is rebuilt. The best so far is {format_number(best)}."
    optimum = run.optimum.cost
    against = (
        "is the optimum" if best <= optimum else f"misses the optimum of {format_number(optimum)}"
    )
    return (
        f"<b>The end.</b> Ant {run.last_gain + 1} of {len(costs)} found the best {run.terms.cost}, "
        f"{format_number(best)}, which {against}."
    )


def _describe_stagnation(run: Recording) -> str:
    """Return HTML that defines stagnation, and says whether this run ends in it."""
    terms = run.terms
    meaning = f"A colony has <b>stagnated</b> when all its ants build the same {terms.sequence}. "
    if len(run.data.unfrozen.jobs) == 1:
        return f"{meaning}These jobs allow only one."
    if (since := stagnation.stagnated_since(run.built)) is not None:
        sequence = sequence_html(run.instance, run.built[-1])
        return f"{meaning}This one has: from ant {since + 1} on, all build {sequence}."
    ants, different, commonest = stagnation.variety(run.built)
    standing = "comes close" if 2 * commonest > ants else "has not"
    sequences = count(different, f"different {terms.sequence}")
    words = f"This one {standing}: its last {ants} ants build {sequences}"
    if 2 * commonest > ants:
        words += f", but {commonest} of those ants build the same one"
    return f"{meaning}{words}. A best {terms.cost} that stands still does not prove stagnation."


def _explain_measures(run: Recording, finished: int) -> None:
    """Explain diversity, entropy and branching, with their values after `finished` ants."""
    job = run.terms.job
    jobs = run.terms.jobs

    def value_now(values: Sequence[float], form: str) -> str:
        known = finished and not math.isnan(values[finished - 1])
        return f", now {form.format(values[finished - 1])}," if known else ""

    st.markdown(
        f"**Diversity**{value_now(run.diversity, '{:.0%}')} is the share of one member's arcs that "
        "another lacks, as a mean over all pairs. It describes the population, and not the ants."
    )
    st.markdown(
        f"**Entropy**{value_now(run.entropy, '{:.0%}')} says how evenly the last rebuild spread τ "
        f"over the *k* arcs from a {job} to the others, as a mean over the {jobs}. It is 100% if "
        "they are level. Textbooks often take the probabilities, with η, in place of τ."
    )
    st.latex(r"-\frac{\sum_j x_j \ln x_j}{\ln k}, \qquad x_j = \frac{\tau_j}{\sum_h \tau_h}")
    st.markdown(
        f"The **λ-branching factor**{value_now(run.branching, '{:.2f}')} counts a {job}'s arcs "
        f"whose τ lies at least λ = {LAMBDA:.0%} of the way from its weakest to its strongest, as "
        f"a mean over the {jobs} with a trail. At 1, the trails mark a single {run.terms.sequence}."
    )
    st.markdown(
        f"Here τ stays between 1 and 1 + O = {1 + run.params.O:g}, so an ant that draws can always "
        "leave the trails. To see a colony stagnate, set q0 to 1 and ρ to 0 under Settings."
    )
