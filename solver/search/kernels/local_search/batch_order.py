"""Orders the jobs within each batch by dominance. Without setups, all jobs are one batch.

Neighbours of one family can change places without moving any other job. They do so if that lowers
the cost, and at equal cost to bring the earlier due date forward. That gains nothing by itself,
but it gathers the slack that other moves need.
"""

from solver.search.kernels.jit import inline, kernel
from solver.search.kernels.problem import Problem, finish_after
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence


@kernel
def order_batches(problem: Problem, sequence: TimedSequence, first: int, last: int) -> int:
    """Sort in the jobs at `first` to `last`. The caller retimes from the position returned."""
    job, finish, family, changed = sequence.job, sequence.finish, problem.family, first
    x = first
    while x <= last or family[job[x - 1]] == family[job[x]]:
        finish[x], y = finish_after(problem, job[x - 1], job[x], finish[x - 1]), x
        while family[job[y - 1]] == family[job[y]] and _goes_first(
            problem, problem.rules, sequence, y
        ):
            finish[y - 1] += problem.p[job[y]] - problem.p[job[y - 1]]
            job[y - 1], job[y] = job[y], job[y - 1]
            y -= 1
        sequence.meter.work += (x - y) // 2
        if x > last and y == x:
            break
        x, changed = x + 1, min(changed, y)
    sequence.meter.work += (x - first) // 2
    return changed


@inline
def _goes_first(problem: Problem, rules: Rules | None, sequence: TimedSequence, x: int) -> bool:
    """Should the job at x run before the one that it follows?"""
    job, p, d, w = sequence.job, problem.p, problem.d, problem.w
    a, b, middle, end = job[x - 1], job[x], sequence.finish[x - 1], sequence.finish[x]
    saved = w[b] * (max(end - d[b], 0) - max(middle - p[a] + p[b] - d[b], 0))
    lost = w[a] * (max(end - d[a], 0) - max(middle - d[a], 0))
    if saved + (d[b] < d[a]) <= lost:
        return False
    if rules is not None:
        for at in range(rules.successors.first[a], rules.successors.first[a + 1]):
            if rules.successors.jobs[at] == b:
                return False
        banned = rules.forbidden
        if banned[job[x - 2], b] or banned[b, a] or banned[a, job[x + 1]]:
            return False
        return bool(rules.release[b] <= middle - p[a] and end <= rules.deadline[a])
    return True
