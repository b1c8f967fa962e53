"""Converts the plans of project versions 1 and 2, and of store version 1, to today's.

Those formats have a plan for each machine, with an instance of its own. The planner's decisions are
whatever differs between that instance and the one that it was made from, so this module works them
out once. If they do not give exactly the saved schedule, the plan's instance becomes its export.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from solver.formats.writers.extra_roles import machine_name
from solver.model.edits import are_related
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.plans.arrivals import Arrivals, arrivals, time_passed
from solver.model.plans.decisions import (
    Decision,
    Done,
    FieldChange,
    OnTime,
    RushOrder,
    Setting,
    Stop,
)
from solver.model.plans.edit_decisions import edited
from solver.model.plans.plan import MachinePlan, Plan, Status
from solver.model.plans.plan_data import PlanData, setting_of
from solver.model.plans.project import Plant, Project, Scenario
from solver.model.schedule import Schedule, evaluate
from solver.model.shops.workload import UNNAMED, Workload

WRITTEN_CHANGEOVERS = "the plant's changeovers"
"""The name of a table that antplan writes from a machine's changeovers, to read an export with."""


class EarlierPlan(NamedTuple):
    """One machine's plan or scenario, as an earlier format saved it."""

    name: str
    schedule: Schedule
    lower_bound: float = 0
    population: tuple[tuple[int, ...], ...] = ()
    loaded: Instance | None = None
    """The instance that the plan was made from. Version 1 of a project does not say."""
    elapsed: float = 0
    proven_infeasible: bool = False
    least_setup: float = 0


class EarlierMachine(NamedTuple):
    """One machine's data and plans, as an earlier format saved them."""

    instance: Instance
    """The data as they were loaded, with any edits by hand."""
    export: Instance | None = None
    """The data before those edits, if there were any."""
    plan: EarlierPlan | None = None
    previous: EarlierPlan | None = None
    scenarios: tuple[EarlierPlan, ...] = ()
    plant: Plant = Plant()
    machine: str = ""
    """The machine's name, if all machines of a file are planned."""

    @property
    def name(self) -> str:
        chosen = str(self.plant.options.get("machine") or "")
        return self.machine or chosen or machine_name(self.instance) or UNNAMED


class MachineConverter:
    """Converts the plans of one machine. Plans with the same export share it."""

    def __init__(self, machine: EarlierMachine) -> None:
        self.machine = machine
        self.edited_versions = {machine.instance}
        """The instances that are edits by hand of the machine's export."""
        self._loaded: dict[Instance, Plan] = {}
        self._decided: dict[tuple[Instance, Instance], PlanData] = {}

    def loaded(self, instance: Instance) -> Plan:
        """Return the given order of loaded data, with any edits by hand as decisions."""
        if instance not in self._loaded:
            workload = Workload.of(self.machine.name, instance)
            export = self.machine.export
            plan = Plan.as_given({self.machine.name: workload})
            if export is not None and export is not instance and instance in self.edited_versions:
                with suppress(InputError):
                    found = Plan.as_given(edited(self.loaded(export), workload).data)
                    plan = found if _gives(found.data, evaluate(instance)) else plan
            self._loaded[instance] = plan
        return self._loaded[instance]

    def plan(self, earlier: EarlierPlan, status: Status = "accepted") -> Plan:
        """Return a saved plan as a plan of one machine."""
        name = self.machine.name
        schedule = earlier.schedule
        own = schedule.instance
        origin = earlier.loaded
        if origin is None:
            origin = self.machine.instance if are_related(self.machine.instance, own) else own
        if (origin, own) not in self._decided:
            self._decided[origin, own] = self._data(earlier, origin)
        data = self._decided[origin, own]
        index = {job: at for at, job in enumerate(data.in_use(name).jobs)}
        population = (tuple(index[own.names[job]] for job in each) for each in earlier.population)
        known = MachinePlan(
            tuple(schedule.sequence),
            status,
            earlier.lower_bound,
            earlier.least_setup,
            earlier.proven_infeasible,
            tuple(population),
        )
        return Plan(data, {name: known})

    def current(self) -> Plan:
        """Return the machine's present plan. Only a proven optimum counts as optimised."""
        if (earlier := self.machine.plan) is None:
            return self.loaded(self.machine.instance)
        is_proven = 0 < earlier.schedule.cost <= earlier.lower_bound
        return self.plan(earlier, "optimised" if is_proven else "accepted")

    def _data(self, earlier: EarlierPlan, origin: Instance) -> PlanData:
        """Return `origin` with decisions that give the saved schedule, or else its own data."""
        own = earlier.schedule.instance
        base = self.loaded(origin)
        if own is origin:
            return base.data
        workload = Workload.of(self.machine.name, own)
        elapsed = earlier.elapsed
        if earlier.loaded is None:
            elapsed = max(time_passed(base.data.export, {self.machine.name: workload}), 0)
        with suppress(InputError):
            data = _with_what_ifs(base, workload, elapsed).data
            if _gives(data, earlier.schedule):
                return data
        return PlanData({self.machine.name: workload})


