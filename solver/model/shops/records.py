"""The records from which a shop is built by hand: a job and a machine."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import TypeAlias

from solver.model.calendar import Calendar
from solver.model.changeovers import Changeovers

Point: TypeAlias = float | date | None
"""A point in time: working time from the start, a date, or None for no limit."""


@dataclass(frozen=True)
class Job:
    """One job of a `Shop`. Its values are checked when the shop is built.

    Attributes:
        name: What the job is called. No other job of its machine may have that name.
        duration: How long the job runs at the standard speed. A mapping from a machine's name to
            a time assigns the job to that machine, and the time is used as it is.
        due: When the job should be finished: working time from the start, a `datetime`, a `date`
            (which means the end of that day), or None for no due date.
        weight: The cost of each unit of time that the job is late.
        family: The product family, which gives the job's changeovers.
        setup: A setup that the job needs whatever ran before it.
        release: When the job can start at the earliest. A `date` means the start of that day.
        deadline: When the job must be finished, whatever that costs.
        machines: A list with the name of the job's machine. A shop of one machine needs none.
        extras: More texts, such as the customer, by their column's title.
    """

    name: str
    duration: float | Mapping[str, float]
    _: KW_ONLY
    due: Point = None
    weight: float = 1
    family: str | None = None
    setup: float | None = None
    release: Point = None
    deadline: Point = None
    machines: Sequence[str] | None = None
    extras: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Machine:
    """One machine of a `Shop`.

    Attributes:
        name: What the machine is called.
        changeovers: The machine's setups by product family.
        current: The family that the machine is set up for at the start.
        calendar: The plan's start and the machine's working hours.
        speed: A job's standard duration is divided by this number.
    """

    name: str
    _: KW_ONLY
    changeovers: Changeovers | None = None
    current: str | None = None
    calendar: Calendar | None = None
    speed: float = 1
