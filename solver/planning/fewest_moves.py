"""Takes back the moves of a search that gain little or nothing.

A search drifts among equally good sequences, but the floor wants only the moves that pay.
"""

from collections.abc import Collection, Iterator, Sequence
from operator import itemgetter

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.plans.plan import inserted
from solver.model.rules import forbidden_arcs
from solver.model.schedule import Schedule, evaluate, ranking_key
from solver.model.timing import DIGITS, float_times
from solver.planning.differences import longest_increasing
from solver.search.cpu_share import clock, holding_core

PASSES = 3
MOST_SECONDS = 1.0  # reached only with thousands of moves, when a few less would help nobody
SHARE_OF_SAVING = 0.9  # that a plan with few changes keeps
JOBS_PER_MOVE = 30  # one look at all moves serves for several, in a long plan
EVERY_POSITION = 60  # jobs, up to which each is tried everywhere


def with_fewest_moves(old: Schedule, new: Schedule, seconds: float = MOST_SECONDS) -> Schedule:
    """Return `new` with each moved job back in its old place, wherever that makes nothing worse.

    The rules, the cost, the setup time and the number of late jobs all count.
    """
    instance = new.instance
    sequence = new.order
    before = old.order
    unmoved = _unmoved(before, sequence)
    figures = _figures(instance, sequence)
    deadline = clock() + seconds
    for _ in range(PASSES):
        behind = None  # the last job of the old sequence that is in its place
        for job in before:
            if job not in unmoved and clock() < deadline:
                with holding_core():
                    trial = _put_after(sequence, job, behind)
                    if ((found := _figures(instance, trial)) <= figures * (1 + 1e-12)).all():
                        sequence = trial
                        figures = found
                        unmoved.add(job)
            behind = job if job in unmoved else behind
    return min(evaluate(instance, sequence), new, key=ranking_key)


def with_few_changes(
    old: Schedule, best: Schedule, unseen: Collection[int] = (), seconds: float = 5
) -> Schedule:
    """Return a schedule near `old` that keeps the rules as `best` does, and most of its saving.

    Jobs that are `unseen` by the floor may go anywhere. It makes the moves that pay most from the
    old sequence, and also takes back those that pay least from the best.
    """
    instance = best.instance
    seen = [job for job in old.order if job not in unseen]
    limit = _figures(instance, best.order)[:4]
    # A sequence that breaks rules may be cheap, and then gives no measure of the saving.
    is_fair = old.cost >= best.cost or ranking_key(old)[:3] <= ranking_key(best)[:3]
    limit[3] += (1 - SHARE_OF_SAVING) * (max(old.cost - best.cost, 0) if is_fair else best.cost)
    limit = limit * (1 + 1e-12) + 10.0**-DIGITS
    starts = [best.order]
    if ahead := _best_moves(instance, old.order, best.order, seen, limit, clock() + seconds / 2):
        starts.append(ahead)
    sequences = [_taken_back(instance, each, seen, limit, clock() + seconds / 4) for each in starts]
    found = (evaluate(instance, sequence) for sequence in sequences)
    return min(
        found, key=lambda schedule: (-len(_unmoved(seen, schedule.order)), ranking_key(schedule))
    )


