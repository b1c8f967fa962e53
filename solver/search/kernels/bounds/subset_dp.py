"""The exact method's dynamic programme over the paper's graph of job subsets.

A *label* is one way to run a subset of the jobs first, and a *layer* holds the labels of all
subsets of one size. With setups, a label's last job and finish time matter as well as its cost. So
a subset keeps every label that no other label dominates. A label is also dropped if a lower bound
shows that it cannot lead to a better sequence than a known one.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.bounds.time_indexed_network import Network, cost_from
from solver.search.kernels.jit import Ints, Record, entry, inline
from solver.search.kernels.problem import ScaledProblem, finish_after
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE, Rules

LABEL = np.dtype(
    [(name, "i8") for name in ("subset", "time", "breach", "cost", "setup_time")]
    + [("parent", "i4"), ("last", "i4")]
)


class JobTables(NamedTuple):
    """The facts about each job that the dynamic programme looks up."""

    least_time: Ints
    """Each job's duration plus its smallest setup."""
    by_ratio: Ints
    """The jobs, sorted by weight divided by `least_time`, with the largest ratio first."""
    predecessors: Ints
    """Each job's immediate predecessors, as a bit mask."""
    float_error: float
    """An allowance for rounding errors, which is taken off the network's bounds."""


class Layer(NamedTuple):
    """The labels of one layer, and those of the next layer that have been made from them."""

    labels: Record
    by_subset: Ints
    """The indices of the labels, sorted so that those of one subset stand together."""
    following: Record
    """The labels of the next layer."""
    progress: Record
    """The counts of the labels that are `done`, of the following ones (`count`), and of `work`."""


class RemainingJobs(NamedTuple):
    """Sums and bounds over the jobs that a subset leaves out."""

    earliest: int
    """The earliest finish among the subset's labels.

    The other fields assume a start at this time.
    """
    weight: int
    late_weight: int
    """The weight of the jobs that cannot finish before their due dates."""
    setup_time: int
    """The sum of the jobs' smallest setups."""
    cost: int
    """A lower bound on the jobs' cost, which grows by `cost_weight` with each unit of delay."""
    cost_weight: int
    overrun: int
    """A lower bound on the time by which the jobs miss their deadlines."""
    latest_start: int
    """The time after which a start is sure to miss a deadline."""
    multipliers: float
    """The sum of the jobs' multipliers in the network, less the allowance for rounding."""


@entry
def extend(
    problem: ScaledProblem,
    rules: Rules | None,
    network: Network,
    tables: JobTables,
    layer: Layer,
    upper: Record,
    work_limit: int,
) -> bool:
    """Make labels of the next layer by appending each possible job to the labels of this one.

    Stop when the layer is done or the work limit is reached, and return True. Return False if
    `layer.following` needs more room first. `upper` is the merit of the best known sequence.
    """
    labels = layer.labels
    by_subset = layer.by_subset
    progress = layer.progress
    while progress.done < len(by_subset) and progress.work < work_limit:
        first = end = progress.done
        subset = labels[by_subset[first]].subset
        earliest = 2**62
        while end < len(by_subset) and labels[by_subset[end]].subset == subset:
            earliest = min(earliest, labels[by_subset[end]].time)
            end += 1
        if progress.count + (end - first) * problem.n > len(layer.following):
            return False
        rest = _sum_up_remaining_jobs(problem, rules, network, tables, subset, earliest)
        kept = first
        for x in range(first, end):
            old = labels[by_subset[x]]
            breach = old.breach + max(rest.overrun, old.time - rest.latest_start)
            cost = old.cost + rest.cost + rest.cost_weight * (old.time - earliest)
            if _is_below(breach, cost, old.setup_time + rest.setup_time, upper):
                by_subset[kept] = by_subset[x]
                kept += 1
        for job in range(problem.n if kept > first else 0):
            if not (subset >> job & 1 or tables.predecessors[job] & ~subset):
                _append_job(problem, rules, network, tables, layer, kept, job, rest, upper)
        progress.work += problem.n * (1 + kept - first) + 20 * (end - first)
        progress.done = end
    return True


@inline
def _is_below(breach: int, cost: int, setup_time: int, upper: Record) -> bool:
    """Return whether these three figures are a strictly better merit than `upper`."""
    if breach != upper.breach:
        return bool(breach < upper.breach)
    return bool(cost < upper.cost + (setup_time < upper.setup_time))


