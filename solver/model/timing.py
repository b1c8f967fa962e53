"""When each job starts and finishes. Outside the kernels, only this file works that out.

A job starts as soon as its setup and its release allow. The setup is done just before the start,
so any waiting comes first. `exact_times` is exact. The forms in floats below it are for choosing
among many orders, and are tested against it.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Floats
from solver.model.job_data import JobData
from solver.model.units import Exact, exact

DIGITS = 9  # beyond these, a difference between sums of floats is rounding


class ExactTimes(NamedTuple):
    idle: Exact
    setup: Exact
    start: Exact
    finish: Exact


def exact_times(instance: JobData, order: Iterable[int]) -> Iterator[ExactTimes]:
    """By position in the order, which may leave jobs out."""
    clock: Exact = 0
    row = instance.initial_setups
    for job in order:
        setup = exact(row[job])
        start = clock + setup
        if instance.release is not None and instance.release[job] > -math.inf:
            start = max(start, exact(instance.release[job]))
        finish = start + exact(instance.durations[job])
        yield ExactTimes(start - setup - clock, setup, start, finish)
        clock, row = finish, instance.setups[job]


class FloatTimes(NamedTuple):
    """By position in the order."""

    setup: Floats
    finish: Floats
    tardiness: Floats
    cost: Floats
    """That of the job's tardiness and of its setup."""


def float_times(instance: JobData, order: ArrayLike) -> FloatTimes:
    """With no checks. The order may leave jobs out."""
    jobs = np.array(order, dtype=np.intp)
    setup = np.append(instance.initial_setups[jobs[:1]], instance.setups[jobs[:-1], jobs[1:]])
    finish = np.cumsum(setup + instance.durations[jobs])
    if instance.release is not None:  # the waiting so far is the most that any job has needed
        needed = instance.release[jobs] + instance.durations[jobs] - finish
        finish += np.maximum.accumulate(np.maximum(needed, 0))
    tardiness = np.maximum(finish - instance.due[jobs], 0)
    cost = instance.weights[jobs] * tardiness + instance.setup_weight * setup
    return FloatTimes(setup, finish, tardiness, cost)


def finish_if_next(instance: JobData, last: int | None, time: float) -> Floats:
    """When each job would finish if it followed `last`, which ends at `time`. None is the start."""
    start = time + (instance.initial_setups if last is None else instance.setups[last])
    if instance.release is not None:
        start = np.maximum(start, instance.release)
    return start + instance.durations


class Insertions(NamedTuple):
    """By the position, from 0, at which a job is inserted."""

    finish: Floats
    """The job's own."""
    cost: Floats
    """That of the whole order. Infinity among the frozen jobs."""
    breach: Floats
    """A row for each position, like `rules.breach`. Of the precedences, only the job's count."""

    @property
    def best(self) -> int:
        """The position that breaks the rules least, and then costs least. The last of equals."""
        positions = np.flatnonzero(np.isfinite(self.cost))
        for key in (*self.breach.T, self.cost):
            positions = positions[key[positions] <= key[positions].min() * (1 + 1e-12)]
        return int(positions[-1])


def insertions(instance: JobData, order: Sequence[int], job: int) -> Insertions:
    """One job at every position, while the others keep their order."""
    others = [other for other in order if other != job]
    rows, rest = np.zeros((len(others) + 1, 5)), np.array(others, np.intp)
    for at, row in enumerate(rows):
        jobs = np.insert(rest, at, job)
        times = float_times(instance, jobs)
        row[:2] = times.finish[at], times.cost.sum()
        if instance._forbidden_arcs is not None:
            row[3] = instance._forbidden_arcs[np.append(-1, jobs[:-1]), jobs].sum()
        if instance.deadlines is not None:
            row[4] = np.maximum(times.finish - instance.deadlines[jobs], 0).sum().round(DIGITS)
    place = {other: at for at, other in enumerate(others)}
    for before, after in instance.precedences:
        if after == job and before in place:
            rows[: place[before] + 1, 2] += 1
        elif before == job and after in place:
            rows[place[after] + 1 :, 2] += 1
    rows[: len(instance.first), 1] = np.inf
    return Insertions(rows[:, 0], rows[:, 1], rows[:, 2:])
