"""Works out when each job starts and finishes. Outside the kernels, no other module does.

A job starts as soon as its setup and its release allow. The setup is done just before the start, so
any waiting comes first. `exact_times` has no rounding errors. The other functions use floats, in
order to compare many sequences quickly, and are tested against it.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Floats
from solver.model.job_data import JobData
from solver.model.units import Exact, exact

DIGITS = 9  # a difference between sums of floats beyond this many decimals is a rounding error


class ExactTimes(NamedTuple):
    """One job's times in a sequence. `idle` is the wait for its release, before the setup."""

    idle: Exact
    setup: Exact
    start: Exact
    finish: Exact


def exact_times(instance: JobData, sequence: Iterable[int]) -> Iterator[ExactTimes]:
    """Yield the exact times of each job in a sequence, which need not have all jobs."""
    clock: Exact = 0
    next_setups = instance.initial_setups
    for job in sequence:
        setup = exact(next_setups[job])
        start = clock + setup
        if instance.release is not None and instance.release[job] > -math.inf:
            start = max(start, exact(instance.release[job]))
        finish = start + exact(instance.durations[job])
        yield ExactTimes(start - setup - clock, setup, start, finish)
        clock = finish
        next_setups = instance.setups[job]


class FloatTimes(NamedTuple):
    """The times and costs of a sequence, as arrays with an entry for each position."""

    setup: Floats
    finish: Floats
    tardiness: Floats
    cost: Floats
    """The job's weighted tardiness plus the cost of its setup."""


def float_times(instance: JobData, sequence: ArrayLike) -> FloatTimes:
    """Return a sequence's times and costs in floats. It is not checked, and may leave jobs out."""
    jobs = np.array(sequence, dtype=np.intp)
    setup = np.append(instance.initial_setups[jobs[:1]], instance.setups[jobs[:-1], jobs[1:]])
    finish = np.cumsum(setup + instance.durations[jobs])
    if instance.release is not None:
        # The total wait up to a position is the longest delay that any release so far demands.
        delays = instance.release[jobs] + instance.durations[jobs] - finish
        finish += np.maximum.accumulate(np.maximum(delays, 0))
    tardiness = np.maximum(finish - instance.due[jobs], 0)
    cost = instance.weights[jobs] * tardiness + instance.setup_weight * setup
    return FloatTimes(setup, finish, tardiness, cost)


def finish_if_next(instance: JobData, last: int | None, time: float) -> Floats:
    """Return the time at which each job would finish if it ran next.

    `last` is the job that ends at `time`, or None if no job has run yet.
    """
    start = time + (instance.initial_setups if last is None else instance.setups[last])
    if instance.release is not None:
        start = np.maximum(start, instance.release)
    return start + instance.durations


class Insertions(NamedTuple):
    """The results of inserting one job into a sequence, with an entry for each position from 0."""

    finish: Floats
    """The finish time of the inserted job."""
    cost: Floats
    """The cost of the whole sequence, or infinity for a position among the frozen jobs."""
    breach: Floats
    """How far the rules are broken, with a row like `rules.breach` for each position.

    Only the precedences that involve the inserted job are counted.
    """

    @property
    def best(self) -> int:
        """The position that breaks the rules least and then costs least. A tie goes to the last."""
        positions = np.flatnonzero(np.isfinite(self.cost))
        for key in (*self.breach.T, self.cost):
            positions = positions[key[positions] <= key[positions].min() * (1 + 1e-12)]
        return int(positions[-1])


def insertions(instance: JobData, sequence: Sequence[int], job: int) -> Insertions:
    """Try one job at every position of a sequence, while the other jobs keep their succession."""
    others = [other for other in sequence if other != job]
    other_jobs = np.array(others, np.intp)
    finish, cost, broken_precedences, forbidden, overrun = np.zeros((5, len(others) + 1))
    for position in range(len(others) + 1):
        jobs = np.insert(other_jobs, position, job)
        times = float_times(instance, jobs)
        finish[position] = times.finish[position]
        cost[position] = times.cost.sum()
        if instance._forbidden_arcs is not None:
            forbidden[position] = instance._forbidden_arcs[np.append(-1, jobs[:-1]), jobs].sum()
        if instance.deadlines is not None:
            past_deadlines = np.maximum(times.finish - instance.deadlines[jobs], 0)
            overrun[position] = past_deadlines.sum().round(DIGITS)
    position_of = {other: position for position, other in enumerate(others)}
    for before, after in instance.precedences:
        if after == job and before in position_of:
            broken_precedences[: position_of[before] + 1] += 1
        elif before == job and after in position_of:
            broken_precedences[position_of[after] + 1 :] += 1
    cost[: len(instance.first)] = np.inf
    return Insertions(finish, cost, np.column_stack([broken_precedences, forbidden, overrun]))
