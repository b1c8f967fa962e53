"""One plan for the whole shop: its data, and a sequence for each machine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, TypeAlias

from solver.model.instance import Instance, fingerprint
from solver.model.plans.plan_data import PlanData
from solver.model.schedule import Schedule, evaluate, frozen_first
from solver.model.shops.shop import ShopSchedule
from solver.model.shops.workload import Workloads
from solver.model.timing import insertions
from solver.model.transient import Transient

MOST_PLACING = 10**8  # new jobs × jobs × (jobs + 1000), which takes a few seconds

Status: TypeAlias = Literal["as_given", "trial", "optimised", "accepted"]


@dataclass(frozen=True)
class MachinePlan:
    """One machine's sequence, and what is known about it."""

    sequence: tuple[str, ...]
    status: Status = "as_given"
    """The sequence is the file's, a trial, a search's result, or one that the planner accepted."""
    lower_bound: float = 0
    """A cost that no sequence for the same data is below."""
    least_setup: float = 0
    """A setup time that no sequence of the least cost is below."""
    proven_infeasible: bool = False
    """Whether a search has proven that no sequence keeps every rule."""
    population: tuple[tuple[int, ...], ...] = field(default=(), repr=False)
    """Other good sequences, as job indices, from which a search can go on."""

    @property
    def is_settled(self) -> bool:
        """Whether a search found the sequence or the planner accepted it."""
        return self.status in ("optimised", "accepted")


@dataclass(frozen=True, eq=False)
class Plan:
    """A sequence for each machine. A plan never changes, so an earlier one is the Undo."""

    data: PlanData
    machines: Mapping[str, MachinePlan]
    """The sequence of each machine of the export, also of one with no jobs."""
    _schedules: Transient[dict[str, Schedule]] = field(default_factory=dict, repr=False)

    @staticmethod
    def as_given(data: PlanData | Workloads) -> "Plan":
        """Return the plan that runs each machine's jobs in the order of the file."""
        data = data if isinstance(data, PlanData) else PlanData(data)
        machines = {}
        for name in data.export:
            workload = data.in_use(name)
            machines[name] = MachinePlan(tuple(dict.fromkeys((*workload.frozen, *workload.jobs))))
        return Plan(data, machines)

    @property
    def busy_machines(self) -> list[str]:
        """The names of the machines that have jobs."""
        return [name for name, each in self.machines.items() if each.sequence]

    def schedule(self, machine: str) -> Schedule:
        if (schedule := self._schedules.get(machine)) is None:
            schedule = evaluate(self.instance(machine), self.machines[machine].sequence)
            schedule = self._schedules.setdefault(machine, schedule)
        return schedule

    def instance(self, machine: str) -> Instance:
        return self.data.in_use(machine).instance

    def any_instance(self, machine: str = "") -> Instance:
        """Return the machine's instance, or another's if it has no jobs, to word times with."""
        is_busy = machine in self.machines and self.machines[machine].sequence
        return self.instance(machine if is_busy else self.busy_machines[0])

    @property
    def timed(self) -> ShopSchedule:
        """The sequences with their times and their cost."""
        sequences = {name: list(each.sequence) for name, each in self.machines.items()}
        return ShopSchedule(sequences, {name: self.schedule(name) for name in self.busy_machines})

    @property
    def start(self) -> datetime | None:
        """The earliest start of a machine that has jobs. A plan without dates has none."""
        calendars = (self.data.in_use(name).machine.calendar for name in self.busy_machines)
        return min((calendar.start for calendar in calendars if calendar), default=None)

    def counterpart(self, machine: str, other: "Plan") -> Schedule | None:
        """Return this plan's schedule for a machine of another plan, if it has jobs for it."""
        if len(self.machines) == len(other.machines) == 1:
            (machine,) = self.machines
        return self.schedule(machine) if machine in self.busy_machines else None

    def is_setup_optimal(self, machine: str) -> bool:
        """Whether the cost is proven to be the least, and the setup time at that cost too."""
        schedule = self.schedule(machine)
        known = self.machines[machine]
        is_optimal = schedule.feasible and schedule.cost <= known.lower_bound
        has_no_choice = len(known.sequence) <= len(schedule.instance.first) + 1
        return is_optimal and (has_no_choice or schedule.setup_time <= known.least_setup)

    def with_machines(self, changes: Mapping[str, MachinePlan]) -> "Plan":
        """Return the plan with other sequences for the same data."""
        plan = Plan(self.data, {**self.machines, **changes})
        for name, schedule in self._schedules.copy().items():
            if plan.machines[name].sequence == self.machines[name].sequence:
                plan._schedules[name] = schedule
        return plan

    def with_sequence(self, machine: str, names: Sequence[str], status: Status = "trial") -> "Plan":
        """Return the plan with one machine's jobs in this order. `in_sequence` adds any others."""
        sequence = in_sequence(self.instance(machine), names)
        changed = replace(self.machines[machine], sequence=sequence, status=status)
        return self.with_machines({machine: changed})

    def with_data(
        self,
        data: PlanData,
        sequences: Mapping[str, Sequence[str]] | None = None,
        keeps_file_order: bool = False,
    ) -> "Plan":
        """Return the plan for other data. Jobs keep their order, and new ones go where they fit.

        `sequences` has another order for some machines. With `keeps_file_order`, a machine that is
        still in the order of the file stays so.
        """
        given = Plan.as_given(data)
        plan = Plan(data, machines := dict(given.machines))
        for name in given.busy_machines:
            old = self.machines.get(name, MachinePlan(()))
            wanted = tuple((sequences or {}).get(name, old.sequence))
            instance = plan.instance(name)
            before = self.instance(name) if old.sequence else None
            if instance is before and wanted == old.sequence:
                machines[name] = old
                plan._schedules[name] = self.schedule(name)
            elif not (keeps_file_order and old.status == "as_given"):
                machines[name] = _carried(old, before, instance, in_sequence(instance, wanted))
        return plan

    def with_machine_named(self, name: str) -> "Plan":
        """Return a plan of one machine with another name for that machine."""
        ((old, sequence),) = self.machines.items()
        if name == old:
            return self
        decisions = (replace(d, machine=d.machine and name) for d in self.data.decisions)
        data = PlanData({name: self.data.export[old].named(name)}, tuple(decisions))
        return Plan(data, {name: sequence})

    def forget_schedules(self) -> None:
        """Free the memory of the schedules. They are worked out again when they are needed."""
        self._schedules.clear()


