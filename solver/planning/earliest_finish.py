"""Works out how soon one job could be finished, if no other job mattered."""

from collections import defaultdict

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.rules import forbidden_arcs
from solver.model.timing import finish_if_next, float_times


def forerunners(instance: Instance, job: int) -> set[int]:
    """Return a job's predecessors, their predecessors, and so on."""
    before = defaultdict(list)
    for first, second in instance.precedences:
        before[second].append(first)
    predecessors: set[int] = set()
    waiting = [job]
    while waiting:
        new = set(before[waiting.pop()]) - predecessors
        predecessors |= new
        waiting += new
    return predecessors


def earliest_finish(instance: Instance, job: int) -> tuple[float, list[int]]:
    """Return a lower bound on an unfrozen job's finish, and the jobs that lead to that finish.

    Those jobs are the beginning of a sequence, and end with this job. They reach the bound unless
    the job has predecessors, and they may break other jobs' rules.
    """
    frozen = list(instance.first)
    time = float(float_times(instance, frozen).finish[-1]) if frozen else 0.0
    finish, path = _shortest_path(instance, job, time)
    if needed := sorted(forerunners(instance, job) - set(frozen)):
        finish = max(finish, _finish_after_predecessors(instance, needed, job, time))
    return finish, [*frozen, *path]


def _shortest_path(instance: Instance, job: int, time: float) -> tuple[float, list[int]]:
    """Return a job's earliest finish from `time` on, and the jobs that lead to that finish.

    Running the job next need not be quickest, since a short job in between can save a long setup.
    """
    forbidden = forbidden_arcs(instance)

    def following(last: int | None, time: float) -> Floats:
        finish = finish_if_next(instance, last, time)
        if forbidden is not None:
            finish[forbidden[-1 if last is None else last]] = np.inf
        return finish

    finish = following(instance.first[-1] if instance.first else None, time)
    before = np.full(len(instance), -1)
    is_open = np.ones(len(instance), bool)
    is_open[list(instance.first)] = False
    while True:  # Dijkstra's method, which holds as finishing later never helps
        open_finish = np.where(is_open, finish, np.inf)
        nearest = int(open_finish.argmin())
        if open_finish[nearest] + instance.durations[job] >= finish[job]:
            break  # no job that is left can lead to it sooner
        is_open[nearest] = False
        through = following(nearest, finish[nearest])
        sooner = is_open & (through < finish)
        finish[sooner] = through[sooner]
        before[sooner] = nearest
    path = [job]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return float(finish[job]), path[::-1]


def _finish_after_predecessors(
    instance: Instance, needed: list[int], job: int, time: float
) -> float:
    """Return a lower bound on a job's finish if all the `needed` jobs run before it.

    Each job gets its least setup. Running them by their releases then finishes them soonest.
    """
    release = np.full(len(instance), -np.inf) if instance.release is None else instance.release

    def least_setup(into: int) -> float:
        others = np.delete(instance.setups[:, into], into)
        return float(min(others.min(), np.inf if instance.first else instance.initial_setups[into]))

    setups = {each: least_setup(each) for each in (*needed, job)}
    for each in (*sorted(needed, key=lambda other: release[other] - setups[other]), job):
        time = max(time + setups[each], release[each]) + instance.durations[each]
    return float(time)
