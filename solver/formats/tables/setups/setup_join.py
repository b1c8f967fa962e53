"""Joins the changeovers to the orders, by family or by job."""

from dataclasses import replace
from typing import Any

import numpy as np

from solver.formats.review.times_read import TimesRead
from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import setup_gaps, setup_matrix, setup_pairs
from solver.formats.tables.setups.other_forms import (
    attribute_columns,
    combined_setups,
    likeness_times,
)
from solver.formats.tables.setups.setup_gaps import default_setup
from solver.formats.tables.setups.setup_labels import (
    JobLabels,
    candidates_in,
    fold_for,
    has_blanks,
    label_of_current,
    pick,
)
from solver.formats.tables.setups.setup_table import Fold, SetupTable
from solver.formats.tables.sheets.sheet import TOO_LONG
from solver.formats.tables.values import unit_inference
from solver.model.arrays import Floats
from solver.model.changeovers import Changeovers, label_key
from solver.model.display.number_text import count
from solver.model.errors import quote

Keywords = dict[str, Any]  # of `Instance`


def read(
    orders: Orders,
    tables: list[TableWithRoles],
    others: list[Table],
    has_bans: bool,
    log: ProblemLog,
) -> Keywords:
    """Return the keywords for `Instance` that give the jobs their families and setups.

    `tables` has the changeovers: none, one table, or one for each attribute of the jobs. `others`
    has all tables, whose notes may give the unit. `has_bans` says whether any table lists forbidden
    pairs. The result may be empty if the log has a problem or a question.
    """
    usual = next((each for each in candidates_in(orders) if each.by_family), None)
    families = usual.texts if usual else None
    if not tables:
        return _without_table(orders, families, has_bans, log)
    if not all(_is_readable(fitted, log) for fitted in tables):
        return {}
    where = " and ".join(dict.fromkeys(fitted.table.where for fitted in tables))
    if orders.own_setups is not None and not log.written_by_antplan:
        log.warn("own_setups_added", where)
    elif orders.has_setups and log.options.included_setup is None:
        question = (
            f"the durations include a setup, and {where} has changeovers, so the setup may be "
            "counted twice. "
            "How much setup time does each duration contain? Enter 0 to keep the durations as "
            "they are."
        )
        log.ask("included_setup", f"{orders.converter.where}: {question}")
    if (first := tables[0]).table.shape == "bare":
        unit = unit_inference.of_changeovers(first, others, orders.converter)
        return {"families": families} | _unlabelled(orders, first, unit, log)
    parts = [part for each in tables for part in _parts(orders, each, len(tables) > 1, others, log)]
    if len(parts) > 1:
        parts = combined_setups.combined(parts, where, log)
    if not parts or log.needs_user:
        return {}
    return {"families": families} | _keywords(orders, *parts[0], log)


def _is_readable(fitted: TableWithRoles, log: ProblemLog) -> bool:
    """Return whether a changeover table is complete and has the columns that it needs.

    A table that was cut short for its size is logged as a problem.
    """
    table = fitted.table
    if table.sheet.cut:
        log.add_problem(table.problem(TOO_LONG))
        return False
    is_list = table.shape == "columns" and not table_content.likenesses(table)
    return not is_list or {"from", "to", "time"} <= fitted.at.keys()


