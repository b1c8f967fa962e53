"""Finds the machines, and the tables and rows that belong to the one that is planned."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from solver.formats.review.slips import warn_of_similar
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.sheets.sheet import Row, filled, text
from solver.formats.tables.values.labels import keys_of, loose_key
from solver.formats.tables.words import phrases
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote

_EVERY_MACHINE = ("", "*", "all", "any", "alle", "tous", "toutes", "todos", "todas", "tutte")


class Assignment(NamedTuple):
    """The machines that an orders table names, and the rows of each machine's orders."""

    machines: tuple[str, ...]
    jobs: list[int]
    """The rows that are orders, and not headings."""
    rows: dict[str, list[int]]
    """The orders' rows, by the `label_key` of their machine. Those with none are under ""."""


def is_for(table: Table, machine: str) -> bool:
    """Return whether the table's sheet, its file or one of its titles names the machine."""
    return phrases.spaced(machine) in table.cached(_names)


def _names(table: Table) -> str:
    """Return the words of the table's sheet name, file name and titles, as one text to search."""
    names = [table.sheet.name, table.file, *(" ".join(map(text, row)) for row in table.titles)]
    return "|".join(map(phrases.spaced, names))


def assignment_of(fitted: TableWithRoles, table: Table, log: ProblemLog) -> Assignment:
    """Group the orders by machine: by their machine column, or else by the headings above them."""
    return log.replayed(table, _assignment, fitted.at.get("machine"))


def _assignment(table: Table, log: ProblemLog, at: int | None) -> Assignment:
    """Group the rows by the machine in column `at`, or else by headings like "Machine: Jet 1"."""
    headings = [machine_in_heading(row) if at is None else "" for row in table.rows]
    above = next(filter(None, map(machine_in_heading, reversed(table.titles))), "")
    under = itertools.accumulate(headings, lambda a, b: b or a, initial=above)
    labels = list(under)[1:] if at is None else table.texts(at)
    jobs = [row for row, heading in enumerate(headings) if not heading]
    machines = distinct(labels)
    warn_of_similar(machines, table.where, log)
    rows: dict[str, list[int]] = {label_key(name): [] for name in ("", *machines)}
    for row in jobs:
        rows[label_key(labels[row])].append(row)
    return Assignment(machines, jobs, rows)


def distinct(labels: Sequence[str]) -> tuple[str, ...]:
    """Return the different labels, sorted. Of several spellings of one label, the first is kept."""
    return tuple(sorted({label_key(label): label for label in reversed(labels) if label}.values()))


def machine_in_heading(row: Row) -> str:
    """Return the machine that a heading row like "Machine: Jet 1" names, or else ""."""
    if filled(row) > 2:
        return ""
    role, _, name = " ".join(text(cell) for cell in row if cell != "").partition(":")
    return name.strip() if meaning(role).role == "machine" else ""


def orders_of_machine(fitted: TableWithRoles, table: Table, log: ProblemLog) -> list[int] | None:
    """Return the rows of the planned machine's orders.

    If no machine is chosen among several, or the chosen one has no orders, ask which is meant and
    return None.
    """
    wanted = log.options.machine
    at = fitted.at.get("machine")
    machines, jobs, rows = assignment_of(fitted, table, log)
    if not machines:
        if wanted and not is_for(table, wanted):
            log.warn("no_machine_column", table.where)
        return jobs
    is_absent = wanted and label_key(wanted) not in rows
    if is_absent or (not wanted and len(machines) > 1):
        cause = f"no order is for {quote(wanted)}" if wanted else "each is planned separately"
        several = "several machines, " if len(machines) > 1 else ""
        message = f"the orders are for {several}{full_listing(machines)}, and {cause}."
        if at is not None and meaning(table.headers[at]).rank == WEAK:
            message += (
                f" If {quote(table.title(at))} does not name machines, give that column no role."
            )
        log.ask("machine", f"{table.where}: {message} Which machine is meant?", machines)
        return None
    blank = rows[""]
    if blank and len(machines) == 1:
        log.warn("order_without_machine", table.place(blank[0]))
    for row in blank if len(machines) > 1 else ():
        log.add_problem(table.problem("the cell is empty. Enter the order's machine.", row, at))
    return jobs if len(machines) == 1 else rows[label_key(wanted or "")]


def rows_of_machine(
    fitted: TableWithRoles, table: Table, log: ProblemLog, needed: bool = True
) -> Table:
    """Return the table with only the rows that are for the planned machine or for all machines.

    If no machine is chosen among several, ask which is meant and return no rows. Do the same if the
    table lacks the planned machine and is `needed`.
    """
    if (at := fitted.at.get("machine")) is None:
        return table
    keys, rows = table.cached(_rows_by_machine, at, tuple(log.other_names.items()))
    if log.machine is None and len(set(keys.values())) < 2:
        return table
    planned = loose_key(log.machine or "")
    known = keys_of((*log.assigned, *log.other_names.values()), loose_key) | {planned}
    if planned and not needed and (unknown := [each for each in keys if keys[each] not in known]):
        log.warn("rows_of_unknown_machines", table.where, machines=listing(unknown))
    if keys and planned not in keys.values() and (needed or not planned):
        log.machines = log.machines or tuple(keys)
        cause = f"has nothing for {quote(log.machine)}" if planned else "is for several machines"
        question = f"{cause}. It names {full_listing(list(keys))}. Which machine is meant?"
        log.ask("machine", f"{table.where} {question}", keys)
        return table.only([])
    return table.only(sorted([*rows.get("", ()), *(rows.get(planned, ()) if planned else ())]))


def _rows_by_machine(
    table: Table, at: int, aliases: tuple[tuple[str, str], ...]
) -> tuple[dict[str, str], dict[str, list[int]]]:
    """Return the key of each machine in column `at`, and the rows by that key.

    Rows for all machines are under "". `aliases` pairs the key of a machine's other name with the
    name that the orders use.
    """
    labels = table.texts(at)
    usual = dict(aliases)
    keys = {each: loose_key(usual.get(loose_key(each), each)) for each in sorted(set(labels))}
    keys = {each: key for each, key in keys.items() if key not in _EVERY_MACHINE}
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(keys.get(label, ""), []).append(row)
    return keys, rows
