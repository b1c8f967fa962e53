"""The data that a plan is made for: the export as it was read, and the planner's decisions."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from solver.model.errors import InputError, quote
from solver.model.plans.applying import applied, with_new_names
from solver.model.plans.decisions import (
    CALENDAR_SETTINGS,
    EVERY_MACHINE,
    Decision,
    Done,
    FieldChange,
    Forbidden,
    Frozen,
    OnTime,
    Precedence,
    Removed,
    Renamed,
    Reordering,
    Running,
    RushOrder,
    Setting,
    Stop,
)
from solver.model.plans.job_values import after_time_passed, anchored, are_same, value_of
from solver.model.shops.records import Job
from solver.model.shops.workload import Workload, Workloads
from solver.model.transient import Transient


@dataclass(frozen=True, eq=False)
class PlanData:
    """The export and the decisions, from which all other data of a plan are worked out."""

    export: Workloads
    decisions: tuple[Decision, ...] = ()
    _in_use: Transient[dict[str, Workload]] = field(default_factory=dict, repr=False)

    def in_use(self, machine: str) -> Workload:
        """Return a machine's part of the export with the decisions applied."""
        if (workload := self._in_use.get(machine)) is None:
            workload = applied(self.export[machine], self.decisions_of[machine])
            workload = self._in_use.setdefault(machine, workload)
        return workload

    @cached_property
    def decisions_of(self) -> dict[str, list[Decision]]:
        """The decisions that bear on each machine, by its name."""
        found: dict[str, list[Decision]] = {machine: [] for machine in self.export}
        for decision in self.decisions:
            for machine in [decision.machine] if decision.machine else found:
                found[machine].append(decision)
        return found

    @cached_property
    def exported(self) -> Workloads:
        """The export under the names that the planner has given its jobs."""
        own = self.decisions_of
        return {name: with_new_names(each, own[name]) for name, each in self.export.items()}

    @cached_property
    def in_effect(self) -> tuple[Decision, ...]:
        """The decisions that have an effect. The others wait in case their jobs come back."""

        def has_effect(decision: Decision) -> bool:
            if not decision.jobs:
                return True
            known = self.in_use(decision.machine).jobs.keys()
            if isinstance(decision, Reordering) and not isinstance(decision, Running):
                known = self.orders[decision.machine].keys()
            found = [job in known for job in decision.jobs]
            return any(found) if decision.holds_for_each_job else all(found)

        return tuple(filter(has_effect, self.decisions))

    @cached_property
    def orders(self) -> dict[str, dict[str, Job]]:
        """Each machine's exported and added orders, before any other decision."""
        orders = {machine: dict(workload.jobs) for machine, workload in self.exported.items()}
        for rush in (each for each in self.decisions if isinstance(each, RushOrder)):
            orders[rush.machine][rush.order.name] = rush.order
        return orders

    def running(self, machine: str) -> Running | None:
        """Return the decision that a job is running on the machine, unless that job is gone."""
        jobs = self.in_use(machine).jobs
        found = (each for each in reversed(self.decisions_of[machine]) if isinstance(each, Running))
        return next((each for each in found if each.jobs[0] in jobs), None)

    def exported_value(self, machine: str, job: str, field: str) -> Any:
        """Return a job's value before the planner's changes.

        A point in time becomes a date, or without a calendar a time from the export's start. So it
        can be compared with a decision's value even after the plan's start has moved.
        """
        return anchored(self.export[machine], field, value_of(self.orders[machine][job], field))

    @cached_property
    def conflicts(self) -> tuple[FieldChange, ...]:
        """The changes of a value which the export has changed as well, to something else."""
        found = []
        for each in (each for each in self.in_effect if isinstance(each, FieldChange)):
            now = self.exported_value(each.machine, each.jobs[0], each.field)
            if not (are_same(now, each.exported) or are_same(now, each.value)):
                found.append(each)
        return tuple(found)

    def with_decisions(
        self, decisions: Iterable[Decision], export: Workloads | None = None
    ) -> "PlanData":
        """Return other data, or raise `InputError` if they cannot be planned.

        A machine whose export and decisions stay the same keeps its instance.
        """
        data = PlanData(export or self.export, tuple(decisions))
        for machine, workload in data.export.items():
            if workload is self.export.get(machine) and (
                data.decisions_of[machine] == self.decisions_of[machine]
            ):
                data._in_use[machine] = self.in_use(machine)
            elif (in_use := data.in_use(machine)).jobs:
                _ = in_use.instance
        if not any(data.in_use(machine).jobs for machine in data.export):
            raise InputError("That would leave no jobs to plan.")
        return data

    def with_those_that_hold(
        self, decisions: Sequence[Decision], export: Workloads | None = None
    ) -> tuple["PlanData", list[tuple[Decision, str]]]:
        """Return other data without the decisions that fail, and each of those with its cause."""
        try:
            return self.with_decisions(decisions, export), []
        except InputError:
            data = self.with_decisions((), export)
        refused: list[tuple[Decision, str]] = []
        # Other decisions may need a setting, and jobs that are gone free the others of their rules.
        first = (Setting, Renamed, RushOrder, Reordering)
        waiting = [sorted(decisions, key=lambda each: [not isinstance(each, k) for k in first])]
        while waiting:
            batch = waiting.pop()
            wanted = {*map(id, data.decisions), *map(id, batch)}
            try:
                data = data.with_decisions(each for each in decisions if id(each) in wanted)
            except InputError as error:
                if len(batch) == 1:
                    refused.append((batch[0], str(error)))
                else:
                    waiting += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
        return data, refused

    def deciding(self, new: Sequence[Decision]) -> "PlanData":
        """Return the data with these decisions added, or raise `InputError`.

        Each replaces an earlier one on its subject. One that restores the export's value only
        takes that earlier one away. Points in time in `new` count from the plan's start.
        """
        new = [self._anchored(decision) for decision in new]
        subjects = {decision.subject for decision in new}
        for each in new:
            if isinstance(each, FieldChange) and each.field == "deadline":
                subjects.add(OnTime(each.machine, each.jobs).subject)
            elif isinstance(each, Setting) and each.machine == EVERY_MACHINE:
                subjects.update(replace(each, machine=name).subject for name in self.export)
            elif isinstance(each, Frozen):
                self._refuse_unfreezing_running_job(each, new)
        kept = self._without_subjects(subjects)
        decisions = [*kept, *(each for each in new if not self._changes_nothing(each, kept))]
        for removed in (each for each in new if isinstance(each, Removed)):
            added_by_hand = set(removed.jobs) - self.exported[removed.machine].jobs.keys()
            decisions = without_jobs(decisions, {removed.machine: added_by_hand})
        return self if tuple(decisions) == self.decisions else self.with_decisions(decisions)

    def renaming(self, machine: str, new_names: Mapping[str, str]) -> "PlanData":
        """Return the data with other names for some of a machine's jobs."""
        if not new_names:
            return self
        for name in new_names.values():
            if name in self.orders[machine] and name not in new_names:
                raise InputError(f"There is already a job named {quote(name)}.")
        own = self.decisions_of[machine]
        covered = {each.jobs[0] for each in own if isinstance(each, Renamed | RushOrder)}
        added = [Renamed(machine, (name,), name) for name in new_names if name not in covered]
        decisions = (
            each.renamed(new_names) if each.machine == machine else each
            for each in (*self.decisions, *added)
        )
        return self.with_decisions(
            each
            for each in decisions
            if not (isinstance(each, Renamed) and each.jobs[0] == each.exported_name)
        )

    def forget_instances(self) -> None:
        """Free the memory of the instances in use. They are made again when they are needed."""
        self._in_use.clear()

    def _refuse_unfreezing_running_job(self, frozen: Frozen, new: Sequence[Decision]) -> None:
        running = self.running(frozen.machine)
        removed = {job for each in new if isinstance(each, Removed) for job in each.jobs}
        if running and frozen.jobs[:1] != running.jobs and running.jobs[0] not in removed:
            raise InputError(
                f"Job {quote(running.jobs[0])} is running at the start, so it stays frozen in "
                "first place. Remove that decision to free it."
            )

    def _without_subjects(self, subjects: Collection[object]) -> list[Decision]:
        """Return the decisions that remain when new ones on these subjects are made.

        A setting or a stop remains if jobs were marked done after it, since it gave their end.
        """
        kept: list[Decision] = []
        with_done_jobs: set[str] = set()
        for decision in reversed(self.decisions):
            if isinstance(decision, Done):
                with_done_jobs |= {decision.machine, EVERY_MACHINE}
            gave_times = isinstance(decision, Setting | Stop) and decision.machine in with_done_jobs
            if gave_times or decision.subject not in subjects:
                kept.append(decision)
        return kept[::-1]

    def _anchored(self, decision: Decision) -> Decision:
        """Return a decision with its points in time in a form that outlasts a move of the start."""
        if isinstance(decision, RushOrder):
            workload = self.in_use(decision.machine)
            order = after_time_passed(decision.order, workload, -workload.elapsed)
            return replace(decision, order=order)
        if isinstance(decision, FieldChange):
            machine = decision.machine
            name = decision.field
            value = anchored(self.in_use(machine), name, decision.value)
            exported = self.exported_value(machine, decision.jobs[0], name)
            return replace(decision, value=value, exported=exported)
        return decision

    def _changes_nothing(self, new: Decision, others: Sequence[Decision]) -> bool:
        """Return whether the export and the other decisions already give what `new` decides."""
        if isinstance(new, FieldChange):
            return are_same(new.value, new.exported)
        if not isinstance(new, Precedence | Forbidden | Frozen | Stop | Setting):
            return False
        for machine in [new.machine] if new.machine else self.export:
            own = [each for each in others if each.machine in (machine, EVERY_MACHINE)]
            if not _already_holds(new, applied(self.export[machine], own)):
                return False
        return True


