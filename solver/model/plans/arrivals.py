"""Finds the orders that a new export shows as done, cancelled, moved, new or changed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from solver.model.changeovers import label_key
from solver.model.errors import quote
from solver.model.job_fields import FIELDS, Kind
from solver.model.plans.decisions import EXTRA
from solver.model.plans.job_values import anchored, are_same, is_number, kind_of, value_of
from solver.model.plans.plan import Plan
from solver.model.shops.workload import Workload, Workloads
from solver.model.units import SECONDS, exact

PREDECESSORS = "predecessors"
MANY_ORDERS = 5  # a column that changes for all of so many orders is about the export, like a date

EventKind: TypeAlias = Literal["done", "cancelled", "moved", "new", "reopened"]
"""An order is reopened if the planner had taken it out, and the export still has it."""
Order: TypeAlias = tuple[str, str]
"""A machine's name and a job's name. Two machines may each have a job of the same name."""


class OrderEvent(NamedTuple):
    """An order's coming, going or change of machine between two exports."""

    kind: EventKind
    machine: str
    job: str
    new_machine: str = ""
    """The machine that a moved order has gone to."""


class OrderChange(NamedTuple):
    """A value of an order that differs between two exports."""

    machine: str
    job: str
    field: str
    """A field as in `FieldChange`, or `PREDECESSORS`."""
    old: Any
    new: Any


@dataclass(frozen=True)
class Arrivals:
    """All that differs between an export and the plan before it."""

    events: tuple[OrderEvent, ...] = ()
    changes: tuple[OrderChange, ...] = ()

    def names(self, kind: EventKind) -> list[str]:
        return [event.job for event in self.events if event.kind == kind]

    @property
    def changed_names(self) -> list[str]:
        return [job for _, job in dict.fromkeys(change[:2] for change in self.changes)]

    def of(self, machine: str) -> "Arrivals":
        """Return the part that concerns one machine. A moved order concerns two machines."""
        return Arrivals(
            tuple(each for each in self.events if machine in (each.machine, each.new_machine)),
            tuple(each for each in self.changes if each.machine == machine),
        )


def new_machines(old: Mapping[str, Collection[str]], new: Workloads) -> dict[Order, str]:
    """Return the machine that each order of `old` has in the new export, if it is still there."""
    gained: defaultdict[str, list[str]] = defaultdict(list)
    for machine, workload in new.items():
        for job in (job for job in workload.jobs if job not in old.get(machine, ())):
            gained[job].append(machine)
    found = {}
    for machine, jobs in old.items():
        for job in jobs:
            if machine in new and job in new[machine].jobs:
                found[machine, job] = machine
            elif gained.get(job):
                found[machine, job] = gained[job].pop(0)
    return found


def arrivals(
    plan: Plan,
    export: Workloads,
    cancelled: Collection[Order] = (),
    elsewhere: Mapping[str, str] | None = None,
) -> Arrivals:
    """Compare an export with the plan before it.

    An order that the export lacks is done, unless it is `cancelled`, or `elsewhere` names a
    machine for it that is not planned. An order that the planner added is not done by its absence.
    """
    data = plan.data
    now_on = new_machines(data.orders, export)
    events = []
    for machine, workload in data.exported.items():
        planned = plan.machines[machine].sequence
        for job in planned:
            new_machine = now_on.get((machine, job)) or (elsewhere or {}).get(job)
            if new_machine and new_machine != machine:
                events.append(OrderEvent("moved", machine, job, new_machine))
            elif not new_machine and (machine, job) in cancelled:
                events.append(OrderEvent("cancelled", machine, job))
            elif not new_machine and job in workload.jobs:
                events.append(OrderEvent("done", machine, job))
        taken_out = data.orders[machine].keys() - set(planned)
        for job in (job for job in data.orders[machine] if job in taken_out):
            if (machine, job) in now_on:
                events.append(OrderEvent("reopened", now_on[machine, job], job))
    known = {(machine, job) for (_, job), machine in now_on.items()}
    for machine, workload in export.items():
        new = (job for job in workload.jobs if (machine, job) not in known)
        events += [OrderEvent("new", machine, job) for job in new]
    return Arrivals(tuple(events), _changes(data.exported, export, now_on))