def _parts(
    orders: Orders,
    fitted: TableWithRoles,
    is_one_of_several: bool,
    others: list[Table],
    log: ProblemLog,
) -> list[tuple[JobLabels, SetupTable]]:
    """Read one changeover table, and return each job's label with the times between the labels.

    The list has one such pair, or one for each attribute that a table like "same colour, other
    size" compares. It is empty if the labels cannot be matched to the jobs.
    """
    if table_content.likenesses(fitted.table):
        parts = likeness_times.read(orders, fitted, log)
        log.families = tuple(parts[0][1].labels) if parts else ()
        return [_filled(orders, fitted.table, *part, label_key, None, log) for part in parts]
    unit = unit_inference.of_changeovers(fitted, others, orders.converter)
    is_list = fitted.table.shape == "columns"
    table = setup_pairs.body(fitted, log) if is_list else fitted.table
    known = setup_pairs.labels(fitted, table) if is_list else setup_matrix.labels(table)
    labels = _attribute(orders, table) if is_one_of_several else None
    if (labels := labels or pick(orders, fitted, candidates_in(orders), known, log)) is None:
        return []
    fold = fold_for(labels, known)
    current = None if is_one_of_several else log.options.current
    current = label_of_current(current, labels, orders, known) if current else None
    wanted = [*filter(None, labels.texts), *filter(None, [current])]
    wanted = list({fold(label): label for label in reversed(wanted)}.values())[::-1]
    if is_list:
        setups = setup_pairs.read(fitted, table, unit, orders.converter, wanted, fold)
    else:
        setups = setup_matrix.read(table, unit, orders.converter, wanted, fold, log)
        orders.converter.times_read.append(
            TimesRead(fitted, "time", setups.times, unit is not None)
        )
    setups = _without_placeholders(setups, table, unit, orders)
    log.families = tuple(np.array(setups.labels, object)[setups.listed])
    if has_blanks(labels, orders, log):
        return []
    labels, setups = _filled(orders, table, labels, setups, fold, current, log)
    return [(labels, setups.picked(_as_listed(setups, known, fold)))]


def _without_placeholders(
    setups: SetupTable, table: Table, unit: str | None, orders: Orders
) -> SetupTable:
    """Return the table with 0 on its diagonal, if that is filled with a placeholder like 999."""
    log = orders.converter.log
    diagonal = set(setups.times.diagonal()[setups.listed].tolist())
    if len(diagonal) != 1 or not max(diagonal) > 0 or log.written_by_antplan:
        return setups
    for nines in (10.0**digits - 1 for digits in range(2, 10)):
        if diagonal == {orders.converter.convert(nines, unit, table.where)}:
            log.warn("diagonal_placeholder", table.where, number=f"{nines:.0f}")
            is_within = np.eye(len(setups.labels), dtype=bool)
            return replace(setups, times=np.where(is_within, 0, setups.times))
    return setups


def _attribute(orders: Orders, table: Table) -> JobLabels | None:
    """Return each job's value of the attribute that a table is for, such as its colour, or None."""
    about_jobs = [orders.table, *(each.table for each in orders.joined)]
    attribute = attribute_columns.attribute_of(table, attribute_columns.attributes_in(about_jobs))
    if attribute is None:
        return None
    orders.converter.log.use(attribute.table, attribute.column, "family")
    return JobLabels(
        attribute.texts, True, attribute.column if attribute.table is orders.table else None
    )


def _filled(
    orders: Orders,
    table: Table,
    labels: JobLabels,
    setups: SetupTable,
    fold: Fold,
    current: str | None,
    log: ProblemLog,
) -> tuple[JobLabels, SetupTable]:
    """Fill a table's gaps with the default setup, and report those that remain.

    Return the jobs' labels, spelt so that they match the table's, and the filled table with its
    current label.
    """
    number = {fold(label): at for at, label in enumerate(setups.labels)}
    job_labels = [number[fold(label)] for label in labels.texts]
    current_index = None if current is None else number[fold(current)]
    times, start = setup_gaps.filled(setups, orders, log)
    first = start if current_index is None else times[current_index]
    if not log.problems:
        setup_gaps.ask_about(
            setups, times, first, job_labels, current_index, labels, orders, table, log
        )
    if np.isinf(start).any() or (not labels.by_family and np.isinf(first).any()):
        label = setups.labels[int((np.isinf(start) | np.isinf(first)).argmax())]
        advice = (
            "Only a changeover between two labels can be forbidden. Give its first setup a time."
        )
        log.add_problem(table.problem(f"{quote(label)} is forbidden as the first job. {advice}"))
    # The model tells labels apart by its own key, so each job takes the table's spelling of it.
    respelled = [setups.labels[at] for at in job_labels]
    same = all(label_key(a) == label_key(b) for a, b in zip(respelled, labels.texts, strict=True))
    texts = labels.texts if same and labels.by_family else respelled
    on_machine = None if current_index is None else setups.labels[current_index]
    return labels._replace(texts=texts), replace(
        setups, times=times, start=start, current=on_machine
    )


