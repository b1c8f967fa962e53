"""The random number generator SplitMix64.

Each colony owns a state of it, because numba's own generator belongs to a thread.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.search.kernels.jit import entry, inline, kernel

Rng: TypeAlias = NDArray[np.uint64]


def new_rng(seed: int) -> Rng:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@kernel
def uniform(rng: Rng) -> float:
    """Return a random number in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    z = rng[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    z ^= z >> np.uint64(31)
    return float(z >> np.uint64(11)) * 2.0**-53


@inline
def random_int(rng: Rng, low: int, high: int) -> int:
    """Return a random whole number from `low` to `high`, both included."""
    return low + int(uniform(rng) * (high - low + 1))


@entry
def draw(rng: Rng) -> float:
    """Return a random number in [0, 1) to Python, which cannot call `uniform` directly."""
    return uniform(rng)
