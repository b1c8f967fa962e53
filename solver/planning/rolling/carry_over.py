"""Carries a plan over to another export. Orders match by name, on whichever machine they are."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

from solver.model.changeovers import Changeovers
from solver.model.errors import InputError, listing
from solver.model.job_fields import FIELDS
from solver.model.notes import Note
from solver.model.plans.applying import with_new_names
from solver.model.plans.arrivals import Arrivals, in_new_terms, new_machines, time_passed
from solver.model.plans.decisions import (
    Decision,
    Done,
    FieldChange,
    Frozen,
    OnTime,
    Renamed,
    Reordering,
    RushOrder,
    Setting,
    SetupTimes,
    Stop,
)
from solver.model.plans.job_values import anchored, are_same, value_of
from solver.model.plans.plan import Plan
from solver.model.shops.workload import JobSetups, Workloads
from solver.planning.decision_words import describe

Occasion: TypeAlias = Literal["read_again", "correction", "next_day"]
"""The same files with other options, another export with the same start, or a later export."""


class Carried(NamedTuple):
    """A plan on another export, with notes on the decisions that were dropped or kept."""

    plan: Plan
    notes: tuple[Note, ...] = ()


def carried_over(
    plan: Plan,
    export: Workloads,
    occasion: Occasion,
    superseded: Collection[str] = (),
    added: Sequence[Decision] = (),
) -> Carried:
    """Return the plan on another export, with its sequences and those decisions that still hold.

    `superseded` names the settings that the new files or options give anew. `added` has decisions
    that follow from the export itself.
    """
    plan = with_machines_of(plan, export)
    carrier = _Carrier(plan, export, occasion, superseded)
    decisions = [*carrier.frozen_jobs(), *carrier.decisions(), *added]
    data, refused = plan.data.with_those_that_hold(decisions, export)
    carried = plan.with_data(data, keeps_file_order=occasion == "read_again")
    notes = [*carrier.notes, *dropped_notes(plan, refused)]
    for machine in export if occasion == "next_day" else ():
        rush_orders = (d for d in data.decisions_of[machine] if isinstance(d, RushOrder))
        if names := [rush.order.name for rush in rush_orders]:
            notes.append(
                at_machine(Note.of("rush_order_kept", jobs=listing(names)), machine, export)
            )
    return Carried(carried, tuple(notes))


def with_orders_back(plan: Plan, previous: Plan, corrected: Arrivals) -> Plan:
    """Return the plan with the orders that a correction brings back as `previous` had them.

    `corrected` has the arrivals of the faulty export, which lacked those orders. Each goes behind
    the job that it followed before, and is frozen again if it was.
    """
    for machine in (name for name in plan.busy_machines if name in previous.machines):
        sequence = list(plan.machines[machine].sequence)
        returned = set(corrected.of(machine).names("done")).intersection(sequence)
        if not returned:
            continue
        sequence = [job for job in sequence if job not in returned]
        position = 0
        for job in previous.machines[machine].sequence:
            if job in returned:
                sequence.insert(position, job)
            if job in sequence:
                position = sequence.index(job) + 1
        plan = plan.with_sequence(machine, sequence)
        if refrozen := returned.intersection(previous.data.in_use(machine).frozen):
            frozen = refrozen.union(plan.data.in_use(machine).frozen)
            running = plan.data.running(machine)
            jobs = (*(running.jobs if running else ()), *(j for j in sequence if j in frozen))
            with suppress(InputError):  # frozen jobs must keep every rule
                plan = plan.with_data(
                    plan.data.deciding([Frozen(machine, tuple(dict.fromkeys(jobs)))])
                )
    return plan


def with_machines_of(plan: Plan, export: Workloads) -> Plan:
    """Return a plan of one machine under the name that an export of one machine has for it."""
    is_single = len(plan.machines) == len(export) == 1
    return plan.with_machine_named(next(iter(export))) if is_single else plan


def under_planners_names(plan: Plan, export: Workloads) -> Workloads:
    """Return an export with the names that the planner has given its jobs."""
    renames = [each for each in plan.data.decisions if isinstance(each, Renamed)]
    if not renames:
        return export
    now_on = new_machines({name: each.jobs for name, each in plan.data.export.items()}, export)
    return {
        machine: with_new_names(
            workload,
            (d for d in renames if now_on.get((d.machine, d.exported_name), d.machine) == machine),
        )
        for machine, workload in export.items()
    }


def dropped_notes(plan: Plan, refused: Sequence[tuple[Decision, str]]) -> list[Note]:
    """Return a note for each refused decision, with the cause of its refusal."""
    notes = []
    for decision, cause in refused:
        words = describe(decision, plan)
        is_deadline = isinstance(decision, FieldChange) and decision.field == "deadline"
        if is_deadline or isinstance(decision, OnTime):
            note = Note.of("deadline_dropped", decision=words, job=decision.jobs[0])
        else:
            note = Note.of("decision_dropped", decision=words, cause=cause)
        notes.append(at_machine(note, decision.machine, plan.machines))
    return notes


def at_machine(note: Note, machine: str, machines: Collection[str]) -> Note:
    """Return the note with its machine's name, if there are several machines."""
    return replace(note, machine=machine) if len(machines) > 1 else note


