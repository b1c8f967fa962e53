"""Reads the durations, or works them out from quantities. Their unit becomes the plan's unit."""

import re

import numpy as np

from solver.formats.tables.detect import column_roles, table_notes
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import HeaderMeaning, meaning
from solver.model.arrays import Floats
from solver.model.errors import quote
from solver.model.units import NAMES, SECONDS

_OPEN = re.compile(r"(?:^|qty|quantity|menge)(?:open|remain|balance|outstanding|rest|offen|pend)")
_INCLUDES = re.compile(r"(?i)\b(?:in[ck]l|einschl|enth|compr)")
_TOTAL = re.compile(r"total|gesamt|totaal")


def source(
    orders: NumericColumns, products: list[NumericColumns]
) -> tuple[NumericColumns, str] | None:
    """Return the table and the role from which the durations come, or None if there is none.

    The orders' own durations come first, then a rate or a cycle time for their quantities, and then
    the products' durations.
    """
    if "duration" in orders.scanned and (
        "quantity" not in orders.scanned or any(orders.cells["duration"])
    ):
        return orders, "duration"
    by_quantity = [(f, role) for f in (orders, *products) for role in ("rate", "cycle_time")]
    sources = by_quantity if "quantity" in orders.scanned else []
    sources += [(figures, "duration") for figures in (*products, orders)]
    return next(((figures, role) for figures, role in sources if role in figures.scanned), None)


def ask_for_source(orders: TableWithRoles, log: ProblemLog) -> None:
    """Ask which column has the durations, unless an open question may yet supply them."""
    if any(
        asked.field == "machine" or asked.key in ("rate", "cycle_time") for asked in log.questions
    ):
        return
    if "quantity" not in orders.at:
        column_roles.ask_for(orders, "duration", log)
        return
    why = (
        f"the quantities in {quote(orders.table.title(orders.at['quantity']))} need a rate or a "
        "cycle time, and no table of orders, products or machines has one. Also, "
    )
    column_roles.ask_for(orders, "duration", log, why=why)


def includes_setups(fitted: TableWithRoles) -> bool:
    """Return whether a header or a note says that the durations include the setups."""
    table = fitted.table
    if "duration" not in fitted.at:
        return False
    setup = table.headers[fitted.at["setup"]] if "setup" in fitted.at else ""
    notes = [note for note in table_notes.around(table) if _INCLUDES.search(note)]
    cleaning = "clean" in setup.lower()
    texts = (table.headers[fitted.at["duration"]], *notes)
    return phrases.is_part_of_duration(setup) or any(
        phrases.includes_setup(s, cleaning) for s in texts
    )


def without_setups(
    times: Floats,
    own_setups: Floats | None,
    orders: NumericColumns,
    figures: NumericColumns,
    role: str,
) -> Floats:
    """Subtract each job's own setup from its duration, if the durations say that they include it.

    `figures` and `role` say where the durations come from. A header like "Total time" only brings a
    warning.
    """
    fitted = figures.fitted
    log = orders.log
    if own_setups is None or role != "duration" or log.written_by_antplan:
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
    runs = np.round(times - own_setups, 12)
    for row in np.flatnonzero(runs < 0).tolist():
        advice = "the duration includes the setup, but is shorter than it. Correct one of them."
        log.add_problem(figures.table.problem(advice, row, fitted.at[role]))
    return runs


def less_included_setup(times: Floats, orders: NumericColumns, converter: UnitConverter) -> Floats:
    """Subtract from each duration the setup time that the user says all of them include."""
    if (given := orders.log.options.included_setup) is None:
        return times
    runs = np.round(
        times - converter.times(amounts.scan([given]), None, "the included setup")[given], 12
    )
    for row in np.flatnonzero(runs < 0).tolist() if not orders.log.needs_user else ():
        advice = (
            f"the duration is shorter than the setup that it includes, {quote(given)}. "
            "Correct one of them."
        )
        orders.log.add_problem(orders.table.problem(advice, row, orders.fitted.at.get("duration")))
    return runs


def converter_for(
    figures: NumericColumns, role: str, has_shifts: bool, log: ProblemLog
) -> UnitConverter:
    """Choose the unit of the durations, and return a converter to it.

    For a duration column, the header's unit comes before the user's option. For a rate or a cycle
    time, the option comes first. With neither, the largest unit in the cells serves, if every cell
    has one.
    """
    fitted = figures.fitted
    scanned = figures.scanned[role]
    if role == "rate" and (units := _rate_units(figures)):
        fitted.units[fitted.at[role]] = units[0].unit or ""
    stated = fitted.unit(role)
    chosen = log.options.unit
    place = fitted.place(role)
    if role == "duration" and stated in SECONDS and chosen not in (None, stated):
        log.warn("unit_option_not_used", place, unit=NAMES[stated or ""], chosen=quote(chosen))
    unit = (stated or chosen) if role == "duration" and stated in SECONDS else (chosen or stated)
    if unit is None and scanned.units:
        if len(scanned.units) == len(scanned.values) + len(scanned.ambiguous):
            unit = max(scanned.units.values(), key=SECONDS.__getitem__)
        if scanned.clock_cell and log.options.clock_times is None:
            log.warn("clock_time_as_hours", place, cell=quote(scanned.clock_cell))
    return UnitConverter(log, unit, place, has_shifts)


