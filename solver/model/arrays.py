"""Converts users' numbers, texts and pairs to arrays and tuples, and checks their form."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.errors import InputError, quote

Floats: TypeAlias = NDArray[np.float64]


def to_floats(field: str, values: ArrayLike) -> Floats:
    """Copy numbers into a new float array. `field` names them in the error message."""
    try:
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{field} must hold only numbers, and any rows must have the same length ({error})."
        ) from None


def to_texts(field: str, values: Iterable[object], n: int) -> tuple[str, ...]:
    """Return one text for each of `n` jobs. `field` names the values in the error message."""
    texts = tuple(str(value) for value in values)
    if len(texts) != n:
        raise InputError(
            f"The number of {field} is {len(texts)}, but the number of jobs is {n}. "
            "Give one for each job."
        )
    return texts


def to_pairs(field: str, pairs: Any) -> list[tuple[Any, Any]]:
    """Return the entries as a list of pairs, or raise an `InputError` that names `field`."""
    checked = []
    for pair in pairs if isinstance(pairs, Iterable) else [pairs]:
        items = tuple(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else ()
        if len(items) != 2:
            raise InputError(f"{field} must be a list of pairs like (a, b), but has {quote(pair)}.")
        checked.append((items[0], items[1]))
    return checked
