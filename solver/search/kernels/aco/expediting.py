"""The operator of `best` that changes which jobs are late.

To have one late job on time, some others must wait instead. No single move does that, and local
search would at once undo either half. So it is shown the jobs that could wait before all others.
"""

from solver.search.kernels.jit import inline, kernel
from solver.search.kernels.local_search.descent import Descent, activate
from solver.search.kernels.problem import Problem
from solver.search.kernels.rng import Rng, between, uniform
from solver.search.kernels.sequence import TimedSequence, bring_forward

CANDIDATES = 20  # that could wait, at most
MOST_DRAWS = 40  # a job is the most promising of a random number of random ones


@kernel
def expedite(
    problem: Problem, sequence: TimedSequence, rng: Rng, descent: Descent, improves: bool
) -> None:
    """Bring a late job forward: to its due date, or in exchange for one that could wait."""
    job, x = sequence.job, between(rng, 1, problem.n)
    for _ in range(between(rng, 0, MOST_DRAWS)):
        other = between(rng, 1, problem.n)
        x = other if sequence.lateness[other] > sequence.lateness[x] else x
    y = x
    for _ in range(min(CANDIDATES, problem.n // 12 + 1)):
        y = _could_wait(problem, sequence, rng, x)
        if improves and y != x:
            activate(descent, job[y])
    if uniform(rng) < 0.5:
        job[x], job[y] = job[y], job[x]
        return
    y = x
    while y > 1 and sequence.finish[y] > problem.d[job[x]]:
        y -= 1
    bring_forward(job, x, y)


@inline
def _could_wait(problem: Problem, sequence: TimedSequence, rng: Rng, last: int) -> int:
    """The position of a job that is on time, and has little weight for its duration."""
    job, late, x = sequence.job, sequence.lateness, between(rng, 1, last)
    for _ in range(between(rng, 0, MOST_DRAWS)):
        y = between(rng, 1, last)
        is_lighter = problem.w[job[y]] * problem.p[job[x]] < problem.w[job[x]] * problem.p[job[y]]
        if late[y] <= 0 and (is_lighter or late[x] > 0):
            x = y
    return x
