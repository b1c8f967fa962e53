"""The result of reading: an instance, or problems and questions. Any text may be a user's."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model.errors import quote
from solver.model.instance import Instance
from solver.model.notes import Note
from solver.model.plans.project import Project

MOST_PROBLEMS = 200


@dataclass(frozen=True)
class Column:
    id: str
    """Stays the same whatever is chosen. `ReadOptions.with_role` and `with_unit` take it."""
    header: str
    role: str | None = None
    unit: str | None = None
    """As its header or an option gives it. None shares the durations' unit."""


@dataclass(frozen=True)
class TableInfo:
    id: str
    """Stays the same whatever is chosen, and is fit to show: "plan.xlsx/Orders"."""
    file: str
    sheet: str
    """Empty for a text file."""
    kind: str
    """One of `kinds_and_roles.KINDS`, or "benchmark" or "project", which cannot be changed."""
    header_row: int | None = None
    """Counted from 1, as in a spreadsheet."""
    rows: int = 0
    """Below the header."""
    preview: tuple[tuple[str, ...], ...] = ()
    """The first of those rows, with a text for each of `columns`."""
    columns: tuple[Column, ...] = ()
    """Only the first few, for a matrix."""
    is_matrix: bool = False
    unit: str | None = None
    """That of a matrix. `ReadOptions.with_unit` takes the table's id."""


@dataclass(frozen=True)
class Question:
    """`ReadOptions.answering` takes it with its answer."""

    field: str
    """The field of `ReadOptions` that answers it."""
    message: str
    """It names no flag."""
    choices: tuple[str, ...] = ()
    """Empty where the answer is a date or a number. An `index` goes up to `ReadResult.count`."""
    key: str = ""
    """The role for `columns`, the kind for `tables`, and the column for `column_units`."""
    subject: str = ""
    """In place of `key`: the column whose role, or the table whose kind, is to be chosen."""
    switch: str = ""
    """A field of `ReadOptions` that also answers it, by being true."""


@dataclass(frozen=True)
class Problem:
    """What is wrong in a cell. Where the problem is wider, the narrower fields are empty."""

    advice: str
    """What is wrong and what to do. It names the value too."""
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    option: str = ""
    """The field of `ReadOptions` that may resolve it, if there is one."""

    @property
    def place(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {quote(self.sheet)}",
            self.row and f"row {self.row}",
            self.column and f"column {quote(self.column)}",
        )
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        place = self.place
        has_place = not place or self.advice.startswith((f"{place} ", f"{place},"))
        return self.advice if has_place else f"{place}: {self.advice}"


Status = Literal["open", "completed", "cancelled"]


class ListedOrder(NamedTuple):
    """An order that the export lists, whether or not it is planned."""

    name: str
    machine: str
    """The machine as the export spells it. It is empty if the export names none."""
    status: Status


@dataclass(frozen=True)
class ReadResult:
    """It has an instance, or else at least one question or problem."""

    instance: Instance | None = None
    tables: tuple[TableInfo, ...] = ()
    questions: tuple[Question, ...] = ()
    problems: tuple[Problem, ...] = ()
    """The first `MOST_PROBLEMS`."""
    more_problems: int = 0
    warnings: tuple[Note, ...] = ()
    machines: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    """What `ReadOptions.current` can be."""
    names: tuple[str, ...] = ()
    """What `ReadOptions.first` can have."""
    count: int = 1
    """How many instances an OR-Library file holds."""
    assigned: tuple[str, ...] = ()
    """The machines that the orders name. Other tables may add to `machines`."""
    completed: tuple[str, ...] = ()
    """The names of the orders that were left out as completed or cancelled."""
    listed: tuple[ListedOrder, ...] = ()
    """The export's orders on all machines, also when there is no instance. A name comes once for
    each machine that has it."""
    project: Project | None = None
    """As it was saved, if the file is one. Only `instance` has the options applied."""

    @property
    def elsewhere(self) -> frozenset[str]:
        """The names of the other machines' orders."""
        own = (*self.names, *self.completed)
        others = self.listed if own and len(self.assigned) > 1 else ()
        return frozenset(order.name for order in others).difference(own)

    @property
    def kinds(self) -> set[str]:
        return {table.kind for table in self.tables} - {"ignore"}

    @property
    def roles(self) -> set[str | None]:
        return {column.role for table in self.tables for column in table.columns}
