"""Why a job is where it is, and what it would take to have it on time."""

from dataclasses import dataclass

import numpy as np

from solver.model.instance import job_indices
from solver.model.plans.plan import inserted
from solver.model.rules import breach
from solver.model.schedule import Schedule, Slot, evaluate, rank
from solver.model.timing import DIGITS, Insertions, insertions
from solver.planning.earliest_finish import earliest_finish, forerunners


@dataclass(frozen=True)
class Explanation:
    slot: Slot
    position: int
    """From 1."""
    share: float
    """Of the plan's cost, from 0 to 1."""
    frozen: bool
    earliest: float
    """No order that keeps the rules finishes the job sooner. Without rules, one does then."""
    better: Schedule | None
    """The job at its best position, if moving it alone breaks the rules less or lowers the cost."""
    on_time: Schedule | None
    """For a late job, a plan that has it on time and breaks no rule further: the cheapest single
    move, or failing that the quickest way to it. None if it is on time, or neither will do."""
    predecessors: tuple[int, ...] = ()

    @property
    def can_be_on_time(self) -> bool | None:
        """Yes and no are proven. Under some rules, it takes a search to tell."""
        if self.on_time or not self.slot.tardiness:
            return True
        return False if self.frozen or self.earliest > self.slot.due + 10.0**-DIGITS else None


def slot_of(schedule: Schedule, job: int) -> Slot:
    return schedule.slots[schedule.order.index(job)]


def explain(schedule: Schedule, job: int | str) -> Explanation:
    """The facts about one job, given by name or by index."""
    instance, order = schedule.instance, schedule.order
    (job,) = job_indices(instance, [job], "The job")
    slot, position = slot_of(schedule, job), order.index(job) + 1
    share = slot.cost / schedule.cost if schedule.cost else 0.0
    before = tuple(a for a, b in instance.precedences if b == job)
    if job in instance.first:
        return Explanation(slot, position, share, True, slot.finish, None, None, before)

    earliest, path = earliest_finish(instance, job)
    options = insertions(instance, order, job)
    moved = evaluate(instance, inserted(order, job, options.best))
    better = moved if rank(moved)[:-1] < rank(schedule)[:-1] else None
    on_time = None
    if slot.tardiness and earliest <= slot.due + 10.0**-DIGITS:
        on_time = _moved_on_time(schedule, job, options) or _led_on_time(schedule, job, path)
    return Explanation(slot, position, share, False, earliest, better, on_time, before)


def will_do(option: Schedule, now: Schedule, job: int) -> bool:
    """Is the job on time in it, with no rule broken further?"""
    pairs = zip(breach(option.violations), breach(now.violations), strict=True)
    return not slot_of(option, job).tardiness and all(new <= old for new, old in pairs)


def _moved_on_time(schedule: Schedule, job: int, options: Insertions) -> Schedule | None:
    instance, now = schedule.instance, options.breach[schedule.order.index(job)]
    fits = (options.finish <= instance.due[job] * (1 + 1e-12)) & (options.breach <= now).all(axis=1)
    cost = np.where(fits, options.cost, np.inf)
    while np.isfinite(cost).any():
        position = options._replace(cost=cost).best
        moved = evaluate(instance, inserted(schedule.order, job, position))
        if will_do(moved, schedule, job):
            return moved
        cost[position] = np.inf  # late by less than floats can tell
    return None


def _led_on_time(schedule: Schedule, job: int, path: list[int]) -> Schedule | None:
    """Behind the jobs that shorten its setup, or behind its predecessors alone."""
    instance = schedule.instance
    needed = forerunners(instance, job)
    led = [*instance.first, *(other for other in schedule.order if other in needed), job]
    options = (evaluate(instance, dict.fromkeys([*head, *schedule.order])) for head in (path, led))
    return min((one for one in options if will_do(one, schedule, job)), key=rank, default=None)