def inserted(sequence: Sequence[int], job: int, position: int) -> list[int]:
    """Return the sequence with the job at this position, which counts from 0."""
    others = [other for other in sequence if other != job]
    return [*others[:position], job, *others[position:]]


def in_sequence(instance: Instance, names: Sequence[str]) -> tuple[str, ...]:
    """Return all of the instance's jobs: the frozen ones, and then the named ones in this order.

    Each other job goes where it costs least. Of very many, those that are due last go last.
    """
    index = {name: job for job, name in enumerate(instance.names)}
    sequence = frozen_first(instance, (index[name] for name in names if name in index))
    new = sorted(set(range(len(instance))).difference(sequence), key=lambda j: (instance.due[j], j))
    affordable = MOST_PLACING // (len(instance) * (len(instance) + 1000))
    affordable = max(affordable, 1)
    for job in new[:affordable]:
        sequence = inserted(sequence, job, insertions(instance, sequence, job).best)
    return tuple(instance.names[job] for job in (*sequence, *new[affordable:]))


def _carried(
    old: MachinePlan, before: Instance | None, after: Instance, sequence: tuple[str, ...]
) -> MachinePlan:
    """Return a machine's plan for other data.

    What a search has proven holds only while the numbers stay. Its population follows by name.
    """
    if before is None or not (old.is_settled or old.population or old.lower_bound):
        return MachinePlan(sequence, "trial")
    if len(before) == len(after) and fingerprint(before) == fingerprint(after):
        indices = zip(_indices(before, old.sequence), _indices(after, sequence), strict=True)
        is_same_sequence = all(a == b for a, b in indices)
        return replace(old, sequence=sequence, status=old.status if is_same_sequence else "trial")
    index = {name: job for job, name in enumerate(after.names)}
    known = set(before.names)
    new = [(at, index[name]) for at, name in enumerate(sequence) if name not in known]
    population = []
    for member in old.population:
        jobs = [index[name] for job in member if (name := before.names[job]) in index]
        for at, job in new:
            jobs.insert(at, job)
        population.append(tuple(frozen_first(after, jobs)))
    return MachinePlan(sequence, "trial", population=tuple(dict.fromkeys(population)))


def _indices(instance: Instance, names: Sequence[str]) -> list[int]:
    index = {name: job for job, name in enumerate(instance.names)}
    return [index[name] for name in names]
