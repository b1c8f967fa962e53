"""An instance in the form that kernels take: scaled to integers, with the start state as job n."""

from typing import NamedTuple

from solver.search.kernels.jit import Ints, inline
from solver.search.kernels.rules.rule_arrays import Rules, start_time


class Problem(NamedTuple):
    """n jobs with durations p, due dates d, weights w and setups s, as in the paper."""

    n: int
    p: Ints
    d: Ints
    w: Ints
    s: Ints
    """Row n is the start state. Column n is the end of the sequence, which costs nothing."""
    s_into: Ints
    """`s` transposed, so that the setups into one job lie together in memory."""
    family: Ints
    """Jobs with the same number here can change places without changing any setup."""
    busy_time: int
    """The sum of the durations."""
    has_costs: bool
    """False if no job has a due date and setups have no weight."""
    rules: Rules | None
    time_scale: float
    cost_scale: float
    """A cost here is this many times the user's."""
    rounding: float
    """The most by which a cost here can be off, where the numbers had too many digits."""


@inline
def share_batch(problem: Problem, last: int, job: int) -> bool:
    """Can `job` follow `last` without a change of family?"""
    return bool(problem.family[last] == problem.family[job] or problem.s[last, job] == 0)


@inline
def finish_after(problem: Problem, last: int, job: int, clock: int) -> int:
    """When `job` finishes if it follows `last`, which finished at `clock`."""
    return int(start_time(problem.rules, job, clock + problem.s[last, job]) + problem.p[job])
