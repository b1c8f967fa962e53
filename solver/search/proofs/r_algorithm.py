"""Shor's r-algorithm, a subgradient method that shrinks space across the ridges that it meets.

The multipliers of jobs that are all on time must rise and fall almost in step. Plain subgradient
steps take thousands of rounds to find that out.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solver.model.instance import Floats

DILATION = 3
SHORTER = 0.95  # The step shrinks by this factor after a line search that took only one step.
LONGER = 1.2  # The step grows by this factor after every third step of a line search.


def maximise(
    function: Callable[[Floats], tuple[float, Floats]], point: Floats, step: float
) -> Iterator[tuple[float, Floats]]:
    """Climb a concave function from `point`, and yield each value that is tried with its point.

    `function` returns its value and a subgradient. The values do not always rise, and the caller
    decides when to stop.
    """
    basis = np.eye(len(point))
    value, slope = function(point)
    yield value, point
    while slope.any():
        direction = basis @ _unit(slope @ basis)
        before = slope
        steps = 0
        while steps == 0 or direction @ slope > 0:
            point = point + step * direction
            steps = steps + 1
            value, slope = function(point)
            yield value, point
            step *= LONGER if steps % 3 == 0 else 1
        step *= SHORTER if steps == 1 else 1
        across = _unit((slope - before) @ basis)
        basis += (1 / DILATION - 1) * np.outer(basis @ across, across)


def _unit(vector: Floats) -> Floats:
    """Return the vector scaled to length 1. A zero vector stays as it is."""
    return vector / (float(np.linalg.norm(vector)) or 1.0)
