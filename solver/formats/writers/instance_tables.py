"""An instance as tables of cells, which the CSV and the workbook writers share."""

import math
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import date
from typing import TypeAlias

from solver.formats.native import settings_table
from solver.model.arrays import Floats
from solver.model.changeovers import Changeovers, label_key
from solver.model.edits import by_family
from solver.model.errors import InputError
from solver.model.instance import Instance, given, has_job_matrix, present
from solver.model.job_fields import BY_COLUMN

Value: TypeAlias = str | float | date | None
Rows: TypeAlias = Iterable[Sequence[Value]]

PAIR_COLUMNS = {"precedences": "predecessors", "forbidden": "not_directly_after"}
"""The orders' column for each list of job pairs."""
FORBIDDEN = "forbidden"


def tables(instance: Instance) -> dict[str, Rows]:
    """Orders, changeovers if there are any, and settings. Each begins with its header."""
    between = {"changeovers": changeovers(instance)} if has_changeovers(instance) else {}
    return {"orders": orders(instance), **between, "settings": settings_table.rows(instance)}


def has_changeovers(instance: Instance) -> bool:
    if not has_job_matrix(instance):
        return instance.changeovers is not None
    return bool(instance.setups.any() or instance.initial_setups.any())


def check_names(instance: Instance) -> None:
    if len({name.strip() for name in instance.names} - {""}) < len(instance):
        raise InputError("To go in a table, job names must not be blank or differ only by spaces.")


def orders(instance: Instance) -> Rows:
    check_names(instance)
    columns: dict[str, Sequence[Value]] = {}
    for field, _ in present(instance):
        values = given(instance, field)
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
    """For each job b, the jobs a of the pairs (a, b)."""
    lists: list[list[str]] = [[] for _ in names]
    for before, after in pairs:
        lists[after].append(names[before])
    return list(map(tuple, lists))


def join_names(names: Iterable[str]) -> str:
    """Like `A; "B; rush"`."""
    quoted = ('"' + n.replace('"', '""') + '"' if re.search(r'[;,"\n]', n) else n for n in names)
    return "; ".join(quoted)


def changeovers(instance: Instance) -> Iterator[Sequence[Value]]:
    """A matrix, with the setups before the first job in its top row."""
    if table := by_family(instance):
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
    start, taken = "start", {label_key(label) for label in labels}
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
    """How many times the changeover table has."""
    if not has_changeovers(instance):
        return 0
    table = by_family(instance)
    return (len(table.families) if table else len(instance)) ** 2
