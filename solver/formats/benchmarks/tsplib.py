"""Reads TSPLIB's symmetric and asymmetric tours, and its sequential ordering problems."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import PurePath

import numpy as np

from solver.formats.number_parsing import read_numbers
from solver.formats.source import Source
from solver.model.arrays import Floats
from solver.model.errors import InputError, listing, quote
from solver.model.instance import Instance, check_size
from solver.model.tours import path_instance, tour_instance

_FLAGS = re.IGNORECASE | re.MULTILINE | re.ASCII
_KEYWORD = re.compile(r"^[^\S\n]*(?:(\w+_SECTION|EOF)\b[ \t]*:?|([A-Z_]+)[ \t]*:(.*))", _FLAGS)
_OWN_KEYWORD = re.compile(
    r"^[^\S\n]*(?:EDGE_WEIGHT_\w+|(?:NODE_COORD|TOUR)_SECTION)\s*(?::|$)", _FLAGS
)
_TYPES = ("TSP", "ATSP", "SOP")

# The triangle that each layout fills row by row. A symmetric matrix's columns are its rows.
_TRIANGLES = {
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (np.triu, 1)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (np.tril, -1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (np.triu, 0)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (np.tril, 0)),
}


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squared(a: Floats, b: Floats) -> Floats:
    """Return the squared Euclidean distance from point `a` to each point of `b`."""
    return np.asarray(((a - b) ** 2).sum(axis=1))


def _degrees(angles: Floats) -> Floats:
    """Convert angles from degrees and minutes, written as DDD.MM, to degrees."""
    return np.trunc(angles) + 5 * (angles - np.trunc(angles)) / 3


def _geographical(a: Floats, b: Floats) -> Floats:
    """Return TSPLIB's GEO distance in kilometres from point `a` to each point of `b`.

    Pi has as few digits as the published optima used.
    """
    a, b = (3.141592 * _degrees(x) / 180 for x in (a, b))
    east, north, both = np.cos(a[1] - b[:, 1]), np.cos(a[0] - b[:, 0]), np.cos(a[0] + b[:, 0])
    cosine = ((1 + east) * north - (1 - east) * both) / 2
    return np.asarray(np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1))


# The distances from one node to each node. In a file, all names but GEO and ATT end in _2D or _3D.
_DISTANCES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "EUC": lambda a, b: _nearest(np.sqrt(_squared(a, b))),
    "CEIL": lambda a, b: np.ceil(np.sqrt(_squared(a, b))),
    "MAN": lambda a, b: _nearest(np.abs(a - b).sum(axis=1)),
    "MAX": lambda a, b: _nearest(np.abs(a - b).max(axis=1)),
    "ATT": lambda a, b: np.ceil(np.sqrt(_squared(a, b) / 10)),
    "GEO": _geographical,
}


def recognise(source: Source) -> bool:
    return _OWN_KEYWORD.search(source.text[:20_000]) is not None


def parse(source: Source) -> Instance:
    """Read a TSP, ATSP or SOP file as an instance whose setups are the distances."""
    parts = _Parts(source.text)
    kind = parts.word("TYPE", "SOP" if source.name.lower().endswith(".sop") else "TSP")
    if kind not in _TYPES:
        raise InputError(f"antplan reads TSPLIB's types {listing(_TYPES)}, and not {quote(kind)}.")
    if unread := parts.sections.keys() - {"EDGE_WEIGHT", "NODE_COORD", "DISPLAY_DATA"}:
        raise InputError(f"antplan does not support this file's {min(unread)}_SECTION.")
    size = parts.word("DIMENSION")
    if not re.fullmatch(r"[0-9]{1,18}", size) or int(size) < 2:
        raise InputError(f"DIMENSION must be a number of nodes, 2 or more, not {quote(size)}.")
    n = int(size)
    check_size(n - 1 if kind == "SOP" else n)
    measure = parts.word("EDGE_WEIGHT_TYPE", "EXPLICIT" if "EDGE_WEIGHT" in parts.sections else "")
    if measure == "EXPLICIT":
        nodes = [str(node) for node in range(1, n + 1)]
        distances = _matrix(parts, n, kind)
    else:
        nodes, distances = _from_coordinates(parts, n, measure)
    np.fill_diagonal(distances, 0)
    title = (
        re.sub(r"\.(a?tsp|sop)$", "", parts.entries.get("NAME", "")) or PurePath(source.name).stem
    )
    # In an SOP, -1 means that the row's node must come after the column's.
    comes_after = (distances == -1) & (kind == "SOP")
    distances[comes_after] = 0
    if (distances < 0).any():
        row, column = np.argwhere(distances < 0)[0]
        where = f"from node {nodes[row]} to node {nodes[column]}"
        raise InputError(f"The distance {where} is {distances[row, column]:g}, which is negative.")
    if kind != "SOP":
        return tour_instance(distances, nodes, _positions(parts, n, measure), title=title)
    if n > 2:  # a huge number stands for this arc, which no path takes, and would dwarf all others
        distances[0, -1] = 0
    if comes_after[0].any():
        raise InputError(
            f"Node {nodes[comes_after[0].argmax()]} cannot come before the first node."
        )
    return path_instance(
        distances,
        nodes,
        [(a, b) for a, b in np.argwhere(comes_after[1:, 1:].T).tolist()],
        title=title,
    )


class _Parts:
    """A TSPLIB file's `KEY: value` lines, and the place of each section's numbers in its text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.entries: dict[str, str] = {}
        self.sections: dict[str, tuple[int, int]] = {}
        matches = list(_KEYWORD.finditer(text))
        ends = [*(match.start() for match in matches[1:]), len(text)]
        for match, end in zip(matches, ends, strict=False):
            key = (match[1] or match[2]).upper()
            name = key.removesuffix("_SECTION")
            value = (match[3] or "").strip()
            differs = key != "COMMENT" and self.entries.get(key, value) != value
            if differs or (match[1] and name in self.sections):
                raise InputError(f"The file has {key} twice. Give one instance in a file.")
            if key != name:
                self.sections[name] = match.end(), end
            self.entries[key] = value

    def word(self, key: str, absent: str = "") -> str:
        """Return the first word of a key's value in capitals, since some files add a remark.

        A missing key gives `absent`, or raises `InputError` if that is empty.
        """
        if not (value := self.entries.get(key) or absent):
            raise InputError(f"This TSPLIB file has no {key}.")
        return value.split()[0].upper()

    def numbers(self, section: str) -> Floats:
        if section not in self.sections:
            raise InputError(f"This TSPLIB file has no {section}_SECTION.")
        return read_numbers(self._text, *self.sections[section])


