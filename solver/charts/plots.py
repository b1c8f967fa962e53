"""Offers the public charts as Plotly figures, for notebooks and scripts."""

import plotly.graph_objects as go

from solver.charts.colony.convergence import convergence_spec
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.colony.run_curves import ChartedRun
from solver.charts.gantt.gantt_layout import Colour, Rows
from solver.charts.gantt.plan_chart import plan_height, plan_spec
from solver.charts.gantt.schedule_chart import gantt_spec
from solver.charts.style import Spec
from solver.model.schedule import Schedule
from solver.model.snapshot import History, Snapshot


def plot_gantt(schedule: Schedule) -> go.Figure:
    """Draw a Gantt chart in working time, with each job's setup, due date and tardiness in its row.

    Args:
        schedule: The schedule to draw, such as a result's `schedule` or what `evaluate` returns.

    Example:
        >>> from solver import Instance, evaluate
        >>> figure = plot_gantt(evaluate(Instance([2, 3], [2, 4], names=["A", "B"]), ["B", "A"]))
        >>> figure.layout.yaxis.categoryarray
        ('B', 'A')
    """
    rows = len(schedule.slots)
    return _figure(gantt_spec(schedule), height=min(max(160 + 12 * rows, 350), 900))


def plot_plan(
    schedule: Schedule,
    *,
    baseline: Schedule | None = None,
    rows: Rows = "job",
    colour: Colour = "family",
) -> go.Figure:
    """Draw the planner's Gantt chart, with dates if the instance has a calendar.

    Args:
        schedule: The proposed schedule.
        baseline: The current schedule, to draw beside it.
        rows: What has a lane of its own: each "job", each "family", or the whole "machine".
        colour: What the colours show: "family" or "lateness". Without families it is lateness.

    Example:
        >>> from solver import Instance, evaluate
        >>> jobs = Instance([2, 3], [5, 3])
        >>> figure = plot_plan(evaluate(jobs, [1, 0]), baseline=evaluate(jobs), rows="machine")
        >>> figure.layout.yaxis.ticktext
        ('Now', 'Proposed')
    """
    spec = plan_spec(schedule, baseline=baseline, rows=rows, colour=colour)
    return _figure(spec, height=plan_height(schedule, baseline=baseline, rows=rows))


def plot_convergence(history: History, *, optimum: float | None = None) -> go.Figure:
    """Draw the best cost so far by iteration, with the range of the ants' and population's costs.

    Args:
        history: The `history` of a result or a snapshot.
        optimum: A known optimal cost, to draw as a line.
    """
    return _figure(convergence_spec(ChartedRun(history), optimum=optimum))


def plot_pheromone(snapshot: Snapshot, *, by_sequence: bool = True) -> go.Figure:
    """Draw the pheromone τ as a heatmap.

    With the jobs in the best sequence, a converged colony shows as a diagonal.

    Args:
        snapshot: The colony's state, from `Colony.snapshot`.
        by_sequence: List the jobs in the best sequence, and not as the instance lists them.
    """
    return _figure(pheromone_spec(snapshot, by_sequence))


def _figure(spec: Spec, **layout: int) -> go.Figure:
    return go.Figure(spec).update_layout(template="plotly_white", **layout)
