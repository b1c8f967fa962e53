"""Shor's r-algorithm: a subgradient method that shrinks space across the ridges that it meets.

The multipliers of jobs that are all on time must rise and fall almost in step, which plain
subgradient steps take thousands of rounds to find out.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solver.model.instance import Floats

DILATION = 3
SHORTER, LONGER = 0.95, 1.2  # the step, after a line search of one step, and after every third


def maximise(
    function: Callable[[Floats], tuple[float, Floats]], point: Floats, step: float
) -> Iterator[tuple[float, Floats]]:
    """Each value that is tried, and its point. `function` is concave, and gives a subgradient."""
    basis = np.eye(len(point))
    value, slope = function(point)
    yield value, point
    while slope.any():
        direction, before, steps = basis @ _unit(slope @ basis), slope, 0
        while steps == 0 or direction @ slope > 0:
            point, steps = point + step * direction, steps + 1
            value, slope = function(point)
            yield value, point
            step *= LONGER if steps % 3 == 0 else 1
        step *= SHORTER if steps == 1 else 1
        across = _unit((slope - before) @ basis)
        basis += (1 / DILATION - 1) * np.outer(basis @ across, across)


def _unit(vector: Floats) -> Floats:
    return vector / (float(np.linalg.norm(vector)) or 1.0)
