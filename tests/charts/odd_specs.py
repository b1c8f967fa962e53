"""The specs of small instances that each lack something, or have something unusual."""

from datetime import date

import numpy as np

import solver
from solver.charts.colony.convergence import convergence_spec
from solver.charts.colony.diagnostics_chart import RunDiagnostics, diagnostics_spec
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.colony.run_curves import ChartedRun, SettingsChange, TimeAxis
from solver.charts.colony.trail_graph import WalkingAnt, trails_spec
from solver.charts.gantt.plan_chart import machines_spec, plan_spec
from solver.charts.gantt.schedule_chart import gantt_spec, live_gantt_spec, strip_spec
from solver.charts.instance.setup_heatmap import setups_spec
from solver.charts.instance.workload import load_spec
from solver.model.snapshot import NO_HISTORY, History, Snapshot
from tests.instances import instance_with_rules, random_instance
from tests.two_lines import LINE_1, LINES


def schedules():
    calendar = solver.Calendar("2027-03-15 06:00", "Mon-Fri 6-22")
    days = [date(2027, 3, 12), date(2027, 3, 16), date(2027, 9, 1)]
    instances = {
        "a far due date": solver.Instance([3, 4, 2], [6, 100, 5]),
        "overdue": solver.Instance([3, 4], [-50, 0]),
        "no due dates": solver.Instance([3, 4], setups=[[0, 1], [2, 0]]),
        "no late job": solver.Instance([3, 4], [7, 7], families=["x", "y"]),
        "one job": solver.Instance([3], [1]),
        "a job of no time": solver.Instance([0, 4], [0, 2]),
        "no time at all": solver.Instance([0, 0], [0, 5]),
        "dates": solver.Instance(
            [9, 9, 9], days, deadlines=[None, *days[1:]], unit="h", calendar=calendar
        ),
        "rules among many jobs": instance_with_rules(30, seed=1),
        "more jobs than cells": random_instance(101),
    }
    found = {name: solver.evaluate(instance) for name, instance in instances.items()}
    return found | {"broken rules": LINE_1}


def history(iterations, cost, population=True):
    costs = np.linspace(2 * cost, cost, iterations)
    members = costs if population else np.full(iterations, np.nan)
    return History(np.arange(1.0, iterations + 1), costs, costs, costs, 2 * costs, members, members)


def solve_specs():
    """Yield a name and a spec for each case of the charts on Solve."""
    for name, schedule in schedules().items():
        yield f"gantt, {name}", live_gantt_spec(schedule)
        yield f"strip, {name}", strip_spec(schedule)
        jobs = len(schedule.slots)
        for trails in (np.ones((jobs + 1, jobs)), np.eye(jobs)):
            snapshot = Snapshot("", 1, 1, 0, schedule, trails, [], [], [], NO_HISTORY)
            yield f"pheromone, {name}", pheromone_spec(snapshot, by_sequence=True)
    broken = schedules()["broken rules"]
    jobs = len(broken.slots)
    ant = WalkingAnt([0], {1: 1.0})
    yield "trails, an ant", trails_spec(broken.instance, np.eye(jobs) + 1, broken, ant=ant)
    marks = [SettingsChange(1, "α 1 → 2")]
    earlier = [
        ChartedRun(history(1, 5), "one iteration", 1),
        ChartedRun(history(30, 5), "changed and dashed", 7, marks),
        ChartedRun(history(30, 5), "hidden", 3, hidden=True),
    ]
    runs = {
        "no run": ChartedRun(NO_HISTORY),
        "one iteration at no cost": ChartedRun(history(1, 0)),
        "no population": ChartedRun(history(30, 4, population=False), marks=marks),
    }
    for name, run in runs.items():
        yield f"convergence, {name}", convergence_spec(run)
        more = {"optimum": 0, "atcs": 9, "ant_costs": [4, 6], "earlier": earlier, "replayed": 1}
        yield f"convergence with others, {name}", convergence_spec(run, **more)
        past = run.history
        measured = RunDiagnostics(run, past.iteration, (past.best, past.best, past.population_low))
        yield f"diagnostics, {name}", diagnostics_spec([measured], TimeAxis())


def other_specs():
    """Yield a name and a spec for each case of the other pages' charts of instances and plans."""
    for name, schedule in schedules().items():
        yield f"gantt, {name}", gantt_spec(schedule)
        yield f"setups, {name}", setups_spec(schedule.instance)
        yield f"load, {name}", load_spec(schedule.instance)
        for rows in ("job", "family", "machine"):
            yield f"plan by {rows}, {name}", plan_spec(schedule, baseline=schedule, rows=rows)
    yield "machines", machines_spec(LINES)
