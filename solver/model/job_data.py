"""Describes the attributes from which times and broken rules are worked out.

An `Instance` checks its frozen jobs with `timing` and `rules` while it is being built. So those two
modules cannot import `Instance`, and ask only for the attributes that are listed here.
"""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats


class JobData(Protocol):
    """One machine's jobs, setups and rules. `Instance` has these attributes, and explains them."""

    names: tuple[str, ...]
    unit: str | None
    durations: Floats
    due: Floats
    weights: Floats
    setups: Floats
    initial_setups: Floats
    setup_weight: float
    release: Floats | None
    deadlines: Floats | None
    first: tuple[int, ...]
    precedences: tuple[tuple[int, int], ...]
    _forbidden_arcs: NDArray[np.bool_] | None
