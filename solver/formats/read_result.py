"""Defines the result of reading files: an instance, or else problems and questions.

Any text in these records may come from a user, so escape it before showing it.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model.errors import quote
from solver.model.instance import Instance
from solver.model.notes import Note
from solver.model.plans.project import Project

MOST_PROBLEMS = 200


@dataclass(frozen=True)
class Column:
    """A column of a table, with the role and the unit that it was read in."""

    id: str
    """A key for `ReadOptions.with_role` and `with_unit`, which no option changes."""
    header: str
    role: str | None = None
    unit: str | None = None
    """The unit that the header or an option gives. None means the durations' unit."""
    use: Literal["used", "carried", "unused"] = "unused"
    """Whether the plan depends on the column, only shows it beside each job, or does neither."""
    used_as: str = ""
    """What a used column gives the plan, in words, such as "due date" or "unit of 'Run time'"."""
    may_matter: bool = False
    """Whether a warning says that the column is not used. Giving it no role ends the warning."""
    unit_column: str = ""
    """The header of the column that gives each row's unit, if there is one."""


@dataclass(frozen=True)
class TableInfo:
    """A description of one table that was found in the files."""

    id: str
    """A key that no option changes and that can be shown, such as "plan.xlsx/Orders"."""
    file: str
    sheet: str
    """The sheet's name, which is empty for a text file."""
    kind: str
    """The table's kind: one of `kinds_and_roles.KINDS`, or the fixed "benchmark" or "project"."""
    header_row: int | None = None
    """The header's row number, counted from 1 as in a spreadsheet."""
    rows: int = 0
    """The number of rows below the header."""
    preview: tuple[tuple[str, ...], ...] = ()
    """The first few rows below the header, with a text for each of `columns`."""
    columns: tuple[Column, ...] = ()
    """The table's columns. A matrix lists its first few, and those that are not used."""
    is_matrix: bool = False
    unit: str | None = None
    """The unit of a matrix. To set it, give the table's id to `ReadOptions.with_unit`."""


@dataclass(frozen=True)
class Question:
    """A question that the user must answer, with `ReadOptions.answering`, for a read to succeed."""

    field: str
    """The field of `ReadOptions` that answers the question."""
    message: str
    """The question's text. It names no command-line flag, so a page can show it."""
    choices: tuple[str, ...] = ()
    """The possible answers, or none for a date or a number.

    An `index` goes up to `ReadResult.count`.
    """
    key: str = ""
    """The role for `columns`, the kind for `tables`, the column for `column_units`, and the
    header and word for `words`."""
    subject: str = ""
    """The column whose role, or the table whose kind, is to be chosen. It replaces `key`."""
    switch: str = ""
    """A field of `ReadOptions` that also answers the question if it is set to True."""
    answer: str = ""
    """The answer in effect for one of `ReadResult.optional_questions`, if it has one."""


@dataclass(frozen=True)
class Problem:
    """A fault in the files, with its place.

    A fault wider than one cell leaves some fields empty.
    """

    advice: str
    """The text that says what is wrong and what to do, and names the value."""
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    option: str = ""
    """The field of `ReadOptions` that may resolve it, if there is one."""

    @property
    def place(self) -> str:
        """Return where the problem is, such as "plan.xlsx, sheet 'Orders', row 3"."""
        parts = (
            self.file,
            f"sheet {quote(self.sheet)}" if self.sheet else "",
            f"row {self.row}" if self.row else "",
            f"column {quote(self.column)}" if self.column else "",
        )
        return ", ".join(part for part in parts if part)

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
    """The outcome of reading files: an instance, or else at least one question or problem."""

    instance: Instance | None = None
    tables: tuple[TableInfo, ...] = ()
    questions: tuple[Question, ...] = ()
    problems: tuple[Problem, ...] = ()
    """The first `MOST_PROBLEMS` problems. `more_problems` counts the rest."""
    more_problems: int = 0
    warnings: tuple[Note, ...] = ()
    machines: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    """The families that `ReadOptions.current` can name."""
    names: tuple[str, ...] = ()
    """The jobs that `ReadOptions.first` can name."""
    count: int = 1
    """The number of instances that an OR-Library file holds."""
    assigned: tuple[str, ...] = ()
    """The machines that the orders name. Other tables may add to `machines`."""
    completed: tuple[str, ...] = ()
    """The names of the orders that were left out as completed or cancelled."""
    listed: tuple[ListedOrder, ...] = ()
    """The export's orders on all machines, also when there is no instance. A name comes once for
    each machine that has it."""
    project: Project | None = None
    """The project as it was saved, if the file is one. Only `instance` has the options applied."""
    optional_questions: tuple[Question, ...] = ()
    """The questions that do not hold up the read. One that has no answer also has a warning."""
    read_back: tuple[str, ...] = ()
    """A few orders worked out in words, so that a person can see whether they were read rightly."""
    each_machine: bool = False
    """Whether the files were read for all machines together, so that none can be chosen."""

    @property
    def doubts(self) -> tuple[Question, ...]:
        """Return the optional questions that have no answer yet."""
        return tuple(asked for asked in self.optional_questions if not asked.answer)

    @property
    def elsewhere(self) -> frozenset[str]:
        """Return the names of the orders that only other machines have."""
        this_machine = (*self.names, *self.completed)
        others = self.listed if this_machine and len(self.assigned) > 1 else ()
        return frozenset(order.name for order in others).difference(this_machine)

    @property
    def kinds(self) -> set[str]:
        return {table.kind for table in self.tables} - {"ignore"}

    @property
    def roles(self) -> set[str | None]:
        return {column.role for table in self.tables for column in table.columns}