def _keywords(orders: Orders, labels: JobLabels, setups: SetupTable, log: ProblemLog) -> Keywords:
    """Return the keywords for `Instance`: changeovers by family, or a matrix of setups by job."""
    names = setups.labels
    current = setups.current
    start = np.zeros(len(names)) if setups.start is None else setups.start
    if current is None:  # combined labels have not yet been matched with the option
        current = combined_setups.current_among(names, log)
    if not labels.by_family:
        number = {name: at for at, name in enumerate(names)}
        job_labels = [number[name] for name in labels.texts]
        first = start if current is None else setups.times[number[current]]
        return _by_job(setups.times[np.ix_(job_labels, job_labels)], first[job_labels], orders)
    forbidden = np.isinf(setups.times)
    pairs = [(names[a], names[b]) for a, b in np.argwhere(forbidden).tolist()]
    times = np.where(forbidden, np.nan, setups.times)
    return {
        "families": labels.texts,
        "changeovers": Changeovers(names, times, start, forbidden=pairs),
        "own_setups": orders.own_setups,
        "current": current,
    }


def _as_listed(setups: SetupTable, known: list[str], fold: Fold) -> list[int]:
    """Return the indices of the labels, sorted as the file lists them, such as light to dark."""
    place = {key: at for at, key in enumerate(dict.fromkeys(map(fold, known)))}
    return sorted(range(len(setups.labels)), key=lambda at: place.get(fold(setups.labels[at]), 1e9))


def _without_table(
    orders: Orders, families: list[str] | None, has_bans: bool, log: ProblemLog
) -> Keywords:
    """Return the keywords for `Instance` when there is no changeover table.

    A default setup then applies between different families, or between all jobs if some have no
    family. Forbidden pairs get a table of zeros to be added to.
    """
    keywords: Keywords = {"families": families, "own_setups": orders.own_setups}
    default = default_setup(orders, log)
    if default is None and families and orders.own_setups is None and not log.written_by_antplan:
        files = [each.table.file for each in orders.sources if "family" in each.fitted.at]
        kind = "families_without_changeovers" if files else "products_without_changeovers"
        log.warn(kind, files[0] if files else orders.table.file)
    if (default is not None or has_bans) and families and all(families):
        current = log.options.current or None
        labels = {label_key(label): label for label in [*families, *filter(None, [current])]}
        log.families = tuple(labels.values())
        table = Changeovers(labels.values(), (default or 0) * (1 - np.eye(len(labels))))
        return keywords | {"changeovers": table, "current": current}
    if default is not None:
        n = len(orders.names)
        return {"families": families} | _by_job(np.full((n, n), default), np.zeros(n), orders)
    if log.options.current:
        log.warn("current_without_changeovers")
    return keywords


def _unlabelled(
    orders: Orders, fitted: TableWithRoles, unit: str | None, log: ProblemLog
) -> Keywords:
    """Return the keywords for `Instance` from a matrix with no labels.

    It needs a row and a column for each planned job, or for each order of all machines, arranged as
    in the orders table.
    """
    table = setup_matrix.without_notes(fitted.table)
    n = len(orders.names)
    size = len(table.rows)
    if size != len(table.headers) or size not in (n, orders.row_count):
        advice = (
            "a matrix with no labels needs a row and a column for each job. The plan has "
            f"{count(n, 'job')}, but the matrix has {count(size, 'row')} and "
            f"{count(len(table.headers), 'column')}. Correct its size, or add labels."
        )
        log.add_problem(table.problem(advice))
        return {}
    times = setup_matrix.unlabelled(table, unit, orders.converter, log)
    orders.converter.times_read.append(TimesRead(fitted, "time", times, unit is not None))
    times = times if size == n else times[np.ix_(orders.kept, orders.kept)]
    if (default := default_setup(orders, log)) is not None:
        times = np.where(np.isnan(times), default, times)
    if log.options.current:
        log.warn("current_without_labels")
    return _by_job(times, np.zeros(n), orders)


def _by_job(times: Floats, first: Floats, orders: Orders) -> Keywords:
    """Return the keywords for `Instance` from setups between jobs, with each job's own setup added.

    `first` has each job's setup if it runs first. An infinite time becomes a forbidden pair.
    """
    own_setups = 0 if orders.own_setups is None else orders.own_setups
    forbidden = np.isinf(times)
    pairs = [(a, b) for a, b in np.argwhere(forbidden).tolist() if a != b]
    return {
        "setups": np.where(forbidden, 0, times) + own_setups,
        "initial_setups": first + own_setups,
        "forbidden": pairs,
    }
