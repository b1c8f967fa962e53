"""An instance as a table of orders and a changeover matrix."""

import numpy as np

from solver.formats import cells
from solver.formats.tables.grid import START
from solver.model.changeovers import label_key
from solver.model.errors import InputError
from solver.model.instance import Instance


def render(instance: Instance, note: str = "") -> tuple[str, str]:
    """The orders file and the changeovers file, each with `note`, if any, above its header."""
    names = {name.strip() for name in instance.names} - {""}
    if len(names) < len(instance):
        raise InputError("To go in a table, job names must not be blank or differ only by spaces.")
    top = cells.line([note]) if note else ""
    return top + _orders(instance), top + _changeovers(instance)


def _orders(instance: Instance) -> str:
    columns = {
        "job": instance.names,
        "family": _families(instance),
        "duration": instance.durations.tolist(),
        "due": instance.due.tolist(),
        "weight": instance.weights.tolist(),
    }
    filled = {title: values for title, values in columns.items() if values}
    return cells.line(filled) + "".join(map(cells.line, zip(*filled.values(), strict=True)))


def _changeovers(instance: Instance) -> str:
    corner, labels, setups = "from/to job", list(instance.names), instance.setups
    initial = instance.initial_setups
    if (families := _families(instance)) is not None:
        # Each family's first and last job stand for it: the setup between them is its diagonal.
        keys = np.array([label_key(family) for family in families])
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        last = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
        by_family = setups[np.ix_(first, last)]
        implied = by_family[np.ix_(group, group)]
        np.fill_diagonal(implied, 0)
        # Families are only labels, so they need not explain the setups.
        if np.array_equal(implied, setups) and np.array_equal(initial[first][group], initial):
            corner, labels = "from/to family", [families[job] for job in first]
            setups, initial = by_family, initial[first]

    start, taken = START, {label_key(label) for label in labels}
    while start in taken:
        start = f"({start})"
    rows = zip((start, *labels), (initial, *setups), strict=True)
    body = "".join(cells.line([label, *times.tolist()]) for label, times in rows)
    return cells.line([corner, *labels]) + body


def _families(instance: Instance) -> tuple[str, ...] | None:
    """None unless every job has one, since the reader refuses an empty cell."""
    families = instance.families
    return families if families and all(family.strip() for family in families) else None