def _best_moves(
    instance: Instance,
    sequence: list[int],
    best: list[int],
    seen: list[int],
    limit: Floats,
    deadline: float,
) -> list[int] | None:
    """Make the best move again and again, and return the first sequence that meets the limit.

    It returns None if no move helps. A job that has moved can move again for free.
    """

    def best_move(job: int) -> tuple[tuple[float, ...], list[int]]:
        with holding_core():
            trials = (sequence, *_moves(instance, sequence, job, best))
            return min(((_merit(instance, trial), trial) for trial in trials), key=itemgetter(0))

    while not np.less_equal(now := _merit(instance, sequence), limit).all():
        unmoved = _unmoved(seen, sequence)
        for jobs in (set(sequence) - unmoved, unmoved):
            free = (job for job in jobs.difference(instance.first) if clock() < deadline)
            gains = sorted((found, job) for job in free if (found := best_move(job)[0]) < now)
            if gains:
                break
        else:
            return None
        for _, job in gains[: 1 + len(sequence) // JOBS_PER_MOVE] if jobs is unmoved else gains:
            merit, sequence = best_move(job)
            if np.less_equal(merit, limit).all():
                break
    return sequence


def _moves(
    instance: Instance, sequence: list[int], job: int, best: list[int]
) -> Iterator[list[int]]:
    """Yield the sequence with the job at each position that is worth trying.

    In a long plan, those are only the positions beside the job's neighbours in `best`.
    """
    first = len(instance.first)
    at = best.index(job)
    positions: Collection[int] = range(first, len(sequence))
    if len(sequence) > EVERY_POSITION:
        others = [other for other in sequence if other != job]
        near = (other for other in best[max(at - 1, first) : at + 2] if other != job)
        positions = {at, *(others.index(other) + side for other in near for side in (0, 1))}
    return (inserted(sequence, job, position) for position in positions)


def _taken_back(
    instance: Instance, sequence: list[int], seen: list[int], limit: Floats, deadline: float
) -> list[int]:
    """Put moved jobs back in their old places, the cheapest first, while the limit is met."""

    def put_back(job: int, unmoved: set[int]) -> list[int]:
        before = reversed(seen[: seen.index(job)])
        frozen = instance.first[-1] if instance.first else None
        return _put_after(
            sequence, job, next((other for other in before if other in unmoved), frozen)
        )

    while clock() < deadline:
        unmoved = _unmoved(seen, sequence) - {*instance.first}
        with holding_core():
            moved = (job for job in seen if job not in unmoved and job not in instance.first)
            costs = sorted((_merit(instance, put_back(job, unmoved)), job) for job in moved)
            cheapest = [job for merit, job in costs if np.less_equal(merit, limit).all()]
            for job in cheapest[: 1 + len(sequence) // JOBS_PER_MOVE]:
                if np.less_equal(_merit(instance, trial := put_back(job, unmoved)), limit).all():
                    sequence = trial
                    unmoved.add(job)
        if not cheapest:
            break
    return sequence


def _unmoved(before: Sequence[int], sequence: Sequence[int]) -> set[int]:
    """Return a largest set of jobs that follow each other in both sequences alike."""
    was = {job: position for position, job in enumerate(before, 1)}
    in_order = longest_increasing([was[job] for job in sequence if job in was])
    return {before[position - 1] for position in in_order}


def _put_after(sequence: list[int], job: int, behind: int | None) -> list[int]:
    others = [other for other in sequence if other != job]
    return inserted(sequence, job, 0 if behind is None else others.index(behind) + 1)


def _merit(instance: Instance, sequence: list[int]) -> tuple[float, ...]:
    """Return how far each kind of rule is broken, and the cost."""
    return tuple(_figures(instance, sequence)[:4].round(DIGITS).tolist())


def _figures(instance: Instance, sequence: list[int]) -> Floats:
    """Return the figures of a schedule's `ranking_key` as floats, and then its late jobs."""
    jobs = np.array(sequence)
    times = float_times(instance, jobs)
    broken = np.zeros(3)
    if instance.precedences:
        before, after = np.argsort(jobs)[np.array(instance.precedences)].T
        broken[0] = np.count_nonzero(before > after)
    if (forbidden := forbidden_arcs(instance)) is not None:
        broken[1] = forbidden[np.append(-1, jobs[:-1]), jobs].sum()
    if instance.deadlines is not None:
        broken[2] = np.maximum(times.finish - instance.deadlines[jobs], 0).sum().round(DIGITS)
    return np.array(
        [*broken, times.cost.sum(), times.setup.sum(), np.count_nonzero(times.tardiness)]
    )