@inline
def _sum_up_remaining_jobs(
    problem: ScaledProblem,
    rules: Rules | None,
    network: Network,
    tables: JobTables,
    subset: int,
    earliest: int,
) -> RemainingJobs:
    """Return sums and lower bounds for the jobs outside `subset`, if they start at `earliest`.

    The bound on the cost takes only some of the jobs, and counts earliness as a gain. Those jobs
    cost least in the succession of `by_ratio` (Smith's rule), and all the jobs cannot cost less.
    """
    weight = late_weight = setups = cost = cost_weight = overrun = 0
    clock = earliest
    latest = NO_DEADLINE
    multipliers = -tables.float_error
    for job in tables.by_ratio:
        if not subset >> job & 1:
            least_time = tables.least_time[job]
            weight += problem.w[job]
            late_weight += problem.w[job] * (earliest + least_time >= problem.d[job])
            setups += least_time - problem.p[job]
            multipliers += network.multipliers[job]
            if clock + least_time >= problem.d[job]:
                clock += least_time
                cost += problem.w[job] * (clock - problem.d[job])
                cost_weight += problem.w[job]
            if rules is not None:
                cost += rules.setup_weight * (least_time - problem.p[job])
                latest = min(latest, rules.deadline[job] - least_time)
                overrun += max(earliest + least_time - rules.deadline[job], 0)
    return RemainingJobs(
        earliest, weight, late_weight, setups, cost, cost_weight, overrun, latest, multipliers
    )


@inline
def _append_job(
    problem: ScaledProblem,
    rules: Rules | None,
    network: Network,
    tables: JobTables,
    layer: Layer,
    end: int,
    job: int,
    rest: RemainingJobs,
    upper: Record,
) -> None:
    """Append `job` to the current subset's labels, and add the useful results to the next layer.

    The subset's labels are listed in `layer.by_subset` from `progress.done` to `end - 1`. The new
    labels are compared only with each other, since no others have the same subset and last job.
    """
    labels = layer.following
    count = layer.progress.count
    weight = rest.weight - problem.w[job]
    least_time = tables.least_time[job]
    late_weight = rest.late_weight - problem.w[job] * (rest.earliest + least_time >= problem.d[job])
    for x in range(layer.progress.done, end):
        old = layer.labels[layer.by_subset[x]]
        time = finish_after(problem, old.last, job, old.time)
        setup = problem.s[old.last, job]
        breach = old.breach
        cost = old.cost + problem.w[job] * max(time - problem.d[job], 0)
        if rules is not None:
            breach += max(time - rules.deadline[job], 0)
            breach += rules.forbidden_breach * rules.forbidden[old.last, job]
            cost += rules.setup_weight * setup
        onward = cost_from(network, old.last, job, time // network.tick) + rest.multipliers
        to_come = int(np.ceil(min(max(onward, 0.0), 2.0**62)))
        least_cost = cost
        least_setup_time = old.setup_time + setup + rest.setup_time - (least_time - problem.p[job])
        if network.counts_setups:
            least_setup_time = max(least_setup_time, old.setup_time + to_come)
        else:
            least_cost = max(cost, old.cost + to_come)
        if not _is_below(breach, least_cost, least_setup_time, upper):
            continue
        new = labels[count]
        new.subset = old.subset | 1 << job
        new.parent = layer.by_subset[x]
        new.last = job
        new.time = time
        new.breach = breach
        new.cost = cost
        new.setup_time = old.setup_time + setup
        rival = layer.progress.count
        while rival < count and not _dominates(
            rules, labels[rival], labels[count], weight, late_weight
        ):
            if _dominates(rules, labels[count], labels[rival], weight, late_weight):
                labels[rival] = labels[count - 1]
                labels[count - 1] = labels[count]
                count -= 1
            else:
                rival += 1
        count += rival == count
    layer.progress.count = count


@inline
def _dominates(
    rules: Rules | None, one: Record, other: Record, weight: int, late_weight: int
) -> bool:
    """Return whether the label `one` is at least as good as `other`, whichever jobs follow.

    `weight` is that of the remaining jobs, and `late_weight` that of those which cannot be early.
    """
    lead = other.time - one.time
    if rules is not None:  # Waiting for a release may use up any lead in time.
        ours = (one.breach, one.cost)
        theirs = (other.breach, other.cost)
        is_no_worse = one.setup_time <= other.setup_time if ours == theirs else ours < theirs
        return bool(lead >= 0 and is_no_worse)
    if lead >= 0:
        return bool(other.cost - one.cost + late_weight * lead >= 0)
    return bool(other.cost - one.cost + weight * lead > 0)