def _matrix(parts: _Parts, n: int, kind: str) -> Floats:
    """Read the n by n distances that EDGE_WEIGHT_SECTION lists in full or as a triangle."""
    layout = parts.word("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    values = parts.numbers("EDGE_WEIGHT")
    what = f"{n:,} nodes as {layout}"
    if layout == "FULL_MATRIX":
        # Most .sop files repeat the dimension. The matrix's own first number is on the diagonal.
        repeats = kind == "SOP" and len(values) and values[0] == n
        return _exactly(values[int(repeats) :], n * n, "EDGE_WEIGHT", what).reshape(n, n)
    if layout not in _TRIANGLES or kind != "TSP":
        known = ["FULL_MATRIX", *(_TRIANGLES if kind == "TSP" else ())]
        raise InputError(
            f"EDGE_WEIGHT_FORMAT is {quote(layout)}. For the type {kind}, use {listing(known, 9)}."
        )
    triangle, diagonal = _TRIANGLES[layout]
    cells = triangle(np.ones((n, n), bool), diagonal)
    matrix = np.zeros((n, n))
    matrix[cells] = matrix.T[cells] = _exactly(values, int(cells.sum()), "EDGE_WEIGHT", what)
    return matrix


def _from_coordinates(parts: _Parts, n: int, measure: str) -> tuple[list[str], Floats]:
    """Return the nodes' names, and their distances by `measure` from NODE_COORD_SECTION."""
    name = re.sub("_[23]D$", "", measure)
    if name not in _DISTANCES:
        raise InputError(f"antplan does not know the EDGE_WEIGHT_TYPE {quote(measure)}.")
    nodes, points = _points(parts, "NODE_COORD", n, 3 if measure.endswith("3D") else 2)
    distances = np.empty((n, n))
    with np.errstate(over="ignore"):  # `Instance` refuses what is too large
        for node, point in enumerate(points):
            distances[node] = _DISTANCES[name](point, points)
    return nodes, distances


def _points(parts: _Parts, section: str, n: int, dimensions: int) -> tuple[list[str], Floats]:
    """Return the nodes' names and coordinates from a section that has a line for each node."""
    values = _exactly(parts.numbers(section), n * (1 + dimensions), section, f"{n:,} nodes")
    rows = values.reshape(n, 1 + dimensions)
    rows = rows[rows[:, 0].argsort()]
    nodes = np.arange(n) + (rows[0, 0] != 0)
    if missing := np.setdiff1d(nodes, rows[:, 0]).tolist():
        raise InputError(f"{section}_SECTION has no line for node {missing[0]}.")
    return list(map(str, nodes.tolist())), rows[:, 1:]


def _positions(parts: _Parts, n: int, measure: str) -> Floats | None:
    """Return each node's x and y on a map, or None if the file gives no usable ones.

    Display data come before node coordinates. Points in space are seen from above.
    """
    has_height = measure.endswith("3D") or parts.word("NODE_COORD_TYPE", "-") == "THREED_COORDS"
    # A section that the distances do not need is no reason to refuse the file.
    with suppress(InputError):
        return _points(parts, "DISPLAY_DATA", n, 2)[1]
    with suppress(InputError):
        points = _points(parts, "NODE_COORD", n, 3 if has_height else 2)[1]
        return _on_a_map(points) if measure == "GEO" else points[:, :2]
    return None


def _on_a_map(points: Floats) -> Floats:
    """Convert latitudes and longitudes to x and y, with north up and east to the right.

    A degree of longitude is drawn as wide as it is at the middle latitude.
    """
    latitude, longitude = _degrees(points).T
    middle = np.radians((latitude.min() + latitude.max()) / 2)
    return np.column_stack([longitude * abs(np.cos(middle)), latitude])


def _exactly(values: Floats, needed: int, section: str, what: str) -> Floats:
    """Return a section's values, or raise `InputError` if there are not exactly `needed`."""
    if len(values) != needed:
        advice = "The file may have been cut short." if len(values) < needed else "Check DIMENSION."
        raise InputError(
            f"{section}_SECTION has {len(values):,} numbers, and {what} need {needed:,}. {advice}"
        )
    return values
