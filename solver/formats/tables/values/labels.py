"""Compares labels, such as product codes, however a program has rewritten them."""

from collections.abc import Callable
from functools import lru_cache

from solver.formats.tables.detect.table import Table
from solver.model.changeovers import label_key


def loose_key(label: str) -> str:
    """Return a key under which labels match despite case, leading zeros or a final ".0".

    A spreadsheet turns the code 007 into 7, and a data frame turns it into 7.0.

    Example:
        >>> loose_key("007") == loose_key("7.0")
        True
    """
    whole = label.removesuffix(".0")
    return whole.lstrip("0") or "0" if whole.isdigit() else label_key(label)


def rows_by_key(table: Table, at: int) -> dict[str, list[int]]:
    """Return the rows of each label in the column, by its `loose_key`."""
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(table.texts(at)):
        if label:
            rows.setdefault(loose_key(label), []).append(row)
    return rows


@lru_cache(maxsize=8)
def keys_of(machines: tuple[str, ...], key: Callable[[str], str]) -> frozenset[str]:
    """Return the keys of the machines' names. The result is cached, as each machine needs it."""
    return frozenset(map(key, filter(None, machines)))
