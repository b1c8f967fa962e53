"""An instance never changes, so an edit makes another."""

import hashlib
import math
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from solver.model.instance import Instance, fingerprint, has_job_matrix

BY_JOB = ("durations", "due", "weights", "initial_setups", "names", "families", "own_setups")


def given_due(instance: Instance) -> list[float | date | None]:
    """Each deadline as it was given: a date, working time, or None."""
    times = [None if math.isinf(time) else time for time in instance.due.tolist()]
    return [day or time for day, time in zip(instance.due_dates, times, strict=True)]


def arguments(instance: Instance) -> dict[str, Any]:
    """The keywords from which `Instance` makes the same instance."""
    same = ["durations", "weights", "names", "families", "title", "warnings", "unit", "calendar"]
    same += ["changeovers", "own_setups", "current", "extras"]
    by_job = has_job_matrix(instance)
    return {name: getattr(instance, name) for name in same} | {
        "due": given_due(instance),
        "setups": instance.setups if by_job else None,
        "initial_setups": instance.initial_setups if by_job else None,
        "first": instance.first,
    }


def changed(instance: Instance, **changes: Any) -> Instance:
    """With other keywords of `Instance`. Due dates stay put when the calendar changes."""
    return Instance(**arguments(instance) | changes)


def subset(instance: Instance, jobs: Sequence[int], **changes: Any) -> Instance:
    """Only these jobs, in this order."""
    given, place = arguments(instance), {job: at for at, job in enumerate(jobs)}
    for name in BY_JOB:
        if given[name] is not None:
            given[name] = [given[name][job] for job in jobs]
    if given["setups"] is not None:
        given["setups"] = instance.setups[np.ix_(jobs, jobs)]
    given["extras"] = {
        title: [texts[job] for job in jobs] for title, texts in instance.extras.items()
    }
    given["first"] = [place[job] for job in instance.first if job in place]
    return Instance(**given | changes)


def version(instance: Instance) -> str:
    """Differs as soon as anything does that a schedule shows: a name or a date as well."""
    shown = (instance.names, instance.families, instance.unit, instance.calendar, instance.current)
    text = ascii((fingerprint(instance), shown, instance.due_dates, instance.extras))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
