"""The plant's rules in the form that kernels take.

`Problem.rules` is None for an instance without rules. numba compiles a kernel once for each type
that it is called with. If `rules` is an argument, it drops the side of `if rules is None` that this
type cannot take. So an instance without rules pays nothing for them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.search.kernels.jit import Ints, Jobs, inline

NO_DEADLINE = 2**61


class Adjacency(NamedTuple):
    """A list of jobs for each job. The list of job j is `jobs[first[j] : first[j + 1]]`."""

    first: Ints
    jobs: Jobs


class Rules(NamedTuple):
    """The rules of the plant, and the weight of setup time.

    Precedences and releases are always kept. A sequence's *breach* says how far it breaks the other
    rules.
    """

    release: Ints
    deadline: Ints
    """Each job's hard deadline. Each unit of time by which it is missed adds 1 to the breach."""
    latest_start: Ints
    """The latest start of each job that lets it and its successors keep their deadlines."""
    forbidden: NDArray[np.bool_]
    """Whether each changeover is forbidden, indexed like `Problem.s`."""
    forbidden_breach: int
    """The breach of one forbidden changeover, which is more than all deadlines together can add."""
    predecessors: Adjacency
    """Each job's immediate predecessors."""
    successors: Adjacency
    setup_weight: int


@inline
def start_time(rules: Rules | None, job: int, ready: int) -> int:
    """Return when a job starts: at `ready`, when its setup could be done, or at a later release."""
    if rules is None:
        return ready
    return int(max(ready, rules.release[job]))
