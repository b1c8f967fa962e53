"""Builds a sequence by a dispatch rule, where sorting the jobs once is not enough.

That is so for ATCS, whose index changes with the time, and for every dispatch rule if the plant has
rules.
"""

from solver.search.kernels.aco.kernel_settings import BY_ATCS
from solver.search.kernels.aco.visibility import Visibility, log_eta
from solver.search.kernels.jit import Floats, entry, runtime_int
from solver.search.kernels.problem import ScaledProblem, finish_after
from solver.search.kernels.rules.eligibility import exclude_ineligible
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence, bring_forward


@entry
def dispatch_jobs(
    problem: ScaledProblem,
    rules: Rules | None,
    visibility: Visibility,
    sequence: TimedSequence,
    score: Floats,
    by_atcs: bool,
) -> None:
    """Rearrange `sequence.job` by always running the eligible job with the highest priority.

    With `by_atcs`, the priority is the ATCS index. Otherwise the job that stands first has the
    highest priority, so the caller sorts the jobs beforehand. `score` is scratch space.
    """
    job = sequence.job
    end = problem.n + 1
    clock = runtime_int(0)
    kind = runtime_int(BY_ATCS)
    for position in range(1, end):
        last = job[position - 1]
        for x in range(position, end):
            score[x] = log_eta(problem, visibility, kind, last, job[x], clock) if by_atcs else 0.0
        if rules is not None:
            exclude_ineligible(problem, rules, sequence, score, position, end, clock, True)
        chosen = position
        for x in range(position, end):
            if score[x] > score[chosen]:
                chosen = x
        bring_forward(job, chosen, position)
        clock = finish_after(problem, last, job[position], clock)
