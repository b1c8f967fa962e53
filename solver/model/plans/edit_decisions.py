"""Turns an edit of one machine's data, such as typing in a grid, into decisions."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver.model.changeovers import Changeovers, label_key
from solver.model.edits import by_family
from solver.model.job_fields import FIELDS
from solver.model.plans.decisions import (
    EVERY_MACHINE,
    EXTRA,
    SETTINGS,
    Decision,
    FieldChange,
    Forbidden,
    Frozen,
    Precedence,
    Removed,
    RushOrder,
    Setting,
    SetupTimes,
    Stop,
)
from solver.model.plans.job_values import anchored, are_same, is_number, value_of
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import PlanData, setting_of
from solver.model.shops.workload import JobSetups, Workload

MOST_SETUP_TIMES = 20_000  # an edit of more cells is kept as a whole matrix


def edited(
    plan: Plan,
    after: Workload,
    new_names: Mapping[str, str] | None = None,
    for_every_machine: Collection[str] = (),
) -> Plan:
    """Return the plan with the decisions that turn one machine's data into `after`.

    `new_names` has the jobs that the edit renames. The settings that `for_every_machine` names
    reach all machines. It raises `InputError` if the result cannot be planned.
    """
    machine = after.machine.name
    new_names = new_names or {}
    sequence = [new_names.get(name, name) for name in plan.machines[machine].sequence]
    data = _with_jobs_back(plan.data.renaming(machine, new_names), after)
    before = data.in_use(machine)
    decisions: list[Decision] = []
    for setting in _settings(before, after):
        is_shared = setting.name in for_every_machine and not isinstance(setting.value, JobSetups)
        decisions.append(replace(setting, machine=EVERY_MACHINE) if is_shared else setting)
    decisions += _stops(before, after)
    decisions += _added_and_removed(before, after, sequence)
    decisions += _field_changes(before, after)
    decisions += _rules(before, after)
    decisions += _setup_times(before, after)
    data = data.deciding(decisions)
    return plan if data is plan.data else plan.on(data, {machine: sequence}, keeps_file_order=True)


def are_same_changeovers(one: Changeovers | None, other: Changeovers | None) -> bool:
    if one is None or other is None:
        return one is other
    return (
        one.families == other.families
        and set(one.forbidden) == set(other.forbidden)
        and np.array_equal(one.times, other.times, equal_nan=True)
        and np.array_equal(one.start, other.start, equal_nan=True)
    )


def _with_jobs_back(data: PlanData, after: Workload) -> PlanData:
    """Return the data with those removed jobs back in that the edit enters again."""
    machine = after.machine.name
    decisions = [
        each.without(after.jobs) if isinstance(each, Removed) and each.machine == machine else each
        for each in data.decisions
    ]
    is_unchanged = tuple(decisions) == data.decisions
    return data if is_unchanged else data.with_decisions(filter(None, decisions))


def _settings(before: Workload, after: Workload) -> Iterator[Setting]:
    """Yield a decision for each setting that the edit changes."""
    for name in SETTINGS:
        old = setting_of(before, name)
        new = setting_of(after, name)
        if name == "changeovers":
            differs = _has_other_changeovers(before, after)
        elif name == "current":
            differs = label_key(old or "") != label_key(new or "") and (
                after.machine.changeovers is not None or new is not None
            )
        else:
            differs = old != new
        if differs:
            yield Setting(after.machine.name, (), name, new)


def _has_other_changeovers(before: Workload, after: Workload) -> bool:
    """Return whether the edit replaces the changeovers whole, and not only a few times by job."""
    table = after.machine.changeovers
    if table and before.job_setups and before.jobs:
        # The grid shows a matrix by job as a table by family where one explains it.
        old, new = ({n: job.family for n, job in w.jobs.items()} for w in (before, after))
        is_explained = are_same_changeovers(by_family(before.instance), table)
        has_own_setups = any(job.setup for job in after.jobs.values())
        stays = new.items() <= old.items() and after.machine.current == before.machine.current
        return not (is_explained and stays and not has_own_setups)
    if table or before.machine.changeovers:
        return not are_same_changeovers(before.machine.changeovers, table)
    if after.job_setups is None:
        return before.job_setups is not None
    return len(_changed_cells(before, after.job_setups)) > MOST_SETUP_TIMES


def _changed_cells(before: Workload, new: JobSetups) -> np.ndarray:
    """Return the row and the column of each setup that differs. The last row is the start's."""
    old = (before.job_setups or JobSetups.zeros(new.names)).of_jobs(new.names)
    return np.argwhere(np.vstack([old.times != new.times, old.start != new.start]))


def _setup_times(before: Workload, after: Workload) -> Iterator[SetupTimes]:
    new = after.job_setups
    if new is None or _has_other_changeovers(before, after):
        return
    cells = tuple(
        (new.names[row], new.names[column], float(new.times[row, column]))
        if row < len(new.names)
        else (None, new.names[column], float(new.start[column]))
        for row, column in _changed_cells(before, new).tolist()
    )
    if cells:
        yield SetupTimes(after.machine.name, (), cells)


def _stops(before: Workload, after: Workload) -> Iterator[Stop]:
    calendars = before.machine.calendar, after.machine.calendar
    old, new = (calendar.downtime if calendar else () for calendar in calendars)
    for stop in (*old, *new):
        if (stop in old) != (stop in new):
            yield Stop(after.machine.name, (), *stop, holds=stop in new)


def _added_and_removed(
    before: Workload, after: Workload, sequence: Sequence[str]
) -> Iterator[Decision]:
    machine = after.machine.name
    for name, job in after.jobs.items():
        if name not in before.jobs:
            yield RushOrder(machine, (name,), job)
    if gone := {name: at for at, name in enumerate(sequence) if name not in after.jobs}:
        yield Removed(machine, tuple(gone), tuple(gone.values()))


def _field_changes(before: Workload, after: Workload) -> Iterator[FieldChange]:
    for name, job in after.jobs.items():
        was = before.jobs.get(name, job)
        if was == job:
            continue
        for field in (*(each.attribute for each in FIELDS), *(EXTRA + t for t in job.extras)):
            old = value_of(was, field)
            new = value_of(job, field)
            if is_number(old) != is_number(new):
                is_same = are_same(anchored(before, field, old), anchored(after, field, new))
            else:
                is_same = are_same(old, new)
            if not is_same:
                yield FieldChange(after.machine.name, (name,), field, new)


def _rules(before: Workload, after: Workload) -> Iterator[Decision]:
    """Yield a decision for each precedence, forbidden pair or frozen list that the edit changes."""
    machine = after.machine.name
    before = before.only(after.jobs)
    for record, pairs in ((Precedence, "precedences"), (Forbidden, "forbidden")):
        old, new = (dict.fromkeys(getattr(workload, pairs)) for workload in (before, after))
        for pair in old | new:
            if (pair in old) != (pair in new):
                yield record(machine, pair, pair in new)
    if before.frozen != after.frozen:
        yield Frozen(machine, after.frozen)
