"""Defines the common form of all changeover tables: times between labels."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats

START = "start"
ANY = "*"

Fold: TypeAlias = Callable[[str], str]
"""A function that gives equal keys for labels that mean the same."""


@dataclass(frozen=True)
class SetupTable:
    """The changeover times between labels, whatever shape the table had in the file."""

    labels: list[str]
    times: Floats
    """The time from each label to each other. NaN means none is given, and infinity forbids."""
    start: Floats | None
    """Each label's setup before the first job, if the table gives that."""
    listed: NDArray[np.bool_]
    """Whether the file's table names each label."""
    has_wildcard: bool
    current: str | None = None
    """The label that is on the machine."""

    def picked(self, indices: list[int]) -> "SetupTable":
        """Return the table with only the labels at these indices, arranged as given."""
        return replace(
            self,
            labels=[self.labels[at] for at in indices],
            times=self.times[np.ix_(indices, indices)],
            start=None if self.start is None else self.start[indices],
            listed=self.listed[indices],
        )


def within_a_label(times: Floats) -> Floats:
    """Return the diagonal with 0 in its gaps, as one family needs no setup by default."""
    return np.where(np.isnan(times.diagonal()), 0, times.diagonal())


def start_label(origins: list[str], is_taken: Callable[[str], bool]) -> list[str]:
    """Return the labels that mean the machine's start, such as "start" or "(start)".

    `is_taken` says whether a label belongs to a job. If a family is named "start", only "(start)"
    is left to mean the start.
    """
    return [
        label for label in origins if label.strip("()").casefold() == START and not is_taken(label)
    ]
