"""Reads the orders table, with its products and machine, as the jobs of one machine."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import (
    completed_orders,
    durations,
    job_rows,
    products,
    repeated_rows,
    weights,
)
from solver.formats.tables.orders.field_columns import read_field, read_optional
from solver.formats.tables.plant import machine_names, machines_table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import TOO_LONG
from solver.formats.tables.values import unit_inference
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words.header_meaning import meaning
from solver.model.arrays import Floats
from solver.model.errors import listing, quote
from solver.model.instance import MAX_JOBS
from solver.model.job_fields import BY_COLUMN, FIELDS, TEXT_FIELDS

FIGURES = (
    *(field.column for field in FIELDS if field not in TEXT_FIELDS),
    *("priority", "quantity", "made", "rate", "cycle_time"),
)
_LABELS = (
    "job",
    "family",
    "product",
    "unit",
    "status",
    "predecessors",
    "successors",
    "not_directly_after",
)
# The other fields can come from several columns or tables, and have rules of their own.
_ORDINARY = [field for field in FIELDS if field.optional and not field.gives_setups]


@dataclass(frozen=True)
class Orders:
    """The jobs of the planned machine, before their changeovers are read.

    The numbers are meaningless while the log has a problem or an open question.
    """

    fitted: TableWithRoles
    table: Table
    """The orders table with only the planned rows, one for each job."""
    kept: list[int]
    """The index of each job's row among the orders of all machines."""
    row_count: int
    """The number of order rows of all machines."""
    converter: UnitConverter
    names: list[str]
    durations: Floats
    own_setups: Floats | None
    fields: dict[str, Any]
    """The jobs' other fields, by keyword of `Instance`."""
    joined: list[products.JoinedTable]
    """The tables of products and machines that have been matched to the jobs."""
    has_setups: bool
    """Whether the durations say that they include a setup."""
    sources: list[NumericColumns]
    """The numeric columns of the orders, followed by those of the joined tables."""


def read(
    fitted: TableWithRoles,
    product_tables: list[TableWithRoles],
    machines: list[TableWithRoles],
    has_shifts: bool,
    log: ProblemLog,
) -> Orders | None:
    """Read the planned machine's open orders as jobs, with names, durations, due dates and weights.

    Return None if it is not known which rows are the jobs. The log then has a problem or a
    question.
    """
    if fitted.table.sheet.cut:
        log.add_problem(fitted.table.problem(TOO_LONG))
        return None
    if {"position", "setup_start", "lateness"} <= set(fitted.table.headers):
        log.questions.clear()  # questions about its columns would only mislead
        advice = (
            "this is an exported schedule. Give its orders or its project instead. Only "
            "antplan evaluate takes a schedule, beside the orders."
        )
        log.add_problem(fitted.table.problem(advice))
        return None
    all_rows = job_rows.all_orders(fitted, log)
    job_rows.refuse_errors(fitted, all_rows, ["machine"], log)
    kept = machine_names.orders_of_machine(fitted, all_rows, log)
    if "due" not in fitted.at and not log.options.no_due_dates:
        column_roles.ask_for(fitted, "due", log)
    if kept is None:
        return None
    if "job" in fitted.at:
        log.order_names = all_rows.cached(_names_in, fitted.at["job"])
    if kept and not (kept := completed_orders.open_rows(fitted, all_rows, kept, log)):
        return None
    table, kept = repeated_rows.merged_by_order(fitted, all_rows, kept, log)
    if not 0 < len(kept) <= MAX_JOBS:
        too_many = f"there are {len(kept):,} jobs, and the limit is {MAX_JOBS:,}. Split the export."
        log.add_problem(table.problem(too_many if kept else "there are no jobs below the header."))
        return None
    marked = {"hidden": table.sheet.hidden_lines, "struck-through": table.sheet.struck_lines}
    for marking, lines in marked.items():
        if marks := [at for at, line in enumerate(table.lines) if line in lines]:
            log.warn("hidden_or_struck_rows_planned", table.place(marks[0]), marking=marking)
    job_rows.check_ends(table, log, tuple(fitted.at.values()))
    _assign_unnamed_roles(fitted, table, log)
    job_rows.refuse_errors(fitted, table, _LABELS, log)
    unit_inference.apply_to_orders(fitted, log)
    names = _names(fitted, table, log)
    figures = NumericColumns(fitted, table, FIGURES, log)
    if len(table.rows) < len(all_rows.rows):  # the other rows may prove the decimal mark
        figures.share_marks(all_rows, MAX_JOBS)
    has_own_durations = durations.source(figures, []) is not None
    joins = (
        products.join(each, fitted, table, _is_needed(each, fitted, has_own_durations), log)
        for each in product_tables
    )
    joined = [each for each in joins if each]
    is_joined = len(joined) == len(product_tables)
    if "quantity" in fitted.at and not durations.source(figures, [each.figures for each in joined]):
        joined += machines_table.speeds(machines, len(names), log)
    sources = [figures, *(each.figures for each in joined)]
    source = durations.source(figures, sources[1:])
    if source is None:
        if is_joined or not log.problems:
            durations.ask_for_source(fitted, log)
        converter = UnitConverter(log, log.options.unit or "h", table.where, False)
        times = np.zeros(len(names))
    else:
        converter = durations.converter_for(*source, has_shifts, log)
        times = durations.read(figures, *source, converter, *sources[1:])
    total_duration = float(np.nansum(times))
    due = read_field(BY_COLUMN["due"], sources, converter, total_duration)
    undated = [name for name, point in zip(names, due or (), strict=False) if point is None]
    if undated and not log.needs_user:
        log.warn("no_due_dates", fitted.place("due"), orders=listing(undated, 20))
    fields = {"due": due, "weights": weights.read(figures, names, converter.unit)}
    fields |= {
        field.keyword: read_optional(field, sources, converter, total_duration, due)
        for field in _ORDINARY
    }
    own_setups = read_field(BY_COLUMN["setup"], sources, converter, total_duration)
    if source is not None:
        times = durations.without_setups(times, own_setups, figures, *source)
        times = durations.less_included_setup(times, figures, converter)
    has_setups = (
        not log.written_by_antplan
        and source is not None
        and durations.includes_setups(source[0].fitted)
    )
    row_count = len(all_rows.rows)
    return Orders(
        fitted,
        table,
        kept,
        row_count,
        converter,
        names,
        times,
        own_setups,
        fields,
        joined,
        has_setups,
        sources,
    )


