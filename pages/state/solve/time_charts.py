"""Builds Solve's two charts over time: the convergence chart and the diagnostics."""

import numpy as np

from pages.state.solve import run_names
from pages.state.solve.past_run import PastRun
from pages.state.workspace import Workspace
from solver.charts import steady_ranges
from solver.charts.colony.convergence import ATCS_NAME, convergence_spec
from solver.charts.colony.diagnostics_chart import RunDiagnostics, diagnostics_spec
from solver.charts.colony.run_curves import ChartedRun, TimeAxis
from solver.charts.style import Spec
from solver.model.display.terms import terms_of
from solver.model.instance import Floats
from solver.model.snapshot import NO_HISTORY
from solver.model.tours import is_tour
from solver.runtime.background_run import Change
from solver.runtime.run_log import NO_READINGS

X_AXES = {"iteration": "iterations", "ants": "ants", "seconds": "seconds"}
_TITLES = {"iteration": "Iteration", "ants": "Ants sent", "seconds": "Seconds of search"}
_LEAST_END = {"iteration": 10, "ants": 300, "seconds": 0.05}


class TimeCharts:
    """Builds the charts over time for a workspace's current run and its earlier ones.

    Once the latest run's cost is 0, the convergence chart shows setup times instead of costs.
    """

    def __init__(self, workspace: Workspace) -> None:
        run = workspace.run
        earlier = workspace.earlier
        current = workspace.current
        self._active = workspace.active
        self._axis = workspace.x_axis
        self._snapshot = workspace.snapshot
        self._under_way = bool(run and not run.stopped)
        self._runs = [*earlier, current] if current else list(earlier)
        self._names = run_names.names(self._runs) if earlier else [""]
        self._has_current_run = current is not None
        if current:
            changes = current.changes
            if self._under_way:  # Mark a change at once, before the next iteration takes it up.
                changes += (Change(current.iterations, workspace.params),)
            self._runs[-1] = current._replace(number=0, changes=changes)
        self._is_tour = is_tour(self._active.instance)
        self.shows_setup_times = (
            bool(self._runs) and self._runs[-1].has_only_setups_to_gain and not self._is_tour
        )

    def convergence(self, replayed: int | None) -> Spec:
        """Return the convergence chart. `replayed` is the iteration to mark during a replay."""
        setups = self.shows_setup_times
        atcs = self._active.atcs
        curves = [
            curve._replace(history=run.progress) if setups else curve
            for run, curve in zip(self._runs, self._curves(), strict=True)
            if run.has_only_setups_to_gain or not setups
        ]
        current_curve = curves.pop() if self._has_current_run else ChartedRun(NO_HISTORY)
        baseline = None
        if atcs and atcs.feasible and not (setups and atcs.cost):
            baseline = atcs.setup_time if setups else atcs.cost
        cost = terms_of(self._active.instance).cost.capitalize()
        return convergence_spec(
            current_curve,
            optimum=None if setups else self._active.optimum,
            atcs=baseline,
            ant_costs=() if setups else self._snapshot.ant_costs,
            earlier=curves,
            time=self._time_axis(current_curve),
            measure="Setup time, at cost 0" if setups else cost,
            atcs_name="Nearest neighbour" if self._is_tour else ATCS_NAME,
            replayed=replayed,
        )

    def diagnostics(self) -> Spec:
        """Return the chart of each run's branching factor, entropy and diversity."""
        curves = self._curves()
        readings = [run.readings for run in self._runs]
        if not self._has_current_run:
            curves.append(ChartedRun(NO_HISTORY))
            readings.append(NO_READINGS)
        runs = [
            RunDiagnostics(curve, read.iteration, (read.branching, read.entropy, read.diversity))
            for curve, read in zip(curves, readings, strict=True)
        ]
        return diagnostics_spec(runs, self._time_axis(curves[-1]))

    def _time_axis(self, current_curve: ChartedRun) -> TimeAxis:
        """Return the x axis.

        While a run is under way, the axis ends just beyond that run, because a long earlier run
        would squeeze it.
        """
        axis = self._axis
        end = None
        if self._under_way or not self._runs:
            reached = (
                current_curve.at(current_curve.history.iteration[-1])
                if len(current_curve.history)
                else 0
            )
            end = steady_ranges.round_up(max(reached, _LEAST_END[axis]))
        return TimeAxis(_TITLES[axis], end, whole=axis != "seconds")

    def _curves(self) -> list[ChartedRun]:
        return [self._curve(run, name) for run, name in zip(self._runs, self._names, strict=False)]

    def _curve(self, run: PastRun, name: str) -> ChartedRun:
        """Return a run's curve, placed on the chosen x axis and with its changes marked."""
        marks = run_names.change_marks(run.changes)
        curve = ChartedRun(run.history, name, run.number, marks, hidden=run.hidden)
        if self._axis == "iteration":
            return curve
        return curve._replace(place=lambda iterations: effort(run, self._axis, iterations))


def effort(run: PastRun, measure: str, iterations: Floats) -> Floats:
    """Return the "ants" or "seconds" that a run had spent by the end of each given iteration.

    Values between two of the run's readings are interpolated.
    """
    known_iterations = np.append(0, run.readings.iteration)
    spent = np.append(0, getattr(run.readings, measure))
    if run.iterations > known_iterations[-1]:
        total = run.seconds
        if measure == "ants":
            total = spent[-1] + (run.iterations - known_iterations[-1]) * run.changes[-1].params.K
        known_iterations = np.append(known_iterations, run.iterations)
        spent = np.append(spent, total)
    amounts: Floats = np.interp(iterations, known_iterations, spent).round(
        0 if measure == "ants" else 4
    )
    return amounts
