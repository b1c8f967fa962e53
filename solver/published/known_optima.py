"""Recognises a public instance by its numbers, whatever its file is called."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

from solver.model.instance import Instance, fingerprint

MOST_JOBS = 1000  # No public instance is larger, so a larger one need not be hashed.


class Published(NamedTuple):
    """The published results for one public instance."""

    collection: str
    """The set of instances: wtsds, wt40, wt50, geiger, atsp, sop or "time windows"."""
    number: int
    optimum: int
    cicirello_2003: int | None = None
    liao_juan_2007: int | None = None
    paper_proposed: int | None = None
    """The value that the paper prints for its own colony.

    It is not a total weighted tardiness, as docs/concepts/paper.md explains.
    """


def look_up(instance: Instance) -> Published | None:
    """Return the published results for an instance, or None if it is not a public one."""
    return by_fingerprint().get(fingerprint(instance)) if len(instance) <= MOST_JOBS else None


def optimum(instance: Instance) -> int | None:
    """Return an instance's lowest possible cost if that has been published, and otherwise None.

    Example:
        >>> optimum(Instance(durations=[3, 2, 4], due=[8, 2, 5])) is None
        True
    """
    published = look_up(instance)
    return published.optimum if published else None


@cache
def by_fingerprint() -> dict[str, Published]:
    """Return all the published results, by the fingerprint of their instance."""
    results = {}
    for path in sorted(Path(__file__).parent.glob("*.csv")):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            key = row.pop("fingerprint")
            collection = row.pop("set", "wtsds")
            row.pop("name", None)
            results[key] = Published(collection, **{k: int(v) for k, v in row.items() if v})
    return results
