"""Makes edited copies of an instance, which itself never changes, and compares instances."""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.model.changeovers import Changeovers, label_key
from solver.model.instance import (
    Instance,
    fingerprint,
    given_values,
    has_job_matrix,
    notes_of,
    present_fields,
)
from solver.model.job_fields import FIELDS, POINT_IN_TIME_FIELDS, TEXT_FIELDS

JOB_PAIRS = ("precedences", "forbidden")


def instance_arguments(instance: Instance) -> dict[str, Any]:
    """Return the keyword arguments with which `Instance` would make a copy of this instance."""
    copied = ["title", "unit", "calendar", "changeovers", "current", "first", "extras"]
    copied += [*JOB_PAIRS, "setup_weight"]
    copied += ["setups", "initial_setups"] if has_job_matrix(instance) else []
    copied += [] if instance.coordinates is None else ["coordinates"]
    keywords = {name: getattr(instance, name) for name in copied}
    keywords["warnings"] = notes_of(instance)
    return keywords | {
        field.keyword: given_values(instance, field) for field, _ in present_fields(instance)
    }


def changed(instance: Instance, **changes: Any) -> Instance:
    """Return a copy of the instance with some arguments of `Instance` replaced.

    If the calendar is replaced, a due date that was given as a date keeps that date.

    Example:
        >>> changed(Instance([4, 3]), weights=[2, 5]).weights.tolist()
        [2.0, 5.0]
    """
    return Instance(**instance_arguments(instance) | changes)


def subset(instance: Instance, jobs: Sequence[int], **changes: Any) -> Instance:
    """Return an instance with only `jobs`, which are numbered anew in the sequence given.

    A rule between two jobs is dropped if either job is left out. `changes` replace further
    arguments of `Instance`.
    """
    keywords = instance_arguments(instance)
    new_index = {job: position for position, job in enumerate(jobs)}
    by_job = {"initial_setups", "coordinates", *(field.keyword for field in FIELDS)}
    for name in keywords.keys() & by_job:
        keywords[name] = [keywords[name][job] for job in jobs]
    if "setups" in keywords:
        keywords["setups"] = instance.setups[np.ix_(jobs, jobs)]
    keywords["extras"] = {
        title: [texts[job] for job in jobs] for title, texts in instance.extras.items()
    }
    keywords["first"] = [new_index[job] for job in instance.first if job in new_index]
    for name in JOB_PAIRS:
        keywords[name] = [
            (new_index[a], new_index[b]) for a, b in keywords[name] if {a, b} <= new_index.keys()
        ]
    return Instance(**keywords | changes)


def version(instance: Instance) -> str:
    """Return a hash that changes whenever anything that a schedule shows changes.

    Unlike `fingerprint`, it also covers names, families, dates, the unit, the calendar and the
    extra columns. It ignores the title, the warnings and the coordinates.
    """
    texts = [getattr(instance, field.keyword) for field in TEXT_FIELDS]
    dates = [getattr(instance, field.dates) for field in POINT_IN_TIME_FIELDS]
    shown = (*texts, instance.unit, instance.calendar, instance.current)
    text = ascii((fingerprint(instance), shown, *dates, instance.extras))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def changeovers_by_family(instance: Instance) -> Changeovers | None:
    """Return the instance's setups as a table of changeovers by family, or None if there is none.

    If the setups are a matrix by job, the result is the table that reproduces that matrix exactly.
    """
    families = instance.families
    if not has_job_matrix(instance):
        return instance.changeovers
    if not families or not all(family.strip() for family in families):
        return None
    # A family's row is read from its first job and its column from its last job. So the diagonal
    # holds the setup between two different jobs of the family.
    keys = np.array([label_key(family) for family in families])
    _, first_jobs, family_of = np.unique(keys, return_index=True, return_inverse=True)
    last_jobs = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
    times = instance.setups[np.ix_(first_jobs, last_jobs)]
    start = instance.initial_setups[first_jobs]
    for job, row in enumerate(instance.setups):
        implied = times[family_of[job], family_of]
        implied[job] = 0
        if not np.array_equal(implied, row):
            return None
    if not np.array_equal(start[family_of], instance.initial_setups):
        return None
    return Changeovers([families[job] for job in first_jobs], times, start)


def are_related(old: Instance, new: Instance) -> bool:
    """Return whether two instances seem to be versions of the same list of orders.

    At least a third of the smaller instance's job names must occur in both. More than half of those
    jobs must also have the same duration, since names like "1" and "2" match by chance.
    """
    old_jobs, new_jobs = shared_jobs(old, new)
    same_duration = int(np.count_nonzero(old.durations[old_jobs] == new.durations[new_jobs]))
    return 2 * same_duration > len(new_jobs) and 3 * len(new_jobs) >= min(len(old), len(new))


def shared_jobs(old: Instance, new: Instance) -> tuple[list[int], list[int]]:
    """Return the indices in `old` and the indices in `new` of the jobs whose names are in both."""
    old_index = {name: job for job, name in enumerate(old.names)}
    new_jobs = [job for job, name in enumerate(new.names) if name in old_index]
    return [old_index[new.names[job]] for job in new_jobs], new_jobs
