"""Finds the dates that can be promised for a new order, while the others keep their sequence."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from solver.model.calendar import working_seconds_until
from solver.model.instance import Instance
from solver.model.plans.plan import inserted
from solver.model.rules import breach
from solver.model.schedule import Schedule, evaluate, moment_at
from solver.model.timing import DIGITS, float_times, insertions
from solver.model.units import SECONDS

MOST_OFFERS = 8


class Offer(NamedTuple):
    """A position for a new order, and the finish that could then be promised."""

    schedule: Schedule
    """The schedule with the new order, which has no due date yet."""
    position: int
    """The new order's position, from 1."""
    finish: datetime | float
    harmless: bool
    """Whether the offer makes no order late, and no late one later."""


def offers(before: Schedule, instance: Instance) -> list[Offer]:
    """Return the earliest harmless offer, if there is one, and then ever earlier and dearer ones.

    `instance` has the new order as its last job. No offer breaks a rule further. If there are many
    offers, it returns the earliest, the latest and some between them.
    """
    job = len(before.slots)
    options = insertions(instance, before.order, job)
    kept = (options.breach[:, 1:] <= np.add(breach(before.violations)[1:], 10.0**-DIGITS)).all(
        axis=1
    )
    allowed = np.flatnonzero(kept & np.isfinite(options.cost)).tolist()
    usual = float_times(instance, before.order).tardiness
    cost = math.inf
    chosen = []
    harmless = None
    for at in sorted(allowed, key=lambda at: (options.finish[at], options.cost[at])):
        times = float_times(instance, inserted(before.order, job, at))
        if (np.delete(times.tardiness, at) <= usual + 10.0**-DIGITS).all():
            harmless = at
        if at == harmless or options.cost[at] < cost - 10.0**-DIGITS:
            cost = options.cost[at]
            chosen.append(at)
        if harmless is not None:
            break
    spread = np.linspace(len(chosen) - 1, 0, min(len(chosen), MOST_OFFERS)).round().astype(int)
    found = []
    for at in (chosen[index] for index in spread):
        schedule = evaluate(instance, inserted(before.order, job, at))
        found.append(Offer(schedule, at + 1, _finish(schedule, at), at == harmless))
    return found


def _finish(schedule: Schedule, at: int) -> datetime | float:
    """Return when the job at this position finishes.

    A date is rounded up to a whole minute, so that no rounding makes the order late.
    """
    instance = schedule.instance
    time = schedule.slots[at].finish
    if instance.calendar is None:
        return time
    finish = moment_at(instance, time, ending=time != 0)
    whole = finish.replace(second=0)
    is_enough = (
        instance.unit
        and working_seconds_until(instance.calendar, whole) / SECONDS[instance.unit] >= time
    )
    return whole if is_enough else whole + timedelta(minutes=1)
