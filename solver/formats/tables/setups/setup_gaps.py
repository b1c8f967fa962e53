"""Handles the pairs that the changeovers lack: a default setup fills them, or the user is asked."""

import difflib

import numpy as np

from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.setups.setup_labels import JobLabels
from solver.formats.tables.setups.setup_table import SetupTable
from solver.formats.tables.values import amounts
from solver.model.arrays import Floats
from solver.model.display.number_text import format_number
from solver.model.errors import listing, quote
from solver.model.units import NAMES


def default_setup(orders: Orders, log: ProblemLog) -> float | None:
    """Return the user's default setup in the plan's unit, or None if none is given."""
    if (given := log.options.default_setup) is None:
        return None
    return orders.converter.times(amounts.scan([given]), None, "the default setup")[given]


def filled(setups: SetupTable, orders: Orders, log: ProblemLog) -> tuple[Floats, Floats]:
    """Return the changeover times and the setups from the start, with any default in the gaps."""
    times = setups.times
    start = np.zeros(len(setups.labels)) if setups.start is None else setups.start
    if (default := default_setup(orders, log)) is None:
        return times, start
    return np.where(np.isnan(times), default, times), np.where(np.isnan(start), default, start)


def ask_about(
    setups: SetupTable,
    times: Floats,
    first: Floats,
    job_labels: list[int],
    current: int | None,
    labels: JobLabels,
    orders: Orders,
    table: Table,
    log: ProblemLog,
) -> None:
    """Ask about the changeovers that a plan could need and the table lacks.

    `times` has NaN in each gap, and `first` has each label's setup as the first job. `job_labels`
    has the index of each job's label, and `current` that of the label on the machine. If a default
    setup serves unknown labels, only warn.
    """
    used = list(dict.fromkeys(job_labels))
    gaps = np.isnan(np.vstack([times[np.ix_(used, used)], first[used]]))
    unknown = [setups.labels[at] for at in used if not setups.listed[at]]
    kind = "family" if labels.by_family else "job"
    if current is not None and not setups.listed[current] and current not in used:
        label = quote(setups.labels[current])
        if gaps[-1].any():
            message = f"{table.where} has no {kind} {label}"
            log.ask(
                "current",
                f"{message}. It has {full_listing(log.families)}. Which is now on the machine?",
                log.families,
            )
            gaps[-1] = False
        else:
            log.warn("current_not_in_changeovers", table.where, noun=kind, label=label)
    if unknown and log.options.default_setup is not None:
        number = format_number(default_setup(orders, log) or 0)
        default = f"{number} {orders.converter.unit or ''}".strip()
        log.warn(
            "default_setup_used", table.where, noun=kind, labels=listing(unknown), default=default
        )
    is_unmatched = unknown and not setups.has_wildcard and log.options.default_setup is None
    if not (gaps.any() or is_unmatched) or any(
        question.field in ("decimal", "x_means") for question in log.questions
    ):
        return
    origins = [*(quote(setups.labels[at]) for at in used), "the start"]
    origins[-1] = origins[-1] if current is None else quote(setups.labels[current])
    if unknown:
        job = orders.names[job_labels.index(setups.labels.index(unknown[0]))]
        hint = f"Check job {quote(job)} in {orders.table.file}."
        if near := difflib.get_close_matches(unknown[0], log.families[:500], 1):
            hint += f" Should {quote(unknown[0])} be {quote(near[0])}, as in the changeovers?"
        if not labels.by_family and not orders.fitted.at.keys() & {"family", "product"}:
            hint = f"If they are by family, add a family column to {orders.table.file}."
        lack = f"there are no changeovers for {kind} {listing(unknown)}. {hint}"
    else:
        missing = np.argwhere(gaps)
        shown = ", ".join(f"from {origins[i]} to {origins[j]}" for i, j in missing[:8].tolist())
        more = f" and {len(missing) - 8:,} more" if len(missing) > 8 else ""
        lack = f"there is no changeover {shown}{more}."
    unit = " with its unit, like '30 min'" if orders.converter.duration_unit in NAMES else ""
    log.ask(
        "default_setup",
        f"{table.where}: {lack} Add what is missing, or give a default setup{unit}.",
    )
