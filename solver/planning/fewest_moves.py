"""A search drifts among equally good orders. The floor wants only the moves that pay."""

from collections.abc import Collection, Iterator, Sequence
from operator import itemgetter

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance
from solver.model.plans.plan import inserted
from solver.model.rules import forbidden_arcs
from solver.model.schedule import Schedule, evaluate, rank
from solver.model.timing import DIGITS, float_times
from solver.planning.differences import longest_increasing
from solver.search.cpu_share import clock, holding_core

PASSES = 3
MOST_SECONDS = 1.0  # reached only with thousands of moves, when a few less would help nobody
SHARE_OF_SAVING = 0.9  # that a plan with few changes keeps
JOBS_PER_MOVE = 30  # one look at all moves serves for several, in a long plan
EVERY_POSITION = 60  # jobs, up to which each is tried everywhere


def with_fewest_moves(old: Schedule, new: Schedule, seconds: float = MOST_SECONDS) -> Schedule:
    """`new`, with each job back in its old place if that makes nothing worse, nor another late."""
    instance, order, before = new.instance, new.order, old.order
    stay = _in_order(before, order)
    figures, deadline = _figures(instance, order), clock() + seconds
    for _ in range(PASSES):
        behind = None  # the last job of the old order that is in its place
        for job in before:
            if job not in stay and clock() < deadline:
                with holding_core():
                    trial = _put_after(order, job, behind)
                    if ((found := _figures(instance, trial)) <= figures * (1 + 1e-12)).all():
                        order, figures = trial, found
                        stay.add(job)
            behind = job if job in stay else behind
    return min(evaluate(instance, order), new, key=rank)


def with_few_changes(
    old: Schedule, best: Schedule, unseen: Collection[int] = (), seconds: float = 5
) -> Schedule:
    """As close to `old` as can be found, with the rules of `best` and most of its saving.

    Jobs that are `unseen` by the floor may go anywhere. It tries the moves that pay most from the
    old order, and also takes back those that pay least from the best.
    """
    instance, seen = best.instance, [job for job in old.order if job not in unseen]
    limit = _figures(instance, best.order)[:4]
    # An order that breaks rules may be cheap, and then gives no measure of the saving.
    is_fair = old.cost >= best.cost or rank(old)[:3] <= rank(best)[:3]
    limit[3] += (1 - SHARE_OF_SAVING) * (max(old.cost - best.cost, 0) if is_fair else best.cost)
    limit = limit * (1 + 1e-12) + 10.0**-DIGITS
    starts = [best.order]
    if ahead := _best_moves(instance, old.order, best.order, seen, limit, clock() + seconds / 2):
        starts.append(ahead)
    orders = [_taken_back(instance, each, seen, limit, clock() + seconds / 4) for each in starts]
    found = (evaluate(instance, order) for order in orders)
    return min(found, key=lambda schedule: (-len(_in_order(seen, schedule.order)), rank(schedule)))


def _best_moves(
    instance: Instance,
    order: list[int],
    best: list[int],
    seen: list[int],
    limit: Floats,
    deadline: float,
) -> list[int] | None:
    """One move at a time until the limit is met. A job that has moved can move again for free."""

    def best_move(job: int) -> tuple[tuple[float, ...], list[int]]:
        with holding_core():
            trials = (order, *_moves(instance, order, job, best))
            return min(((_merit(instance, trial), trial) for trial in trials), key=itemgetter(0))

    while not np.less_equal(now := _merit(instance, order), limit).all():
        stay = _in_order(seen, order)
        for jobs in (set(order) - stay, stay):
            free = (job for job in jobs.difference(instance.first) if clock() < deadline)
            gains = sorted((found, job) for job in free if (found := best_move(job)[0]) < now)
            if gains:
                break
        else:
            return None
        for _, job in gains[: 1 + len(order) // JOBS_PER_MOVE] if jobs is stay else gains:
            merit, order = best_move(job)
            if np.less_equal(merit, limit).all():
                break
    return order


def _moves(instance: Instance, order: list[int], job: int, best: list[int]) -> Iterator[list[int]]:
    """In a long plan, only beside the job's neighbours in the best order."""
    first, at = len(instance.first), best.index(job)
    positions: Collection[int] = range(first, len(order))
    if len(order) > EVERY_POSITION:
        others = [other for other in order if other != job]
        near = (other for other in best[max(at - 1, first) : at + 2] if other != job)
        positions = {at, *(others.index(other) + side for other in near for side in (0, 1))}
    return (inserted(order, job, position) for position in positions)


def _taken_back(
    instance: Instance, order: list[int], seen: list[int], limit: Floats, deadline: float
) -> list[int]:
    """With moved jobs back in their old places, the cheapest first, while the limit is met."""

    def put_back(job: int, stay: set[int]) -> list[int]:
        before = reversed(seen[: seen.index(job)])
        frozen = instance.first[-1] if instance.first else None
        return _put_after(order, job, next((other for other in before if other in stay), frozen))

    while clock() < deadline:
        stay = _in_order(seen, order) - {*instance.first}
        with holding_core():
            moved = (job for job in seen if job not in stay and job not in instance.first)
            costs = sorted((_merit(instance, put_back(job, stay)), job) for job in moved)
            cheapest = [job for merit, job in costs if np.less_equal(merit, limit).all()]
            for job in cheapest[: 1 + len(order) // JOBS_PER_MOVE]:
                if np.less_equal(_merit(instance, trial := put_back(job, stay)), limit).all():
                    order = trial
                    stay.add(job)
        if not cheapest:
            break
    return order


def _in_order(before: Sequence[int], order: Sequence[int]) -> set[int]:
    """As many of the jobs of `before` as can be said not to have moved."""
    was = {job: position for position, job in enumerate(before, 1)}
    in_order = longest_increasing([was[job] for job in order if job in was])
    return {before[position - 1] for position in in_order}


def _put_after(order: list[int], job: int, behind: int | None) -> list[int]:
    others = [other for other in order if other != job]
    return inserted(order, job, 0 if behind is None else others.index(behind) + 1)


def _merit(instance: Instance, order: list[int]) -> tuple[float, ...]:
    """How far each rule is broken, and the cost."""
    return tuple(_figures(instance, order)[:4].round(DIGITS).tolist())


def _figures(instance: Instance, order: list[int]) -> Floats:
    """`rank` in floats, and then the number of late jobs."""
    jobs = np.array(order)
    times, broken = float_times(instance, jobs), np.zeros(3)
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