def project_of(machines: Sequence[EarlierMachine], idle: Sequence[EarlierMachine] = ()) -> Project:
    """Return one project for all machines. `idle` has those that the latest export left out."""
    converters = [MachineConverter(machine) for machine in machines]
    previous = previous_plan(converters, [machine.previous for machine in machines])
    plans = [converter.current() for converter in converters]
    plant, fixed = shared_plant(machines, idle)
    plan = as_carried_over(joined([*plans, *fixed]), previous)
    project = Project(
        plan,
        plant,
        bool(machines[0].machine),
        previous,
        arrivals=arrivals_since(previous, plan),
        scenarios=scenarios_of(converters, plans, fixed),
    )
    newer = [_on_newer_data(each, plan) for each, plan in zip(converters, plans, strict=True)]
    if any(new is not old for new, old in zip(newer, plans, strict=True)):
        return replace(project, on_newer_data=joined([*newer, *fixed]))
    return project


def joined(plans: Iterable[Plan]) -> Plan:
    """Return one plan with the machines of all these, in the order of their names."""
    plans = list(plans)
    export = {name: each for plan in plans for name, each in plan.data.export.items()}
    machines = {name: each for plan in plans for name, each in plan.machines.items()}
    decisions = tuple(each for plan in plans for each in plan.data.decisions)
    if len(export) == 1 and len(decisions) == len(plans[0].data.decisions):
        return plans[0]
    return Plan(PlanData(dict(sorted(export.items())), decisions), dict(sorted(machines.items())))


def previous_plan(
    converters: Sequence[MachineConverter], previous: Sequence[EarlierPlan | None]
) -> Plan | None:
    pairs = zip(converters, previous, strict=True)
    plans = [converter.plan(earlier) for converter, earlier in pairs if earlier]
    return joined(plans) if plans else None


def arrivals_since(previous: Plan | None, plan: Plan) -> Arrivals | None:
    return arrivals(previous, plan.data.exported) if previous else None


def scenarios_of(
    converters: Sequence[MachineConverter], plans: Sequence[Plan], fixed: Sequence[Plan]
) -> tuple[Scenario, ...]:
    """Return each machine's scenarios as plans of the shop. The other machines have today's."""
    found: dict[str, Scenario] = {}
    for at, converter in enumerate(converters):
        for earlier in converter.machine.scenarios:
            name = earlier.name
            while name in found:
                name += f" ({converter.machine.name})"
            parts = [*plans[:at], converter.plan(earlier), *plans[at + 1 :], *fixed]
            found[name] = Scenario(name, joined(parts))
    return tuple(found.values())


def as_carried_over(
    plan: Plan, previous: Plan | None, answered: Collection[tuple[str, str, str]] | None = None
) -> Plan:
    """Mark the rush orders that the previous plan had too, and the conflicts that are still open.

    `answered` has the machine, job and field of each conflict that the planner has settled. If
    that is not known, none is asked about again.
    """
    before = {each.subject: each for each in previous.data.decisions} if previous else {}

    def carried(decision: Decision) -> Decision:
        old = before.get(decision.subject)
        if isinstance(decision, RushOrder) and old:
            return replace(decision, is_carried_over=True)
        if isinstance(decision, FieldChange) and isinstance(old, FieldChange):
            is_open = answered is not None and (
                (decision.machine, decision.jobs[0], decision.field) not in answered
            )
            has_dates = plan.data.export[decision.machine].machine.calendar
            if (
                is_open
                and decision.field != "duration"
                and (has_dates or old.value == decision.value)
            ):
                return replace(decision, exported=old.exported)
        return decision

    decisions = tuple(map(carried, plan.data.decisions))
    if decisions == plan.data.decisions:
        return plan
    return Plan(PlanData(plan.data.export, decisions), plan.machines)


