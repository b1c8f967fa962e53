"""Reads tables that list forbidden changeovers, and adds them to the instance's rules."""

import itertools
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.formats import word_answers
from solver.formats.tables.detect import column_roles, table_content
from solver.formats.tables.detect.column_content import side_of_ban
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import matrix_direction
from solver.formats.tables.setups.forbidden_cells import is_cross, is_forbidden
from solver.formats.tables.setups.setup_join import Keywords
from solver.formats.tables.setups.setup_labels import JobLabels, candidates_in
from solver.formats.tables.setups.setup_table import ANY
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.values.numeric_columns import DASHES
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.changeovers import Changeovers
from solver.model.errors import listing, quote

Pairs = list[tuple[str, str]]


def tables_among(fitted: list[TableWithRoles], log: ProblemLog) -> list[TableWithRoles]:
    """Return the tables of forbidden pairs, and of products with a column like "Never after"."""
    products = [each.table for each in fitted if each.kind == "products"]
    return [each for each in fitted if each.kind == "forbidden"] + [
        column_roles.assign_roles(table, "forbidden", log)
        for table in products
        if any(side_of_ban(h) and any(table.texts(at)) for at, h in enumerate(table.headers))
    ]


def add_to(
    keywords: Keywords, orders: Orders, tables: list[TableWithRoles], log: ProblemLog
) -> Keywords:
    """Return the keywords for `Instance` with the forbidden pairs of these tables added."""
    for fitted in tables:
        is_matrix = fitted.table.shape == "matrix"
        cells = list(
            _pairs_in_matrix(fitted.table, log) if is_matrix else _pairs_in_list(fitted, log)
        )
        if cells and not log.needs_user:
            keywords = _with_bans(keywords, orders, fitted, cells, log)
    return keywords


def _pairs_in_matrix(table: Table, log: ProblemLog) -> Iterator[tuple[str, str]]:
    """Yield the pair (from, to) of each cell that a matrix marks as forbidden.

    The diagonal is skipped, since a cross there only strikes it out. A yes forbids if the table's
    name says "forbidden". It allows if the name says so, or if each label may follow itself.
    Otherwise the user is asked.
    """
    is_transposed = matrix_direction.is_transposed(table, log)
    name = f"{table_content.name_of(table)} ({table.headers[0]})"
    cells = {
        (down, across): text(cell)
        for down, row in zip(table.texts(0), table.rows, strict=True)
        for across, cell in zip(table.headers[1:], row[1:], strict=True)
        if down and across and cell not in DASHES
    }
    same = [cells.pop(pair) for pair in list(cells) if loose_key(pair[0]) == loose_key(pair[1])]
    forbids = phrases.bans(name)
    allows = phrases.says(name, "allowed") or {*map(vocabulary.yes_or_no, same)} == {True}

    def known(cell: str) -> str | None:
        flag = is_cross(cell) or vocabulary.yes_or_no(cell)
        if is_forbidden(cell) or vocabulary.key(cell) in {"ok", *vocabulary.WORDS["allowed"]}:
            return "forbidden" if is_forbidden(cell) else "allowed"
        if flag is None or not (forbids or allows) or (is_cross(cell) and not forbids):
            return None
        return "forbidden" if flag == forbids else "allowed"

    question = "does {} mean that a changeover is allowed, or that it is forbidden?"
    choices = ("allowed", "forbidden")
    by_word = word_answers.meanings(table, 0, cells.values(), known, choices, question, log)
    # In a table that only ticks what is allowed, an empty cell forbids.
    is_ticked = not forbids and "forbidden" not in by_word.values()
    for pair, cell in cells.items():
        if by_word.get(cell) == "forbidden" or (is_ticked and not cell):
            yield (pair[1], pair[0]) if is_transposed else pair


def _pairs_in_list(fitted: TableWithRoles, log: ProblemLog) -> Iterator[tuple[str, str]]:
    """Yield the pair (from, to) of each row that a list forbids, and its reverse if so marked.

    If a column says which rows are allowed or forbidden, only the forbidden rows count. Otherwise
    all do.
    """
    if not {"from", "to"} <= fitted.at.keys():  # the user is being asked for these columns
        return
    table = rows_of_machine(fitted, job_rows.without_remarks(fitted.table, log), log, needed=False)
    job_rows.refuse_errors(fitted, table, fitted.at, log)
    flag = fitted.at.get("allowed")
    sides = [fitted.at["from"], fitted.at["to"]]
    marks = [at for at in fitted.unassigned() if any(map(is_forbidden, table.column(at)))]
    marks = [at for at in marks if not phrases.says(table.headers[at], "remark")]
    if phrases.bans(table_content.name_of(table)):  # then every row is forbidden
        marks = []
    both_ways = [at for at in fitted.unassigned() if phrases.says(table.headers[at], "both_ways")]
    banned = [] if flag is None else word_answers.forbidden_rows(table, flag, log)
    for at in (*sides, *marks, *both_ways):
        log.use(table, at, "forbidden changeovers")
    columns = {at: table.texts(at) for at in range(len(table.headers))}
    for row in range(len(table.rows)):
        before, after = (columns[at][row] for at in sides)
        if flag is not None:
            if banned[row] is None and not is_forbidden(table.headers[flag]):
                log.add_problem(table.problem("the cell is empty. Write yes or no.", row, flag))
            if not banned[row]:
                continue
        elif marks and not any(phrases.bans(columns[at][row]) for at in marks):
            continue
        if before and after:
            yield before, after
        if before and after and any(vocabulary.yes_or_no(columns[at][row]) for at in both_ways):
            yield after, before


