"""One machine's jobs and the setups between them."""

import hashlib
from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.errors import InputError, listing, quote

Floats = NDArray[np.float64]

MAX_JOBS = 5000
# The search adds a few costs together in 64-bit integers, so one cost gets 60 bits.
MAX_COST = 2.0**60


class Instance:
    """The jobs of one machine. An instance is checked once and its arrays are read-only.

    Args:
        durations: How long each job runs.
        due: When each job should be finished. May be zero or negative.
        weights: The cost of each unit of time that a job is late. 1 if absent.
        setups: `setups[i][j]` is spent between job i and job j. None if absent.
        initial_setups: Spent before a job that runs first. None if absent.
        names: One distinct text for each job. "1", "2" and so on if absent.
        families: The product family of each job, for display.
        title: What to call the instance.
        warnings: What its reader wants the user to know.
    """

    def __init__(
        self,
        durations: ArrayLike,
        due: ArrayLike,
        weights: ArrayLike | None = None,
        setups: ArrayLike | None = None,
        initial_setups: ArrayLike | None = None,
        *,
        names: Iterable[object] | None = None,
        families: Iterable[object] | None = None,
        title: str = "",
        warnings: Iterable[str] = (),
    ) -> None:
        self.durations = _array("durations", durations)
        if self.durations.ndim != 1:
            raise InputError("durations must be a flat list with one number for each job.")
        n = check_size(len(self.durations))
        self.names = _texts("names", range(1, n + 1) if names is None else names, n)
        self.families = None if families is None else _texts("families", families, n)
        self.due = _array("due", due)
        self.weights = _array("weights", np.ones(n) if weights is None else weights)
        self.setups = _array("setups", np.zeros((n, n)) if setups is None else setups)
        self.initial_setups = _array(
            "initial_setups", np.zeros(n) if initial_setups is None else initial_setups
        )
        self.title = title
        self.warnings = tuple(warnings)
        self._check()

    def __len__(self) -> int:
        return len(self.durations)

    def __repr__(self) -> str:
        return f"<Instance {self.title!r} of {len(self)} jobs>"

    def _check(self) -> None:
        n = len(self)
        if twice := [name for name, count in Counter(self.names).items() if count > 1]:
            raise InputError(f"Job names must differ. Used more than once: {listing(twice)}.")
        if self.setups.shape == (n, n):
            np.fill_diagonal(self.setups, 0)  # a job never follows itself
        for field in ("durations", "due", "weights", "setups", "initial_setups"):
            values: Floats = getattr(self, field)
            shape = (n, n) if field == "setups" else (n,)
            if values.shape != shape:
                raise InputError(f"{field} has shape {values.shape}, but {n} jobs need {shape}.")
            self._refuse(field, ~np.isfinite(values), "must be a finite number")
            if field != "due":
                self._refuse(field, values < 0, "cannot be negative")
            values.flags.writeable = False
        if not max(sum(self.weights.tolist()), 1) * max(time_span(self), 1) < MAX_COST:
            raise InputError(
                "The times and weights are so large that a cost might not fit 64 bits. "
                "Use a larger time unit or smaller weights."
            )

    def _refuse(self, field: str, bad: NDArray[np.bool_], rule: str) -> None:
        if bad.any():
            at = np.unravel_index(bad.argmax(), bad.shape)
            jobs = " to ".join(f"job {quote(self.names[i])}" for i in at)
            raise InputError(f"{field}, {jobs}: {getattr(self, field)[at]:g} {rule}.")


def time_span(instance: Instance) -> float:
    """No finish time, due date or lateness in any order is further than this from 0."""
    longest = np.maximum(instance.setups.max(axis=0), instance.initial_setups)
    with np.errstate(over="ignore"):
        return float(instance.durations.sum() + longest.sum() + np.abs(instance.due).max())


def fingerprint(instance: Instance) -> str:
    """Equal for instances with the same numbers, whatever their names or file format."""
    digest = hashlib.sha256()
    by_job = (instance.durations, instance.due, instance.weights, instance.initial_setups)
    for values in (*by_job, *instance.setups):
        digest.update((values + 0.0).astype("<f8").tobytes())  # + 0.0 turns -0 into 0
    return digest.hexdigest()[:16]


def check_size(jobs: int) -> int:
    """Refuse a job count outside the limits, before any memory is taken for it."""
    if jobs < 1:
        raise InputError("There are no jobs.")
    if jobs > MAX_JOBS:
        raise InputError(f"There are {jobs:,} jobs, and the limit is {MAX_JOBS:,}.")
    return jobs


def _array(field: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{field} must hold only numbers, in equal rows ({error}).") from None


def _texts(field: str, values: Iterable[object], n: int) -> tuple[str, ...]:
    texts = tuple(str(value) for value in values)
    if len(texts) != n:
        raise InputError(f"There are {len(texts)} {field} for {n} jobs.")
    return texts