def without_jobs(
    decisions: Iterable[Decision], gone: Mapping[str, Collection[str]]
) -> list[Decision]:
    """Return the decisions for when these jobs, by machine, no longer exist."""
    by_machine = defaultdict(tuple[str, ...], gone)
    remaining = (decision.without(by_machine[decision.machine]) for decision in decisions)
    return [decision for decision in remaining if decision]


def setting_of(workload: Workload, name: str) -> Any:
    """Return the value of one of the `SETTINGS`, in the form that a `Setting` has it."""
    machine = workload.machine
    if name in CALENDAR_SETTINGS:
        if machine.calendar is None:
            return {"shifts": "", "holidays": ()}.get(name)
        value = getattr(machine.calendar, name)
        return value and str(value) if name == "timezone" else value
    if name == "changeovers":
        return machine.changeovers or workload.job_setups
    return machine.current if name == "current" else getattr(workload, name)


def _already_holds(decision: Decision, workload: Workload) -> bool:
    calendar = workload.machine.calendar
    match decision:
        case Precedence():
            return (decision.jobs in workload.precedences) == decision.holds
        case Forbidden():
            return (decision.jobs in workload.forbidden) == decision.holds
        case Stop() if calendar:
            return ((decision.since, decision.until) in calendar.downtime) == decision.holds
        case Frozen():
            return decision.jobs == workload.frozen
        case Setting():
            return bool(setting_of(workload, decision.name) == decision.value)
    return False