def _with_bans(
    keywords: Keywords, orders: Orders, fitted: TableWithRoles, cells: Pairs, log: ProblemLog
) -> Keywords:
    """Return the keywords for `Instance` with one table's forbidden pairs of labels added.

    The labels are matched to the column of the orders that has most of them. If those are the
    families, the pairs go into the changeovers, so that they also hold for orders that are added
    later. Otherwise they become pairs of jobs.
    """
    table: Changeovers | None = keywords.get("changeovers")
    families: list[str] = keywords.get("families") or []
    spare = [JobLabels(orders.table.texts(at), True, at) for at in orders.fitted.unassigned()]
    options = [*candidates_in(orders), *spare]
    listed = {loose_key(family): family for family in (table.families if table else ())}
    known = {*listed, ANY, *(loose_key(label) for option in options for label in option.texts)}
    pairs = [
        pair for a, b in cells for pair in itertools.product(_split(a, known), _split(b, known))
    ]
    named = {loose_key(label) for pair in pairs for label in pair}

    def fit(option: JobLabels) -> tuple[int, bool]:
        keys = {*map(loose_key, option.texts), *(listed if option.texts == families else ())}
        return len(named & keys), option.by_family != _names_jobs(fitted)

    option = max(options, key=fit)
    if option.column is not None:
        log.use(orders.table, option.column, "forbidden changeovers")
    by_family = table is not None and option.by_family and option.texts == families
    labels = [*listed.values()] if by_family else option.texts
    bans, absent = _matrix(pairs, labels)
    if absent:
        log.warn("ban_of_unknown_labels", fitted.table.where, labels=listing(absent))
    if not by_family:
        np.fill_diagonal(bans, False)
    if not (indices := np.argwhere(bans).tolist()):
        return keywords
    before, after = (quote(labels[at]) for at in indices[0])
    log.warn("changeovers_forbidden", fitted.table.where, before=before, after=after)
    if table is None or not by_family:
        return keywords | {"forbidden": [*keywords.get("forbidden", ()), *map(tuple, indices)]}
    forbidden = [*table.forbidden, *((labels[a], labels[b]) for a, b in indices)]
    table = Changeovers(table.families, table.times, table.start, forbidden=forbidden)
    return keywords | {"changeovers": table}


def _names_jobs(fitted: TableWithRoles) -> bool:
    """Return whether the "from" or "to" header speaks of jobs or orders, and not of families."""
    headers = (fitted.table.headers[fitted.at.get(side, 0)] for side in ("from", "to"))
    return any(meaning(word).role == "job" for each in headers for word in vocabulary.words(each))


def _split(cell: str, known: set[str]) -> list[str]:
    """Split a cell into the labels that it lists, unless it is one known label. "any" becomes *."""
    parts = [cell] if loose_key(cell) in known else re.split(r"[;,|\n]", cell)
    parts = [part.strip() for part in parts if part.strip()]
    return [
        ANY if p.casefold() in ("any", "all") and loose_key(p) not in known else p for p in parts
    ]


def _matrix(pairs: Pairs, labels: list[str]) -> tuple[NDArray[np.bool_], list[str]]:
    """Return a matrix that is true where a changeover is forbidden, and the unknown labels.

    A * on one side of a pair stands for every label but that on the other side.
    """
    keys = np.array([loose_key(label) for label in labels])
    bans = np.zeros((len(keys), len(keys)), dtype=bool)
    absent = []
    for pair in pairs:
        before, after = (keys == loose_key(label) for label in pair)
        absent += [
            p for p, at in zip(pair, (before, after), strict=True) if p != ANY and not at.any()
        ]
        rows = ~after if pair[0] == ANY else before
        columns = ~before if pair[1] == ANY else after
        bans[np.ix_(rows, columns)] = True
    return bans, list(dict.fromkeys(absent))
