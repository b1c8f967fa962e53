"""An instance as it stands in the grids, with any mistakes. An edit makes another draft."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pages.state.instance import cell_text
from pages.state.instance.cell_text import Cell
from solver.formats import period_texts
from solver.formats.number_parsing import plain
from solver.formats.writers.instance_tables import PAIR_COLUMNS, names_before
from solver.model.arrays import Floats
from solver.model.changeovers import Changeovers, label_key
from solver.model.edits import changeovers_by_family
from solver.model.instance import Instance, given_values, present_fields
from solver.model.job_fields import FIELDS
from solver.model.rules import forbidden_arcs

Row: TypeAlias = Mapping[str, Cell]
Pair: TypeAlias = tuple[str | None, str]
"""A changeover's row and column, as keys of `Draft.matrix_labels`. The row None is the start."""
By: TypeAlias = Literal["none", "family", "job"]

EXTRA = "+"  # before the title of a column that is only carried along
PREDECESSORS, NOT_AFTER = PAIR_COLUMNS["precedences"], PAIR_COLUMNS["forbidden"]
JOB_LISTS = {PREDECESSORS: "Predecessors", NOT_AFTER: "Not directly after"}
"""The titles of the columns whose cells list other jobs."""
RULE_COLUMNS = ("release", "hard_deadline", PREDECESSORS)
_NEW = "\0"  # before the key of a row that was added


class Settings(NamedTuple):
    """The values of the Settings section, as they were typed."""

    unit: str | None = None
    start: datetime | None = None
    shifts: str = ""
    holidays: str = ""
    downtime: str = ""
    timezone: str = ""
    setup_weight: str = ""
    current: str | None = None
    first: tuple[str, ...] = ()
    """The keys of the frozen jobs' rows."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """The setups as they were loaded. All drafts share them, since they can take 200 MB."""

    by: By
    labels: tuple[str, ...] = ()
    times: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    start: Floats = field(default_factory=lambda: np.zeros(0))
    forbidden: frozenset[Pair] = frozenset()

    @staticmethod
    def of_families(table: Changeovers) -> "Matrix":
        pairs = frozenset((label_key(a), label_key(b)) for a, b in table.forbidden)
        return Matrix("family", table.families, table.times, table.start, pairs)

    @staticmethod
    def of_jobs(instance: Instance, keys: tuple[str, ...]) -> "Matrix":
        arcs = forbidden_arcs(instance)
        places, origins = [] if arcs is None else np.argwhere(arcs).tolist(), (*keys, None)
        pairs = frozenset((origins[a], keys[b]) for a, b in places)
        return Matrix("job", keys, instance.setups, instance.initial_setups, pairs)


@dataclass(frozen=True)
class Draft:
    """The cells of the Instance page's grids and its settings, which need not be valid."""

    rows: Mapping[str, Row]
    """A row's key is the name that its job was loaded with, so a renamed job keeps its setups."""
    extras: tuple[str, ...]
    settings: Settings
    matrix: Matrix
    typed_setups: Mapping[Pair, str] = field(default_factory=dict)
    fill: str = ""
    """The setup wherever a cell is empty."""
    added: int = 0
    """How many rows have been added. It numbers the key of the next one."""
    had_families: bool = False

    @property
    def columns(self) -> dict[str, str]:
        """The title of each column of the jobs grid, by the column's name."""
        unit, has_dates = self.settings.unit, self.settings.start is not None
        titles = {f.column: f.title + f.unit_suffix(unit, has_dates) for f in FIELDS}
        titles |= JOB_LISTS
        if self.matrix.by == "job":  # which takes in own setups and forbidden pairs
            del titles["setup"], titles[NOT_AFTER]
        if not self.had_families:  # it goes last, out of the way of a paste
            titles["family"] = titles.pop("family")
        return titles | {EXTRA + title: title for title in self.extras}

    def shown_columns(self, with_rules: bool) -> dict[str, str]:
        """Return the grid's columns. A rule's empty column is left out, unless `with_rules`."""
        rare = (NOT_AFTER, *(() if with_rules else RULE_COLUMNS))
        rows = self.rows.values()
        empty = [c for c in rare if all(cell_text.is_blank(row.get(c)) for row in rows)]
        return {column: title for column, title in self.columns.items() if column not in empty}

    def text(self, cell: Cell) -> str:
        """Return a cell as the grid shows it. A list of jobs leaves out those that were removed."""
        if isinstance(cell, tuple):
            listed = (
                cell_text.format_cell(self.rows.get(key, {}).get("job")).strip() for key in cell
            )
            cell = tuple(filter(None, listed))
        return cell_text.format_cell(cell)

    @property
    def jobs(self) -> dict[str, Row]:
        """The rows that are not empty, by their keys."""
        return {key: row for key, row in self.rows.items() if not _is_empty(row)}

    @property
    def names(self) -> dict[str, str]:
        """Each job's name as it is typed, by the key of its row."""
        return {key: cell_text.format_cell(row.get("job")) for key, row in self.jobs.items()}

    @property
    def families(self) -> dict[str, str]:
        """The families of the changeover table and of the jobs, each by its `label_key`."""
        known = self.matrix.labels if self.matrix.by == "family" else ()
        used = (cell_text.format_cell(row.get("family")).strip() for row in self.rows.values())
        found: dict[str, str] = {}
        for label in itertools.chain(known, filter(None, used)):
            found.setdefault(label_key(label), label)
        return found

    @property
    def matrix_labels(self) -> dict[str, str]:
        """The labels of the changeover grid's rows and columns, each by its key."""
        return self.names if self.matrix.by == "job" else self.families

    def loaded_setups(self, origins: Sequence[str | None], targets: Sequence[str]) -> Floats:
        """Return a block of the setups as they were loaded, with NaN where there is no time."""
        matrix = self.matrix
        keys = matrix.labels if matrix.by == "job" else map(label_key, matrix.labels)
        index = {key: at for at, key in enumerate(keys)}
        place = {key: at for at, key in enumerate(targets)}
        known = np.array([at for at, key in enumerate(targets) if key in index], dtype=np.intp)
        columns = np.array([index[targets[at]] for at in known], dtype=np.intp)
        times = np.full((len(origins), len(targets)), np.nan)
        for row, origin in zip(times, origins, strict=True):
            if origin is None:
                row[:] = np.nan if matrix.start.any() else 0
                row[known] = matrix.start[columns]
            elif origin in index:
                row[known] = matrix.times[index[origin]][columns]
            if origin is not None and origin in place and np.isnan(row[place[origin]]):
                row[place[origin]] = 0
        return times

    def linked(self, before: "Draft") -> "Draft":
        """Return the draft with the typed lists of job names replaced by the keys of their rows.

        A list with an unknown name stays text. A name from the draft `before` counts too, since the
        grid may still show it.
        """
        key_of = {
            name.strip(): key for draft in (before, self) for key, name in draft.names.items()
        }
        changes: dict[str, dict[str, Cell]] = {}
        for (key, row), column in itertools.product(self.rows.items(), JOB_LISTS):
            if isinstance(cell := row.get(column), str):
                names = cell_text.names(cell, key_of)
                if all(name in key_of for name in names):
                    changes.setdefault(key, {})[column] = tuple(map(key_of.__getitem__, names))
        return self.with_cells(changes)

    def with_cells(self, changes: Mapping[str, Row]) -> "Draft":
        rows = {key: {**self.rows[key], **cells} for key, cells in changes.items()}
        return replace(self, rows={**self.rows, **rows})

    def with_rows(self, rows: Iterable[Row]) -> "Draft":
        new = {f"{_NEW}{number}": row for number, row in enumerate(rows, self.added)}
        return replace(self, rows={**self.rows, **new}, added=self.added + len(new))

    def without(self, keys: Iterable[str]) -> "Draft":
        gone = set(keys)
        rows = {key: row for key, row in self.rows.items() if key not in gone}
        first = tuple(key for key in self.settings.first if key not in gone)
        return replace(self, rows=rows, settings=self.settings._replace(first=first))

    def with_setups(self, changes: Mapping[Pair, str]) -> "Draft":
        return replace(self, typed_setups={**self.typed_setups, **changes})

    def with_settings(self, **changes: object) -> "Draft":
        return replace(self, settings=self.settings._replace(**changes))  # type: ignore[arg-type]

    def with_setups_by(self, by: By, instance: Instance | None) -> "Draft":
        """Return the draft with changeovers by family, by job, or none.

        `instance` is what the draft gives, if it is valid. Its setups are kept where that is
        possible.
        """
        draft = replace(self, typed_setups={}, fill="").with_settings(current=None)
        if instance and by == "job":  # the matrix takes in the jobs' own setups
            draft = draft.with_cells({key: {"setup": None, NOT_AFTER: None} for key in self.rows})
            return replace(draft, matrix=Matrix.of_jobs(instance, tuple(self.jobs)))
        if instance and self.matrix.by == "job":  # its forbidden pairs go back to the jobs
            lists = zip(self.jobs, names_before(instance.forbidden, tuple(self.jobs)), strict=True)
            draft = draft.with_cells({key: {NOT_AFTER: jobs} for key, jobs in lists})
        if instance and by == "family" and (table := changeovers_by_family(instance)):
            matrix = Matrix.of_families(table)
        elif by == "family":
            size = len(self.families)
            matrix = Matrix(by, (*self.families.values(),), np.zeros((size, size)), np.zeros(size))
        else:
            matrix = Matrix(by)
        return replace(draft, matrix=matrix)


