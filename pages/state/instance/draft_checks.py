"""Turns a draft into an instance, or into a list of all that is wrong with it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from pages.state.instance import cell_text
from pages.state.instance.cell_text import Cell, format_cell, is_blank
from pages.state.instance.draft import EXTRA, JOB_LISTS, Draft, Row
from solver.formats.writers.instance_tables import PAIR_COLUMNS
from solver.model.arrays import Floats
from solver.model.calendar import Calendar
from solver.model.changeovers import Changeovers, label_key
from solver.model.display.number_text import count
from solver.model.errors import InputError, listing, quote
from solver.model.instance import Instance, check_size
from solver.model.job_fields import BY_COLUMN, FIELDS, JobField, Kind
from solver.model.notes import Note


class Checked(NamedTuple):
    """A draft's instance, or None and the problems that prevent one."""

    instance: Instance | None
    problems: tuple[str, ...] = ()


def check(draft: Draft) -> Checked:
    checker = _Checker(draft)
    try:
        check_size(len(checker.jobs))
        given = checker.columns() | checker.job_lists() | checker.setups() | checker.settings()
        if checker.problems:
            return Checked(None, tuple(checker.problems))
        return Checked(Instance(**given, warnings=checker.warnings))
    except InputError as error:
        return Checked(None, (str(error),))


