"""Recognises a public instance by its numbers, whatever its file is called."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

from solver.model.instance import Instance, fingerprint

MOST_JOBS = 1000  # in any of them, so that a large instance is not hashed in vain


class Published(NamedTuple):
    collection: str
    """`wtsds`, `wt40`, `wt50`, `geiger`, `atsp`, `sop` or `time windows`."""
    number: int
    optimum: int
    cicirello_2003: int | None = None
    liao_juan_2007: int | None = None
    paper_proposed: int | None = None
    """Not a total weighted tardiness: see docs/benchmarks.md."""


def look_up(instance: Instance) -> Published | None:
    return by_fingerprint().get(fingerprint(instance)) if len(instance) <= MOST_JOBS else None


def optimum(instance: Instance) -> int | None:
    """The lowest possible cost, if it has been published."""
    found = look_up(instance)
    return found.optimum if found else None


@cache
def by_fingerprint() -> dict[str, Published]:
    results = {}
    for path in sorted(Path(__file__).parent.glob("*.csv")):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            key, collection = row.pop("fingerprint"), row.pop("set", "wtsds")
            row.pop("name", None)
            results[key] = Published(collection, **{k: int(v) for k, v in row.items() if v})
    return results
