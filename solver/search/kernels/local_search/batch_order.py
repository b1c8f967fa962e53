"""Sorts the jobs within each batch. Without setups, all jobs are one batch.

Neighbours of one family can change places without moving any other job. They do so if that lowers
the cost, or if it keeps the cost and brings the earlier due date forward. The latter gains nothing
by itself, but it gathers the slack that other moves need.
"""

from solver.search.kernels.jit import inline, kernel
from solver.search.kernels.problem import ScaledProblem, finish_after
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence


@kernel
def sort_batches(problem: ScaledProblem, sequence: TimedSequence, first: int, last: int) -> int:
    """Move each job from `first` to `last` forward within its batch, for as long as that helps.

    This is an insertion sort, which goes on past `last` while jobs of the same batch still move.
    Return the position from which the caller must retime the sequence.
    """
    job = sequence.job
    finish = sequence.finish
    family = problem.family
    changed = first
    x = first
    while x <= last or family[job[x - 1]] == family[job[x]]:
        finish[x] = finish_after(problem, job[x - 1], job[x], finish[x - 1])
        y = x
        while family[job[y - 1]] == family[job[y]] and _should_go_first(
            problem, problem.rules, sequence, y
        ):
            finish[y - 1] += problem.p[job[y]] - problem.p[job[y - 1]]
            job[y - 1], job[y] = job[y], job[y - 1]
            y -= 1
        sequence.meter.work += (x - y) // 2
        if x > last and y == x:
            break
        x += 1
        changed = min(changed, y)
    sequence.meter.work += (x - first) // 2
    return changed


@inline
def _should_go_first(
    problem: ScaledProblem, rules: Rules | None, sequence: TimedSequence, x: int
) -> bool:
    """Return whether the job at x should change places with the job of its family just before it.

    It should if that lowers the cost, or keeps the cost and brings the earlier due date forward.
    The plant's rules must allow the change.
    """
    job = sequence.job
    p = problem.p
    d = problem.d
    w = problem.w
    a = job[x - 1]
    b = job[x]
    middle = sequence.finish[x - 1]
    end = sequence.finish[x]
    saved = w[b] * (max(end - d[b], 0) - max(middle - p[a] + p[b] - d[b], 0))
    lost = w[a] * (max(end - d[a], 0) - max(middle - d[a], 0))
    if saved + (d[b] < d[a]) <= lost:
        return False
    if rules is not None:
        for index in range(rules.successors.first[a], rules.successors.first[a + 1]):
            if rules.successors.jobs[index] == b:
                return False
        forbidden = rules.forbidden
        if forbidden[job[x - 2], b] or forbidden[b, a] or forbidden[a, job[x + 1]]:
            return False
        return bool(rules.release[b] <= middle - p[a] and end <= rules.deadline[a])
    return True
