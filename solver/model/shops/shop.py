"""A shop of machines that work side by side, and a schedule for all of them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from solver.model.errors import InputError, check_number, listing, quote
from solver.model.instance import Instance
from solver.model.limits import MAX_MACHINES
from solver.model.schedule import Schedule, evaluate
from solver.model.shops.records import Job, Machine
from solver.model.shops.workload import Workload, Workloads
from solver.model.units import exact, inexact


class Shop:
    """Machines that work side by side, and jobs that are each assigned to one of them.

    A shop is checked once, and cannot be changed. A machine may have no jobs.

    Args:
        jobs: A `Job` for each order. In a shop of several machines, each job names its machine.
        machines: A `Machine` for each of up to 200 machines.
        unit: The unit of all times: "s", "min", "h" or "day".
        precedences: Pairs of names (a, b): job a runs somewhere before job b, on the same machine.
        setup_weight: The cost of each unit of setup time.

    Raises:
        InputError: A value cannot be used, or a job does not have exactly one machine.
    """

    def __init__(
        self,
        jobs: Iterable[Job],
        machines: Iterable[Machine],
        *,
        unit: str | None = None,
        precedences: Iterable[tuple[str, str]] = (),
        setup_weight: float = 0,
    ) -> None:
        by_name = _checked_machines(list(machines))
        assigned: dict[str, dict[str, Job]] = {name: {} for name in by_name}
        for job in jobs:
            machine, timed = _on_its_machine(job, by_name)
            if assigned[machine].setdefault(timed.name, timed) is not timed:
                raise InputError(f"Job names must differ. Used more than once: {quote(job.name)}.")
        if not any(assigned.values()):
            raise InputError("There are no jobs.")
        pairs = [(before, after) for before, after in precedences]
        self._workloads: Workloads = {
            name: Workload(
                replace(by_name[name], speed=1),
                own,
                unit,
                setup_weight,
                precedences=tuple((a, b) for a, b in pairs if a in own and b in own),
                title=name,
            )
            for name, own in assigned.items()
        }
        if apart := set(pairs).difference(self.precedences):
            raise InputError(
                f"A precedence links {listing(min(apart))}, which are not two jobs of one machine."
            )
        for name in (name for name, own in assigned.items() if own):
            try:
                self.instance(name)
            except InputError as error:
                raise InputError(f"Machine {quote(name)}: {error}") from None

    @property
    def jobs(self) -> tuple[Job, ...]:
        """Every job, with its machine in `machines` and its duration on that machine."""
        return tuple(
            replace(job, machines=(name,))
            for name, workload in self._workloads.items()
            for job in workload.jobs.values()
        )

    @property
    def machines(self) -> tuple[Machine, ...]:
        """Every machine. Its speed is 1, since the durations in `jobs` already allow for it."""
        return tuple(workload.machine for workload in self._workloads.values())

    @property
    def precedences(self) -> tuple[tuple[str, str], ...]:
        """The pairs of names (a, b) for which job a runs somewhere before job b."""
        return tuple(pair for each in self._workloads.values() for pair in each.precedences)

    def instance(self, machine: str) -> Instance:
        """Return the jobs of one machine as an `Instance`. The machine must have jobs."""
        workload = self._workloads[known_machine(self._workloads, machine)]
        if not workload.jobs:
            raise InputError(f"The machine {quote(machine)} has no jobs.")
        return workload.instance

    def __repr__(self) -> str:
        jobs = sum(len(workload.jobs) for workload in self._workloads.values())
        return f"<Shop of {jobs} jobs on {len(self._workloads)} machines>"


@dataclass(frozen=True)
class ShopSchedule:
    """A sequence for each machine of a shop, with its times and its cost.

    Attributes:
        sequences: The names of each machine's jobs in the order they run, by the machine's name.
        schedules: The `Schedule` of each machine that has jobs.
    """

    sequences: dict[str, list[str]]
    schedules: dict[str, Schedule]

    @property
    def cost(self) -> float:
        """The sum of the machines' costs."""
        return inexact(sum(exact(schedule.cost) for schedule in self.schedules.values()))

    @property
    def feasible(self) -> bool:
        """Whether every machine keeps every rule."""
        return all(schedule.feasible for schedule in self.schedules.values())


def shop_of(workloads: Workloads) -> Shop:
    shop = Shop.__new__(Shop)
    shop._workloads = workloads
    return shop


def workloads_of(shop: Shop) -> Workloads:
    return shop._workloads


def known_machine(workloads: Workloads, name: str) -> str:
    """Return the name if the shop has such a machine, and raise `InputError` otherwise."""
    if name not in workloads:
        raise InputError(f"There is no machine {quote(name)}, only {listing(list(workloads))}.")
    return name


def evaluate_shop(shop: Shop, sequences: Mapping[str, Iterable[int | str]] | None) -> ShopSchedule:
    """Time each machine's jobs in its sequence, or in their given order if `sequences` is None."""
    workloads = workloads_of(shop)
    if not isinstance(sequences, Mapping | None):
        raise InputError("A shop's sequences must be a mapping from machines to lists of jobs.")
    given = {known_machine(workloads, name): [*jobs] for name, jobs in (sequences or {}).items()}
    schedules = {}
    for name, workload in workloads.items():
        order = None if sequences is None else given.get(name, [])
        if workload.jobs or order:
            instance = shop.instance(name)
            try:
                schedules[name] = evaluate(instance, order)
            except InputError as error:
                raise InputError(f"Machine {quote(name)}: {error}") from None
    names = {name: schedules[name].sequence if name in schedules else [] for name in workloads}
    return ShopSchedule(names, schedules)


def _checked_machines(machines: list[Machine]) -> dict[str, Machine]:
    if not 0 < len(machines) <= MAX_MACHINES:
        raise InputError(f"A shop has from 1 to {MAX_MACHINES} machines, not {len(machines):,}.")
    for machine in machines:
        if (
            not isinstance(machine, Machine)
            or not isinstance(machine.name, str)
            or not machine.name
        ):
            raise InputError(f"Each machine must be a Machine with a name, not {quote(machine)}.")
        if not check_number(f"The speed of {quote(machine.name)}", machine.speed, 0):
            raise InputError(f"The speed of {quote(machine.name)} must be more than 0.")
    if twice := [name for name, times in Counter(m.name for m in machines).items() if times > 1]:
        raise InputError(f"Machine names must differ. Used more than once: {listing(twice)}.")
    return {machine.name: machine for machine in machines}


def _on_its_machine(job: Job, machines: Mapping[str, Machine]) -> tuple[str, Job]:
    """Return the name of the job's machine, and the job with its duration on that machine."""
    if not isinstance(job, Job):
        raise InputError(f"Each job must be a Job, not {quote(job)}.")
    named = [job.machines] if isinstance(job.machines, str) else job.machines
    if isinstance(job.duration, Mapping):
        named = [name for name in job.duration if named is None or name in named]
    names = list(machines if named is None else named)
    if len(names) != 1:
        options = f"could run on {listing(names)}" if names else "has no machine"
        raise InputError(
            f"Job {quote(job.name)} {options}. antplan does not choose among machines, so give "
            "the job exactly one in `machines`."
        )
    if (name := names[0]) not in machines:
        raise InputError(f"Job {quote(job.name)} names the machine {quote(name)}, which is absent.")
    what = f"The duration of job {quote(job.name)}"
    if isinstance(job.duration, Mapping):
        duration = check_number(what, job.duration[name], 0)
    else:
        duration = check_number(what, job.duration, 0) / machines[name].speed
    return name, replace(job, name=str(job.name), duration=duration, machines=None)
