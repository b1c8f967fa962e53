"""An instance in the form that kernels take: scaled to integers, with the start state as job n."""

from typing import NamedTuple

from solver.search.kernels.jit import Ints, inline
from solver.search.kernels.rules.rule_arrays import Rules, start_time


class ScaledProblem(NamedTuple):
    """An instance of n jobs with the paper's durations p, due dates d, weights w and setups s."""

    n: int
    p: Ints
    d: Ints
    w: Ints
    s: Ints
    """The setup from each job (row) to each job (column).

    Row n is the start state. Column n is the end of the sequence, which takes no setup.
    """
    s_into: Ints
    """The transpose of `s`, in which the setups into one job lie together in memory."""
    family: Ints
    """Each job's family. Jobs of one family can change places without changing any setup."""
    busy_time: int
    """The sum of the durations."""
    has_costs: bool
    """Whether a sequence can cost anything: some job has a due date, or setups have a weight."""
    rules: Rules | None
    time_scale: float
    """The factor from the user's times to the times here."""
    cost_scale: float
    """The factor from the user's costs to the costs here."""
    rounding: float
    """The most by which a cost here can be off. It is 0 unless the numbers had too many digits."""


@inline
def share_batch(problem: ScaledProblem, last: int, job: int) -> bool:
    """Return whether `job` can follow `last` in one batch: in the same family, or with no setup."""
    return bool(problem.family[last] == problem.family[job] or problem.s[last, job] == 0)


@inline
def finish_after(problem: ScaledProblem, last: int, job: int, clock: int) -> int:
    """Return when `job` finishes if it follows the job `last`, which finished at `clock`."""
    return int(start_time(problem.rules, job, clock + problem.s[last, job]) + problem.p[job])
