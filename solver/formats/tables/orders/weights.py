"""Reads the jobs' weights, from a column of weights or of priorities."""

import re

import numpy as np

from solver.formats import word_answers
from solver.formats.read_options import URGENT
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.sheets.sheet import is_error, text
from solver.formats.tables.values.numeric_columns import NumericColumns, values_of
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.word_answers import WEIGHTS
from solver.model.arrays import Floats
from solver.model.errors import listing, quote

_CLASSES = {"A": "3", "B": "2", "C": "1"}
_ON_TOP = ("urgent", "critical", "rush", "veryhigh", "highest", "dringend", "sehrhoch", "urgente")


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
    for cell in list(scanned.bad) if role == "priority" else ():
        if numbered := re.fullmatch(r"p(?:rio)?\W?([0-9]{1,3})", text(cell).lower()):  # P1
            scanned.values[cell] = float(numbered[1])
            del scanned.bad[cell]
    words = [cell for cell in scanned.bad if not is_error(cell)]
    # Among weights, a word that stands beside numbers is more likely a slip than a class.
    if words and (role == "priority" or not any(map(has_digit, figures.cells[role]))):
        weights = _from_words(figures, role)
    else:
        weights = figures.numbers(role) if role == "weight" else _from_priorities(figures)
    blank = [name for name, cell in zip(names, figures.cells[role], strict=True) if cell == ""]
    if blank:
        log.warn("empty_weights", place, orders=listing(blank))
    return np.where(np.isnan(weights), 1.0, weights)


def _word_weight(word: str) -> str | None:
    """Return the weight of a priority in words, like "High" or "1 - High", or else None."""
    phrase = "".join(each for each in vocabulary.words(word) if not each.isdigit())
    return "4" if phrase in _ON_TOP else str(vocabulary.PRIORITIES.get(phrase, "")) or None


def _from_words(figures: NumericColumns, role: str) -> Floats:
    """Return each job's weight from a priority in words, and ask what each unknown word weighs.

    High, medium and low weigh 3, 2 and 1, and so do the classes A, B and C.
    """
    log = figures.log
    at = figures.fitted.at[role]
    place = figures.fitted.place(role)
    figures.log_use(role)
    cells = [*map(text, figures.cells[role])]
    are_classes = {*map(str.upper, cells)} <= {"", *_CLASSES}
    known = (lambda word: _CLASSES[word.upper()]) if are_classes else _word_weight
    question = "how much does lateness count for {}? A higher weight is more urgent."
    by_word = word_answers.meanings(figures.table, at, cells, known, WEIGHTS, question, log)
    usual = {word: weight for word, weight in by_word.items() if weight == known(word)}
    for word, weight in usual.items() if are_classes else ():
        log.offer(word_answers.question_about(figures.table, at, word, WEIGHTS, question, weight))
    if usual:
        pairs = sorted(by_word.items(), key=lambda pair: -float(pair[1]))
        log.warn("priority_weights", place, weights=", ".join(f"{quote(a)} {b}" for a, b in pairs))
    return values_of({word: float(weight) for word, weight in by_word.items()}, cells)


def _from_priorities(figures: NumericColumns) -> Floats:
    """Return each job's weight from a numbered priority, with NaN for an empty or bad cell.

    Ask which end is urgent. If low numbers are, the weight is the largest priority plus 1, minus
    the job's priority.
    """
    log = figures.log
    place = figures.fitted.place("priority")
    scanned = figures.scanned["priority"]
    values = figures.numbers("priority")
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
