"""Detects stagnation, which in the literature means that all ants build the same sequence."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.search.trace import JobSequence

WINDOW = 20  # This many of the latest ants must agree, since a few can do so by chance.


class Variety(NamedTuple):
    """The counts of how much the latest ants' sequences differ, before any local search."""

    ants: int
    different: int
    """The number of different sequences that those ants built."""
    commonest: int
    """The number of ants that built the most frequent sequence."""

    @property
    def stagnated(self) -> bool:
        """Whether a full window of ants has built one and the same sequence."""
        return self.ants == WINDOW and self.different == 1


def variety(built: Sequence[JobSequence]) -> Variety:
    """Count the different sequences among the last `WINDOW` that were built."""
    counts = Counter(built[-WINDOW:])
    return Variety(counts.total(), len(counts), max(counts.values(), default=0))


def stagnated_since(built: Sequence[JobSequence]) -> int | None:
    """Return the index of the ant from which on all build the same sequence.

    Return None if the colony has not stagnated.
    """
    if not variety(built).stagnated:
        return None
    return max(
        (index + 1 for index, sequence in enumerate(built) if sequence != built[-1]), default=0
    )
