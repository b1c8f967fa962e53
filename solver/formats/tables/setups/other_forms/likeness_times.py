"""Reads changeovers that are a few times: for the same product, the same family or another."""

import math
from dataclasses import replace

import numpy as np

from solver.formats.review.slips import warn_of_similar
from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_roles import TableWithRoles, find_column
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_content import LikenessTime
from solver.formats.tables.orders import job_rows
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.other_forms import attribute_columns
from solver.formats.tables.setups.setup_labels import JobLabels, candidates_in, has_blanks
from solver.formats.tables.setups.setup_table import SetupTable
from solver.formats.tables.values import unit_inference
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import Likeness, split
from solver.model.arrays import Floats
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote


def read(
    orders: Orders, fitted: TableWithRoles, log: ProblemLog
) -> list[tuple[JobLabels, SetupTable]]:
    """Turn times for cases like "same family" and "other family" into changeovers between labels.

    Return the jobs' labels and one table for products within families, or one such pair for each
    attribute that is compared. The list is empty if the log has a problem or a question.
    """
    times, key = _times(orders, fitted, log)
    subjects = list(dict.fromkeys(case.subject for case in times if case.subject))
    labels = {subject: _labels(orders, subject) for subject in subjects}
    groups = [subject for subject in subjects if subject != "product"]
    where = fitted.table.where
    if groups and labels.get("product", True) is None:
        log.warn("likeness_without_products", where)
    for subject in (subject for subject in groups or subjects if labels[subject] is None):
        lack = (
            f"the table compares jobs by {quote(subject)}, but {orders.table.where} has no such "
            "column."
        )
        log.add_problem(fitted.table.problem(f"{lack} Add the column, or say which one it is."))
    known = {subject: each for subject, each in labels.items() if each}
    if log.needs_user or any(has_blanks(each, orders, log) for each in known.values()):
        return []
    for each in known.values():
        warn_of_similar(each.texts, orders.table.where, log)

    def first(*wanted: tuple[bool, str], otherwise: float = 0) -> Floats:
        """Return each job's time for the first of these cases in the table, or `otherwise`."""
        given = (times[Likeness(*each)] for each in wanted if each in times)
        return next(given, np.full(len(orders.names), otherwise, dtype=float))

    if len(groups) != 1:
        steps = [
            (s, first((True, s)), first((False, s), (False, ""), otherwise=math.nan)) for s in known
        ]
        return [_table(known[s], known[s], (same, same, other), log) for s, same, other in steps]
    group = groups[0]
    within = first((True, group), (False, "product"))
    other = first((False, group), (False, ""), otherwise=math.nan)
    same = first((True, "product")) if "product" in known else within
    return [
        _table(
            known.get("product") or key or known[group], known[group], (same, within, other), log
        )
    ]


def _times(
    orders: Orders, fitted: TableWithRoles, log: ProblemLog
) -> tuple[dict[Likeness, Floats], JobLabels | None]:
    """Return the setup before each job for each case, such as "same family".

    If the table has a row for each product or family, also return the labels by which the jobs'
    rows were found.
    """
    table = rows_of_machine(fitted, job_rows.without_remarks(fitted.table, log), log)
    cases = table_content.likenesses(table) if table.rows else []
    rows = [0] * len(orders.names)
    key = None
    if not cases and not log.needs_user:
        log.add_problem(table.problem("there are no times below the header."))
    elif cases and cases[0].row is None and len(table.rows) > 1:
        rows, key = _row_of_each_job(orders, table, log)
    elif cases and cases[0].row is not None and fitted.kind == "changeovers":
        log.use(table, 0, "kind of changeover")
        used = {each.row for each in cases}
        if unused := [label for row, label in enumerate(table.texts(0)) if row not in used]:
            log.warn("likeness_rows_not_used", table.where, rows=listing(unused))
    times: dict[Likeness, Floats] = {}
    for each in cases if rows else ():
        picked = table.picked(rows if each.row is None else [each.row] * len(rows))
        time = _time(orders, replace(fitted, table=picked), each, log)
        if not np.array_equal(times.setdefault(each.likeness, time), time, equal_nan=True):
            log.add_problem(
                table.problem(f"{quote(each.label)} has two times. Keep one.", each.row or 0)
            )
    return times, key


