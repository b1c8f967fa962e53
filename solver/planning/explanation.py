"""Explains why a job is where it is, and what it would take to have it on time."""

from dataclasses import dataclass

import numpy as np

from solver.model.instance import job_indices
from solver.model.plans.plan import inserted
from solver.model.rules import breach
from solver.model.schedule import Schedule, Slot, evaluate, ranking_key
from solver.model.timing import DIGITS, Insertions, insertions
from solver.planning.earliest_finish import earliest_finish, forerunners


@dataclass(frozen=True)
class Explanation:
    """The facts about one job's place in a schedule."""

    slot: Slot
    position: int
    """The job's position in the sequence, from 1."""
    share: float
    """The job's share of the schedule's cost, from 0 to 1."""
    frozen: bool
    earliest: float
    """A lower bound on the job's finish. Without rules, some sequence reaches it."""
    better: Schedule | None
    """The schedule with the job at its best position.

    It is None unless moving this job alone breaks the rules less or lowers the cost.
    """
    on_time: Schedule | None
    """A schedule that has this late job on time and breaks no rule further.

    It comes from the cheapest single move or, failing that, from the quickest way to the job. It is
    None if the job is on time already, or if neither will do.
    """
    predecessors: tuple[int, ...] = ()

    @property
    def can_be_on_time(self) -> bool | None:
        """Whether the job can be on time. None means that it takes a search to tell."""
        if self.on_time or not self.slot.tardiness:
            return True
        return False if self.frozen or self.earliest > self.slot.due + 10.0**-DIGITS else None


def slot_of(schedule: Schedule, job: int) -> Slot:
    return schedule.slots[schedule.order.index(job)]


def explain(schedule: Schedule, job: int | str) -> Explanation:
    """Return the facts about one job, which is given by name or by index."""
    instance = schedule.instance
    sequence = schedule.order
    (job,) = job_indices(instance, [job], "The job")
    slot = slot_of(schedule, job)
    position = sequence.index(job) + 1
    share = slot.cost / schedule.cost if schedule.cost else 0.0
    before = tuple(a for a, b in instance.precedences if b == job)
    if job in instance.first:
        return Explanation(slot, position, share, True, slot.finish, None, None, before)

    earliest, path = earliest_finish(instance, job)
    options = insertions(instance, sequence, job)
    moved = evaluate(instance, inserted(sequence, job, options.best))
    better = moved if ranking_key(moved)[:-1] < ranking_key(schedule)[:-1] else None
    on_time = None
    if slot.tardiness and earliest <= slot.due + 10.0**-DIGITS:
        on_time = _moved_on_time(schedule, job, options) or _led_on_time(schedule, job, path)
    return Explanation(slot, position, share, False, earliest, better, on_time, before)


def is_on_time_within_rules(option: Schedule, now: Schedule, job: int) -> bool:
    """Return whether `option` has the job on time, and breaks no rule further than `now`."""
    pairs = zip(breach(option.violations), breach(now.violations), strict=True)
    return not slot_of(option, job).tardiness and all(new <= old for new, old in pairs)


def _moved_on_time(schedule: Schedule, job: int, options: Insertions) -> Schedule | None:
    """Return the cheapest schedule in which moving only this job puts it on time, if any does."""
    instance = schedule.instance
    now = options.breach[schedule.order.index(job)]
    fits = (options.finish <= instance.due[job] * (1 + 1e-12)) & (options.breach <= now).all(axis=1)
    cost = np.where(fits, options.cost, np.inf)
    while np.isfinite(cost).any():
        position = options._replace(cost=cost).best
        moved = evaluate(instance, inserted(schedule.order, job, position))
        if is_on_time_within_rules(moved, schedule, job):
            return moved
        cost[position] = np.inf  # late by less than floats can tell
    return None


def _led_on_time(schedule: Schedule, job: int, path: list[int]) -> Schedule | None:
    """Return a schedule that has the job on time near the front, if either of two ways gives one.

    The job runs behind the `path` of jobs that shorten its setup, or behind its predecessors alone.
    """
    instance = schedule.instance
    needed = forerunners(instance, job)
    led = [*instance.first, *(other for other in schedule.order if other in needed), job]
    options = (evaluate(instance, dict.fromkeys([*head, *schedule.order])) for head in (path, led))
    return min(
        (one for one in options if is_on_time_within_rules(one, schedule, job)),
        key=ranking_key,
        default=None,
    )
