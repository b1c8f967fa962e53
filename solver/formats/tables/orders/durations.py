"""Durations: given, or worked out from a quantity. They set the plan's unit."""

import re

import numpy as np

from solver.formats.tables.detect import column_roles, table_notes
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.numeric_columns import Figures
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import Meaning, meaning
from solver.model.arrays import Floats
from solver.model.errors import quote
from solver.model.units import NAMES, SECONDS

_OPEN = re.compile(r"(?:^|qty|quantity|menge)(?:open|remain|balance|outstanding|rest|offen|pend)")
_INCLUDES = re.compile(r"(?i)\b(?:in[ck]l|einschl|enth|compr)")
_TOTAL = re.compile(r"total|gesamt|totaal")


def source(orders: Figures, products: list[Figures]) -> tuple[Figures, str] | None:
    """The table and the role that give the durations."""
    if "duration" in orders.found and (
        "quantity" not in orders.found or any(orders.cells["duration"])
    ):
        return orders, "duration"
    by_quantity = [(f, role) for f in (orders, *products) for role in ("rate", "cycle_time")]
    ways = by_quantity if "quantity" in orders.found else []
    ways += [(figures, "duration") for figures in (*products, orders)]
    return next(((figures, role) for figures, role in ways if role in figures.found), None)


def ask_for_source(orders: Fitted, log: ProblemLog) -> None:
    if any(
        asked.field == "machine" or asked.key in ("rate", "cycle_time") for asked in log.questions
    ):
        return  # that answer may give the durations
    if "quantity" not in orders.at:
        column_roles.ask_for(orders, "duration", log)
        return
    why = (
        f"{quote(orders.table.title(orders.at['quantity']))} needs a rate or a cycle time, from "
        "this table or from one of products or machines, and there is none. Without one, "
    )
    column_roles.ask_for(orders, "duration", log, why=why)


def includes_setups(fitted: Fitted) -> bool:
    """Does a header or a note say that the durations have the setups in them?"""
    table = fitted.table
    if "duration" not in fitted.at:
        return False
    setup = table.headers[fitted.at["setup"]] if "setup" in fitted.at else ""
    notes = [note for note in table_notes.around(table) if _INCLUDES.search(note)]
    cleaning = "clean" in setup.lower()
    said = (table.headers[fitted.at["duration"]], *notes)
    return phrases.is_share(setup) or any(phrases.includes_setup(s, cleaning) for s in said)


def without_setups(
    times: Floats, own: Floats | None, orders: Figures, figures: Figures, role: str
) -> Floats:
    """The run times, where the durations say that they include the jobs' own setups."""
    fitted, log = figures.fitted, orders.log
    if own is None or role != "duration" or log.exact:
        return times
    if not includes_setups(fitted):
        if _TOTAL.search(vocabulary.key(header := fitted.table.headers[fitted.at[role]])):
            log.warn(
                "setup_added_to_total",
                fitted.place(role),
                header=quote(f"{header} incl. setup", 100),
            )
        return times
    log.warn("duration_includes_setup", fitted.place(role))
    runs = np.round(times - own, 12)
    for row in np.flatnonzero(runs < 0).tolist():
        advice = "it includes the setup, but the setup is longer. Correct one of them."
        log.fault(figures.table.problem(advice, row, fitted.at[role]))
    return runs


def less_included_setup(times: Floats, orders: Figures, clock: Clock) -> Floats:
    """Without the one setup that a person says each duration has in it."""
    if (given := orders.log.options.included_setup) is None:
        return times
    runs = np.round(
        times - clock.times(amounts.scan([given]), None, "the included setup")[given], 12
    )
    for row in np.flatnonzero(runs < 0).tolist() if not orders.log.is_stuck else ():
        advice = f"the duration is shorter than the setup that it includes, {quote(given)}."
        orders.log.fault(orders.table.problem(advice, row, orders.fitted.at.get("duration")))
    return runs


def clock_for(figures: Figures, role: str, has_shifts: bool, log: ProblemLog) -> Clock:
    fitted, found = figures.fitted, figures.found[role]
    if role == "rate" and (units := _rate_units(figures)):
        fitted.units[fitted.at[role]] = units[0].unit or ""
    stated, chosen, place = fitted.unit(role), log.options.unit, fitted.place(role)
    if role == "duration" and stated in SECONDS and chosen not in (None, stated):
        log.warn("unit_option_not_used", place, unit=NAMES[stated or ""], chosen=quote(chosen))
    unit = (stated or chosen) if role == "duration" and stated in SECONDS else (chosen or stated)
    if unit is None and found.units:
        if len(found.units) == len(found.values) + len(found.unsure):
            unit = max(found.units.values(), key=SECONDS.__getitem__)
        if found.clock and log.options.clock_times is None:
            log.warn("clock_time_as_hours", place, cell=quote(found.clock))
    return Clock(log, unit, place, has_shifts)


