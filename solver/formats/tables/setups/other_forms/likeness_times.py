"""Changeovers as a few times: for the same product, the same family and another family."""

import math
from dataclasses import replace

import numpy as np

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_roles import Fitted, find_column
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_content import LikenessTime
from solver.formats.tables.orders import job_rows
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.other_forms import attribute_columns
from solver.formats.tables.setups.setup_labels import Labels, candidates_in, has_blanks
from solver.formats.tables.setups.setup_table import SetupTable
from solver.formats.tables.values import unit_inference
from solver.formats.tables.values.labels import loose_key, warn_of_twins
from solver.formats.tables.values.numeric_columns import Figures
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import Likeness, split
from solver.model.arrays import Floats
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote


def read(orders: Orders, fitted: Fitted, log: ProblemLog) -> list[tuple[Labels, SetupTable]]:
    """A table for products within families, or else one for each attribute that is compared."""
    times, key = _times(orders, fitted, log)
    subjects = list(dict.fromkeys(said.subject for said in times if said.subject))
    labels = {subject: _labels(orders, subject) for subject in subjects}
    groups, where = [subject for subject in subjects if subject != "product"], fitted.table.where
    if groups and labels.get("product", True) is None:
        log.warn("likeness_without_products", where)
    for subject in (subject for subject in groups or subjects if labels[subject] is None):
        lack = f"it compares jobs by {quote(subject)}, and {orders.table.where} has no such column."
        log.fault(fitted.table.problem(f"{lack} Add one, or give one that role."))
    known = {subject: each for subject, each in labels.items() if each}
    if log.is_stuck or any(has_blanks(each, orders, log) for each in known.values()):
        return []
    for each in known.values():
        warn_of_twins(each.texts, orders.table.where, log)

    def first(*wanted: tuple[bool, str], otherwise: float = 0) -> Floats:
        found = (times[Likeness(*each)] for each in wanted if each in times)
        return next(found, np.full(len(orders.names), otherwise, dtype=float))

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
    orders: Orders, fitted: Fitted, log: ProblemLog
) -> tuple[dict[Likeness, Floats], Labels | None]:
    """The time before each job, and the labels by which that differs from job to job."""
    table = rows_of_machine(fitted, job_rows.without_remarks(fitted.table, log), log)
    found = table_content.likenesses(table) if table.rows else []
    rows, key = [0] * len(orders.names), None
    if not found and not log.is_stuck:
        log.fault(table.problem("there are no times below the header."))
    elif found and found[0].row is None and len(table.rows) > 1:
        rows, key = _row_of_each_job(orders, table, log)
    elif found and found[0].row is not None and fitted.kind == "changeovers":
        used = {each.row for each in found}
        if unused := [said for row, said in enumerate(table.texts(0)) if row not in used]:
            log.warn("likeness_rows_not_used", table.where, rows=listing(unused))
    times: dict[Likeness, Floats] = {}
    for each in found if rows else ():
        picked = table.picked(rows if each.row is None else [each.row] * len(rows))
        time = _time(orders, replace(fitted, table=picked), each, log)
        if not np.array_equal(times.setdefault(each.likeness, time), time, equal_nan=True):
            log.fault(table.problem(f"{quote(each.label)} has two times. Keep one.", each.row or 0))
    return times, key


def _row_of_each_job(
    orders: Orders, table: Table, log: ProblemLog
) -> tuple[list[int], Labels | None]:
    """In a table with times for each product or family. They are those of the job that follows."""
    for at in range(len(table.headers))[:5]:
        index = {loose_key(label): row for row, label in enumerate(table.texts(at))}
        for labels in candidates_in(orders) if len(index) == len(table.rows) else ():
            if labels.by_family and all(loose_key(label) in index for label in labels.texts):
                log.warn("likeness_times_of_next_job", table.where, column=quote(table.title(at)))
                return [index[loose_key(label)] for label in labels.texts], labels
    advice = "it needs one row of times, or one for each machine, product or family of the orders."
    log.fault(table.problem(advice))
    return [], None


def _time(orders: Orders, fitted: Fitted, place: LikenessTime, log: ProblemLog) -> Floats:
    table = fitted.table
    column = replace(fitted, at=fitted.at | {"time": place.at}, units={})
    chosen = (
        unit
        for said, unit in log.options.column_units.items()
        if said in (table.id, table.sheet.name, table.file) or find_column(table, said) == place.at
    )
    words = split(f"{place.label} {table.headers[place.at]}")
    unit = next(filter(None, (*chosen, *(meaning(f"setup ({word})").unit for word in words))), None)
    unit = unit or unit_inference.of_changeovers(column, [], orders.clock)
    figures = Figures(column, table, ["time"], log)
    times = figures.times("time", orders.clock, unit, required=True)
    if unit is None and not figures.found["time"].units:
        unit_inference.check_scale(table.where, times[None], orders.durations, orders.clock)
    return times


def _labels(orders: Orders, subject: str) -> Labels | None:
    """The column that has the subject's name, or else the one that has its role."""
    tables = [(orders.fitted, orders.table), *((each.fitted, each.table) for each in orders.joined)]
    role, rank = meaning(subject).role, meaning(subject).rank
    by_role = [(table, fitted.at[role]) for fitted, table in tables if role in fitted.at]
    by_name = [
        (each.table, each.at)
        for each in attribute_columns.attributes_in(table for _, table in tables)
        if attribute_columns.names(each.header, subject)
        or attribute_columns.names(subject, each.header)
    ]
    is_role = role == "product" or (role == "family" and rank < WEAK)
    found = by_role if is_role else [*by_name, *(by_role if subject == "group" else ())]
    if not found:
        return None
    table, at = found[0]
    if table is orders.table:
        orders.fitted.used.add(at)
    return Labels(table.texts(at), True, at if table is orders.table else None)


def _table(
    product: Labels, family: Labels, steps: tuple[Floats, Floats, Floats], log: ProblemLog
) -> tuple[Labels, SetupTable]:
    """`steps` has each job's time after the same product, the same family and another family."""
    texts, groups = product.texts, [label_key(label) for label in family.texts]
    family_of = dict(zip(map(label_key, texts), groups, strict=True))
    if [family_of[label_key(name)] for name in texts] != groups:  # a product in two families
        texts = [f"{name} ({group})" for name, group in zip(texts, family.texts, strict=True)]
    jobs = {label_key(name): job for job, name in enumerate(texts)}
    names, like = [texts[job] for job in jobs.values()], list(jobs.values())
    current = log.options.current or ""
    if label_key(current) not in jobs and label_key(current) in groups:
        names, like = [*names, current], [*like, groups.index(label_key(current))]  # another of it
    keys = [groups[job] for job in like]
    times = np.where(np.equal.outer(keys, keys), steps[1][like], steps[2][like])
    np.fill_diagonal(times, steps[0][like])
    table = SetupTable(names, times, None, np.ones(len(names), bool), False)
    return Labels(texts, True, product.at), table
