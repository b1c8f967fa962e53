"""Doubts numbers that could be read, but are so far out of scale that a unit is probably wrong.

A doubt about a unit is a warning and an optional question, so the command line goes on and the
Instance page asks. A unit that the user has chosen is never doubted.
"""

from datetime import date

import numpy as np

from solver.formats.read_result import Question
from solver.formats.review.times_read import TimesRead
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.numeric_columns import values_of
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.arrays import Floats
from solver.model.display.number_text import format_number
from solver.model.display.wording import number
from solver.model.errors import quote
from solver.model.job_fields import POINT_IN_TIME_FIELDS
from solver.model.notes import Note
from solver.model.units import NAMES, SECONDS

_OUT_OF_SCALE = 4  # times the longest job
_LIKE_MINUTES = 10  # few changeovers take this many hours
_USUAL_JOB = (1, 30 * SECONDS["day"])  # the least and the most seconds
_FEWEST_JOBS = 3  # from which a comparison with the due dates means something
_LIKE_A_MASS = 100
_SHORT_ORDER = 300  # seconds
_GROWING = 0.5  # the least power of the quantity by which the time of a whole order grows
_CORNER = 200  # rows and columns of a matrix that are looked at


def check(orders: Orders, log: ProblemLog) -> None:
    """Warn of implausible setups, durations, dates and weights, and offer to correct their unit."""
    if log.written_by_antplan:
        return
    _check_dates(orders, log)
    _check_times_per_piece(orders, log)
    _check_weights(orders, log)
    unit = orders.converter.unit
    if unit is None or not np.any(orders.durations > 0):
        return
    setups: dict[str, list[TimesRead]] = {}
    for times in orders.converter.times_read:
        if times.role in ("setup", "time"):
            setups.setdefault(f"{times.fitted.table.id} {times.role}", []).append(times)
    for columns in setups.values():
        _check_setups(columns, orders, unit, log)
    _check_durations(orders, unit, log)
    _check_due_times(orders, unit, log)


def _check_setups(columns: list[TimesRead], orders: Orders, unit: str, log: ProblemLog) -> None:
    """Doubt one table's setups if they look too long or too short beside the jobs."""
    fitted, role, _, has_unit = columns[0]
    at = fitted.at.get(role)
    corners = (
        each.values[:_CORNER, :_CORNER] if each.values.ndim > 1 else each.values for each in columns
    )
    times = np.concatenate([corner.ravel() for corner in corners])
    times = times[(times > 0) & np.isfinite(times)]
    if not times.size or (at or 0) in fitted.unit_chosen:
        return
    usual = float(np.median(times))
    longest = float(np.max(orders.durations))
    written_in = orders.converter.duration_unit
    is_long = usual > _OUT_OF_SCALE * longest and usual * SECONDS[unit] > SECONDS["h"]
    if has_unit:
        is_odd = is_long and usual * SECONDS[unit] >= _LIKE_MINUTES * SECONDS["h"]
    elif written_in in ("h", "day"):
        is_odd = is_long or usual >= _LIKE_MINUTES
    else:
        is_odd = is_long or (times.max() < np.median(orders.durations) / 20 and any(times % 1))
    is_column = at is not None and len(columns) == 1
    place = fitted.place(role) if is_column else fitted.table.where
    if is_odd:
        kind = "setups_out_of_scale" if has_unit else "setups_without_unit"
        lengths = {"usual": f"{number(usual)} {unit}", "longest": f"{number(longest)} {unit}"}
        if not has_unit:
            lengths["unit"] = NAMES[written_in or unit]
        key = fitted.table.column_id(at) if at is not None and is_column else fitted.table.id
        _doubt(Note.of(kind, place, **lengths), key, log)
    elif (nines := _placeholder_among(times, fitted.units.get(at or 0), orders)) and role == "time":
        log.warn("placeholder_as_time", place, number=nines)


def _placeholder_among(times: Floats, unit: str | None, orders: Orders) -> str:
    """Return a number like 9999 that stands among the changeovers off the diagonal, or else ""."""
    for nines in (10.0**digits - 1 for digits in range(3, 10)):
        if orders.converter.convert(nines, unit, "") in times:
            return f"{nines:.0f}"
    return ""


def _check_durations(orders: Orders, unit: str, log: ProblemLog) -> None:
    """Doubt the durations if a typical job takes less than a second, or more than a month."""
    usual = float(np.median(orders.durations[orders.durations > 0]))
    if _USUAL_JOB[0] <= usual * SECONDS[unit] <= _USUAL_JOB[1] or unit == "day":
        return
    for figures in orders.sources:
        for role in ("duration", "rate", "cycle_time"):
            at = figures.fitted.at.get(role)
            if at is not None and at not in figures.fitted.unit_chosen:
                key = figures.table.column_id(at)
                if key in log.uses:
                    place = figures.fitted.place(role)
                    note = Note.of("durations_out_of_scale", place, usual=f"{number(usual)} {unit}")
                    _doubt(note, key, log)