def read(orders: Figures, figures: Figures, role: str, clock: Clock) -> Floats:
    log, fitted = orders.log, figures.fitted
    unit = fitted.unit(role)
    if role == "duration":
        if figures is not orders and "quantity" in orders.found:
            log.warn("duration_ignores_quantity", fitted.place(role))
        return figures.times(role, clock, unit if unit in SECONDS else None, required=True)
    _ask_about_open_quantities(orders)
    quantities = orders.numbers("quantity", required=True) * _in_measure(orders, figures, role)
    if role == "cycle_time":
        each = figures.times(role, clock, unit, required=True)
        each = each / meaning(figures.table.headers[fitted.at[role]]).lot
        if clock.written in ("s", "min") and log.options.unit is None:
            log.warn("unit_from_cycle_time", clock.where, unit=NAMES[clock.written])
        with np.errstate(over="ignore"):
            return quantities * each
    rates = figures.numbers(role, required=True)
    zeros = {cell for cell, value in figures.found[role].values.items() if value == 0}
    bad = {cell: f"a rate of {quote(text(cell))} never finishes. Correct it." for cell in zeros}
    doubtful_cells.report(figures.table, fitted.at[role], figures.cells[role], bad, log)
    with np.errstate(all="ignore"):
        if units := _rate_units(figures):
            rates *= [SECONDS[unit or ""] / SECONDS[each.unit or ""] for each in units]
        return clock.convert(quantities / rates, unit, fitted.place(role))


def _rate_units(figures: Figures) -> list[Meaning]:
    """Of each row, where a column beside the rates says kg/h or m/min."""
    table, beside = figures.table, figures.fitted.at["rate"] + 1
    cells = table.texts(beside) if beside < len(table.headers) else []
    units = [meaning(f"rate {cell}") for cell in cells]
    return units if all(each.role == "rate" and each.unit in SECONDS for each in units) else []


def _ask_about_open_quantities(orders: Figures) -> None:
    """Beside the ordered quantity, an ERP often lists what is still to be made."""
    fitted, table, at = orders.fitted, orders.table, orders.fitted.at["quantity"]
    if at in fitted.chosen or orders.log.exact:
        return
    rivals = [
        other
        for other in fitted.spare()
        if _OPEN.search(vocabulary.key(table.headers[other]))
        and other not in fitted.chosen
        and table.column(other) != table.column(at)
        and all(map(is_number, filter(None, table.texts(other))))
        and any(table.texts(other))
    ]
    if rivals:
        column_roles.ask_for(fitted, "quantity", orders.log, among=sorted([at, *rivals]))


def _in_measure(orders: Figures, figures: Figures, role: str) -> Floats:
    """What turns each quantity into the measure of its rate: 1000 for tonnes at kg/h."""
    table, at = orders.table, orders.fitted.at["quantity"]
    stated = [meaning(figures.table.headers[figures.fitted.at[role]])] * len(table.rows)
    goals = [each.measure for each in (role == "rate" and _rate_units(figures)) or stated]
    measures = [meaning(table.headers[at]).measure] * len(table.rows)
    if (units := orders.unit_column("quantity")) is not None:
        measures = [vocabulary.MEASURES.get(vocabulary.key(said)) for said in table.texts(units)]
    factors = {}
    pairs = list(zip(measures, goals, strict=True))
    for measure, wanted in dict.fromkeys(pairs):
        (kind, size), (goal, per) = (
            vocabulary.SIZES[name] if name else ("count", 1) for name in (measure, wanted)
        )
        is_open = None in (measure, wanted) or goal == "count"  # "units" may be of anything
        factors[measure, wanted] = size / per if kind == goal else 1
        if kind != goal and not is_open:
            advice = f"is in {measure}, but {figures.fitted.place(role)} is for {wanted}."
            orders.log.fault(table.problem(f"the quantity {advice} Use one measure.", None, at))
        elif kind != goal and measure and wanted:
            orders.log.warn("measure_as_count", orders.fitted.place("quantity"), measure=measure)
    return np.array([factors[pair] for pair in pairs], dtype=np.float64)
