"""Finds a column of machines whose header does not say that it is one."""

import re

from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_content import (
    holds,
    is_date,
    labels_of,
    numbers_order_lines,
)
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import NO_ROLE, ROLES
from solver.formats.tables.plant.machine_names import distinct
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.values.labels import keys_of
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import says
from solver.model.changeovers import label_key

_MOST_MACHINES = 100
_LONGEST = 40  # characters in a machine's name
_NUMBERED = re.compile(r"([^\W\d]{2,12}|[mlw])[-_ #]*(?:\d{1,4}[a-z]?|[-_ ][a-z])")  # like EXT-01


def assign_by_known_names(fitted: TableWithRoles, log: ProblemLog) -> None:
    """Give the machine role to an unused column that names a known machine, and warn of that.

    The role decides which rows are planned, so a matching number or letter is not enough. Such a
    column counts only if its header names equipment.
    """
    table = fitted.table
    known = (keys_of(log.assigned, label_key) | {label_key(log.machine or "")}) - {""}
    if not known or "machine" in fitted.at or "machine" not in ROLES.get(fitted.kind, ()):
        return
    for at in (
        _unused(fitted, log) if table.shape == "columns" and not log.written_by_antplan else ()
    ):
        if known.isdisjoint(labels := labels_of(table, at)):
            continue
        header = table.headers[at]
        matches = [label for label in known & labels if len(label) > 1 and not is_number(label)]
        is_named = says(header, "equipment") and not numbers_order_lines(table, at)
        is_named |= any(says(label, "equipment") for label in matches)
        is_plausible = is_named or (matches and not says(header, "not_equipment"))
        is_list = any(re.search("[,;|]", label) for label in labels - known)
        if is_plausible and not (is_list or says(header, "not_assigned")):
            for role in [role for role, column in fitted.at.items() if column == at]:
                del fitted.at[role]
            fitted.at["machine"] = at
            log.warn("column_as_machine", fitted.place("machine"))
            return


def ask_about_unused(
    fitted: TableWithRoles, table: Table, others: list[TableWithRoles], log: ProblemLog
) -> None:
    """Ask whether an unused column of the orders is the machine column, if it looks like one.

    Otherwise the orders of several machines would silently be planned on one.
    """
    if log.written_by_antplan or "machine" in {*fitted.at, *fitted.asked} or log.assigned:
        return
    listed = (each.table.texts(each.at["machine"]) for each in others if "machine" in each.at)
    known = {label_key(label) for labels in listed for label in labels}
    for at in _unused(fitted, log):
        is_family = at == fitted.at.get("family") and bool(log.families)
        if not is_family and _looks_like_machines(table, at, known):
            question = (
                "the column seems to assign the orders to machines: "
                f"{full_listing(distinct(table.texts(at)))}. Is it the machine column?"
            )
            message = table.about(question, None, at)
            subject = column_roles.answer_for(table, at)
            log.ask("columns", message, ("machine", NO_ROLE), subject=subject)
            return


def _unused(fitted: TableWithRoles, log: ProblemLog) -> list[int]:
    """Return the columns that could still be the machine column.

    They have no role, or one that a vague header like "Group" or "Unit" suggested. Columns that the
    user chose or that are in use are left out.
    """
    headers = fitted.table.headers
    doubtful = [
        at
        for role, at in fitted.at.items()
        if role == "unit" or (role == "family" and meaning(headers[at]).rank == WEAK)
    ]
    columns = (*fitted.unassigned(), *(doubtful if fitted.kind == "orders" else ()))
    free = (at for at in columns if fitted.table.column_id(at) not in log.uses)
    return [at for at in free if at not in fitted.chosen]


def _looks_like_machines(table: Table, at: int, known: set[str]) -> bool:
    """Return whether a column seems to assign the orders to machines.

    It must have a few short, distinct names. These must be `known` machines, or the header or the
    names must speak of equipment, or the names must be numbered like EXT-01 and repeat.
    """
    header = table.headers[at]
    labels = [label for label in table.texts(at) if label]
    names = distinct(labels)
    if not 1 < len(names) <= _MOST_MACHINES or 2 * len(labels) <= len(table.rows):
        return False
    if max(map(len, names)) > _LONGEST or holds(table, at, is_date) or meaning(header).unit:
        return False
    is_flag = all(vocabulary.yes_or_no(name) is not None for name in names)
    if (
        is_flag
        or says(header, "not_assigned")
        or any(re.fullmatch(r"\d*[.,]\d+", n) for n in names)
    ):
        return False
    repeats = len(names) < len(labels)
    is_coded = not all(map(str.isdigit, names))
    stems = [match[1] for n in names if (match := _NUMBERED.fullmatch(vocabulary.fold(n)))]
    is_numbered = len(stems) == len(names)
    if is_coded and set(map(label_key, names)) <= known:
        return True
    if says(header, "equipment") and repeats:
        return not numbers_order_lines(table, at)
    if is_numbered and all(says(stem, "equipment") for stem in stems):  # "Press 1", anywhere
        return True
    if says(header, "not_equipment"):
        return False
    if 2 * sum(says(name, "equipment") for name in names) > len(names):
        return True
    is_unknown = meaning(header).role in (None, "from", "to")
    is_other = any(says(stem, "not_equipment") for stem in stems)
    return is_numbered and is_unknown and not is_other and 2 * len(names) <= len(labels)
