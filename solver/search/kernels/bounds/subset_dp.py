"""Dynamic programming over the paper's graph of job subsets, one layer of equal size at a time.

A *label* is one way to run a subset first. With setups, its last job and its finish time matter as
well as its cost, so a subset keeps every label that no other is sure to beat. A label is dropped
if a lower bound says that it cannot lead to a better order than a known one.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.bounds.time_indexed_network import Network, cost_from
from solver.search.kernels.jit import Ints, Record, entry, inline
from solver.search.kernels.problem import Problem, finish_after
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE, Rules

LABEL = np.dtype(
    [(name, "i8") for name in ("subset", "time", "breach", "cost", "setup_time")]
    + [("parent", "i4"), ("last", "i4")]
)


class Tables(NamedTuple):
    least: Ints
    """Each job's duration plus its smallest setup."""
    by_ratio: Ints
    """The jobs by weight over `least`, largest first."""
    predecessors: Ints
    """Each job's, as a subset, which is a bit mask."""
    float_error: float


class Layer(NamedTuple):
    """The first `at.done` labels in `order` have been extended to `at.count` following ones."""

    labels: Record
    order: Ints
    """The labels' numbers, subset by subset."""
    following: Record
    at: Record


class Rest(NamedTuple):
    """Of the jobs that a subset leaves out, if they begin at its earliest finish."""

    earliest: int
    weight: int
    late_weight: int
    setup_time: int
    cost: int
    """A lower bound, which grows by `cost_weight` with each unit of delay."""
    cost_weight: int
    overrun: int
    latest_start: int
    multipliers: float


@entry
def extend(
    problem: Problem,
    rules: Rules | None,
    network: Network,
    tables: Tables,
    layer: Layer,
    upper: Record,
    work_limit: int,
) -> bool:
    """Append each job to the next labels. False if there is no room for more.

    `upper` is the merit of a known order.
    """
    labels, order, at = layer.labels, layer.order, layer.at
    while at.done < len(order) and at.work < work_limit:
        first = end = at.done
        subset, earliest = labels[order[first]].subset, 2**62
        while end < len(order) and labels[order[end]].subset == subset:
            earliest, end = min(earliest, labels[order[end]].time), end + 1
        if at.count + (end - first) * problem.n > len(layer.following):
            return False
        rest, kept = _rest(problem, rules, network, tables, subset, earliest), first
        for x in range(first, end):
            old = labels[order[x]]
            breach = old.breach + max(rest.overrun, old.time - rest.latest_start)
            cost = old.cost + rest.cost + rest.cost_weight * (old.time - earliest)
            if _is_below(breach, cost, old.setup_time + rest.setup_time, upper):
                order[kept], kept = order[x], kept + 1
        for job in range(problem.n if kept > first else 0):
            if not (subset >> job & 1 or tables.predecessors[job] & ~subset):
                _append(problem, rules, network, tables, layer, kept, job, rest, upper)
        at.work += problem.n * (1 + kept - first) + 20 * (end - first)
        at.done = end
    return True


@inline
def _is_below(breach: int, cost: int, setup_time: int, upper: Record) -> bool:
    if breach != upper.breach:
        return bool(breach < upper.breach)
    return bool(cost < upper.cost + (setup_time < upper.setup_time))


@inline
def _rest(
    problem: Problem,
    rules: Rules | None,
    network: Network,
    tables: Tables,
    subset: int,
    earliest: int,
) -> Rest:
    """Some jobs alone, in WSPT order and with earliness as a gain, cannot cost more than all do."""
    weight = late_weight = setups = cost = cost_weight = overrun = 0
    clock, latest, multipliers = earliest, NO_DEADLINE, -tables.float_error
    for job in tables.by_ratio:
        if not subset >> job & 1:
            least = tables.least[job]
            weight += problem.w[job]
            late_weight += problem.w[job] * (earliest + least >= problem.d[job])
            setups += least - problem.p[job]
            multipliers += network.multipliers[job]
            if clock + least >= problem.d[job]:
                clock += least
                cost += problem.w[job] * (clock - problem.d[job])
                cost_weight += problem.w[job]
            if rules is not None:
                cost += rules.setup_weight * (least - problem.p[job])
                latest = min(latest, rules.deadline[job] - least)
                overrun += max(earliest + least - rules.deadline[job], 0)
    return Rest(
        earliest, weight, late_weight, setups, cost, cost_weight, overrun, latest, multipliers
    )


@inline
def _append(
    problem: Problem,
    rules: Rules | None,
    network: Network,
    tables: Tables,
    layer: Layer,
    end: int,
    job: int,
    rest: Rest,
    upper: Record,
) -> None:
    """Only this subset leads to these labels, so they have no rivals but each other."""
    labels, count = layer.following, layer.at.count
    weight, least = rest.weight - problem.w[job], tables.least[job]
    late_weight = rest.late_weight - problem.w[job] * (rest.earliest + least >= problem.d[job])
    for x in range(layer.at.done, end):
        old = layer.labels[layer.order[x]]
        time, setup = finish_after(problem, old.last, job, old.time), problem.s[old.last, job]
        breach, cost = old.breach, old.cost + problem.w[job] * max(time - problem.d[job], 0)
        if rules is not None:
            breach += max(time - rules.deadline[job], 0)
            breach += rules.forbidden_breach * rules.forbidden[old.last, job]
            cost += rules.setup_weight * setup
        onward = cost_from(network, old.last, job, time // network.tick) + rest.multipliers
        to_come = int(np.ceil(min(max(onward, 0.0), 2.0**62)))
        least_cost = cost
        least_setup_time = old.setup_time + setup + rest.setup_time - (least - problem.p[job])
        if network.counts_setups:
            least_setup_time = max(least_setup_time, old.setup_time + to_come)
        else:
            least_cost = max(cost, old.cost + to_come)
        if not _is_below(breach, least_cost, least_setup_time, upper):
            continue
        new = labels[count]
        new.subset, new.parent, new.last = old.subset | 1 << job, layer.order[x], job
        new.time, new.breach, new.cost, new.setup_time = time, breach, cost, old.setup_time + setup
        rival = layer.at.count
        while rival < count and not _beats(
            rules, labels[rival], labels[count], weight, late_weight
        ):
            if _beats(rules, labels[count], labels[rival], weight, late_weight):
                labels[rival] = labels[count - 1]
                labels[count - 1] = labels[count]
                count -= 1
            else:
                rival += 1
        count += rival == count
    layer.at.count = count


@inline
def _beats(rules: Rules | None, one: Record, other: Record, weight: int, late_weight: int) -> bool:
    """Is one label as good as the other, whatever follows?"""
    later = other.time - one.time
    if rules is not None:  # waiting may take up any lead
        ours, theirs = (one.breach, one.cost), (other.breach, other.cost)
        is_no_worse = one.setup_time <= other.setup_time if ours == theirs else ours < theirs
        return bool(later >= 0 and is_no_worse)
    if later >= 0:
        return bool(other.cost - one.cost + late_weight * later >= 0)
    return bool(other.cost - one.cost + weight * later > 0)
