"""Dates whose day and month a spreadsheet has swapped.

An American spreadsheet that opens 10/05/2027 and 13/05/2027 makes 5 October of the first, and
leaves the second as text. Other countries' do the same to American dates.
"""

import statistics
from collections.abc import Collection, Mapping
from datetime import date

from solver.formats.read_options import FIX, KEEP
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text

_SOON = 31  # days from the start


def mended(
    dated: Mapping[Cell, date], texts: Collection[Cell], place: str, log: ProblemLog
) -> dict[Cell, date]:
    """The dates to swap back. `texts` are the cells whose meaning depends on an order."""
    swapped = {
        cell: day.replace(month=day.day, day=day.month)
        for cell, day in dated.items()
        if cell not in texts and day.day <= 12 and day.day != day.month
    }
    answer, start = log.options.swapped_dates, log.options.start
    if not swapped or answer == KEEP:
        return {}
    left = [cell for cell in dated if cell in texts and dated[cell].day > 12]
    as_they_are = [dated[cell] for cell in swapped]
    is_all = all(day.day <= 12 for cell, day in dated.items() if cell not in texts)
    if left:
        middle = statistics.median_low(dated[cell].toordinal() for cell in left)
        plausible = max(_distance(as_they_are, middle), 2 * _SOON * is_all)
        is_likely = _distance(swapped.values(), middle) < plausible
        evidence = f"{text(left[0])} is text, and other cells are dates"
    elif is_all and not texts and len(set(as_they_are)) > 1 and isinstance(start, date):
        near = start.toordinal()
        if not _distance(swapped.values(), near) < _SOON < _distance(as_they_are, near):
            return {}
        is_likely, evidence = False, "the dates lie months apart, and no day is past the 12th"
    else:
        return {}
    if not (is_likely or is_all):
        return {}
    cell, meant = next(iter(swapped.items()))
    was, now = (f"{day.day} {day:%B %Y}" for day in (dated[cell], meant))
    if answer == FIX:
        log.warn("dates_swapped_back", place, read=was, meant=now)
        return swapped
    if is_likely:
        doubt = f"{place}: {evidence}, so a spreadsheet may have swapped day and month."
        log.ask(
            "swapped_dates", f"{doubt} Should {was} be {now}, and the others alike?", (FIX, KEEP)
        )
    else:
        log.warn("dates_maybe_swapped", place, evidence=evidence, read=was, meant=now)
    return {}


def _distance(days: Collection[date], ordinal: int) -> float:
    return statistics.fmean(abs(day.toordinal() - ordinal) for day in days)