class _Checker:
    """Collects a draft's problems. Each public method returns some keywords of `Instance`."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.jobs = draft.jobs
        self.unit = draft.settings.unit
        self.names: set[str] = set()
        self.problems: list[str] = []
        self.warnings: list[Note] = []

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Record an `InputError` that the block raises as a problem at this place, and go on."""
        try:
            yield
        except InputError as error:
            self.problems.append(f"{place}: {error}")

    def columns(self) -> dict[str, Any]:
        """Return the jobs' values, column by column."""
        draft = self.draft
        titles = {c: title for c, title in draft.columns.items() if c not in JOB_LISTS}
        values: dict[str, list[Any]] = {column: [] for column in titles}
        for number, (key, row) in enumerate(draft.rows.items(), 1):
            for column in titles if key in self.jobs else ():
                field, cell = BY_COLUMN.get(column), row.get(column)
                try:
                    values[column].append(self._value(field, cell) if field else format_cell(cell))
                except InputError as error:
                    self.problems.append(f"{_cell(number, row, titles[column])}: {error}")
        if blank := [row.get("job") for row in self.jobs.values() if row.get("due", "") == ""]:
            self.warnings.append(Note.of("blank_due_dates", jobs=listing(blank)))
        keywords = {f.keyword: values.get(f.column) for f in FIELDS if self._is_present(f)}
        return keywords | {"extras": {title: values[EXTRA + title] for title in draft.extras}}

    def job_lists(self) -> dict[str, Any]:
        """Return the precedences and the forbidden pairs, as pairs of job indices."""
        place = {key: at for at, key in enumerate(self.jobs)}
        key_of = {name.strip(): key for key, name in self.draft.names.items()}
        pairs: dict[str, list[tuple[int, int]]] = {keyword: [] for keyword in PAIR_COLUMNS}
        for number, (key, row) in enumerate(self.draft.rows.items(), 1):
            for keyword, column in PAIR_COLUMNS.items():
                if not is_blank(cell := row.get(column)):
                    with self.at(_cell(number, row, JOB_LISTS[column])):
                        others = (
                            cell if isinstance(cell, tuple) else _keys(format_cell(cell), key_of)
                        )
                        if key in others:
                            raise InputError("a job cannot list itself.")
                        pairs[keyword] += [(place[k], place[key]) for k in others if k in place]
        if self.draft.matrix.by == "job":
            barred = self._forbidden(self.draft.matrix_labels)
            pairs["forbidden"] += [(place[a], place[b]) for a, b in barred]
        return pairs

    def _forbidden(self, labels: dict[str, str]) -> list[tuple[str, str]]:
        """Return the forbidden changeovers among these labels, whether loaded or typed."""
        typed = self.draft.typed_setups
        pairs = self.draft.matrix.forbidden - typed.keys()
        pairs |= {(a, b) for (a, b), text in typed.items() if a and cell_text.is_forbidden(text)}
        return sorted((a, b) for a, b in pairs if a is not None and {a, b} <= labels.keys())

    def _check_first_jobs(self, labels: dict[str, str]) -> None:
        """Report jobs that must not run first, since only changeovers by family can say that."""
        barred = self.draft.matrix.forbidden - self.draft.typed_setups.keys()
        if names := [name for key, name in labels.items() if (None, key) in barred]:
            self.problems.append(
                f"Changeovers: {listing(names)} must not follow the family on the machine, and "
                "changeovers by job cannot say so. Undo, or enter a time in the row (start)."
            )

    def _is_present(self, field: JobField) -> bool:
        """Return whether the instance has this field: it is required, or a cell is filled."""
        cells = (row.get(field.column) for row in self.jobs.values())
        return not field.optional or not all(map(is_blank, cells))

    def _value(self, field: JobField, cell: Cell) -> Any:
        """Return a cell's value for its field, or raise `InputError`."""
        if field.column == "job":
            return self._name(format_cell(cell).strip())
        if is_blank(cell) and field.column == "family" and self.draft.matrix.by == "family":
            raise InputError("the changeovers are by family, so the job needs one.")
        if is_blank(cell) and field.blank is not None:
            return field.default
        if field.kind is Kind.TEXT:
            return format_cell(cell).strip()
        if field.kind is not Kind.POINT_IN_TIME:
            return cell_text.amount(cell, self.unit if field.is_time else None)
        if self.draft.settings.start and isinstance(cell, str):
            cell_text.refuse_day_and_month(cell)
        point = cell_text.point_in_time(cell)
        if isinstance(point, date) and self.draft.settings.start is None:
            raise InputError("a date needs the plan's start. Enter it under Settings.")
        return point

    def _name(self, text: str) -> str:
        """Return a job's name, or raise `InputError` if it is empty or was used before."""
        if not text:
            raise InputError("the job needs a name.")
        if text in self.names:
            raise InputError("another job has that name. Job names must differ.")
        self.names.add(text)
        return text

    def settings(self) -> dict[str, Any]:
        """Return the unit, the calendar, the frozen jobs and the setup weight."""
        settings = self.draft.settings
        zone = settings.timezone.strip()
        calendar = None
        holidays, stops = [], []
        with self.at("Settings, holidays"):
            holidays = cell_text.days(settings.holidays)
        with self.at("Settings, downtime"):
            stops = cell_text.stops(settings.downtime)
        with self.at("Settings"):
            if settings.start:
                calendar = Calendar(
                    settings.start, settings.shifts, holidays, downtime=stops, timezone=zone
                )
                if self.unit is None:
                    raise InputError("a plan with a start needs a unit of time. Choose one.")
            elif settings.shifts.strip() or holidays or stops:
                raise InputError("shifts, holidays and downtime need the plan's start. Enter it.")
        place = {key: at for at, key in enumerate(self.jobs)}
        first = [place[key] for key in settings.first if key in place]
        weight = 0.0
        with self.at("Settings, cost of setup time"):
            weight = cell_text.amount(settings.setup_weight.strip() or 0)
        return {"unit": self.unit, "calendar": calendar, "first": first, "setup_weight": weight}

    def setups(self) -> dict[str, Any]:
        """Return the changeovers by family, or the matrix by job."""
        draft, labels = self.draft, self.draft.matrix_labels
        if draft.matrix.by == "none":
            return {}
        times, forbidden = self._times(labels), self._forbidden(labels)
        place = {key: at for at, key in enumerate(labels)}
        known = times.copy() if forbidden else times
        for origin, target in forbidden:  # such a pair needs no time
            at = place[origin] + 1, place[target]
            known[at] = np.nan_to_num(known[at])
        if draft.matrix.by == "job":
            self._check_first_jobs(labels)
            times = known
            if (empty := np.isnan(times)).any():
                blanks = count(int(empty.sum()), "setup")
                example = _pair(labels, *divmod(int(empty.argmax()), len(labels)))
                self.warnings.append(Note.of("blank_setups", count=blanks, pair=example))
                times[empty] = 0
            return {"setups": times[1:], "initial_setups": times[0]}
        current = draft.settings.current
        current = current if current and label_key(current) in labels else None
        self._check_pairs(labels, known, current)
        pairs = [(labels[origin], labels[target]) for origin, target in forbidden]
        return {
            "changeovers": Changeovers(labels.values(), times[1:], times[0], forbidden=pairs),
            "current": current,
        }

    def _times(self, labels: dict[str, str]) -> Floats:
        """Return the setups with the typed cells put in. The first row is that of the start."""
        draft = self.draft
        times = draft.loaded_setups([None, *labels], list(labels))
        row_of = {key: at for at, key in enumerate((None, *labels))}
        for (origin, target), text in draft.typed_setups.items():
            if origin in row_of and target in row_of:
                at = row_of[origin], row_of[target] - 1
                is_job = origin == target and draft.matrix.by == "job"
                if cell_text.is_forbidden(text) and origin is not None and not is_job:
                    continue  # its time stays, for a plan that cannot avoid it
                times[at] = 0  # so that a bad cell is not also called empty
                with self.at(f"Changeovers, {_pair(labels, *at)}"):
                    empty = 0 if origin == target else math.nan
                    times[at] = cell_text.amount(text, self.unit) if text.strip() else empty
                    if is_job and times[at]:
                        raise InputError("a job never follows itself. Leave this cell at 0.")
        if draft.fill.strip():
            with self.at("Changeovers, the setup for empty cells"):
                times[np.isnan(times)] = cell_text.amount(draft.fill, self.unit)
        return times

    def _check_pairs(self, labels: dict[str, str], times: Floats, current: str | None) -> None:
        """Report the changeovers that have no time, although the jobs could need them."""
        keys = {label_key(format_cell(row.get("family"))) for row in self.jobs.values()}
        used = np.array([key in keys for key in labels], dtype=bool)
        origins = np.append(current is None, used)
        if current is not None:
            origins[list(labels).index(label_key(current)) + 1] = True
        missing = np.argwhere(np.isnan(times) & np.outer(origins, used))
        if len(missing):
            pairs = ", ".join(_pair(labels, *at) for at in missing[:4].tolist())
            more = f" and {len(missing) - 4:,} more" if len(missing) > 4 else ""
            self.problems.append(
                f"Changeovers: there is no time {pairs}{more}. Correct the job's family, or enter "
                "the times under Changeovers."
            )


def _cell(number: int, row: Row, title: str) -> str:
    """Return the place of a cell in the jobs grid, for a message."""
    job = "" if is_blank(row.get("job")) else f" (job {quote(row['job'])})"
    return f"Jobs, row {number}{job}, {title}"


def _keys(text: str, key_of: dict[str, str]) -> list[str]:
    """Return the keys of the rows of the jobs that a cell lists."""
    names = cell_text.names(text, key_of)
    if unknown := [name for name in names if name not in key_of]:
        raise InputError(f"no job is named {listing(unknown)}. Put a semicolon between names.")
    return [key_of[name] for name in names]


def _pair(labels: dict[str, str], row: int, column: int) -> str:
    """Return a changeover in words, such as "from 'White' to 'Navy'". Row 0 is the start."""
    texts = list(labels.values())
    return f"from {quote(texts[row - 1]) if row else 'the start'} to {quote(texts[column])}"