class _Carrier:
    """Works out what becomes of each decision."""

    def __init__(
        self, plan: Plan, export: Workloads, occasion: Occasion, superseded: Collection[str]
    ) -> None:
        self._plan = plan
        self._old = plan.data.export
        self._new = under_planners_names(plan, export)
        self._occasion = occasion
        self._superseded = superseded
        self._now_on = new_machines(plan.data.orders, self._new)
        self._passed = 0.0 if occasion == "read_again" else time_passed(self._old, export)
        self.notes: list[Note] = []

    def frozen_jobs(self) -> Iterator[Frozen]:
        """Yield decisions that keep jobs frozen, also those that no decision had frozen."""
        for machine in self._old.keys() & self._new.keys() if self._is_export else ():
            has_decision = any(isinstance(d, Frozen) for d in self._plan.data.decisions_of[machine])
            frozen = self._plan.data.in_use(machine).frozen
            if self._occasion == "correction":
                frozen = () if has_decision else self._plan.data.exported[machine].frozen
            if not self._new[machine].frozen and (remaining := self._staying(machine, frozen)):
                yield Frozen(machine, remaining)

    def decisions(self) -> Iterator[Decision]:
        """Yield each decision that still holds, in the terms of the new export."""
        latest = {decision.subject: decision for decision in self._plan.data.decisions}
        for decision in self._plan.data.decisions:
            machine = decision.machine
            if self._occasion == "next_day" and latest[decision.subject] is not decision:
                continue  # it was kept only for the times of jobs that were marked done
            if machine and machine not in self._new and not decision.jobs:
                continue
            if self._occasion == "next_day" and self._new.get(machine) is self._old.get(machine, 0):
                yield decision  # a scenario may have this machine's export already
            elif isinstance(decision, Setting):
                yield from self._setting(decision)
            elif isinstance(decision, SetupTimes):
                yield from self._setup_times(decision)
            elif isinstance(decision, Stop):
                yield decision
            elif isinstance(decision, RushOrder):
                yield from self._rush_order(decision)
            elif isinstance(decision, Frozen):
                yield from self._frozen(decision)
            elif isinstance(decision, Reordering):
                yield from self._of_the_day(decision)
            else:
                yield from self._of_orders(decision)

    @property
    def _is_export(self) -> bool:
        return self._occasion != "read_again"

    def _staying(self, machine: str, jobs: Sequence[str]) -> tuple[str, ...]:
        """Return those of the jobs that are on the same machine in the new plan."""
        exported = self._plan.data.exported[machine].jobs
        stays = {job: None if job in exported else machine for job in jobs}
        return tuple(j for j in jobs if self._now_on.get((machine, j), stays[j]) == machine)

    def _converted(self, field: str, value: Any, machine: str, new_machine: str) -> Any:
        """Return a value in the new export's unit, and counted from its start."""
        if not self._is_export:
            return value
        return in_new_terms(field, value, self._old[machine], self._new[new_machine], self._passed)

    def _setting(self, setting: Setting) -> Iterator[Setting]:
        """Yield a setting, unless it held only for the day or the new files give it anew."""
        daily = {"correction": ("start",), "next_day": ("start", "current")}.get(self._occasion, ())
        if setting.name in daily or setting.name in self._superseded:
            return
        value = setting.value
        machine = setting.machine or next((m for m in self._old if m in self._new), "")
        if isinstance(value, Changeovers | JobSetups) and machine:
            scale = self._converted("duration", 1.0, machine, machine)
            if isinstance(value, JobSetups):
                value = JobSetups(value.names, value.times * scale, value.start * scale)
                value = value.starting_with(self._first_setups(machine))
            elif scale != 1:
                times = value.times * scale
                start = value.start * scale
                value = Changeovers(value.families, times, start, forbidden=value.forbidden)
        yield replace(setting, value=value)

    def _first_setups(self, machine: str) -> Mapping[str, float]:
        """Return the setups after the last order that is done, by the planner's own matrix."""
        matrix = self._plan.data.in_use(machine).job_setups
        sequence = self._plan.machines[machine]
        done = [job for job in sequence.sequence if job not in self._staying(machine, [job])]
        return matrix.row(done[-1]) if matrix and done and self._occasion == "next_day" else {}

    def _setup_times(self, decision: SetupTimes) -> Iterator[SetupTimes]:
        machine = decision.machine
        scale = self._converted("duration", 1.0, machine, machine)
        keeps_start = self._occasion != "next_day"
        cells = tuple(
            (a, b, t * scale) for a, b, t in decision.cells if keeps_start or a is not None
        )
        if cells and "changeovers" not in self._superseded:
            yield replace(decision, cells=cells)

    def _frozen(self, decision: Frozen) -> Iterator[Frozen]:
        machine = decision.machine
        if self._occasion == "next_day" or machine not in self._new:
            return
        if self._new[machine].frozen in ((), self._plan.data.exported[machine].frozen):
            remaining = self._staying(machine, decision.jobs)
            if remaining or self._new[machine].frozen or not decision.jobs:
                yield replace(decision, jobs=remaining)

    def _of_the_day(self, decision: Reordering) -> Iterator[Decision]:
        """Yield a decision that jobs are done, removed or running, unless it is the next day."""
        machine = decision.machine
        if self._occasion == "next_day" or machine not in self._new:
            return
        gone = set(decision.jobs).difference(self._staying(machine, decision.jobs))
        calendar = self._plan.data.in_use(machine).machine.calendar
        if isinstance(decision, Done) and self._is_export and calendar:
            new = self._new[machine].machine.calendar
            old = self._old[machine].machine.calendar
            if gone or not (new and old and new.start == old.start):
                decision = replace(decision, start=calendar.start)
                if gone == set(decision.jobs):
                    decision = replace(decision, jobs=(), places=())
        if remaining := decision.without(gone):
            yield remaining

    def _rush_order(self, rush: RushOrder) -> Iterator[Decision]:
        """Yield a rush order that is still open, or its values if the export now has the order."""
        machine = rush.machine
        name = rush.order.name
        in_use = self._plan.data.in_use(machine)
        if booked_on := self._now_on.get((machine, name)):
            yield from self._booked(rush, booked_on)
            return
        if self._occasion == "next_day" and name not in in_use.jobs:
            return
        if machine not in self._new:
            self.notes.append(Note.of("machine_not_planned", decision=describe(rush, self._plan)))
            return
        values = {}
        for field in (each.attribute for each in FIELDS if each.is_time and self._is_export):
            value = anchored(self._old[machine], field, getattr(rush.order, field))
            values[field] = self._converted(field, value, machine, machine)
        like = rush.like
        others = [job for job in in_use.jobs if job in self._new[machine].jobs]
        if like not in self._new[machine].jobs and in_use.job_setups and name in in_use.jobs:
            like = in_use.job_setups.most_like(name, others) if others else None
        is_carried = rush.is_carried_over or self._occasion == "next_day"
        order = replace(rush.order, **values)
        yield replace(rush, order=order, like=like, is_carried_over=is_carried)

    def _booked(self, rush: RushOrder, machine: str) -> Iterator[FieldChange]:
        """Yield the planner's due date and weight for a rush order that the export now has."""
        own = self._plan.data.decisions_of[rush.machine]
        changed = {d.field for d in own if isinstance(d, FieldChange) and d.jobs == rush.jobs}
        for field in (field for field in ("due", "weight") if field not in changed):
            value = self._plan.data.exported_value(rush.machine, rush.order.name, field)
            yield from self._field(
                FieldChange(rush.machine, rush.jobs, field, value, value), machine
            )

    def _of_orders(self, decision: Decision) -> Iterator[Decision]:
        """Yield a decision about orders, for the machine that they are now on.

        If an order is gone, the decision waits for a day, since a corrected export may have it.
        """
        machine = decision.machine
        orders = self._plan.data.orders[decision.machine]
        is_waiting = not all(job in orders for job in decision.jobs)
        if is_waiting and self._occasion == "next_day":
            return
        homes = {self._home(machine, job) for job in decision.jobs}
        if len(homes) > 1:
            if not is_waiting and all(self._is_planned(machine, job) for job in decision.jobs):
                words = describe(decision, self._plan)
                self.notes.append(Note.of("orders_on_different_machines", decision=words))
        elif (home := homes.pop()) not in self._new:
            return
        elif isinstance(decision, FieldChange):
            yield from self._field(decision, home)
        else:
            yield replace(decision, machine=home)

    def _home(self, machine: str, job: str) -> str:
        """Return the machine that a job is on in the new export, or its old one if it is gone."""
        if job in self._plan.data.orders[machine]:
            return self._now_on.get((machine, job), machine)
        having = [name for name, workload in self._new.items() if job in workload.jobs]
        return having[0] if len(having) == 1 else machine

    def _is_planned(self, machine: str, job: str) -> bool:
        return (machine, job) in self._now_on or job not in self._plan.data.exported[machine].jobs

    def _field(self, change: FieldChange, machine: str) -> Iterator[FieldChange]:
        """Yield a changed value, unless the export now agrees or has a new duration of its own."""
        field = change.field
        value = self._converted(field, change.value, change.machine, machine)
        was = self._converted(field, change.exported, change.machine, machine)
        if job := self._new[machine].jobs.get(change.jobs[0]):
            now = anchored(self._new[machine], field, value_of(job, field))
            is_overtaken = field == "duration" and self._is_export and not are_same(now, was)
            if is_overtaken or are_same(now, value):
                return
        yield replace(change, machine=machine, value=value, exported=was)
