"""Which machines there are, and which tables and rows belong to the one that is planned."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog, in_full
from solver.formats.tables.sheets.sheet import Row, filled, text
from solver.formats.tables.values.labels import keys_of, loose_key, warn_of_twins
from solver.formats.tables.words import phrases
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote

_EVERY_MACHINE = ("", "*", "all", "any", "alle", "tous", "toutes", "todos", "todas", "tutte")


class Assignment(NamedTuple):
    machines: tuple[str, ...]
    jobs: list[int]
    """The rows that are orders, and not headings."""
    rows: dict[str, list[int]]
    """The orders' rows, by the `label_key` of their machine. Those with none are under ""."""


def is_for(table: Table, machine: str) -> bool:
    """Does its sheet, its file or a title name the machine?"""
    return phrases.spaced(machine) in table.cached(_names)


def _names(table: Table) -> str:
    names = [table.sheet.name, table.file, *(" ".join(map(text, row)) for row in table.titles)]
    return "|".join(map(phrases.spaced, names))


def assignment_of(fitted: Fitted, table: Table, log: ProblemLog) -> Assignment:
    """Share out the orders by their machine column, or else by the headings above them."""
    return log.replayed(table, _assignment, fitted.at.get("machine"))


def _assignment(table: Table, log: ProblemLog, at: int | None) -> Assignment:
    headings = [heads(row) if at is None else "" for row in table.rows]
    above = next(filter(None, map(heads, reversed(table.titles))), "")
    under = itertools.accumulate(headings, lambda a, b: b or a, initial=above)
    labels = list(under)[1:] if at is None else table.texts(at)
    jobs = [row for row, heading in enumerate(headings) if not heading]
    machines = distinct(labels)
    warn_of_twins(machines, table.where, log)
    rows: dict[str, list[int]] = {label_key(name): [] for name in ("", *machines)}
    for row in jobs:
        rows[label_key(labels[row])].append(row)
    return Assignment(machines, jobs, rows)


def distinct(labels: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted({label_key(label): label for label in reversed(labels) if label}.values()))


def heads(row: Row) -> str:
    """The machine of a row like "Machine: Jet 1", which heads that machine's orders."""
    if filled(row) > 2:
        return ""
    role, _, name = " ".join(text(cell) for cell in row if cell != "").partition(":")
    return name.strip() if meaning(role).role == "machine" else ""


def orders_of_machine(fitted: Fitted, table: Table, log: ProblemLog) -> list[int] | None:
    """The rows of the one machine. None until it is known which."""
    wanted, at = log.options.machine, fitted.at.get("machine")
    machines, jobs, rows = assignment_of(fitted, table, log)
    if not machines:
        if wanted and not is_for(table, wanted):
            log.warn("no_machine_column", table.where)
        return jobs
    is_absent = wanted and label_key(wanted) not in rows
    if is_absent or (not wanted and len(machines) > 1):
        cause = f"no order is for {quote(wanted)}" if wanted else "machines are never merged"
        several = "several machines, " if len(machines) > 1 else ""
        message = f"the orders are for {several}{in_full(machines)}, and {cause}."
        if at is not None and meaning(table.headers[at]).rank == WEAK:
            message += f" If {quote(table.title(at))} is no machine, give it the role none."
        log.ask("machine", f"{table.where}: {message} Which one is meant?", machines)
        return None
    blank = rows[""]
    if blank and len(machines) == 1:
        log.warn("order_without_machine", table.place(blank[0]))
    for row in blank if len(machines) > 1 else ():
        log.fault(table.problem("the cell is empty. Enter the order's machine.", row, at))
    return jobs if len(machines) == 1 else rows[label_key(wanted or "")]


def rows_of_machine(fitted: Fitted, table: Table, log: ProblemLog, needed: bool = True) -> Table:
    """Rates, changeovers and stops may be listed for several machines."""
    if (at := fitted.at.get("machine")) is None:
        return table
    keys, rows = table.cached(_rows_by_machine, at, tuple(log.other_names.items()))
    if log.machine is None and len(set(keys.values())) < 2:
        return table
    own = loose_key(log.machine or "")
    known = keys_of((*log.assigned, *log.other_names.values()), loose_key) | {own}
    if own and not needed and (unknown := [each for each in keys if keys[each] not in known]):
        log.warn("rows_of_unknown_machines", table.where, machines=listing(unknown))
    if keys and own not in keys.values() and (needed or not own):
        log.machines = log.machines or tuple(keys)
        cause = f"has nothing for {quote(log.machine)}" if own else "is for several machines"
        question = f"{cause}. It names {in_full(list(keys))}. Which machine is meant?"
        log.ask("machine", f"{table.where} {question}", keys)
        return table.only([])
    return table.only(sorted([*rows.get("", ()), *(rows.get(own, ()) if own else ())]))


def _rows_by_machine(
    table: Table, at: int, aliases: tuple[tuple[str, str], ...]
) -> tuple[dict[str, str], dict[str, list[int]]]:
    """Return the key of each machine in the column, and the rows by key. "" is for all machines."""
    labels = table.texts(at)
    usual = dict(aliases)
    keys = {each: loose_key(usual.get(loose_key(each), each)) for each in sorted(set(labels))}
    keys = {each: key for each, key in keys.items() if key not in _EVERY_MACHINE}
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(keys.get(label, ""), []).append(row)
    return keys, rows
