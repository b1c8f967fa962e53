"""Reads the durations, or works them out from quantities. Their unit becomes the plan's unit."""

import re

import numpy as np

from solver.formats import word_answers
from solver.formats.review import product_measures
from solver.formats.tables.detect import column_roles, table_notes
from solver.formats.tables.detect.column_content import holds
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_columns import UnitColumn
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import HeaderMeaning, meaning
from solver.formats.tables.words.vocabulary import SIZES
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
    orders: NumericColumns,
    figures: NumericColumns,
    role: str,
    converter: UnitConverter,
    *joined: NumericColumns,
) -> Floats:
    """Return each job's duration in the plan's unit.

    `role` names the column of `figures` that gives it: a duration, a cycle time to multiply the
    quantity by, or a rate to divide the quantity by. The `joined` tables may give measures.
    """
    log = orders.log
    fitted = figures.fitted
    unit = fitted.unit(role)
    if role == "duration":
        if figures is not orders and "quantity" in orders.scanned:
            log.warn("duration_ignores_quantity", fitted.place(role))
        times = figures.times(role, converter, unit if unit in SECONDS else None, required=True)
        return times * _open_shares(orders)
    shares = 1.0 if _asks_about_open_quantities(orders) else _open_shares(orders)
    quantities = orders.numbers("quantity", required=True) * shares
    quantities *= _measure_factors([orders, *joined], figures, role)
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
    """Return each row's unit from the rates' column of units like kg/h, or else an empty list.

    A cell of that column that is no such unit is a problem.
    """
    cells: list[Cell] = [*figures.units_of("rate")]
    units = [meaning(f"rate ({cell})") for cell in cells]
    bad = {
        cell: f"{quote(cell)} is not the unit of a rate. Write one like kg/h."
        for cell, unit in zip(cells, units, strict=True)
        if unit.unit not in SECONDS
    }
    if bad:
        doubtful_cells.report(
            figures.table, figures.unit_columns["rate"].at, cells, bad, figures.log
        )
    return [] if bad else units


def _open_shares(orders: NumericColumns) -> Floats | float:
    """Return the share of each order that is still to be made, from a column of what is made."""
    if not {"made", "quantity"} <= orders.scanned.keys():
        return 1.0
    fitted = orders.fitted
    work = (fitted.at[role] for role in ("quantity", "duration") if role in fitted.at)
    is_rest = any(_OPEN.search(vocabulary.key(orders.table.headers[at])) for at in work)
    if is_rest and fitted.at["made"] not in fitted.chosen:
        return 1.0
    made = np.nan_to_num(orders.numbers("made"))
    if not made.any():
        return 1.0
    orders.log.warn("part_already_made", fitted.place("made"))
    ordered = orders.numbers("quantity", required=True)
    return np.divide(
        np.maximum(ordered - made, 0), ordered, out=np.ones(len(made)), where=ordered > 0
    )


def _asks_about_open_quantities(orders: NumericColumns) -> bool:
    """Ask which quantity is meant if another column has a different open quantity.

    Beside the ordered quantity, an ERP system often lists what is still to be made. Return whether
    the question was asked.
    """
    fitted = orders.fitted
    table = orders.table
    at = fitted.at["quantity"]
    if {at, fitted.at.get("made")} & fitted.chosen or orders.log.written_by_antplan:
        return False
    rivals = [
        other
        for other in fitted.unassigned()
        if _OPEN.search(vocabulary.key(table.headers[other]))
        and other not in fitted.chosen
        and table.column(other) != table.column(at)
        and holds(table, other, is_number)
    ]
    if rivals:
        column_roles.ask_for(fitted, "quantity", orders.log, among=sorted([at, *rivals]))
    return bool(rivals)


def _measure_factors(sources: list[NumericColumns], figures: NumericColumns, role: str) -> Floats:
    """Return for each job the factor that converts its quantity to the measure of its rate.

    For tonnes at a rate in kg/h, the factor is 1000. Measures that do not convert, such as pallets
    and kg, are a problem. So are different measures beside a rate that names none.
    """
    orders, *joined = sources
    table = orders.table
    log = orders.log
    at = orders.fitted.at["quantity"]
    place = figures.fitted.place(role)
    stated = [meaning(figures.table.headers[figures.fitted.at[role]])] * len(table.rows)
    goals = [each.measure or "" for each in (role == "rate" and _rate_units(figures)) or stated]
    usual = meaning(table.headers[at]).measure or ""
    cells = [cell or usual for cell in orders.units_of("quantity") or [""] * len(goals)]
    cells = product_measures.fill_in(orders, joined, cells, goals)
    column = orders.unit_columns.get("quantity", UnitColumn(at, True))
    if not column.is_clear:
        column_roles.ask_for(orders.fitted, "unit", log, why="the quantities need one unit, but ")
    measures = word_answers.measures(table, column.at, cells, goals, log)
    wanted = word_answers.measures(
        figures.table, figures.fitted.at[role], goals, [*measures.values()], log
    )
    is_mixed = len(set(measures.values()) - {""}) > 1
    factors = {}
    for cell, goal in dict.fromkeys(zip(cells, goals, strict=True)):
        given, needed = measures.get(cell, ""), wanted.get(goal, "")
        (kind, size), (goal_kind, per) = (SIZES.get(each, (each, 1)) for each in (given, needed))
        is_open = "units" in (given, needed) or not (given in SIZES and needed in SIZES)
        factors[cell, goal] = size / per if kind == goal_kind else 1
        if kind != goal_kind and (is_mixed or not is_open):
            cause = f"is for {goal}" if goal else "does not say for which measure it is"
            advice = (
                f"a quantity has the measure {quote(cell)}, but {place} {cause}. Use one measure."
            )
            log.add_problem(table.problem(advice, None, at))
        elif kind != goal_kind and given and needed:
            log.warn("measure_as_count", orders.fitted.place("quantity"), measure=cell)
    return np.array([factors[pair] for pair in zip(cells, goals, strict=True)], dtype=np.float64)
