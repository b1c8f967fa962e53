"""The operator of the preset `best` that changes which jobs are late.

For one late job to be on time, others must wait instead. No single move does both, and the local
search would at once undo either half. So this operator brings the late job forward, and has the
local search look first at the jobs that could wait.
"""

from solver.search.kernels.jit import inline, kernel
from solver.search.kernels.local_search.descent import Descent, activate
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rng import Rng, random_int, uniform
from solver.search.kernels.sequence import TimedSequence, bring_forward

CANDIDATES = 20  # The local search is pointed to at most this many jobs that could wait.
MOST_DRAWS = 40  # A job is chosen as the most promising of up to this many random ones.


@kernel
def expedite(
    problem: ScaledProblem,
    sequence: TimedSequence,
    rng: Rng,
    descent: Descent,
    has_local_search: bool,
) -> None:
    """Bring a late job forward: to its due date, or in exchange for a job that could wait.

    With `has_local_search`, also queue several jobs that could wait for the local search.
    """
    job = sequence.job
    x = random_int(rng, 1, problem.n)
    for _ in range(random_int(rng, 0, MOST_DRAWS)):
        other = random_int(rng, 1, problem.n)
        x = other if sequence.lateness[other] > sequence.lateness[x] else x
    y = x
    for _ in range(min(CANDIDATES, problem.n // 12 + 1)):
        y = _find_job_to_postpone(problem, sequence, rng, x)
        if has_local_search and y != x:
            activate(descent, job[y])
    if uniform(rng) < 0.5:
        job[x], job[y] = job[y], job[x]
        return
    y = x
    while y > 1 and sequence.finish[y] > problem.d[job[x]]:
        y -= 1
    bring_forward(job, x, y)


@inline
def _find_job_to_postpone(
    problem: ScaledProblem, sequence: TimedSequence, rng: Rng, last: int
) -> int:
    """Return a random position up to `last`, preferably of a job that could well run later.

    Such a job is on time, and has little weight for its duration.
    """
    job = sequence.job
    lateness = sequence.lateness
    x = random_int(rng, 1, last)
    for _ in range(random_int(rng, 0, MOST_DRAWS)):
        y = random_int(rng, 1, last)
        is_lighter = problem.w[job[y]] * problem.p[job[x]] < problem.w[job[x]] * problem.p[job[y]]
        if lateness[y] <= 0 and (is_lighter or lateness[x] > 0):
            x = y
    return x
