"""Step 4 shows the moves of the local search, one at a time."""

from itertools import pairwise

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_charts import chart, gantt
from pages.views.learn.lesson_controls import ant_input, clamped, controls, stepper
from pages.views.learn.lesson_html import introduce, say, sequence_html, table
from solver.charts.lesson.lanes import Lane, lanes_spec
from solver.lessons.move_names import Move, name_move
from solver.lessons.recording import Recording
from solver.model.display.number_text import count, show
from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search import trace

KEEP_FORMULA = r"\text{keep it if } \Delta\text{cost} < 0, \\ \text{or if } \Delta\text{cost} = 0"
KEEP_FORMULA += r"\text{ and } \Delta\text{setup} < 0"
SOURCES = {False: "The ant's sequence", True: "Your sequence"}


def draw(state: LearnState, run: Recording) -> None:
    """Draw step 4: one move of the local search, on the ant's sequence or the student's."""
    sequences = run.traces[clamped(state, "ant", len(run.traces)) - 1].orders
    if state.improve_mine:
        sequences = trace.improve(run.data, evaluate(run.instance, state.order).order)
    elif not run.params.local_search:
        sequences = trace.improve(run.data, sequences[0])
    schedules = [evaluate(run.instance, sequence) for sequence in sequences]
    moves = [name_move(before, after) for before, after in pairwise(sequences)]
    done = clamped(state, "move", len(moves))

    def start_from(mine: bool) -> None:
        state.improve_mine = mine
        state.move = 0

    with controls():
        ant_input(state, run)
        stepper(state, "move", 0, len(moves), "move")
        source = Binding("learn-source", state.improve_mine, start_from)
        stored_widgets.segments("Start from", SOURCES, source, required=True)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        say(_describe_progress(run, schedules, moves, done), "result")
        marked = moves[done - 1].jobs if done else ()
        shown = schedules[max(done - 1, 0) : done + 1]
        titles = ("Before", "After") if done else ("Start",)
        lanes = [Lane(title, one.slots, marked) for title, one in zip(titles, shown, strict=True)]
        spec = lanes_spec(lanes, max(one.finish for one in schedules), run.instance.unit)
        chart("move", spec, sequences[0], "The sequence before and after the move")
        gantt(shown[-1], "Gantt chart after the move")
    with right:
        introduce(
            "Local search makes small changes to a finished sequence: it **swaps** two jobs, or "
            "**moves** a job or a block of jobs. It keeps a change that lowers the cost, or that "
            "saves setup time at the same cost, and stops when it finds no such change."
        )
        st.latex(rf"\begin{{gathered}} {KEEP_FORMULA} \end{{gathered}}")
        rows = [
            [at or "start", sequence_html(run.instance, one.order), show(one.cost)]
            for at, one in enumerate(schedules[: done + 1])
        ]
        table(("Move", "Sequence", "Cost"), rows, {done: "marked"}, "words")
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
            words += f"The cost falls from {show(before.cost)} to <b>{show(now.cost)}</b>."
        else:
            saved = f"{show(before.setup_time)} to {show(now.setup_time)}"
            words += f"The cost stays {show(now.cost)}, and the setup time falls from {saved}."
    else:
        words = f"The sequence costs <b>{show(now.cost)}</b> at first."
    if done < len(moves):
        return words if done else f"{words} Local search will make {count(len(moves), 'move')}."
    if now.cost <= run.optimum.cost:
        return f"{words} No move helps now, and this is the optimum."
    return (
        f"{words} None of the moves that it tries helps now, yet the optimum is "
        f"{show(run.optimum.cost)}: this is a <b>local optimum</b>."
    )


def _describe_move(instance: Instance, move: Move) -> str:
    """Return HTML that describes a move, such as "swap A and C" or "move B behind D"."""
    moved, other = (sequence_html(instance, jobs) for jobs in (move.moved, move.other))
    if move.kind == "swap":
        return f"swap {moved} and {other}"
    return f"move {moved} {'behind' if move.kind == 'later' else 'ahead of'} {other}"
