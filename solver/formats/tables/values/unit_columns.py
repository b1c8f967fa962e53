"""Decides which column of units, such as "UoM", belongs to which column of numbers."""

from typing import NamedTuple

from solver.formats.tables.detect.column_content import UNIT_WORD, holds, is_amount, units_in
from solver.formats.tables.detect.column_roles import Roles, TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import says, split
from solver.formats.tables.words.vocabulary import FILLER

_LENGTHS = ("duration", "setup", "cycle_time", "time")
_MEASURED_IN = dict.fromkeys((*_LENGTHS, "due", "release", "hard_deadline"), "time")
_MEASURED_IN |= {"quantity": "measure", "rate": "rate"}


class UnitColumn(NamedTuple):
    """The column that gives each row's unit for a column of numbers."""

    at: int
    is_clear: bool
    """Whether it plainly belongs to those numbers. Otherwise the user must be asked."""


def by_role(fitted: TableWithRoles) -> dict[str, UnitColumn]:
    """Return the column of units for each role that has one."""
    stated = frozenset(fitted.units)
    return fitted.table.cached(_by_role, fitted.roles, frozenset(fitted.chosen), stated)


def _by_role(
    table: Table, roles: Roles, chosen: frozenset[int], stated: frozenset[int]
) -> dict[str, UnitColumn]:
    """Match the columns of units to the roles, for `by_role`, which caches the result.

    A column of units belongs to the column that its header names. Otherwise it belongs to the one
    beside it, and to any other that it fits and whose header has no unit. `stated` has the columns
    that have a unit already.
    """
    at_of = dict(roles)
    taken = {*at_of.values(), *chosen} - {at_of.get("unit")}
    free = [at for at in range(len(table.headers)) if at not in taken]
    kinds = {at: kind for at in free if (kind := units_in(table, at))}
    labels = {at for role, at in roles if role not in _MEASURED_IN}
    others = [at for at in range(len(table.headers)) if kinds and at not in {*labels, *kinds}]
    numeric = [at for at in others if holds(table, at, is_amount)]
    named = {at: _named_by(table, at, numeric, at_of) for at in kinds}
    unnamed = [at for at in kinds if not named[at]]
    # Some reports put each unit before its number.
    leads = len(unnamed) > 1 and unnamed[0] - 1 not in numeric and unnamed[-1] + 1 in numeric
    columns = {}
    for role, at in (pair for pair in roles if pair[0] in _MEASURED_IN and pair[1] in numeric):
        kind = _MEASURED_IN[role]
        beside = [each for each in unnamed if each == (at - 1 if leads else at + 1)]
        own = [each for each in kinds if at in named[each]] + beside
        # A unit that we do not know is a measure, unless it belongs to a time that needs one.
        takes_any = role == "quantity" or (role in _LENGTHS and at not in stated)
        fitting = (kind, "other") if takes_any else (kind,)
        shared = [each for each in unnamed if kinds[each] == kind]
        if role == "quantity":
            shared = shared or [each for each in unnamed if each == at_of.get("unit")]
            shared = [each for each in shared if not meaning(table.headers[at]).measure]
        if own := [each for each in own if kinds[each] in fitting]:
            columns[role] = UnitColumn(own[0], True)
        elif shared and at not in stated and role in (*_LENGTHS, "quantity", "rate"):
            first = at_of["unit"] if at_of.get("unit") in chosen & {*shared} else shared[0]
            is_taken = kind == "time" and _has_owner(table, first, at, at_of)
            if kinds[first] in fitting:
                is_clear = first in chosen or not (is_taken or shared[1:])
                columns[role] = UnitColumn(first, is_clear)
    return columns


def _named_by(table: Table, at: int, numeric: list[int], at_of: dict[str, int]) -> list[int]:
    """Return the numeric columns that a header like "Setup time unit" names, if any."""
    subject = UNIT_WORD.sub(" ", " ".join(split(table.headers[at])))
    words = set(split(subject)) - FILLER - {"measure"}
    role, rank = meaning(subject)[:2]
    if not words or (role == "duration" and rank == WEAK):
        return []
    alike = [other for other in numeric if words <= set(split(table.headers[other]))]
    return alike or [at_of[role] for role in [role] if role in _MEASURED_IN and role in at_of]


def _has_owner(table: Table, units: int, at: int, at_of: dict[str, int]) -> bool:
    """Return whether a column of units may be meant only for the time before it, and not for `at`.

    It is meant for both in "Setup, Run time, Unit". It does not matter if it gives all durations
    one unit, since other times then have that unit anyway.
    """
    before = units - 1
    if before in at_of.values() and at < before:
        return False
    if before == at_of.get("duration") and len(set(table.texts(units))) == 1:
        return False
    header = table.headers[before] if units else ""
    return says(header, "time") or meaning(header).role in _LENGTHS