def _row_of_each_job(
    orders: Orders, table: Table, log: ProblemLog
) -> tuple[list[int], JobLabels | None]:
    """Return each job's row in a table of times by product or family, and the labels that match.

    A row's times apply to the job that is changed to. If no column matches, log a problem and
    return no rows.
    """
    for at in range(len(table.headers))[:5]:
        index = {loose_key(label): row for row, label in enumerate(table.texts(at))}
        for labels in candidates_in(orders) if len(index) == len(table.rows) else ():
            if labels.by_family and all(loose_key(label) in index for label in labels.texts):
                log.use(table, at, "family")
                log.warn("likeness_times_of_next_job", table.where, column=quote(table.title(at)))
                return [index[loose_key(label)] for label in labels.texts], labels
    advice = (
        "the table needs one row of times, or one for each machine, product or family of the "
        "orders."
    )
    log.add_problem(table.problem(advice))
    return [], None


def _time(orders: Orders, fitted: TableWithRoles, place: LikenessTime, log: ProblemLog) -> Floats:
    """Return each job's time for one case, in the plan's unit. The table has a row for each job.

    The unit comes from the user's option, the case's label or header, or the notes around the
    table.
    """
    table = fitted.table
    column = replace(fitted, at=fitted.at | {"time": place.column}, units={})
    chosen = (
        unit
        for name, unit in log.options.column_units.items()
        if name in (table.id, table.sheet.name, table.file)
        or find_column(table, name) == place.column
    )
    words = split(f"{place.label} {table.headers[place.column]}")
    unit = next(filter(None, (*chosen, *(meaning(f"setup ({word})").unit for word in words))), None)
    unit = unit or unit_inference.of_changeovers(column, [], orders.converter)
    figures = NumericColumns(column, table, ["time"], log)
    return figures.times("time", orders.converter, unit, required=True)


def _labels(orders: Orders, subject: str) -> JobLabels | None:
    """Return each job's value of what a case compares, such as its colour, or else None.

    A product or a family is found by its role, and anything else by its header.
    """
    tables = [(orders.fitted, orders.table), *((each.fitted, each.table) for each in orders.joined)]
    role = meaning(subject).role
    rank = meaning(subject).rank
    by_role = [(table, fitted.at[role]) for fitted, table in tables if role in fitted.at]
    by_name = [
        (each.table, each.column)
        for each in attribute_columns.attributes_in(table for _, table in tables)
        if attribute_columns.mentions(each.header, subject)
        or attribute_columns.mentions(subject, each.header)
    ]
    is_role = role == "product" or (role == "family" and rank < WEAK)
    columns = by_role if is_role else [*by_name, *(by_role if subject == "group" else ())]
    if not columns:
        return None
    table, at = columns[0]
    orders.converter.log.use(table, at, "family")
    return JobLabels(table.texts(at), True, at if table is orders.table else None)


def _table(
    product: JobLabels, family: JobLabels, steps: tuple[Floats, Floats, Floats], log: ProblemLog
) -> tuple[JobLabels, SetupTable]:
    """Build the changeovers between products from three times for each job.

    `steps` has each job's setup after the same product, after the same family and after another
    family. Return the jobs' labels and the table.
    """
    texts = product.texts
    groups = [label_key(label) for label in family.texts]
    family_of = dict(zip(map(label_key, texts), groups, strict=True))
    if [family_of[label_key(name)] for name in texts] != groups:  # a product in two families
        texts = [f"{name} ({group})" for name, group in zip(texts, family.texts, strict=True)]
    jobs = {label_key(name): job for job, name in enumerate(texts)}
    example_jobs = list(jobs.values())
    names = [texts[job] for job in example_jobs]
    current = log.options.current or ""
    if label_key(current) not in jobs and label_key(current) in groups:
        names.append(current)  # it stands for some other product of that family
        example_jobs.append(groups.index(label_key(current)))
    keys = [groups[job] for job in example_jobs]
    times = np.where(np.equal.outer(keys, keys), steps[1][example_jobs], steps[2][example_jobs])
    np.fill_diagonal(times, steps[0][example_jobs])
    table = SetupTable(names, times, None, np.ones(len(names), bool), False)
    return JobLabels(texts, True, product.column), table
