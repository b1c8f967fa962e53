"""Tells from their titles which of the user's extra columns hold quantities or the machine."""

import re
from collections.abc import Sequence

from solver.formats.number_parsing import values_by_mark
from solver.formats.tables.words.header_meaning import meaning
from solver.model.instance import Instance

_MEASURED = ("quantity", "mass", "rate", "cycle_time", "duration", "setup")
_AMOUNT = re.compile(r"\b(?:qty|quantity|price|value|revenue|preis|wert)\b|menge\b|[$€£]")


def quantity_title(instance: Instance) -> str | None:
    """Return the title of the extra column that says how much to make, or None if there is none."""
    ranks = {t: header.rank for t in instance.extras if (header := meaning(t)).role == "quantity"}
    masses = (title for title in instance.extras if meaning(title).role == "mass")
    return min(ranks, key=ranks.__getitem__, default=next(masses, None))


def machine_name(instance: Instance) -> str:
    """Return the machine that an extra column names for all the orders, or "" if there is none."""
    columns = (
        cells for title, cells in instance.extras.items() if meaning(title).role == "machine"
    )
    return next((names.pop() for cells in columns if len(names := set(cells) - {""}) == 1), "")


def as_numbers(title: str, texts: Sequence[str]) -> Sequence[float | str]:
    """Convert a column's texts to numbers if its title suggests amounts.

    A column of codes, such as 007, stays text. So does a cell such as 1,500 if the column does not
    show which decimal mark it uses.
    """
    if meaning(title).role not in _MEASURED and not _AMOUNT.search(
        title.casefold().replace("_", " ")
    ):
        return texts
    readings = [values_by_mark(text) for text in texts]
    if any(re.match(r"0\d|\d{16}", text.strip()) for text in texts):
        return texts
    marks = {".", ","}.intersection(*filter(None, readings))
    values = [{by_mark[mark] for mark in marks if by_mark} for by_mark in readings]
    return [one.pop() if len(one) == 1 else text for one, text in zip(values, texts, strict=True)]
