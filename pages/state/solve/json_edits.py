"""Finds the edits that turn one JSON value into another. `live_frames.js` applies them."""

from collections.abc import Iterator
from itertools import compress, count
from operator import ne
from typing import Any, TypeAlias

Path: TypeAlias = tuple[str | int, ...]
Edit: TypeAlias = tuple[Path, Any] | tuple[Path, int, int, list[Any]]
"""One edit: (path, value) sets a value, and (path, start, stop, items) replaces a list's slice."""


def edits(old: Any, new: Any, path: Path = ()) -> Iterator[Edit]:
    """Yield the edits that turn `old` into `new`. Each edit's path begins with `path`.

    Example:
        >>> list(edits({"y": [9, 7], "name": "a"}, {"y": [9, 7, 4], "name": "b"}))
        [(('y',), 2, 2, [4]), (('name',), 'b')]
    """
    if old is new or old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        for key, value in new.items():
            yield from edits(old[key], value, (*path, key))
    elif not (isinstance(old, list) and isinstance(new, list) and old and new):
        yield path, new
    elif len(old) == len(new) and isinstance(new[0], dict | list):
        for at, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from edits(before, after, (*path, at))
    else:
        start = _common_prefix_length(old, new)
        common_suffix = _common_prefix_length(old[start:][::-1], new[start:][::-1])
        yield path, start, len(old) - common_suffix, new[start : len(new) - common_suffix]


def _common_prefix_length(one: list[Any], other: list[Any]) -> int:
    """Return how many leading items the two lists have in common."""
    return next(compress(count(), map(ne, one, other)), min(len(one), len(other)))
