"""A shop of machines that work side by side, and a schedule for all of them."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

from solver.model.arrays import to_pairs
from solver.model.changeovers import Changeovers, family_indices
from solver.model.errors import InputError, check_number, listing, quote
from solver.model.instance import Instance
from solver.model.limits import MAX_MACHINES
from solver.model.schedule import Schedule, evaluate
from solver.model.shops.job_checks import checked_job, named_machines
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

    Example:
        >>> jobs = [Job("A", 3, machines=["North"]), Job("B", 4, machines=["South"])]
        >>> shop = Shop(jobs, [Machine("North"), Machine("South", speed=0.8)])
        >>> [job.duration for job in shop.jobs]
        [3.0, 5.0]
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
        by_name = _checked_machines(list(machines), unit)
        assigned: dict[str, dict[str, Job]] = {name: {} for name in by_name}
        for job in jobs:
            machine = _machine_of(job, by_name)
            checked = checked_job(job, machine, by_name[machine].speed)
            if assigned[machine].setdefault(checked.name, checked) is not checked:
                raise InputError(f"Job names must differ. Used more than once: {quote(job.name)}.")
        if not any(assigned.values()):
            raise InputError("There are no jobs.")
        pairs = [(str(a), str(b)) for a, b in to_pairs("precedences", precedences)]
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
            with _naming_machine(name):
                self.instance(name)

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
        """Return the jobs of one machine as an `Instance`.

        Args:
            machine: The name of a machine that has jobs.
        """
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
    """Return a shop of workloads that have been checked already."""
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
    for name in sequences or ():
        known_machine(workloads, name)
    schedules = {}
    for name, workload in workloads.items():
        sequence = None
        with _naming_machine(name):
            if sequences is not None:
                if not isinstance(given := sequences.get(name, []), Iterable):
                    raise InputError(f"The sequence must be a list of jobs, not {quote(given)}.")
                sequence = list(given)
            if workload.jobs or sequence:
                schedules[name] = evaluate(shop.instance(name), sequence)
    names = {name: schedules[name].sequence if name in schedules else [] for name in workloads}
    return ShopSchedule(names, schedules)


def _checked_machines(machines: list[Machine], unit: str | None) -> dict[str, Machine]:
    if not 0 < len(machines) <= MAX_MACHINES:
        raise InputError(f"A shop has from 1 to {MAX_MACHINES} machines, not {len(machines):,}.")
    for machine in machines:
        if not (isinstance(machine, Machine) and isinstance(machine.name, str) and machine.name):
            raise InputError(f"Each machine must be a Machine with a name, not {quote(machine)}.")
        with _naming_machine(machine.name):
            _check_machine(machine, unit)
    if twice := [name for name, times in Counter(m.name for m in machines).items() if times > 1]:
        raise InputError(f"Machine names must differ. Used more than once: {listing(twice)}.")
    return {machine.name: machine for machine in machines}


def _check_machine(machine: Machine, unit: str | None) -> None:
    """Check a machine's own values, since one that has no jobs makes no `Instance` to do so."""
    if not check_number("The speed", machine.speed, 0):
        raise InputError("The speed must be more than 0.")
    if not isinstance(machine.changeovers, Changeovers | None):
        raise InputError(f"changeovers must be Changeovers, not {quote(machine.changeovers)}.")
    if not isinstance(machine.current, str | None):
        raise InputError(f"current must be a family's name, not {quote(machine.current)}.")
    if machine.changeovers and machine.current is not None:
        family_indices(machine.changeovers, [machine.current])  # which refuses an unknown family
    Instance([0], unit=unit, calendar=machine.calendar)


def _machine_of(job: Job, machines: Collection[str]) -> str:
    """Return the name of the job's machine, and raise `InputError` unless it has exactly one."""
    named = named_machines(job)
    names = list(machines) if named is None else named
    if len(names) != 1:
        options = f"could run on {listing(names)}" if names else "has no machine"
        raise InputError(
            f"Job {quote(job.name)} {options}. antplan does not choose among machines, so give "
            "the job exactly one in `machines`."
        )
    if names[0] not in machines:
        raise InputError(
            f"Job {quote(job.name)} names the machine {quote(names[0])}, but the shop has only "
            f"{listing(list(machines))}."
        )
    return names[0]


@contextmanager
def _naming_machine(name: str) -> Iterator[None]:
    """Put the machine's name in front of any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(f"Machine {quote(name)}: {error}") from None
