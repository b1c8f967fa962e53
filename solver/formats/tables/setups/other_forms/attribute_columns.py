"""Matches changeover tables to attributes of the jobs, such as one to colour and one to size."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.table import Table
from solver.formats.tables.setups import setup_matrix
from solver.formats.tables.setups.setup_table import ANY
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning

_MOST_COLUMNS = 100
_NO_LABELS = ("duration", "due", "priority", "quantity", "rate", "setup", "machine")


class Attribute(NamedTuple):
    """A column of the orders or the products on which changeovers may depend, like colour."""

    table: Table
    column: int

    @property
    def header(self) -> str:
        return self.table.title(self.column)

    @property
    def texts(self) -> list[str]:
        return self.table.texts(self.column)


def by_attribute(tables: list[Table]) -> list[Table]:
    """Rewrite the tables in which a column names an attribute, such as "Colour", in each row.

    A list of changeovers is split into a table for each attribute. A table with one time for each
    attribute gets labels like "Setup for other Colour". Other tables are returned unchanged.
    """
    about_jobs = (table for table in tables if table.kind in ("orders", "products"))
    keys = frozenset[str]().union(*(each.cached(table_content.header_keys) for each in about_jobs))
    return [part for table in tables for part in table.cached(_parts, keys)]


def _parts(table: Table, headers: frozenset[str]) -> list[Table]:
    """Split or relabel one table for `by_attribute`.

    `headers` has the keys of the jobs' headers.
    """
    has_setups = table.shape == "columns" and any(
        meaning(h).role == "setup" for h in table.headers[1:]
    )
    if table.kind == "ignore" and has_setups and {*map(vocabulary.key, table.texts(0))} <= headers:
        return [
            replace(table, rows=[(f"Setup for other {row[0]}", *row[1:]) for row in table.rows])
        ]
    is_list = table.kind == "changeovers" and table.shape == "columns"
    for at in range(len(table.headers)) if is_list and not table_content.likenesses(table) else ():
        if meaning(table.headers[at]).role in ("from", "to", "setup", "duration"):
            continue
        attributes = list(dict.fromkeys(labels := table.texts(at)))
        if 1 < len(attributes) <= len(headers) and set(map(vocabulary.key, attributes)) <= headers:
            rows = (
                [row for row, label in enumerate(labels) if label == each] for each in attributes
            )
            parts = zip(attributes, map(table.only, rows), strict=True)
            return [replace(part, titles=(*table.titles, (each,))) for each, part in parts]
    return [table]


def attributes_in(tables: Iterable[Table]) -> list[Attribute]:
    """Return the columns of these tables that could be attributes, and are not clearly figures."""
    return [
        Attribute(table, at)
        for table in tables
        for at, header in enumerate(table.headers[:_MOST_COLUMNS])
        if meaning(header).role not in _NO_LABELS or meaning(header).rank == WEAK
    ]


def attribute_of(changeovers: Table, attributes: list[Attribute]) -> Attribute | None:
    """Return the attribute whose values best match a changeover table's labels, or None.

    If several match well, the one that the table's name or headers mention wins.
    """
    headers = changeovers.headers if changeovers.shape == "columns" else changeovers.headers[:1]
    known = set(map(loose_key, _labels(changeovers)))
    name = " ".join([table_content.name_of(changeovers), *headers])

    def fit(attribute: Attribute) -> tuple[bool, bool, float]:
        values = set(map(loose_key, attribute.texts[:5000])) - {""}
        share = len(values & known) / max(len(values), 1)
        is_named = mentions(name, attribute.header)
        return share >= 0.5 or (is_named and ANY in known), is_named, share

    best = max(attributes, key=fit, default=None)
    return best if best and (fit(best)[0] or fit(best)[2] > 0) else None


def are_for_different_columns(changeovers: list[Table], about_jobs: list[Table]) -> bool:
    """Return whether each changeover table is for a different attribute of the jobs.

    If not, they are alternatives, like a table for summer and a table for winter.
    """
    attributes = attributes_in(about_jobs)
    matched = [attribute_of(table, attributes) for table in changeovers]
    return len({vocabulary.key(each.header) for each in matched if each}) == len(changeovers)


def mentions(phrase: str, header: str) -> bool:
    """Return whether a phrase mentions a header's main word, as "Farbwechsel" mentions "Farbe"."""
    ignored = vocabulary.FILLER | vocabulary.MEASURES.keys()
    stems = [
        w.removesuffix("e") for w in vocabulary.words(header) if w not in ignored and len(w) > 2
    ]
    words = [word.replace("color", "colour") for word in vocabulary.words(phrase)]
    return any(w.startswith(stem.replace("color", "colour")) for stem in stems for w in words)


def _labels(table: Table) -> list[str]:
    """Return the labels of a changeover table, whether it is a matrix or a list."""
    if table.shape != "columns":
        return setup_matrix.labels(table) if table.shape == "matrix" else []
    sides = (
        at
        for at, h in enumerate(table.headers)
        if meaning(h).role in ("from", "to", "predecessors", "successors")
    )
    return [label for at in sides for label in set(table.texts(at))]
