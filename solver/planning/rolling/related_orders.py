"""Tells whether an export follows on from a plan's orders, or is another list altogether."""

from collections.abc import Collection

from solver.model.plans.arrivals import in_new_terms
from solver.model.plans.job_values import anchored, are_same, value_of
from solver.model.plans.plan import Plan
from solver.model.shops.workload import Workload, Workloads

HARDLY_ANY = 0.2  # of the shorter list of orders


def hardly_match(plan: Plan, names: Collection[str]) -> bool:
    """Return whether too few of these names are in the plan's export. Row numbers say nothing."""
    known = {job for workload in plan.data.export.values() for job in workload.jobs}
    are_row_numbers = set(names) == {str(number) for number in range(1, len(set(names)) + 1)}
    is_few = len(known.intersection(names)) < HARDLY_ANY * min(len(known), len(names))
    return bool(names) and (are_row_numbers or is_few)


def are_unrelated(plan: Plan, export: Workloads) -> bool:
    """Return whether an export seems to be another list of orders than the plan's.

    Two lists may both name their jobs A, B and C, so durations and due dates have a say too.
    """
    if hardly_match(plan, [job for workload in export.values() for job in workload.jobs]):
        return True
    old = {job: workload for workload in plan.data.export.values() for job in workload.jobs}
    shared = [(job, old[job], new) for new in export.values() for job in new.jobs if job in old]
    return bool(shared) and not any(
        _has_same_value(*each, field) for each in shared for field in ("duration", "due")
    )


def _has_same_value(job: str, old: Workload, new: Workload, field: str) -> bool:
    was = in_new_terms(field, anchored(old, field, value_of(old.jobs[job], field)), old, new, 0)
    return was is not None and are_same(was, anchored(new, field, value_of(new.jobs[job], field)))
