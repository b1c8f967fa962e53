"""Reads one field of the jobs, such as the release date, from its column."""

import itertools
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from solver.formats import word_answers
from solver.formats.tables.detect.column_content import holds_firmness, holds_flags
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.orders import points_in_time
from solver.formats.tables.orders.points_in_time import NOT_YET
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.vocabulary import WORDS
from solver.model.errors import listing
from solver.model.job_fields import JobField, Kind


def read_optional(
    field: JobField,
    sources: list[NumericColumns],
    converter: UnitConverter,
    total_duration: float,
    due: list[Any] | None,
) -> Any:
    """Return each job's value of an optional field, such as a release date or a hard deadline.

    This adds three cases to `read_field`. A yes in a hard deadline column makes the job's due date
    its deadline. Of several release columns, the latest value counts. A job whose release has no
    date yet is held back for as long as all the work takes.
    """
    fitted = sources[0].fitted
    table = sources[0].table
    log = converter.log
    role = field.column
    if role not in fitted.at:
        return read_field(field, sources, converter, total_duration)
    at = fitted.at[role]
    has_words = not any(map(has_digit, table.column(at))) and at in fitted.chosen
    is_flag = holds_flags(table, at) or holds_firmness(table, at) or has_words
    if role == "hard_deadline" and is_flag and not log.written_by_antplan:
        flags = word_answers.flags(table, at, log, WORDS["firm"], WORDS["soft"])
        if marks := sorted(set(itertools.compress(table.texts(at), flags))):
            log.warn("marks_make_deadlines", fitted.place(role), marks=listing(marks))
        else:
            log.warn("yes_makes_deadlines", fitted.place(role))
        return due and [point if flag else None for point, flag in zip(due, flags, strict=True)]
    values = read_field(field, sources, converter, total_duration)
    for at in (
        fitted.other_columns(role, log) if role == "release" else ()
    ):  # such as a material date
        unit = fitted.units.get(at) or meaning(table.headers[at]).unit
        other = replace(fitted, at={role: at}, units={at: unit} if unit else {})
        later = read_field(
            field, [NumericColumns(other, table, [role], log)], converter, total_duration
        )
        for row, both in enumerate(zip(values, later, strict=True)):
            points = [point for point in both if point is not None]
            if len({isinstance(point, date) for point in points}) > 1:
                advice = "one release is a date and the other a number. Write both as dates."
                log.add_problem(table.problem(advice, row, at))
            elif points:
                values[row] = max(points, key=str if isinstance(points[0], date) else float)
    is_dated = any(isinstance(point, date) for point in due or ())
    is_dated &= not log.written_by_antplan
    if is_dated and fitted.unit(role) is None and any(isinstance(v, float) and v for v in values):
        log.warn("numbers_among_dates", fitted.place(role))
    if waiting := [row for row, value in enumerate(values) if value is NOT_YET]:
        names = listing([log.names[row] for row in waiting if row < len(log.names)], 20)
        log.warn("no_release_yet", fitted.place(role), orders=names)
    return [total_duration if value is NOT_YET else value for value in values]


def read_field(
    field: JobField, sources: list[NumericColumns], converter: UnitConverter, total_duration: float
) -> Any:
    """Return each job's value of a field, from the first table with its column, or else None."""
    role = field.column
    figures = next((each for each in sources if role in each.fitted.at), None)
    if figures is None:
        return None
    if field.kind is Kind.TEXT:
        return figures.table.texts(figures.fitted.at[role])
    if field.kind is Kind.POINT_IN_TIME:
        return points_in_time.read(field, figures, converter, total_duration)
    if field.kind is Kind.NUMBER:
        numbers = figures.numbers(role)
    else:
        numbers = figures.times(role, converter, figures.fitted.unit(role))
    return np.where(np.isnan(numbers), np.array(field.blank, dtype=float), numbers)
