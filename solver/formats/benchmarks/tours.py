"""Turns a tour or a path through nodes into jobs that take no time, with distances as setups."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance


def path(
    distances: Floats, nodes: Sequence[str], pairs: Iterable[tuple[int, int]] = (), **keywords: Any
) -> Instance:
    """Return the instance for a path from the first node to the last.

    The first node is the machine's start state, and the others are the jobs. `pairs` are
    precedences between those jobs, by job index.
    """
    last = len(nodes) - 2
    return Instance(
        np.zeros(last + 1),
        setups=distances[1:, 1:],
        initial_setups=distances[0, 1:],
        names=nodes[1:],
        precedences=[*pairs, *((job, last) for job in range(last))],
        **keywords,
    )


def tour(distances: Floats, nodes: Sequence[str], **keywords: Any) -> Instance:
    """Return the instance for a round trip, as a path that ends at a copy of its first node.

    The diagonal of `distances` is set to 0 in place.
    """
    stops = [*range(len(nodes)), 0]
    np.fill_diagonal(distances, 0)
    return path(distances[np.ix_(stops, stops)], [*nodes, f"back to {nodes[0]}"], **keywords)