def _check_times_per_piece(orders: Orders, log: ProblemLog) -> None:
    """Warn if the orders' own durations look like times per piece, beside unused quantities.

    They do if they do not grow with the quantities, and are either short or fixed for each product.
    """
    own = orders.sources[0]
    at = own.fitted.at.get("duration")
    if at is None or at in own.fitted.chosen or "quantity" not in own.scanned:
        return
    quantities = values_of(own.scanned["quantity"].values, own.cells["quantity"])
    rows = np.flatnonzero((quantities > 0) & (orders.durations > 0))
    if own.table.column_id(at) not in log.uses or not np.any(quantities[rows] > 1):
        return
    sizes = np.log(quantities[rows])
    times = orders.durations[rows]
    if np.ptp(sizes) > 0 and np.cov(sizes, np.log(times))[0, 1] >= _GROWING * sizes.var(ddof=1):
        return
    unit = orders.converter.unit
    limit = max(_usual_setup(orders), _SHORT_ORDER / SECONDS[unit] if unit else 0)
    if np.median(times) < limit or _is_fixed_by_product(orders):
        column = quote(own.table.title(own.fitted.at["quantity"]))
        log.warn("durations_like_cycle_times", own.fitted.place("duration"), column=column)


def _usual_setup(orders: Orders) -> float:
    """Return the median of the setups and changeovers that take time, or 0 if there are none."""
    read = (each.values for each in orders.converter.times_read if each.role in ("setup", "time"))
    corners = (each[:_CORNER, :_CORNER] if each.ndim > 1 else each for each in read)
    times = np.concatenate([np.zeros(0), *(corner.ravel() for corner in corners)])
    times = times[(times > 0) & np.isfinite(times)]
    return float(np.median(times)) if times.size else 0


def _is_fixed_by_product(orders: Orders) -> bool:
    """Return whether each product has one duration, although some have several quantities."""
    at = orders.fitted.at
    if "product" not in at:
        return False
    products, times, quantities = (
        orders.table.texts(at[role]) for role in ("product", "duration", "quantity")
    )
    timed = set(zip(products, times, strict=True))
    return len(set(products)) == len(timed) < len(set(zip(products, quantities, strict=True)))


def _check_due_times(orders: Orders, unit: str, log: ProblemLog) -> None:
    """Doubt due times that have no unit, if even the last of them is too soon for a typical job."""
    fitted = orders.fitted
    times = [each for each in orders.fields["due"] or () if isinstance(each, float) and each > 0]
    if (
        len(set(times)) < _FEWEST_JOBS
        or fitted.unit("due")
        or orders.sources[0].scanned["due"].units
    ):
        return
    if 2 * max(times) < np.median(orders.durations) and unit != "day":
        note = Note.of("due_out_of_scale", fitted.place("due"), unit=NAMES[unit])
        _doubt(note, orders.table.column_id(fitted.at["due"]), log)


def _doubt(note: Note, key: str, log: ProblemLog) -> None:
    """Add a warning, and offer it as a question about the unit of the column or table `key`."""
    log.add_note(note)
    log.offer(Question("column_units", str(note), tuple(SECONDS), key=key))


def _check_dates(orders: Orders, log: ProblemLog) -> None:
    """Warn of each column's first date over a year before the plan's start, or five years after."""
    if not isinstance(start := log.options.start, date):
        return
    for field in POINT_IN_TIME_FIELDS:
        days = [day for day in orders.fields.get(field.keyword) or () if isinstance(day, date)]
        if far := [day for day in days if not -366 < day.toordinal() - start.toordinal() < 1830]:
            log.warn("date_far_from_start", orders.fitted.place(field.column), date=far[0])


def _check_weights(orders: Orders, log: ProblemLog) -> None:
    """Warn if a column with a vague header like "Weight" has numbers large enough to be masses."""
    fitted = orders.fitted
    if (at := fitted.at.get("weight")) is None or at in fitted.chosen:
        return
    values = list(orders.sources[0].scanned["weight"].values.values())
    header = orders.table.headers[at]
    is_bare = vocabulary.key(header) == "weight" or meaning(header).rank == WEAK
    if is_bare and values and np.median(values) >= _LIKE_A_MASS:
        log.warn("weights_like_masses", fitted.place("weight"), largest=format_number(max(values)))
