"""Turns an instance into tables of cells, which the CSV and the workbook writers share."""

import math
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import date
from typing import TypeAlias

from solver.formats.native import settings_table
from solver.model.arrays import Floats
from solver.model.changeovers import Changeovers, label_key
from solver.model.edits import changeovers_by_family
from solver.model.errors import InputError
from solver.model.instance import Instance, given_values, has_job_matrix, present_fields
from solver.model.job_fields import BY_COLUMN

Value: TypeAlias = str | float | date | None
Rows: TypeAlias = Iterable[Sequence[Value]]

PAIR_COLUMNS = {"precedences": "predecessors", "forbidden": "not_directly_after"}
"""The orders' column for each list of job pairs."""
FORBIDDEN = "forbidden"


def tables(instance: Instance) -> dict[str, Rows]:
    """Return the tables of orders, any changeovers, and settings, each with its header first."""
    between = {"changeovers": changeovers(instance)} if has_changeovers(instance) else {}
    return {"orders": orders(instance), **between, "settings": settings_table.rows(instance)}


def has_changeovers(instance: Instance) -> bool:
    """Return whether the instance has setups between families or jobs that need a table."""
    if not has_job_matrix(instance):
        return instance.changeovers is not None
    return bool(instance.setups.any() or instance.initial_setups.any())


def check_names(instance: Instance) -> None:
    """Raise `InputError` if the job names would not read back from a table as distinct names."""
    if len({name.strip() for name in instance.names} - {""}) < len(instance):
        raise InputError("To go in a table, job names must not be blank or differ only by spaces.")


def orders(instance: Instance) -> Rows:
    """Return a header and a row for each job, with its fields, its rules and its extra columns."""
    check_names(instance)
    columns: dict[str, Sequence[Value]] = {}
    for field, _ in present_fields(instance):
        values = given_values(instance, field)
        if field.optional and all(value is None for value in values):
            continue
        has_dates = any(isinstance(value, date) for value in values)
        columns[field.column + field.unit_suffix(instance.unit, has_dates)] = values
    for keyword, title in PAIR_COLUMNS.items():
        if pairs := getattr(instance, keyword):
            columns[title] = [join_names(jobs) for jobs in names_before(pairs, instance.names)]
    roles = (*BY_COLUMN, *PAIR_COLUMNS.values(), "")
    for title, texts in instance.extras.items():
        while title in columns or label_key(title).split("(")[0].strip() in roles:
            title = f"other {title}".strip()  # or it would read back as a role
        columns[title] = texts
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def names_before(pairs: Iterable[tuple[int, int]], names: Sequence[str]) -> list[tuple[str, ...]]:
    """Return for each job b the names of all jobs a for which (a, b) is among the pairs."""
    lists: list[list[str]] = [[] for _ in names]
    for before, after in pairs:
        lists[after].append(names[before])
    return list(map(tuple, lists))


def join_names(names: Iterable[str]) -> str:
    """Join names with semicolons and quote those that hold a separator, as in `A; "B; rush"`."""
    quoted = ('"' + n.replace('"', '""') + '"' if re.search(r'[;,"\n]', n) else n for n in names)
    return "; ".join(quoted)


def changeovers(instance: Instance) -> Iterator[Sequence[Value]]:
    """Return the matrix of setups by family, or else by job, with the initial setups on top."""
    if table := changeovers_by_family(instance):
        return family_matrix(table, instance.unit)
    return _matrix(
        "job", instance.names, (instance.initial_setups, *instance.setups), instance.unit
    )


def family_matrix(table: Changeovers, unit: str | None) -> Iterator[Sequence[Value]]:
    return _matrix("family", table.families, (table.start, *table.times), unit, {*table.forbidden})


def _matrix(
    kind: str,
    labels: Sequence[str],
    rows: Iterable[Floats],
    unit: str | None,
    forbidden: Container[tuple[str, str]] = (),
) -> Iterator[Sequence[Value]]:
    """Yield a header and the labelled rows of a setup matrix.

    The first of `rows` is the start's.
    """
    start = "start"
    taken = {label_key(label) for label in labels}
    while start in taken:
        start = f"({start})"
    yield [f"from/to {kind}" + (f" ({unit})" if unit else ""), *labels]
    for label, row in zip((start, *labels), rows, strict=True):
        cells = zip(labels, row.tolist(), strict=True)
        yield [label, *(_cell(time, (label, target) in forbidden) for target, time in cells)]


def _cell(time: float, is_forbidden: bool) -> Value:
    if is_forbidden:
        return FORBIDDEN
    return None if math.isnan(time) else time


def matrix_cells(instance: Instance) -> int:
    """Return the number of cells in the changeover matrix, without its labels and start row."""
    if not has_changeovers(instance):
        return 0
    table = changeovers_by_family(instance)
    return (len(table.families) if table else len(instance)) ** 2
