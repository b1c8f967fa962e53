"""Checks whether an instance can be written in Cicirello's format, and what it would lose."""

import numpy as np

from solver.formats.source import MAX_BYTES
from solver.model.errors import InputError
from solver.model.instance import Instance, present_fields
from solver.model.job_fields import PROBLEM_FIELDS, TEXT_FIELDS
from solver.model.rules import forbidden_arcs


def check(instance: Instance) -> None:
    """Raise `InputError` if the file would read back as a different problem, or be too large."""
    n = len(instance)
    line_length = 2 * len(str(n)) + len(f"{instance.setups.max():.0f}") + 3
    needs = {
        "jobs with no due date": not np.isfinite(instance.due).all(),
        "frozen jobs": bool(instance.first),
        "predecessors": bool(instance.precedences),
        "forbidden changeovers": forbidden_arcs(instance) is not None,
        "a setup weight": bool(instance.setup_weight),
        **{
            f"{field.noun}s": field.optional
            for field, _ in present_fields(instance, PROBLEM_FIELDS)
        },
    }
    if unsupported := [what for what, has in needs.items() if has]:
        raise InputError(f"The format has no place for {' or '.join(unsupported)}.")
    if n * n * line_length > MAX_BYTES:
        raise InputError(
            f"With a line for each pair of {n:,} jobs, the file could be over the "
            f"{MAX_BYTES // 2**20} MB that antplan reads."
        )


def losses(instance: Instance) -> list[str]:
    """List what the file would leave out of this instance. None of it affects any cost."""
    has = {
        "job names": instance.names != tuple(map(str, range(len(instance)))),
        **{field.keyword: field.optional for field, _ in present_fields(instance, TEXT_FIELDS)},
        "the unit": instance.unit,
        "dates and shifts": instance.calendar,
        "extra columns": instance.extras,
        "coordinates": instance.coordinates is not None,
    }
    return [what for what, is_lost in has.items() if is_lost]


def has_decimals(instance: Instance) -> bool:
    """Return whether any time or weight is not whole, which other programs may not accept."""
    by_job = (instance.durations, instance.due, instance.weights, instance.initial_setups)
    return any((values % 1).any() for values in (*by_job, *instance.setups))
