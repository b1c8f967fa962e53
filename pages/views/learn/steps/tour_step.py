"""Shows Ant System on a tour: how trails form, how they evaporate, and how MAX-MIN limits them."""

from html import escape

import streamlit as st

from pages.components import live_refresh, stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import MOST_EVAPORATION, SECONDS_AN_ITERATION, LearnState
from pages.views.learn.lesson_charts import trails_map
from pages.views.learn.lesson_controls import binding, controls
from pages.views.learn.lesson_html import introduce, job_labels, say, table
from solver.lessons import trail_limits
from solver.lessons.tour_run import ITERATIONS, NAMES, PARAMS, TourRun, is_two_way
from solver.model.display.number_text import format_number
from solver.model.schedule import evaluate

CHOICE_RULE = r"P_{ij} \propto \tau_{ij}^{\alpha} \, \eta_{ij}^{\beta} \qquad \eta_{ij} = 1/d_{ij}"
UPDATE = r"\tau_{ij} \leftarrow (1-\rho)\,\tau_{ij} + \textstyle\sum 1/C"
DEPOSITS = {
    "as": "Then all trails **evaporate**, and every ant adds 1/*C* to the arcs of its tour, whose "
    "length is *C*.",
    "mmas": "Then all trails **evaporate**, and only the ant with the shortest tour *C* adds 1/*C* "
    "to its arcs. Limits on τ keep every arc possible.",
}


def draw(state: LearnState, run: TourRun) -> None:
    """Draw the trails after one iteration on a map, with the working of one arc's update."""
    refresh = live_refresh.LiveRefresh(lambda: (state.keep_playing(),))
    is_playing = state.keep_playing()
    at = state.tour_iteration
    with controls():
        if is_playing:
            st.button("Pause", on_click=state.pause_tour, type="primary", width=80)
        else:
            st.button("Play", on_click=state.play_tour, type="primary", width=80)
        has_no_next = is_playing or at >= ITERATIONS
        st.button("Next iteration", on_click=state.pause_tour, args=(at + 1,), disabled=has_no_next)
        if is_playing:  # The controls are not redrawn meanwhile, so a slider would fall behind.
            st.caption("Pause to choose an iteration.", width=260)
        else:
            chosen = Binding("learn-tour-iteration", at, state.pause_tour)
            st.slider("Iteration", 0, ITERATIONS, width=260, **stored_widgets.arguments(chosen))
        rho = stored_widgets.arguments(binding(state, "tour_rho"))
        st.slider("Evaporation **ρ**", 0.0, MOST_EVAPORATION, step=0.05, width=200, **rho)
        stored_widgets.segments("Colony", NAMES, binding(state, "tour_colony"), required=True)
    refresh.show(lambda: _iteration(run, state.tour_iteration), SECONDS_AN_ITERATION)


def _iteration(run: TourRun, iteration: int) -> None:
    instance = run.data.instance
    left, right = st.columns([3, 2], gap="medium")
    with left:
        say(_describe_progress(run, iteration), "result")
        best = evaluate(instance, run.best(iteration).sequence) if iteration else None
        trails_map("tour", instance, run.taus[iteration], best)
    with right:
        with introduce(
            f"In each iteration, K = {PARAMS.K} ants visit every city once and return. An ant "
            "draws its next city by the **pheromone τ** on the arc and by the distance *d*. "
            + DEPOSITS[run.params.algorithm]
        ):
            st.latex(rf"\begin{{gathered}} {CHOICE_RULE} \\ {UPDATE} \end{{gathered}}")
        if iteration:
            _update(run, iteration)
        say(trail_limits.tau0_working(run.data, run.params), "aside" if iteration else "result")
        if iteration and run.params.algorithm == "mmas":
            best_length = run.best(iteration).divisor
            working = trail_limits.limits_working(len(instance), run.params.rho, best_length)
            say("<br>".join(map(escape, working)), "aside")
        st.markdown(
            "**Try it.** Play the run. Then set ρ to 0, so that poor early tours are never "
            "forgotten, and to 0.9, so that little but the last iteration counts."
        )


def _describe_progress(run: TourRun, iteration: int) -> str:
    """Return HTML that gives the shortest tour so far, beside the nearest-neighbour tour."""
    greedy = (
        f"Always going to the nearest city gives {format_number(run.nearest_neighbour_length)}."
    )
    if not iteration:
        return f"<b>The start.</b> Every arc has the same τ0, so no trail shows yet. {greedy}"
    return (
        f"<b>Iteration {iteration} of {ITERATIONS}.</b> The shortest tour so far has length "
        f"<b>{format_number(run.best(iteration).length)}</b>. {greedy}"
    )


def _update(run: TourRun, iteration: int) -> None:
    """Draw the iteration's ants, and work out the update of the strongest and a weakest arc."""
    labels = job_labels(run.data.instance)
    tau = run.taus[iteration]
    taken = {arc for ants in run.ants for ant in ants for arc in run.arcs(ant)}
    ranked = sorted(taken, key=lambda arc: (tau[arc], arc))
    weakest, strongest = ranked[0], ranked[-1]

    ants = run.ants[iteration]
    rows = [
        ["Tour length C", *(format_number(ant.length) for ant in ants)],
        ["Takes the strongest arc", *("yes" if strongest in run.arcs(a) else "no" for a in ants)],
    ]
    table(["Ant", *range(1, len(ants) + 1)], rows, kind="dense")
    arrow = "↔" if is_two_way(run.data.instance) else "→"

    def name(arc: tuple[int, int]) -> str:
        return f"{labels[arc[0]]}&nbsp;{arrow}&nbsp;{labels[arc[1]]}"

    say(
        f"The strongest arc, {name(strongest)}: {run.working(iteration, strongest)}<br>"
        f"A weak arc, {name(weakest)}: {run.working(iteration, weakest)}",
        "result",
    )
