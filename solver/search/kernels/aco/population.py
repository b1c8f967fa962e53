"""The sequences that a colony keeps, and how a new sequence is admitted to them."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import Jobs, Record, copy, entry, inline, kernel, record
from solver.search.kernels.sequence import TimedSequence, is_better, new_merits

REFUSED = -1


class Population(NamedTuple):
    """A store of sequences, which are called its members."""

    jobs: Jobs
    """A row for each member, laid out like `TimedSequence.job`."""
    merit: Record
    """The merit of each member."""
    head: Record
    """A record whose `count` is the number of members. They fill the first rows."""


def new_population(capacity: int, n: int) -> Population:
    return Population(
        jobs=np.zeros((capacity, n + 2), np.uint32),
        merit=new_merits(capacity),
        head=record(count=np.int64),
    )


def resized(old: Population, capacity: int, keep_newest: bool) -> Population:
    """Return a copy of a population with another capacity.

    If not all members fit, keep the first ones, or with `keep_newest` the last ones.
    """
    new = new_population(capacity, old.jobs.shape[1] - 2)
    new.head.count = kept = min(old.head.count, capacity)
    rows = slice(old.head.count - kept, old.head.count) if keep_newest else slice(kept)
    new.jobs[:kept] = old.jobs[rows]
    new.merit[:kept] = old.merit[rows]
    return new


@inline
def beats(sequence: TimedSequence, population: Population, member: int) -> bool:
    """Return whether the sequence is strictly better than the member with this index."""
    return is_better(sequence.merit, population.merit[member])


@kernel
def distance(sequence: TimedSequence, jobs: Jobs) -> int:
    """Return how many of the arcs in `jobs` the sequence does not take."""
    different = 0
    for x in range(len(jobs) - 2):
        different += sequence.job[sequence.position_of[jobs[x]] + 1] != jobs[x + 1]
    sequence.meter.work += len(jobs) // 4
    return different


@kernel
def store_member(population: Population, member: int, sequence: TimedSequence) -> None:
    """Overwrite the member with this index by a copy of the sequence."""
    copy(sequence.job, population.jobs[member])
    population.merit[member] = sequence.merit


@kernel
def _copy_member(population: Population, source: int, target: int) -> None:
    """Overwrite the member at the index `target` by the one at `source`."""
    copy(population.jobs[source], population.jobs[target])
    population.merit[target] = population.merit[source]


@kernel
def admit(population: Population, sequence: TimedSequence, spacing: int) -> int:
    """Offer a sequence to a population that keeps the best distinct sequences, as in the paper.

    Return the rank that the sequence gets, where 0 is the best, or REFUSED. It takes a free place,
    or replaces the worst member if it is better.

    If some members differ from it by at most `spacing` arcs, it must beat them all, and replaces
    the worst of those. So a duplicate never gets in, unless `spacing` is negative.
    """
    count = population.head.count
    is_full = count == len(population.merit)
    if is_full and not beats(sequence, population, count - 1):
        return REFUSED
    replaced = count - 1 if is_full else count
    for member in range(count if spacing >= 0 else 0):
        if distance(sequence, population.jobs[member]) <= spacing:
            if not beats(sequence, population, member):
                return REFUSED
            replaced = member
    population.head.count = max(count, replaced + 1)
    rank = replaced
    while rank > 0 and beats(sequence, population, rank - 1):
        _copy_member(population, rank - 1, rank)
        rank -= 1
    store_member(population, rank, sequence)
    return int(rank)


@entry
def admit_from_python(population: Population, sequence: TimedSequence, spacing: int) -> None:
    """Call `admit`, which Python cannot call directly, for a sequence from outside the colony."""
    admit(population, sequence, spacing)


@entry
def keep_if_better(holder: Population, sequence: TimedSequence) -> None:
    """Store the sequence in a population of one, if that is empty or holds a worse sequence."""
    if holder.head.count == 0 or beats(sequence, holder, 0):
        holder.head.count = 1
        store_member(holder, 0, sequence)


@kernel
def enqueue(population: Population, holder: Population) -> None:
    """Append the one member of `holder` to a population that is a queue, as in P-ACO.

    It joins even if it is a duplicate. If the queue is full, the oldest member leaves.
    """
    if population.head.count == len(population.merit):
        population.head.count -= 1
        for member in range(population.head.count):
            _copy_member(population, member + 1, member)
    newest = population.head.count
    copy(holder.jobs[0], population.jobs[newest])
    population.merit[newest] = holder.merit[0]
    population.head.count += 1