def read(
    orders: NumericColumns, figures: NumericColumns, role: str, converter: UnitConverter
) -> Floats:
    """Return each job's duration in the plan's unit.

    `role` names the column of `figures` that gives it: a duration, a cycle time to multiply the
    quantity by, or a rate to divide the quantity by.
    """
    log = orders.log
    fitted = figures.fitted
    unit = fitted.unit(role)
    if role == "duration":
        if figures is not orders and "quantity" in orders.scanned:
            log.warn("duration_ignores_quantity", fitted.place(role))
        return figures.times(role, converter, unit if unit in SECONDS else None, required=True)
    _ask_about_open_quantities(orders)
    quantities = orders.numbers("quantity", required=True) * _measure_factors(orders, figures, role)
    if role == "cycle_time":
        each = figures.times(role, converter, unit, required=True)
        each = each / meaning(figures.table.headers[fitted.at[role]]).lot
        if converter.duration_unit in ("s", "min") and log.options.unit is None:
            log.warn("unit_from_cycle_time", converter.where, unit=NAMES[converter.duration_unit])
        with np.errstate(over="ignore"):
            return quantities * each
    rates = figures.numbers(role, required=True)
    zeros = {cell for cell, value in figures.scanned[role].values.items() if value == 0}
    bad = {
        cell: f"at a rate of {quote(text(cell))}, the job never finishes. Correct it."
        for cell in zeros
    }
    doubtful_cells.report(figures.table, fitted.at[role], figures.cells[role], bad, log)
    with np.errstate(all="ignore"):
        if units := _rate_units(figures):
            rates *= [SECONDS[unit or ""] / SECONDS[each.unit or ""] for each in units]
        return converter.convert(quantities / rates, unit, fitted.place(role))


def _rate_units(figures: NumericColumns) -> list[HeaderMeaning]:
    """Return each row's unit from a column like kg/h after the rates, or an empty list."""
    table = figures.table
    beside = figures.fitted.at["rate"] + 1
    cells = table.texts(beside) if beside < len(table.headers) else []
    units = [meaning(f"rate {cell}") for cell in cells]
    return units if all(each.role == "rate" and each.unit in SECONDS for each in units) else []


def _ask_about_open_quantities(orders: NumericColumns) -> None:
    """Ask which quantity is meant if another column has a different open quantity.

    Beside the ordered quantity, an ERP system often lists what is still to be made.
    """
    fitted = orders.fitted
    table = orders.table
    at = fitted.at["quantity"]
    if at in fitted.chosen or orders.log.written_by_antplan:
        return
    rivals = [
        other
        for other in fitted.unassigned()
        if _OPEN.search(vocabulary.key(table.headers[other]))
        and other not in fitted.chosen
        and table.column(other) != table.column(at)
        and all(map(is_number, filter(None, table.texts(other))))
        and any(table.texts(other))
    ]
    if rivals:
        column_roles.ask_for(fitted, "quantity", orders.log, among=sorted([at, *rivals]))


def _measure_factors(orders: NumericColumns, figures: NumericColumns, role: str) -> Floats:
    """Return for each job the factor that converts its quantity to the measure of its rate.

    For tonnes at a rate in kg/h, the factor is 1000. Measures of different kinds, such as metres
    and kg, are a problem.
    """
    table = orders.table
    at = orders.fitted.at["quantity"]
    stated = [meaning(figures.table.headers[figures.fitted.at[role]])] * len(table.rows)
    by_row = _rate_units(figures) if role == "rate" else []
    goals = [each.measure for each in by_row or stated]
    measures = [meaning(table.headers[at]).measure] * len(table.rows)
    if (units := orders.unit_column("quantity")) is not None:
        measures = [vocabulary.MEASURES.get(vocabulary.key(cell)) for cell in table.texts(units)]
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
            orders.log.add_problem(
                table.problem(f"the quantity {advice} Use one measure.", None, at)
            )
        elif kind != goal and measure and wanted:
            orders.log.warn("measure_as_count", orders.fitted.place("quantity"), measure=measure)
    return np.array([factors[pair] for pair in pairs], dtype=np.float64)
