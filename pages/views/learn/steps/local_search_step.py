"""Shows the moves of the local search, one at a time."""

from itertools import pairwise

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_charts import chart, schedule_chart
from pages.views.learn.lesson_controls import ant_input, clamped, controls, stepper
from pages.views.learn.lesson_html import introduce, say, sequence_html, table
from solver.charts.lesson.lanes import Lane, lanes_spec
from solver.lessons.move_names import Move, name_move
from solver.lessons.recording import Recording
from solver.model.display.number_text import count, format_number
from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search import trace

KEEP_FORMULA = r"\text{keep it if } \Delta\text{cost} < 0, \\ \text{or if } \Delta\text{cost} = 0"
KEEP_FORMULA += r"\text{ and } \Delta\text{setup} < 0"
KEEP_TOUR_FORMULA = r"\text{keep it if } \Delta\text{length} < 0"


def draw(state: LearnState, run: Recording) -> None:
    """Draw one move of the local search, on the ant's sequence or the student's."""
    sequences = run.traces[clamped(state, "ant", len(run.traces)) - 1].orders
    if state.improve_mine:
        sequences = trace.improve(run.data, evaluate(run.instance, state.order).order)
    elif not run.params.local_search:
        sequences = trace.improve(run.data, sequences[0])
    schedules = [evaluate(run.instance, sequence) for sequence in sequences]
    moves = [name_move(before, after) for before, after in pairwise(sequences)]
    terms = run.terms
    done = clamped(state, "move", len(moves))

    def start_from(mine: bool) -> None:
        state.improve_mine = mine
        state.move = 0

    with controls():
        ant_input(state, run)
        stepper(state, "move", 0, len(moves), "move")
        source = Binding("learn-source", state.improve_mine, start_from)
        sources = {False: f"The ant's {terms.sequence}", True: f"Your {terms.sequence}"}
        stored_widgets.segments("Start from", sources, source, required=True)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        say(_describe_progress(run, schedules, moves, done), "result")
        marked = moves[done - 1].jobs if done else ()
        shown = schedules[max(done - 1, 0) : done + 1]
        titles = ("Before", "After") if done else ("Start",)
        lanes = [Lane(title, one.slots, marked) for title, one in zip(titles, shown, strict=True)]
        spec = lanes_spec(lanes, max(one.finish for one in schedules), run.instance.unit)
        if not run.is_tour:
            chart("move", spec, sequences[0], "The sequence before and after the move")
        schedule_chart(shown[-1], f"the {terms.sequence} after the move")
    with right:
        ties = "" if run.is_tour else " or that saves setup time at the same cost,"
        introduce(
            f"Local search makes small changes to a finished {terms.sequence}: it **swaps** two "
            f"{terms.jobs}, or **moves** a {terms.job} or a block of {terms.jobs}. It keeps a "
            f"change that lowers the {terms.cost},{ties} and stops when it finds no such change."
        )
        formula = KEEP_TOUR_FORMULA if run.is_tour else KEEP_FORMULA
        st.latex(rf"\begin{{gathered}} {formula} \end{{gathered}}")
        rows = [
            [at or "start", sequence_html(run.instance, one.order), format_number(one.cost)]
            for at, one in enumerate(schedules[: done + 1])
        ]
        heads = ("Move", terms.sequence.capitalize(), terms.cost.capitalize())
        table(heads, rows, {done: "marked"}, "words")
        if not run.params.local_search:
            say(
                "The lesson's colony runs without local search, so that you can see what the "
                "pheromone does. The paper applies it to every ant, and you can switch that on "
                "under Settings.",
                "aside",
            )


def _describe_progress(
    run: Recording, schedules: list[Schedule], moves: list[Move], done: int
) -> str:
    """Return HTML that describes the latest of the `done` moves, and whether more follow."""
    now = schedules[done]
    if done:
        before = schedules[done - 1]
        words = (
            f"<b>Move {done} of {len(moves)}</b>: {_describe_move(run.instance, moves[done - 1])}. "
        )
        if now.cost < before.cost:
            old, new = format_number(before.cost), format_number(now.cost)
            words += f"The {run.terms.cost} falls from {old} to <b>{new}</b>."
        else:
            saved = f"{format_number(before.setup_time)} to {format_number(now.setup_time)}"
            words += (
                f"The cost stays {format_number(now.cost)}, and the setup time falls from {saved}."
            )
    else:
        words = f"The {run.terms.cost} is <b>{format_number(now.cost)}</b> at first."
    if done < len(moves):
        return words if done else f"{words} Local search will make {count(len(moves), 'move')}."
    if now.cost <= run.optimum.cost:
        return f"{words} No move helps now, and this is the optimum."
    return (
        f"{words} None of the moves that it tries helps now, yet the optimum is "
        f"{format_number(run.optimum.cost)}: this is a <b>local optimum</b>."
    )


def _describe_move(instance: Instance, move: Move) -> str:
    """Return HTML that describes a move, such as "swap A and C" or "move B behind D"."""
    moved, other = (sequence_html(instance, jobs) for jobs in (move.moved, move.other))
    if move.kind == "swap":
        return f"swap {moved} and {other}"
    return f"move {moved} {'behind' if move.kind == 'later' else 'ahead of'} {other}"
