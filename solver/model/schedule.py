"""The one evaluator: an order in, every time and cost out."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal, localcontext

from solver.model.errors import InputError, check_whole, listing, quote
from solver.model.instance import Instance


@dataclass(frozen=True)
class Slot:
    """One job's place in a schedule. Whole numbers are ints."""

    job: int
    name: str
    setup_start: float
    setup: float
    start: float
    duration: float
    finish: float
    due: float
    lateness: float
    """0 for a job that is on time."""
    weight: float
    cost: float


@dataclass(frozen=True)
class Schedule:
    """An order of the jobs with its times. `cost` is the total weighted lateness."""

    instance: Instance
    slots: tuple[Slot, ...] = field(repr=False)
    cost: float
    setup_time: float

    @property
    def order(self) -> list[int]:
        """Job indices, from 0, in the order they run."""
        return [slot.job for slot in self.slots]

    @property
    def sequence(self) -> list[str]:
        """Job names in the order they run."""
        return [slot.name for slot in self.slots]

    @property
    def late_jobs(self) -> int:
        return sum(slot.lateness > 0 for slot in self.slots)

    @property
    def finish(self) -> float:
        return self.slots[-1].finish


class HasSchedule:
    """Shortcuts to the figures of a `schedule`."""

    schedule: Schedule

    @property
    def cost(self) -> float:
        """The total weighted lateness."""
        return self.schedule.cost

    @property
    def order(self) -> list[int]:
        """Job indices, from 0, in the order they run."""
        return self.schedule.order

    @property
    def sequence(self) -> list[str]:
        """Job names in the order they run."""
        return self.schedule.sequence


def evaluate(instance: Instance, order: Iterable[int | str] | None = None) -> Schedule:
    """Time the jobs in `order` (indices from 0, or names), or in the order they were given.

    The sums are decimal, so that 0.1 + 0.2 meets a due date of 0.3.
    """
    jobs = range(len(instance)) if order is None else _indices(instance, order)
    slots: list[Slot] = []
    clock = total = setup_time = Decimal(0)
    with localcontext(prec=60):
        for job in jobs:
            row = instance.setups[slots[-1].job] if slots else instance.initial_setups
            setup, duration, due, weight = (
                Decimal(str(values[job]))
                for values in (row, instance.durations, instance.due, instance.weights)
            )
            finish = clock + setup + duration
            lateness = max(finish - due, Decimal(0))
            cost = weight * lateness
            figures = (clock, setup, clock + setup, duration, finish, due, lateness, weight, cost)
            slots.append(Slot(job, instance.names[job], *map(_plain, figures)))
            clock, total, setup_time = finish, total + cost, setup_time + setup
    return Schedule(instance, tuple(slots), _plain(total), _plain(setup_time))


def _plain(value: Decimal) -> float:
    return int(value) if value == int(value) else float(value)


def _indices(instance: Instance, order: Iterable[int | str]) -> list[int]:
    index_of = {name: job for job, name in enumerate(instance.names)}
    jobs: dict[int, None] = {}
    for entry in order:
        if not isinstance(entry, str):
            job = check_whole("A job index", entry, 0, len(instance) - 1)
        elif entry in index_of:
            job = index_of[entry]
        else:
            raise InputError(
                f"No job is named {quote(entry)}. The jobs are {listing(instance.names)}."
            )
        if job in jobs:
            raise InputError(f"The order has job {quote(instance.names[job])} twice.")
        jobs[job] = None
    if missing := [name for name, job in index_of.items() if job not in jobs]:
        raise InputError(f"The order leaves out {listing(missing)}.")
    return list(jobs)