def draft_of(instance: Instance) -> Draft:
    """Return the draft that gives exactly this instance."""
    columns = {field.column: given_values(instance, field) for field, _ in present_fields(instance)}
    matrix = _matrix(instance)
    if instance.precedences:
        columns[PREDECESSORS] = names_before(instance.precedences, instance.names)
    if instance.forbidden and matrix.by != "job":
        columns[NOT_AFTER] = names_before(instance.forbidden, instance.names)
    columns |= {EXTRA + title: list(texts) for title, texts in instance.extras.items()}
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    first = tuple(instance.names[job] for job in instance.first)
    weight = plain(instance.setup_weight) if instance.setup_weight else ""
    settings = Settings(instance.unit, setup_weight=weight, current=instance.current, first=first)
    if calendar := instance.calendar:
        settings = settings._replace(
            start=calendar.start,
            shifts=calendar.shifts,
            holidays=", ".join(map(str, calendar.holidays)),
            downtime="\n".join(period_texts.downtime_texts(calendar)),
            timezone=str(calendar.timezone or ""),
        )
    by_name = dict(zip(instance.names, rows, strict=True))
    return Draft(
        by_name, tuple(instance.extras), settings, matrix, had_families=bool(instance.families)
    )


def _matrix(instance: Instance) -> Matrix:
    """Return an instance's setups, by family if a table of families explains them."""
    has_setups = instance.setups.any() or instance.initial_setups.any()
    if instance.changeovers is None and (instance.own_setups is not None or not has_setups):
        return Matrix("none")
    if table := changeovers_by_family(instance):
        return Matrix.of_families(table)
    return Matrix.of_jobs(instance, instance.names)


def _is_empty(row: Row) -> bool:
    return all(map(cell_text.is_blank, row.values()))