def shared_plant(
    machines: Sequence[EarlierMachine], idle: Sequence[EarlierMachine]
) -> tuple[Plant, list[Plan]]:
    """Return one plant, and parts to join to each plan: idle machines, and machines' own settings.

    Each machine had a plant of its own, which held what had been typed for it on earlier days.
    """
    every = [*machines, *idle]
    plants = [
        replace(m.plant, files=tuple(f for f in m.plant.files if f.name != WRITTEN_CHANGEOVERS))
        for m in every
    ]
    plant = max(plants, key=lambda each: len(each.files))
    options = dict(plant.options)
    for name in ("shifts", "downtime", "machine"):
        if any(each.options.get(name) != options.get(name) for each in plants):
            options.pop(name, None)
    if every[0].machine:
        options.pop("machine", None)
    parts = [_idle_plan(machine) for machine in idle]
    own: list[Decision] = []
    for machine, its_plant in zip(every, plants, strict=True):
        workload = Workload.of(machine.name, machine.export or machine.instance)
        calendar = workload.machine.calendar
        differs = its_plant.options.keys() - options.keys()
        is_as_exported = calendar == machine.instance.calendar
        if calendar and plant.has_calendar and is_as_exported and "shifts" in differs:
            own.append(Setting(machine.name, (), "shifts", calendar.shifts))
        if calendar and plant.has_calendar and is_as_exported and "downtime" in differs:
            own += [Stop(machine.name, (), *stop) for stop in calendar.downtime]
        has_own_table = len(its_plant.files) < min(len(plant.files), len(machine.plant.files))
        if has_own_table and machine.export is None:
            own.append(
                Setting(machine.name, (), "changeovers", setting_of(workload, "changeovers"))
            )
    return replace(plant, options=options), [*parts, Plan(PlanData({}, tuple(own)), {})]


def _idle_plan(machine: EarlierMachine) -> Plan:
    """Return a plan with no jobs that keeps the settings and stops of an idle machine."""
    data = MachineConverter(machine).current().data
    current = data.in_use(machine.name).machine.current
    export = replace(data.export[machine.name].only(()), job_setups=None, notes=(), title="")
    kept = tuple(each for each in data.decisions if isinstance(each, Setting | Stop))
    return Plan.as_given(PlanData({machine.name: export.with_machine(current=current)}, kept))


def _on_newer_data(converter: MachineConverter, plan: Plan) -> Plan:
    """Return the plan's sequence on the machine's latest data, if the plan is older than those."""
    earlier = converter.machine.plan
    latest = converter.machine.instance
    if earlier is None or earlier.loaded is latest:
        return plan
    if earlier.loaded is None and are_related(latest, earlier.schedule.instance):
        return plan
    return plan.on(converter.loaded(latest).data)


def _with_what_ifs(base: Plan, own: Workload, elapsed: float) -> Plan:
    """Return the plan with the decisions that turn its data into a saved plan's."""
    name = own.machine.name
    before = base.data.in_use(name)
    decisions: list[Decision] = []
    twins = _twins(before, own)
    for job in (job for job in own.jobs.values() if job.name not in before.jobs):
        order = replace(job, release=None, deadline=None)
        decisions.append(RushOrder(name, (job.name,), order, twins.get(job.name)))
    plan = base.on(base.data.deciding(_done(before, own, elapsed)))
    plan = plan.on(plan.data.deciding(decisions))
    in_use = plan.data.in_use(name).jobs
    pinned = [
        job.name
        for job in own.jobs.values()
        if job.due is not None and job.deadline == job.due != in_use[job.name].deadline
    ]
    unpinned = {job: replace(own.jobs[job], deadline=in_use[job].deadline) for job in pinned}
    plan = edited(plan, replace(own, jobs={**own.jobs, **unpinned}))
    plan = plan.on(plan.data.deciding([OnTime(name, (job,)) for job in pinned]))
    return edited(plan, own)


def _done(before: Workload, own: Workload, elapsed: float) -> list[Done]:
    """Return a decision that the jobs which the saved plan lacks are done.

    The last of them is the one that the machine is set up for.
    """
    gone = [name for name in before.jobs if name not in own.jobs]
    start: datetime | float = elapsed
    if before.machine.calendar and own.machine.calendar:
        new_start = own.machine.calendar.start
        start = 0 if new_start == before.machine.calendar.start else new_start

    def sets_up(name: str) -> bool:
        if before.job_setups is None or own.job_setups is None:
            return before.jobs[name].family == own.machine.current
        row = before.job_setups.row(name)
        first_setups = zip(own.job_setups.names, own.job_setups.start, strict=True)
        return all(row.get(job, time) == time for job, time in first_setups)

    gone.sort(key=sets_up)
    if not gone and not start:
        return []
    is_set_up = bool(gone) and sets_up(gone[-1])
    return [Done(own.machine.name, tuple(gone), tuple(range(len(gone))), start, (), is_set_up)]


def _twins(before: Workload, own: Workload) -> Mapping[str, str]:
    """Return for each added job the one whose setups are most like its own, if they go by job."""
    known = [name for name in own.jobs if name in before.jobs]
    if (matrix := own.job_setups) is None or not known:
        return {}
    return {name: matrix.most_like(name, known) for name in own.jobs if name not in before.jobs}


def _gives(data: PlanData, schedule: Schedule) -> bool:
    """Return whether the data time the schedule's sequence exactly as it was saved."""
    (name,) = data.export
    found = evaluate(data.in_use(name).instance, schedule.sequence)

    def facts(one: Schedule) -> tuple[object, ...]:
        slots = [replace(slot, job=0) for slot in one.slots]
        return slots, one.cost, one.violations, one.dates and [each[:3] for each in one.dates]

    return facts(found) == facts(schedule)