def time_passed(old: Workloads, new: Workloads) -> float:
    """Return how much later the new data start, if neither have dates.

    Such a start shows only in due times that mostly shrank by the same amount. Otherwise it is 0.
    """
    if any(each.machine.calendar for each in (*old.values(), *new.values())):
        return 0
    before: dict[str, Any] = {n: job.due for each in old.values() for n, job in each.jobs.items()}
    steps = Counter(
        round(before[name] - value_of(job, "due"), 9)
        for each in new.values()
        for name, job in each.jobs.items()
        if is_number(job.due) and is_number(before.get(name))
    )
    if steps.total() < 2:
        return 0
    ((step, times),) = steps.most_common(1)
    return float(step) if 2 * times > steps.total() else 0


def in_new_terms(field: str, value: Any, old: Workload, new: Workload, passed: float) -> Any:
    """Return an anchored value of the old export in the unit and from the start of the new one."""
    if not is_number(value) or kind_of(field) not in (Kind.LENGTH_OF_TIME, Kind.POINT_IN_TIME):
        return value
    if kind_of(field) is Kind.POINT_IN_TIME:
        value = float(exact(value) - exact(passed))
    if old.unit and new.unit and old.unit != new.unit:
        return value * SECONDS[old.unit] / SECONDS[new.unit]
    return value


def _changes(
    old: Workloads, new: Workloads, now_on: Mapping[Order, str]
) -> tuple[OrderChange, ...]:
    """Return the values that differ, for the orders that both exports have."""
    passed = time_passed(old, new)
    shared = {order: to for order, to in now_on.items() if order[1] in old[order[0]].jobs}
    waited_for = {name: _predecessors(each, shared) for name, each in old.items()}
    is_open = {(machine, job) for machine, each in new.items() for job in each.jobs}
    waits_for = {name: _predecessors(each, is_open) for name, each in new.items()}
    found: list[OrderChange] = []
    held_before, held_now = _held_back(old), _held_back(new)
    for (machine, job), to in shared.items():
        is_still_held = (machine, job) in held_before and (to, job) in held_now
        changes = _changed_values(job, old[machine], new[to], passed)
        found += (each for each in changes if not (is_still_held and each.field == "release"))
        before = waited_for[machine].get(job, ())
        after = waits_for[to].get(job, ())
        if before != after:
            found.append(OrderChange(to, job, PREDECESSORS, before, after))
    counts = Counter(change.field for change in found if change.field.startswith(EXTRA))
    return tuple(c for c in found if not counts[c.field] == len(shared) >= MANY_ORDERS)


def _held_back(export: Workloads) -> set[Order]:
    """Return the orders for which the export has no release date yet.

    The reader gives them all one release, which is the length of the machine's work and so differs
    from export to export. Its note names only the first few of them.
    """
    held: set[Order] = set()
    for machine, workload in export.items():
        notes = (note for note in workload.notes if note.kind == "no_release_yet")
        if named := "".join(dict(note.values)["orders"] for note in notes):
            jobs: dict[str, Any] = {n: j for n, j in workload.jobs.items() if is_number(j.release)}
            marks = {job.release for name, job in jobs.items() if quote(name) in named}
            marks.add(sum(job.duration for job in workload.jobs.values()))
            held |= {
                (machine, name)
                for name, job in jobs.items()
                if any(are_same(job.release, mark) for mark in marks)
            }
    return held


def _changed_values(
    name: str, old: Workload, new: Workload, passed: float
) -> Iterator[OrderChange]:
    was = old.jobs[name]
    now = new.jobs[name]
    columns = (EXTRA + title for title in now.extras if title in was.extras)
    for field in (*(each.attribute for each in FIELDS), *columns):
        before = in_new_terms(field, anchored(old, field, value_of(was, field)), old, new, passed)
        after = anchored(new, field, value_of(now, field))
        if field.startswith(EXTRA):
            machines = _plain([old.machine.name, new.machine.name])
            texts = _plain([before, after])
            is_same = texts[0] == texts[1] or texts == machines
        else:
            is_same = are_same(before, after)
        if not is_same:
            yield OrderChange(new.machine.name, name, field, before, after)


def _plain(texts: Iterable[str]) -> list[object]:
    """Return texts in a form in which case and the spelling of a number make no difference."""
    found: list[object] = []
    for text in texts:
        found.append(label_key(text))
        with suppress(ValueError):
            found[-1] = float(text) if text[-1:].isdigit() else found[-1]
    return found


def _predecessors(workload: Workload, among: Collection[Order]) -> dict[str, tuple[str, ...]]:
    """Return the names of each job's predecessors, as far as those are `among` these orders."""
    found: dict[str, tuple[str, ...]] = {}
    for before, after in sorted(workload.precedences):
        if (workload.machine.name, before) in among:
            found[after] = (*found.get(after, ()), before)
    return found
