"""The orders table: one row for each job."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_roles import Fitted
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
from solver.formats.tables.orders.field_columns import read_field, read_rule
from solver.formats.tables.plant import machine_names, machines_table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import TOO_WIDE
from solver.formats.tables.values import unit_inference
from solver.formats.tables.values.numeric_columns import Figures
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words.header_meaning import meaning
from solver.model.arrays import Floats
from solver.model.errors import listing, quote
from solver.model.instance import MAX_JOBS
from solver.model.job_fields import BY_COLUMN, FIELDS, TEXTS

_FIGURES = (
    *(field.column for field in FIELDS if field not in TEXTS),
    *("priority", "quantity", "rate", "cycle_time"),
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
    """Its numbers are of no use while the log is stuck."""

    fitted: Fitted
    table: Table
    """Only the rows that are planned."""
    kept: list[int]
    """Their places among the orders of all machines."""
    in_all: int
    clock: Clock
    names: list[str]
    durations: Floats
    own_setups: Floats | None
    fields: dict[str, Any]
    """The jobs' other fields, by keyword of `Instance`."""
    joined: list[products.Joined]
    has_setups: bool
    """Do the durations say that they include a setup?"""


def read(
    fitted: Fitted,
    product_tables: list[Fitted],
    machines: list[Fitted],
    has_shifts: bool,
    log: ProblemLog,
) -> Orders | None:
    """None if it is not yet known which rows are the jobs."""
    if fitted.table.sheet.cut:
        log.fault(fitted.table.problem(TOO_WIDE))
        return None
    if {"position", "setup_start", "lateness"} <= set(fitted.table.headers):
        log.questions.clear()  # about its columns
        advice = (
            "this is an exported schedule. Give its orders or its project instead. In antplan "
            "evaluate, a schedule goes after --schedule."
        )
        log.fault(fitted.table.problem(advice))
        return None
    listed = job_rows.of(fitted, log)
    job_rows.refuse_errors(fitted, listed, ["machine"], log)
    kept = machine_names.orders_of_machine(fitted, listed, log)
    if "due" not in fitted.at and not log.options.no_due_dates:
        column_roles.ask_for(fitted, "due", log)
    if kept is None:
        return None
    if "job" in fitted.at:
        log.order_names = listed.cached(_names_in, fitted.at["job"])
    if kept and not (kept := completed_orders.open_rows(fitted, listed, kept, log)):
        return None
    table, kept = repeated_rows.folded(fitted, listed, kept, log)
    if not 0 < len(kept) <= MAX_JOBS:
        too_many = f"there are {len(kept):,} jobs, and the limit is {MAX_JOBS:,}."
        log.fault(table.problem(too_many if kept else "there are no jobs below the header."))
        return None
    marked = {"hidden": table.sheet.hidden_lines, "struck-through": table.sheet.struck_lines}
    for how, lines in marked.items():
        if marks := [at for at, line in enumerate(table.lines) if line in lines]:
            log.warn("hidden_or_struck_rows_planned", table.place(marks[0]), marking=how)
    job_rows.check_ends(table, log, tuple(fitted.at.values()))
    _take_unnamed_roles(fitted, table, log)
    job_rows.refuse_errors(fitted, table, _LABELS, log)
    unit_inference.note_in_orders(fitted, log)
    names = _names(fitted, table, log)
    figures = Figures(fitted, table, _FIGURES, log)
    if len(table.rows) < len(listed.rows):  # other machines' numbers have a say in the decimal mark
        figures.share_marks(listed, MAX_JOBS)
    has_own = durations.source(figures, []) is not None
    joins = (
        products.join(each, fitted, table, _is_needed(each, fitted, has_own), log)
        for each in product_tables
    )
    joined = [each for each in joins if each]
    is_joined = len(joined) == len(product_tables)
    if "quantity" in fitted.at and not durations.source(figures, [each.figures for each in joined]):
        joined += machines_table.speeds(machines, len(names), log)
    source = durations.source(figures, [each.figures for each in joined])
    if source is None:
        if is_joined or not log.problems:
            durations.ask_for_source(fitted, log)
        clock, times = Clock(log, log.options.unit or "h", table.where, False), np.zeros(len(names))
    else:
        clock = durations.clock_for(*source, has_shifts, log)
        times = durations.read(figures, *source, clock)
    sources, work = [figures, *(each.figures for each in joined)], float(np.nansum(times))
    due = read_field(BY_COLUMN["due"], sources, clock, work)
    free = [name for name, point in zip(names, due or (), strict=False) if point is None]
    if free and not log.is_stuck:
        log.warn("no_due_dates", fitted.place("due"), orders=listing(free, 20))
    fields = {"due": due, "weights": weights.read(figures, names, clock.unit)}
    fields |= {field.keyword: read_rule(field, sources, clock, work, due) for field in _ORDINARY}
    own = read_field(BY_COLUMN["setup"], sources, clock, work)
    if source is not None:
        times = durations.without_setups(times, own, figures, *source)
        times = durations.less_included_setup(times, figures, clock)
    has_setups = (
        not log.exact and source is not None and durations.includes_setups(source[0].fitted)
    )
    return Orders(
        fitted, table, kept, len(listed.rows), clock, names, times, own, fields, joined, has_setups
    )


def merged(tables: list[Table]) -> Table:
    """Tables with the same headers as one."""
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


def _is_needed(product_table: Fitted, orders: Fitted, has_durations: bool) -> bool:
    gives = product_table.at.keys() - orders.at.keys()
    is_named = bool(orders.at.keys() & {"product", "family"})
    times = not has_durations and bool(gives & {"rate", "cycle_time", "duration"})
    is_named &= "machine" not in product_table.at or "id" in product_table.at  # what each can make
    return times or (is_named and bool(gives & {"family", "setup"}))


def _take_unnamed_roles(fitted: Fitted, table: Table, log: ProblemLog) -> None:
    spare = [at for at in fitted.spare() if at not in fitted.chosen]
    if log.exact:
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


def starts_with_names(fitted: Fitted, table: Table) -> bool:
    """Return whether the first column has the jobs' names, though no header says so."""
    is_spare = 0 not in {*fitted.at.values(), *fitted.chosen}
    if "job" in {*fitted.at, *fitted.asked} or not (is_spare and table.headers[0]):
        return False
    texts = table.texts(0)
    is_distinct = all(texts) and len(set(texts)) == len(texts)
    is_known = {"due", "duration"} <= fitted.at.keys() or not any(map(is_number, texts))
    return is_distinct and is_known and meaning(table.headers[0]).role is None


def _names(fitted: Fitted, table: Table, log: ProblemLog) -> list[str]:
    if (at := fitted.at.get("job")) is None:
        names = [str(number) for number in range(1, len(table.rows) + 1)]
    else:
        names = table.texts(at)
        first: dict[str, int] = {}
        for row, name in enumerate(names):
            if not name:
                log.fault(table.problem("the cell is empty. Enter the job's name.", row, at))
            elif first.setdefault(name, row) != row:
                twice = (
                    f"Used more than once: {listing([name])}, as in row {table.lines[first[name]]}"
                )
                advice = "If each row is a job of its own, say so (--repeated-rows each)."
                problem = table.problem(f"job names must differ. {twice}. {advice}", row, at)
                log.fault(replace(problem, option="repeated_rows"))
    log.names = tuple(name for name in dict.fromkeys(names) if name)
    return names
