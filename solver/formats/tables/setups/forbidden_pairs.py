"""A table of its own that lists the changeovers which are forbidden."""

import itertools
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.formats.tables.detect import column_roles, table_content
from solver.formats.tables.detect.column_content import side_of_ban
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import matrix_direction
from solver.formats.tables.setups.forbidden_cells import is_cross, is_forbidden
from solver.formats.tables.setups.setup_join import Keywords
from solver.formats.tables.setups.setup_labels import Labels, candidates_in
from solver.formats.tables.setups.setup_table import ANY
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.changeovers import Changeovers
from solver.model.errors import listing, quote

Pairs = list[tuple[str, str]]


def tables_among(fitted: list[Fitted], log: ProblemLog) -> list[Fitted]:
    """A table of products may have a column like "Never after" too."""
    products = [each.table for each in fitted if each.kind == "products"]
    return [each for each in fitted if each.kind == "forbidden"] + [
        column_roles.fit(table, "forbidden", log)
        for table in products
        if any(side_of_ban(h) and any(table.texts(at)) for at, h in enumerate(table.headers))
    ]


def added(keywords: Keywords, orders: Orders, tables: list[Fitted], log: ProblemLog) -> Keywords:
    """A ban joins the changeovers by family where it can, and so holds for later orders too."""
    for fitted in tables:
        is_matrix = fitted.table.shape == "matrix"
        cells = list(_marks(fitted.table, log) if is_matrix else _rows(fitted, log))
        if cells and not log.is_stuck:
            keywords = _with_bans(keywords, orders, fitted, cells, log)
    return keywords


def _marks(table: Table, log: ProblemLog) -> Iterator[tuple[str, str]]:
    """Those of a matrix. A cross on the diagonal only strikes it out."""
    is_transposed = matrix_direction.is_transposed(table, log)
    for row, down in enumerate(table.texts(0)):
        for at, across in list(enumerate(table.headers))[1:]:
            said = text(table.rows[row][at])
            if not (down and across) or loose_key(down) == loose_key(across):
                continue
            if is_forbidden(said) or is_cross(said) or vocabulary.yes_or_no(said):
                yield (across, down) if is_transposed else (down, across)
            elif vocabulary.key(said) not in {"", "ok", *vocabulary.WORDS["allowed"]}:
                advice = "Write 'forbidden' or an X, and leave the other cells empty."
                log.fault(table.problem(f"{quote(said)} could mean either. {advice}", row, at))


def _rows(fitted: Fitted, log: ProblemLog) -> Iterator[tuple[str, str]]:
    if not {"from", "to"} <= fitted.at.keys():  # they are asked for
        return
    table = rows_of_machine(fitted, job_rows.without_remarks(fitted.table, log), log, needed=False)
    job_rows.refuse_errors(fitted, table, fitted.at, log)
    flag, sides = fitted.at.get("allowed"), [fitted.at["from"], fitted.at["to"]]
    marks = [at for at in fitted.spare() if any(map(is_forbidden, table.column(at)))]
    marks = [at for at in marks if not phrases.says(table.headers[at], "remark")]
    if phrases.bans(table_content.name_of(table)):  # then each row is one, whatever its remark
        marks = []
    both_ways = [at for at in fitted.spare() if phrases.says(table.headers[at], "both_ways")]
    columns = {at: table.texts(at) for at in range(len(table.headers))}
    for row in range(len(table.rows)):
        before, after = (columns[at][row] for at in sides)
        if flag is not None:
            said, forbids = columns[flag][row], is_forbidden(table.headers[flag])
            answer = forbids if is_forbidden(said) else vocabulary.yes_or_no(said)
            if answer is None and (said or not forbids):
                log.fault(table.problem(f"{quote(said)} is not a yes or a no.", row, flag))
            if answer is not forbids:
                continue
        elif marks and not any(phrases.bans(columns[at][row]) for at in marks):
            continue
        if before and after:
            yield before, after
        if before and after and any(vocabulary.yes_or_no(columns[at][row]) for at in both_ways):
            yield after, before


def _with_bans(
    keywords: Keywords, orders: Orders, fitted: Fitted, cells: Pairs, log: ProblemLog
) -> Keywords:
    table: Changeovers | None = keywords.get("changeovers")
    families: list[str] = keywords.get("families") or []
    spare = [Labels(orders.table.texts(at), True, at) for at in orders.fitted.spare()]
    ways = [*candidates_in(orders), *spare]
    listed = {loose_key(family): family for family in (table.families if table else ())}
    known = {*listed, ANY, *(loose_key(label) for way in ways for label in way.texts)}
    pairs = [
        pair for a, b in cells for pair in itertools.product(_split(a, known), _split(b, known))
    ]
    named = {loose_key(label) for pair in pairs for label in pair}

    def fit(way: Labels) -> tuple[int, bool]:
        keys = {*map(loose_key, way.texts), *(listed if way.texts == families else ())}
        return len(named & keys), way.by_family != _names_jobs(fitted)

    way = max(ways, key=fit)
    if way.at is not None:
        orders.fitted.used.add(way.at)
    by_family = table is not None and way.by_family and way.texts == families
    labels = [*listed.values()] if by_family else way.texts
    bans, absent = _matrix(pairs, labels)
    if absent:
        log.warn("ban_of_unknown_labels", fitted.table.where, labels=listing(absent))
    if not by_family:
        np.fill_diagonal(bans, False)
    if not (found := np.argwhere(bans).tolist()):
        return keywords
    before, after = (quote(labels[at]) for at in found[0])
    log.warn("changeovers_forbidden", fitted.table.where, before=before, after=after)
    if table is None or not by_family:
        return keywords | {"forbidden": [*keywords.get("forbidden", ()), *map(tuple, found)]}
    forbidden = [*table.forbidden, *((labels[a], labels[b]) for a, b in found)]
    table = Changeovers(table.families, table.times, table.start, forbidden=forbidden)
    return keywords | {"changeovers": table}


def _names_jobs(fitted: Fitted) -> bool:
    headers = (fitted.table.headers[fitted.at.get(side, 0)] for side in ("from", "to"))
    return any(meaning(word).role == "job" for each in headers for word in vocabulary.words(each))


def _split(cell: str, known: set[str]) -> list[str]:
    """A cell may list several."""
    parts = [cell] if loose_key(cell) in known else re.split(r"[;,|\n]", cell)
    parts = [part.strip() for part in parts if part.strip()]
    return [
        ANY if p.casefold() in ("any", "all") and loose_key(p) not in known else p for p in parts
    ]


def _matrix(pairs: Pairs, labels: list[str]) -> tuple[NDArray[np.bool_], list[str]]:
    """Which label may not follow which, and what is named but is not among them."""
    keys = np.array([loose_key(label) for label in labels])
    bans, absent = np.zeros((len(keys), len(keys)), dtype=bool), []
    for pair in pairs:
        before, after = (keys == loose_key(label) for label in pair)
        absent += [
            p for p, at in zip(pair, (before, after), strict=True) if p != ANY and not at.any()
        ]
        bans[np.ix_(~after if pair[0] == ANY else before, ~before if pair[1] == ANY else after)] = (
            True
        )
    return bans, list(dict.fromkeys(absent))