def merged(tables: list[Table]) -> Table:
    """Return one table with the rows of all these tables, which have the same headers."""
    return tables[0].cached(_merged, tuple(tables[1:])) if len(tables) > 1 else tables[0]


def _merged(first: Table, others: tuple[Table, ...]) -> Table:
    tables = (first, *others)
    return replace(
        tables[0],
        rows=[row for table in tables for row in table.rows],
        lines=[line for table in tables for line in table.lines],
        sheet=replace(tables[0].sheet, name="", cut=any(table.sheet.cut for table in tables)),
        file=" or ".join(table.id for table in tables),
        ends_short=False,
    )


def _names_in(table: Table, at: int) -> frozenset[str]:
    return frozenset(table.texts(at))


def _is_needed(product_table: TableWithRoles, orders: TableWithRoles, has_durations: bool) -> bool:
    """Return whether the plan depends on a products table, so that each job must be found in it.

    It does if the table gives durations, families or setups that the orders lack.
    """
    gives = product_table.at.keys() - orders.at.keys()
    is_named = bool(orders.at.keys() & {"product", "family"})
    times = not has_durations and bool(gives & {"rate", "cycle_time", "duration"})
    # A table of machines and families with no product codes only says what each machine can make.
    is_named &= "machine" not in product_table.at or "id" in product_table.at
    return times or (is_named and bool(gives & {"family", "setup"}))


def _assign_unnamed_roles(fitted: TableWithRoles, table: Table, log: ProblemLog) -> None:
    """Fill missing roles of the orders from columns whose headers do not name them.

    A column that is named after the machine gives the durations, a single column of masses gives
    the quantities, and a first column of distinct texts gives the names.
    """
    spare = [at for at in fitted.unassigned() if at not in fitted.chosen]
    if log.written_by_antplan:
        return
    if not fitted.at.keys() & {"duration", "quantity"} and "machine" in fitted.at:
        at = column_roles.find_column(table, log.machine or "")  # a time for each machine
        if at in spare and at is not None:
            fitted.at["duration"] = at
            log.warn("durations_of_machine", fitted.place("duration"))
    masses = [at for at in spare if meaning(table.headers[at]).role == "mass"]
    if len(masses) == 1 and not fitted.at.keys() & {"duration", "quantity"}:
        fitted.at["quantity"] = masses[0]
    if starts_with_names(fitted, table):
        fitted.at["job"] = 0
        log.warn("first_column_as_names", table.where, column=quote(table.headers[0]))


def starts_with_names(fitted: TableWithRoles, table: Table) -> bool:
    """Return whether the first column has the jobs' names, though no header says so."""
    is_spare = 0 not in {*fitted.at.values(), *fitted.chosen}
    if "job" in {*fitted.at, *fitted.asked} or not (is_spare and table.headers[0]):
        return False
    texts = table.texts(0)
    is_distinct = all(texts) and len(set(texts)) == len(texts)
    is_known = {"due", "duration"} <= fitted.at.keys() or not any(map(is_number, texts))
    return is_distinct and is_known and meaning(table.headers[0]).role is None


def _names(fitted: TableWithRoles, table: Table, log: ProblemLog) -> list[str]:
    """Return the jobs' names, and log a problem for each that is empty or repeated.

    Without a name column, the jobs are numbered from 1. The names also go to `log.names`.
    """
    if (at := fitted.at.get("job")) is None:
        names = [str(number) for number in range(1, len(table.rows) + 1)]
    else:
        names = table.texts(at)
        first: dict[str, int] = {}
        for row, name in enumerate(names):
            if not name:
                log.add_problem(table.problem("the cell is empty. Enter the job's name.", row, at))
            elif first.setdefault(name, row) != row:
                advice = (
                    f"job names must differ, but {quote(name)} is also in row "
                    f"{table.lines[first[name]]}. "
                    "Rename one of them, or choose to make each repeated row a job of its own."
                )
                problem = table.problem(advice, row, at)
                log.add_problem(replace(problem, option="repeated_rows"))
    log.names = tuple(name for name in dict.fromkeys(names) if name)
    return names
