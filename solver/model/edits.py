"""An instance never changes, so an edit makes another."""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.model.changeovers import Changeovers, label_key
from solver.model.instance import Instance, fingerprint, given, has_job_matrix, notes_of, present
from solver.model.job_fields import FIELDS, POINTS_IN_TIME, TEXTS

JOB_PAIRS = ("precedences", "forbidden")


def arguments(instance: Instance) -> dict[str, Any]:
    """The keywords from which `Instance` makes the same instance."""
    same = ["title", "unit", "calendar", "changeovers", "current", "first", "extras"]
    same += [*JOB_PAIRS, "setup_weight"]
    same += ["setups", "initial_setups"] if has_job_matrix(instance) else []
    keywords = {name: getattr(instance, name) for name in same}
    keywords["warnings"] = notes_of(instance)
    return keywords | {field.keyword: given(instance, field) for field, _ in present(instance)}


def changed(instance: Instance, **changes: Any) -> Instance:
    """With other keywords of `Instance`. Due dates stay put when the calendar changes."""
    return Instance(**arguments(instance) | changes)


def subset(instance: Instance, jobs: Sequence[int], **changes: Any) -> Instance:
    """Only these jobs, in this order. A rule between two jobs goes if either does."""
    keywords, index = arguments(instance), {job: at for at, job in enumerate(jobs)}
    for name in keywords.keys() & {"initial_setups", *(field.keyword for field in FIELDS)}:
        keywords[name] = [keywords[name][job] for job in jobs]
    if "setups" in keywords:
        keywords["setups"] = instance.setups[np.ix_(jobs, jobs)]
    keywords["extras"] = {
        title: [texts[job] for job in jobs] for title, texts in instance.extras.items()
    }
    keywords["first"] = [index[job] for job in instance.first if job in index]
    for name in JOB_PAIRS:
        keywords[name] = [(index[a], index[b]) for a, b in keywords[name] if {a, b} <= index.keys()]
    return Instance(**keywords | changes)


def version(instance: Instance) -> str:
    """Differs as soon as anything does that a schedule shows: a name or a date as well."""
    texts = [getattr(instance, field.keyword) for field in TEXTS]
    dates = [getattr(instance, field.dates) for field in POINTS_IN_TIME]
    shown = (*texts, instance.unit, instance.calendar, instance.current)
    text = ascii((fingerprint(instance), shown, *dates, instance.extras))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def by_family(instance: Instance) -> Changeovers | None:
    """The instance's table, or else the one that explains all its setups, if there is one."""
    families = instance.families
    if not has_job_matrix(instance):
        return instance.changeovers
    if not families or not all(family.strip() for family in families):
        return None
    # Each family's first and last job stand for it: the setup between them is its diagonal.
    keys = np.array([label_key(family) for family in families])
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    last = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
    times, start = instance.setups[np.ix_(first, last)], instance.initial_setups[first]
    for job, row in enumerate(instance.setups):
        implied = times[group[job], group]
        implied[job] = 0
        if not np.array_equal(implied, row):
            return None
    if not np.array_equal(start[group], instance.initial_setups):
        return None
    return Changeovers([families[job] for job in first], times, start)


def are_related(old: Instance, new: Instance) -> bool:
    """Return whether two instances are versions of one list of orders, and share more than names."""
    was, now = shared_jobs(old, new)
    alike = int(np.count_nonzero(old.durations[was] == new.durations[now]))
    return 2 * alike > len(now) and 3 * len(now) >= min(len(old), len(new))


def shared_jobs(old: Instance, new: Instance) -> tuple[list[int], list[int]]:
    """Return the indices in each instance of the jobs that both have."""
    index = {name: job for job, name in enumerate(old.names)}
    now = [job for job, name in enumerate(new.names) if name in index]
    return [index[new.names[job]] for job in now], now
