"""The dispatch rules, each of which always runs the waiting job that one formula ranks first."""

import numpy as np

from solver.search.kernels.aco.dispatching import dispatch_jobs
from solver.search.kernels.aco.visibility import Visibility
from solver.search.kernels.jit import Jobs
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import new_sequence, timed_sequence


def dispatch(problem: ScaledProblem, visibility: Visibility, dispatch_rule: str) -> Jobs:
    """Return the sequence that a dispatch rule gives. A tie goes to the job that was given first.

    - "edd" runs the job with the earliest due date.
    - "spt" runs the job with the shortest duration.
    - "wspt" runs the job with the most weight for its duration.
    - "atcs" runs the job with the highest "apparent tardiness cost with setups". See `log_eta`.
    - "given" keeps the given sequence, as far as the precedences allow.
    - "deadline" runs the job with the earliest hard deadline. It is not offered to users, and only
      gives the search a first sequence that may keep the deadlines.

    If the plant has rules, all but "given" choose only among the jobs that may run next.
    """
    p, d, w = problem.p[:-1], problem.d[:-1], problem.w[:-1]
    ratio = np.divide(w, p, out=np.full(problem.n, np.inf), where=p > 0)
    sort_keys = {"edd": d, "spt": p, "wspt": -ratio}
    if problem.rules:
        sort_keys["deadline"] = (problem.rules.latest_start + problem.p)[:-1]
    jobs = np.argsort(sort_keys.get(dispatch_rule, np.zeros(problem.n)), kind="stable").astype(
        np.uint32
    )
    if dispatch_rule != "atcs" and not problem.rules:
        return jobs
    if dispatch_rule == "given":
        return timed_sequence(problem, jobs).job[1:-1]
    sequence = new_sequence(problem)
    score = np.zeros(problem.n + 2)
    sequence.job[1:-1] = jobs
    dispatch_jobs(problem, problem.rules, visibility, sequence, score, dispatch_rule == "atcs")
    return sequence.job[1:-1]
