"""Defines the table of changeovers by product family, and expands it to setups by job."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.arrays import Floats, to_floats, to_pairs
from solver.model.errors import InputError, listing, quote
from solver.model.immutable import Immutable


def label_key(label: str) -> str:
    """Return a key for comparing labels, which ignores case, extra spaces and Unicode form."""
    return unicodedata.normalize("NFC", " ".join(label.casefold().split()))


class Changeovers(Immutable):
    """A table of the setup times between product families.

    The table may include families that no job has yet, so that a rush order can use them. It cannot
    be changed. Each argument is kept in an attribute of the same name, as a tuple or a read-only
    array.

    Args:
        families: The names of the families. Differences in case and extra spaces are ignored.
        times: A matrix in which `times[a][b]` is the setup time when a job of family b directly
            follows one of family a. NaN marks a time that is not known.
        start: Each family's setup time if one of its jobs runs first. The default is 0.
        forbidden: Pairs of families (a, b), where b must not directly follow a. The times of these
            pairs may be NaN.

    Example:
        >>> table = Changeovers(["White", "Navy"], [[0, 1], [2.5, 0]])
        >>> float(table.times[1, 0])  # from Navy to White
        2.5
    """

    def __init__(
        self,
        families: Iterable[object],
        times: ArrayLike,
        start: ArrayLike | None = None,
        *,
        forbidden: Iterable[tuple[object, object]] = (),
    ) -> None:
        self.families = tuple(str(family) for family in families)
        size = len(self.families)
        self.times = to_floats("times", times)
        self.start = to_floats("start", np.zeros(size) if start is None else start)
        keys = Counter(map(label_key, self.families))
        if repeated := [family for family in self.families if keys[label_key(family)] > 1]:
            raise InputError(
                f"The changeovers name a family twice: {listing(repeated)}. List each family once."
            )
        if self.times.shape != (size, size) or self.start.shape != (size,):
            raise InputError(
                "The changeovers need one row and one column for each family, and any start times "
                f"need one value for each. The number of families is {size}."
            )
        for values in (self.times, self.start):
            if (bad := (values < 0) | np.isinf(values)).any():
                raise InputError(
                    "A changeover time must be a finite number of 0 or more, "
                    f"not {values[bad][0]:g}."
                )
        pairs = (places(self, map(str, pair)) for pair in to_pairs("forbidden", forbidden))
        self.forbidden = tuple(
            dict.fromkeys((self.families[a], self.families[b]) for a, b in pairs)
        )
        self._lock()

    def __repr__(self) -> str:
        return f"<Changeovers of {len(self.families)} families>"


def places(table: Changeovers, families: Iterable[str]) -> list[int]:
    """Return each family's row and column index. An unknown family raises `InputError`."""
    index = {label_key(family): row for row, family in enumerate(table.families)}
    wanted = list(families)
    if unknown := [family for family in dict.fromkeys(wanted) if label_key(family) not in index]:
        raise InputError(
            f"The changeovers have no family {listing(unknown)}. They have "
            f"{listing(table.families)}."
        )
    return [index[label_key(family)] for family in wanted]


def setups_by_job(
    table: Changeovers, families: Sequence[str], current: str | None
) -> tuple[Floats, Floats]:
    """Return the setups between jobs and the initial setups, looked up by the jobs' families.

    `families` has each job's family, and `current` is the family on the machine. A forbidden
    changeover with no time counts as 0. Any other missing time that a job needs raises
    `InputError`.
    """
    family_of = places(table, families)
    times = np.where(_forbidden_by_family(table) & np.isnan(table.times), 0, table.times)
    setups = times[np.ix_(family_of, family_of)]
    np.fill_diagonal(setups, 0)
    initial_by_family = table.start if current is None else times[places(table, [current])[0]]
    initial = initial_by_family[family_of]
    origins = [*map(quote, families), "the start" if current is None else quote(current)]
    for origin, row in zip(origins, (*setups, initial), strict=True):
        if (missing := np.isnan(row)).any():
            target = quote(families[int(missing.argmax())])
            raise InputError(
                f"The changeovers have no time from {origin} to {target}. Add that time."
            )
    return setups, initial


def forbidden_by_job(
    table: Changeovers, families: Sequence[str], current: str | None
) -> NDArray[np.bool_]:
    """Return a matrix in which `[i, j]` is true if job j must not directly follow job i.

    `families` has each job's family. An extra last row marks the jobs that must not follow
    `current`, the family on the machine.
    """
    family_of = places(table, families)
    forbidden = _forbidden_by_family(table)
    start = np.zeros(len(family_of), bool)
    if current is not None:
        start = forbidden[places(table, [current])[0], family_of]
    return np.vstack([forbidden[np.ix_(family_of, family_of)], start])


def _forbidden_by_family(table: Changeovers) -> NDArray[np.bool_]:
    """Return a matrix in which `[a, b]` is true if family b must not directly follow family a."""
    forbidden = np.zeros(table.times.shape, bool)
    rows, columns = (places(table, (pair[end] for pair in table.forbidden)) for end in (0, 1))
    forbidden[rows, columns] = True
    return forbidden
