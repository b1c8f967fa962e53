"""The decisions that a planner can make. Each is a record that names its machine and its jobs.

`applying.py` says what each one does to the data. Without a calendar, a point in time in a decision
counts from the export's start, so that it stays put when the planner moves the start.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, ClassVar, Self

from solver.model.shops.records import Job
from solver.model.shops.workload import JobSetups

EVERY_MACHINE = ""
EXTRA = "extra:"
"""The prefix that makes a field's name out of the title of one of the user's own columns."""


@dataclass(frozen=True)
class Decision:
    """Something that the planner has decided.

    Attributes:
        kind: What sort of decision it is, such as "on_time", "frozen" or "done".
        machine: The name of the machine that it is about. It is empty for every machine.
        jobs: The names of the jobs that it is about.
    """

    kind: ClassVar[str]
    holds_for_each_job: ClassVar[bool] = False
    """Whether the decision still holds for its other jobs when one of them is gone."""

    machine: str
    jobs: tuple[str, ...]

    @property
    def subject(self) -> object:
        """The thing that is decided. A later decision on the same subject replaces this one."""
        return self.kind, self.machine, self.jobs

    @property
    def is_pin(self) -> bool:
        """Whether the decision restricts the search, and so has a price."""
        return False

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        return replace(self, jobs=tuple(new_names.get(job, job) for job in self.jobs))

    def without(self, gone: Container[str]) -> Self | None:
        """Return the decision for when these jobs no longer exist, or None if nothing is left."""
        remaining = tuple(job for job in self.jobs if job not in gone)
        if remaining == self.jobs:
            return self
        return replace(self, jobs=remaining) if remaining and self.holds_for_each_job else None


@dataclass(frozen=True)
class Renamed(Decision):
    """A job has another name than in the export. All other decisions use the new name."""

    kind = "renamed"
    exported_name: str


@dataclass(frozen=True)
class FieldChange(Decision):
    """A job has another value than in the export."""

    kind = "field"
    field: str
    """The field's name: an attribute of `Job`, or `EXTRA` and the title of a column."""
    value: Any
    exported: Any = None
    """The value that the export had when the planner made or last confirmed the decision."""

    @property
    def subject(self) -> object:
        return self.kind, self.machine, self.jobs, self.field

    @property
    def is_pin(self) -> bool:
        return self.field in ("release", "deadline") and self.value is not None


@dataclass(frozen=True)
class OnTime(Decision):
    """A job's due date is its hard deadline, also after the due date has changed."""

    kind = "on_time"

    @property
    def is_pin(self) -> bool:
        return True


@dataclass(frozen=True)
class Precedence(Decision):
    """The first job runs somewhere before the second, or need not any more."""

    kind = "precedence"
    holds: bool = True

    @property
    def is_pin(self) -> bool:
        return self.holds


@dataclass(frozen=True)
class Forbidden(Decision):
    """The second job never directly follows the first, or may do so again."""

    kind = "forbidden"
    holds: bool = True


@dataclass(frozen=True)
class Frozen(Decision):
    """The jobs run first and in their given sequence, and no others are frozen."""

    kind = "frozen"
    holds_for_each_job = True

    @property
    def subject(self) -> object:
        return self.kind, self.machine


@dataclass(frozen=True)
class RushOrder(Decision):
    """The plan has an order that the export lacks."""

    kind = "rush"
    order: Job
    like: str | None = None
    """The job whose setups the order shares, where setups go job by job."""
    is_carried_over: bool = False
    """Whether the order was added before the latest export."""

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        name = new_names.get(self.order.name, self.order.name)
        like = self.like and new_names.get(self.like, self.like)
        return replace(self, jobs=(name,), order=replace(self.order, name=name), like=like)


@dataclass(frozen=True)
class Reordering(Decision):
    """A decision that takes jobs out of their places in the sequence."""

    places: tuple[int, ...]
    """Each job's position before the decision, from 0. Removing the decision puts it back."""

    def without(self, gone: Container[str]) -> Self | None:
        places = zip(self.jobs, self.places, strict=True)
        remaining = super().without(gone)
        return remaining and replace(
            remaining, places=tuple(at for job, at in places if job not in gone)
        )


@dataclass(frozen=True)
class Done(Reordering):
    """The jobs were done in their given sequence, and the rest of the plan starts after them."""

    kind = "done"
    holds_for_each_job = True
    start: datetime | float | None = None
    """The new start, or without a calendar the time that has passed. None means the jobs' end."""
    done_before_start: tuple[str, ...] = ()
    """The jobs that were done before the plan's start, and so take none of its time."""
    sets_up_machine: bool = True
    """Whether the machine is now set up for the last of the jobs."""

    @property
    def subject(self) -> object:
        return id(self)

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        before = tuple(new_names.get(job, job) for job in self.done_before_start)
        return replace(super().renamed(new_names), done_before_start=before)


@dataclass(frozen=True)
class Removed(Reordering):
    """The jobs are taken out of the plan without having been made."""

    kind = "removed"
    holds_for_each_job = True


@dataclass(frozen=True)
class Running(Reordering):
    """A job is on the machine at the start. It is frozen, and needs no setup."""

    kind = "running"
    time_left: float | None = None
    """The time that the job still needs. None means its whole duration."""
    quantity_left: tuple[str, str] | None = None
    """The title of the column of quantities, and the text for what is still to be made."""


@dataclass(frozen=True)
class Stop(Decision):
    """The machine stands still for a while, or a stop of the plant's data does not take place."""

    kind = "stop"
    since: datetime
    until: datetime
    holds: bool = True

    @property
    def subject(self) -> object:
        return self.kind, self.machine, self.since, self.until


@dataclass(frozen=True)
class Setting(Decision):
    """A setting of one machine, or of every machine, has another value than in the files."""

    kind = "setting"
    name: str
    """The name of the setting, which is one of `SETTINGS`."""
    value: Any
    """The new value. For "changeovers", it is `Changeovers`, `JobSetups` or None."""

    @property
    def subject(self) -> object:
        return self.kind, self.machine, self.name

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        if not isinstance(matrix := self.value, JobSetups):
            return self
        names = tuple(new_names.get(name, name) for name in matrix.names)
        return replace(self, value=replace(matrix, names=names))


CALENDAR_SETTINGS = ("start", "shifts", "holidays", "timezone")
SETTINGS = ("unit", *CALENDAR_SETTINGS, "setup_weight", "changeovers", "current")


@dataclass(frozen=True)
class SetupTimes(Decision):
    """Some setups that go job by job have other times."""

    kind = "setup_times"
    cells: tuple[tuple[str | None, str, float], ...]
    """The job before (None for the start), the job after, and the time between them."""

    @property
    def subject(self) -> object:
        return id(self)

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        cells = ((a and new_names.get(a, a), new_names.get(b, b), t) for a, b, t in self.cells)
        return replace(self, cells=tuple(cells))

    def without(self, gone: Container[str]) -> Self | None:
        cells = tuple(cell for cell in self.cells if cell[0] not in gone and cell[1] not in gone)
        return replace(self, cells=cells) if cells else None
