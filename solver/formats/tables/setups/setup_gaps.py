"""Pairs that the changeovers lack: the default setup fills them, or a question names them."""

import difflib

import numpy as np

from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.problem_log import ProblemLog, in_full
from solver.formats.tables.setups.setup_labels import Labels
from solver.formats.tables.setups.setup_table import SetupTable
from solver.formats.tables.values import amounts
from solver.model.arrays import Floats
from solver.model.display.number_text import show
from solver.model.errors import listing, quote
from solver.model.units import NAMES


def default_setup(orders: Orders, log: ProblemLog) -> float | None:
    if (given := log.options.default_setup) is None:
        return None
    return orders.clock.times(amounts.scan([given]), None, "the default setup")[given]


def filled(setups: SetupTable, orders: Orders, log: ProblemLog) -> tuple[Floats, Floats]:
    times, start = (
        setups.times,
        np.zeros(len(setups.labels)) if setups.start is None else setups.start,
    )
    if (default := default_setup(orders, log)) is None:
        return times, start
    return np.where(np.isnan(times), default, times), np.where(np.isnan(start), default, start)


def ask_about(
    setups: SetupTable,
    times: Floats,
    first: Floats,
    group: list[int],
    now: int | None,
    labels: Labels,
    orders: Orders,
    table: Table,
    log: ProblemLog,
) -> None:
    used = list(dict.fromkeys(group))
    gaps = np.isnan(np.vstack([times[np.ix_(used, used)], first[used]]))
    unknown = [setups.labels[at] for at in used if not setups.listed[at]]
    kind = "family" if labels.by_family else "job"
    if now is not None and not setups.listed[now] and now not in used:
        label = quote(setups.labels[now])
        if gaps[-1].any():
            message = f"{table.where} has no {kind} {label}"
            log.ask(
                "current",
                f"{message}. It has {in_full(log.families)}. Which is now on the machine?",
                log.families,
            )
            gaps[-1] = False
        else:
            log.warn("current_not_in_changeovers", table.where, noun=kind, label=label)
    if unknown and log.options.default_setup is not None:
        default = f"{show(default_setup(orders, log) or 0)} {orders.clock.unit or ''}".strip()
        log.warn(
            "default_setup_used", table.where, noun=kind, labels=listing(unknown), default=default
        )
    is_unmatched = unknown and not setups.has_wildcard and log.options.default_setup is None
    if not (gaps.any() or is_unmatched) or any(
        question.field in ("decimal", "x_means") for question in log.questions
    ):
        return
    origins = [*(quote(setups.labels[at]) for at in used), "the start"]
    origins[-1] = origins[-1] if now is None else quote(setups.labels[now])
    if unknown:
        job = orders.names[group.index(setups.labels.index(unknown[0]))]
        hint = f"Check job {quote(job)} in {orders.table.file}."
        if near := difflib.get_close_matches(unknown[0], log.families[:500], 1):
            hint += f" Is {quote(unknown[0])} the table's {quote(near[0])}?"
        if not labels.by_family and not orders.fitted.at.keys() & {"family", "product"}:
            hint = f"If it is by family, add that column to {orders.table.file}."
        lack = f"there are no changeovers for {kind} {listing(unknown)}. {hint}"
    else:
        found = np.argwhere(gaps)
        shown = ", ".join(f"from {origins[i]} to {origins[j]}" for i, j in found[:8].tolist())
        more = f" and {len(found) - 8:,} more" if len(found) > 8 else ""
        lack = f"there is no changeover {shown}{more}."
    unit = " with its unit, like '30 min'" if orders.clock.written in NAMES else ""
    log.ask(
        "default_setup",
        f"{table.where}: {lack} Add what is missing, or give a default setup{unit}.",
    )
