"""Compares labels, such as product codes, however a program has rewritten them."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.words import vocabulary
from solver.model.changeovers import label_key
from solver.model.errors import listing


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


def warn_of_similar(labels: Iterable[str], place: str, log: ProblemLog) -> None:
    """Warn of labels that differ only in spaces, accents or signs, like "Jet 1" and "Jet1"."""
    spellings: dict[str, dict[str, str]] = {}
    for label in dict.fromkeys(labels):
        spellings.setdefault(vocabulary.key(label), {})[label_key(label)] = label
    for twins in [each for key, each in spellings.items() if key and len(each) > 1][:3]:
        log.warn("similar_labels", place, labels=listing([*twins.values()]))
