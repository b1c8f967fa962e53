"""Runs `best`, PyJobShop and LKH, one after the other on one core, against published optima.

    pip install pyjobshop elkai
    python -m tests.load.peers tsplib/*.sop time-windows/*.txt tsplib/*.atsp
    python -m tests.load.peers --made-up

The second form times the way to a plan that keeps every rule, on instances made from such a plan.
"""

import argparse
import itertools
import time

import numpy as np

import solver
from solver.experiments.benchmark.cases import Case
from solver.search import compiling
from solver.search.limits import Limits
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.driver import Driver
from tests.instances import made_from_a_plan


def by_pyjobshop(instance, seconds):
    """Its schedule, or None. Tasks need a length, so time is stretched and each takes one tick."""
    import pyjobshop

    n, model = len(instance), pyjobshop.Model()
    machine, tick = model.add_machine(), n + 2
    tasks = []
    for job in range(n):
        window = {}
        if instance.release is not None and instance.release[job] > 0:
            window["earliest_start"] = int(instance.release[job]) * tick
        if instance.deadlines is not None and instance.deadlines[job] < np.inf:
            window["latest_end"] = int(instance.deadlines[job] + 1) * tick - 1
        tasks.append(model.add_task(**window))
    tasks.append(start_state := model.add_task(latest_start=0))
    for task in tasks:
        model.add_mode(task, machine, 1)
    for before, after in instance.precedences:
        model.add_end_before_start(tasks[before], tasks[after])
    for job in range(n):
        model.add_end_before_start(start_state, tasks[job])
    add_setups(model, machine, tasks, instance, tick)
    model.set_objective(weight_total_setup_time=1)
    return solved(model, instance, seconds)


def by_pyjobshop_with_due_dates(instance, seconds):
    import pyjobshop

    n, model = len(instance), pyjobshop.Model()
    machine, tasks = model.add_machine(), []
    for duration, due, weight in np.c_[instance.durations, instance.due, instance.weights]:
        tasks.append(model.add_task(model.add_job(weight=int(weight), due_date=int(due))))
        model.add_mode(tasks[-1], machine, int(duration))
    if instance.setups.any():
        tasks.append(model.add_task(latest_start=0))
        model.add_mode(tasks[n], machine, 0)
        add_setups(model, machine, tasks, instance)
    model.set_objective(weight_total_tardiness=1)
    return solved(model, instance, seconds)


def add_setups(model, machine, tasks, instance, tick=1):
    """The last task is the start state."""
    setups = np.vstack([instance.setups, instance.initial_setups]).astype(int) * tick
    for last, job in itertools.product(range(len(tasks)), range(len(instance))):
        if last != job:
            model.add_setup_time(machine, tasks[last], tasks[job], int(setups[last, job]))


def solved(model, instance, seconds):
    found = model.solve(time_limit=seconds, display=False, num_workers=1).best.tasks
    starts = [task.start for task in found[: len(instance)]]
    return solver.evaluate(instance, np.argsort(starts)) if found else None


def by_lkh(instance):
    """One run of LKH on a tour, whose way back to the start is a job that follows all others."""
    import elkai

    home, distances = instance.precedences[0][1], instance.setups.astype(int)
    distances[home] = instance.initial_setups
    tour = elkai.DistanceMatrix(distances.tolist()).solve_tsp(runs=1)[:-1]
    return solver.evaluate(instance, np.roll(tour, -1 - tour.index(home)))


def gap(schedule, optimum):
    if schedule is None or not schedule.feasible:
        return "none"
    return f"{100 * ((schedule.cost or schedule.setup_time) / optimum - 1):.2f} %"


def compare(paths, seconds, seeds):
    for path in paths:
        instance = solver.read(path)
        optimum = Case.of(instance).optimum
        ours = [solver.solve(instance, seed=seed, time_limit=seconds).schedule for seed in seeds]
        peer = by_pyjobshop_with_due_dates if ours[0].cost else by_pyjobshop
        cells = [gap(schedule, optimum) for schedule in ours]
        cells.append(f"PyJobShop {gap(peer(instance, seconds), optimum)}")
        if path.endswith(".atsp"):
            began, tour = time.perf_counter(), by_lkh(instance)
            cells.append(f"LKH {gap(tour, optimum)} in {time.perf_counter() - began:.2f} s")
        print(instance.title, optimum, *cells, sep=" | ", flush=True)


def seconds_to_a_plan(instance, limit):
    compiling.ensure_ready(instance)
    began = time.perf_counter()
    driver = Driver(ProblemData(instance), solver.Params.preset("best"), seed=1)
    while time.perf_counter() - began < limit:
        driver.advance(Limits())
        if driver.schedule().feasible:
            return f"{time.perf_counter() - began:.2f} s"
    return "none"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*")
    parser.add_argument("--made-up", action="store_true")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=1)
    asked = parser.parse_args()
    compare(asked.paths, asked.seconds, range(1, asked.seeds + 1))
    for families, slack in itertools.product((0, 12, 30), (1, 3, 10)) if asked.made_up else ():
        instances = (made_from_a_plan(300, seed, slack, families) for seed in range(11, 16))
        times = (seconds_to_a_plan(instance, asked.seconds) for instance in instances)
        print(f"{families} families, windows of {slack} jobs", *times, sep=" | ", flush=True)
