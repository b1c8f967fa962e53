"""Repairs the precedences in a sequence that an operator has changed."""

from solver.search.kernels.jit import Ints, Jobs, entry
from solver.search.kernels.rules.rule_arrays import Rules


@entry
def restore_precedence(rules: Rules, job: Jobs, awaited: Ints, postpone: bool) -> None:
    """Rearrange the sequence `job` so that it keeps every precedence.

    With `postpone`, a job that runs too early is moved behind its predecessors. Otherwise the
    predecessors are brought forward. The other jobs stay in the same succession. `awaited` is
    scratch space, with a number for each job.
    """
    n = len(job) - 2
    before = rules.predecessors if postpone else rules.successors
    after = rules.successors if postpone else rules.predecessors
    if len(before.jobs) == 0:
        return
    for each in range(n):
        awaited[each] = before.first[each + 1] - before.first[each]
    step = 1 if postpone else -1
    for x in range(1, n + 1) if postpone else range(n, 0, -1):
        y = x
        while awaited[job[y]]:
            y += step
        chosen = job[y]
        for z in range(y, x, -step):
            job[z] = job[z - step]
        job[x] = chosen
        for index in range(after.first[chosen], after.first[chosen + 1]):
            awaited[after.jobs[index]] -= 1
