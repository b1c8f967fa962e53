"""Reads the jobs' weights, from a column of weights or of priorities."""

import re

import numpy as np

from solver.formats.read_options import URGENT
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import doubtful_cells
from solver.formats.tables.values.numeric_columns import NumericColumns, values_of
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.arrays import Floats
from solver.model.display.number_text import format_number
from solver.model.errors import listing, quote

_ON_TOP = ("urgent", "critical", "rush", "veryhigh", "highest", "dringend", "sehrhoch", "urgente")
_LIKE_A_MASS = 100


def read(figures: NumericColumns, names: list[str], unit: str | None) -> Floats | None:
    """Return each job's weight, or None if there is no weight or priority column.

    An empty cell weighs 1. `unit` is the plan's unit of time, and a header like "penalty per day"
    in another unit brings a warning.
    """
    fitted = figures.fitted
    log = figures.log
    role = "weight" if "weight" in fitted.at else "priority"
    if role not in fitted.at:
        return None
    place = fitted.place(role)
    scanned = figures.scanned[role]
    if role == "weight" and "priority" in fitted.at:
        log.warn("priorities_beside_weights", fitted.place("priority"))
    per = meaning(figures.table.headers[fitted.at[role]]).unit
    if per and per != unit:
        log.warn("weights_in_other_unit", place, unit=per)
    if role == "weight" and not (scanned.bad and all(map(_word_weight, scanned.bad))):
        weights = figures.numbers(role)
        _warn_of_masses(figures)
    else:
        weights = _from_priorities(figures, role)
    blank = [name for name, cell in zip(names, figures.cells[role], strict=True) if cell == ""]
    if blank:
        log.warn("empty_weights", place, orders=listing(blank))
    return np.where(np.isnan(weights), 1.0, weights)


def _warn_of_masses(figures: NumericColumns) -> None:
    """Warn if a column with a vague header like "Weight" has numbers large enough to be masses."""
    fitted = figures.fitted
    values = list(figures.scanned["weight"].values.values())
    header = figures.table.headers[fitted.at["weight"]]
    is_bare = vocabulary.key(header) == "weight" or meaning(header).rank == WEAK
    is_certain = figures.log.written_by_antplan or fitted.at["weight"] in fitted.chosen
    if is_bare and not is_certain and values and np.median(values) >= _LIKE_A_MASS:
        figures.log.warn(
            "weights_like_masses", fitted.place("weight"), largest=format_number(max(values))
        )


def _word_weight(cell: Cell) -> int | None:
    """Return the weight of a priority in words, like "High" or "1 - High", or else None."""
    phrase = "".join(word for word in vocabulary.words(text(cell)) if not word.isdigit())
    return 4 if phrase in _ON_TOP else vocabulary.PRIORITIES.get(phrase)


def _from_priorities(figures: NumericColumns, role: str) -> Floats:
    """Return each job's weight from its priority, with NaN for an empty or bad cell.

    Words like "high" have fixed weights. For numbers, ask which end is urgent. If low numbers are,
    the weight is the largest priority plus 1, minus the job's priority.
    """
    log = figures.log
    place = figures.fitted.place(role)
    scanned = figures.scanned[role]
    cells = figures.cells[role]
    by_word: dict[Cell, float] = {c: weight for c in scanned.bad if (weight := _word_weight(c))}
    if by_word:
        advice = "is not high, medium or low. Use those words throughout, or numbers."
        bad = {c: f"{quote(text(c))} {advice}" for c in set(cells) - by_word.keys() - {""}}
        doubtful_cells.report(figures.table, figures.fitted.at[role], cells, bad, log)
        if 4 in by_word.values():
            log.warn("priority_words_above_high", place)
        else:
            log.warn("priority_words", place)
        return values_of(by_word, cells)
    for cell in list(scanned.bad):
        if numbered := re.fullmatch(r"p(?:rio)?\W?([0-9]{1,3})", text(cell).lower()):  # P1
            scanned.values[cell] = float(numbered[1])
            del scanned.bad[cell]
        else:
            scanned.bad[cell] = (
                f"{quote(cell)} is not a priority. Use numbers, or high, medium, low."
            )
    values = figures.numbers(role)
    if not scanned.values:
        return values
    least, largest = min(scanned.values.values()), max(scanned.values.values())
    if log.options.urgent is None and least < largest:
        question = f"is a priority of {least:g} more urgent than {largest:g}, or less?"
        log.ask("urgent", f"{place}: {question} Say which end is urgent.", URGENT)
    if log.options.urgent != "high":
        return largest + 1 - values
    if least == 0:
        log.warn("priority_zero", place)
    return values
