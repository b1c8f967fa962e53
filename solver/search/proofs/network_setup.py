"""Builds the time-indexed network, with only the arcs that some optimal sequence may take."""

from collections.abc import Generator

import numpy as np

from solver.search.kernels.bounds.time_indexed_network import Network
from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE
from solver.search.kernels.sequence import TimedSequence, is_at_zero
from solver.search.preparation.rule_tables import impossible_arcs
from solver.search.preparation.scaling import least_setups

MOST_CELLS = 40_000_000  # A network has at most this many jobs × jobs × ticks.
MOST_TICKS = 20_000
COARSEST = 0.05  # A tick is at most this share of the mean time between two jobs' ends.
CELLS = 1_000_000  # One slice compares this many pairs of jobs × ticks.


def no_network(n: int) -> Network:
    """Return a stand-in network, whose only bound is that every sequence costs at least 0."""
    by_arc = np.zeros((n + 1, n), np.int64)
    by_job = np.zeros((n, 1))
    return Network(
        tick=NO_DEADLINE,
        counts_setups=False,
        steps=by_arc,
        arc_costs=np.zeros((n + 1, n)),
        opens=by_arc,
        closes=by_arc + NO_DEADLINE,
        earliest_end=by_arc[0],
        block=1,
        least_makespan=0,
        node_costs=by_job,
        multipliers=np.zeros(n),
        arriving=by_job,
        leaving=np.zeros(1),
    )


def build_network(
    problem: ScaledProblem, known: TimedSequence
) -> Generator[int, None, Network | None]:
    """Build the network, and yield 0 after each slice of work.

    The generator returns the network, or None if there are too many jobs or its ticks would be too
    coarse. `known` is the best known sequence, which sets the horizon and the cost to beat.
    """
    n = problem.n
    rules = problem.rules
    horizon = int(known.finish[-2]) * 21 // 20
    if n < 2 or n**3 > COARSEST * MOST_CELLS:
        return None
    lengths = problem.s[:, :n] + problem.p[:n]
    releases = rules.release if rules else np.zeros_like(problem.p)
    unit = int(np.gcd.reduce([*lengths.ravel(), *(releases + problem.p)[releases > 0]])) or 1
    tick = unit * max(-(-horizon // unit // min(MOST_CELLS // n**2, MOST_TICKS)), 1)
    ticks = horizon // tick + 1
    steps = np.minimum(lengths // tick, ticks)
    np.fill_diagonal(steps, ticks)
    block = int(steps.min())
    # With a step of 0, a path could go round for ever in no time.
    if block == 0 or (tick > unit and tick > COARSEST * horizon / n):
        return None

    ends = np.arange(ticks + 1) * tick
    least = least_setups(problem)
    counts_setups = is_at_zero(known.merit)
    setup_weight = 1.0 if counts_setups else float(rules.setup_weight if rules else 0)
    tardiness = np.maximum(ends - problem.d[:n, None], 0) * (not counts_setups)
    network = Network(
        tick=tick,
        counts_setups=counts_setups,
        steps=steps,
        arc_costs=setup_weight * (problem.s[:, :n] - least),
        opens=np.zeros_like(steps),
        closes=NO_DEADLINE * (1 - np.eye(n + 1, n, dtype=np.int64)),
        earliest_end=np.minimum((releases + problem.p)[:n] // tick, ticks),
        block=block,
        least_makespan=min(int(steps.min(axis=0).sum()), ticks),
        node_costs=problem.w[:n, None].astype(float) * tardiness + setup_weight * least[:, None],
        multipliers=np.zeros(n),
        arriving=np.zeros((n, ticks + block + int(steps.max()))),
        leaving=np.zeros(block),
    )
    if rules is None:
        latest_ends = np.append(ends[:-1] + (n + 1) * (tick - unit), NO_DEADLINE)
        yield from _close_dominated_arcs(problem, network, ends, latest_ends)
    elif not known.merit.breach:  # Then a sequence that breaks a rule is of no interest.
        _close_after(network, rules.latest_start + problem.p)
        network.closes[impossible_arcs(problem, rules)[:, :n]] = 0
    if counts_setups:
        _close_after(network, np.where(problem.w > 0, problem.d, NO_DEADLINE))
    if counts_setups and rules is None:  # With no waiting, less setup means an earlier end.
        _close_after(network, np.full(n + 1, known.finish[-2]))
    return network


def _close_after(network: Network, deadlines: Ints) -> None:
    """Close the arcs into each job for the ticks after that job's entry in `deadlines`."""
    due = deadlines[:-1] // network.tick
    ticks = network.node_costs.shape[1] - 1
    np.minimum(network.closes, np.where(due < ticks, due + 1, NO_DEADLINE), out=network.closes)


def _close_dominated_arcs(
    problem: ScaledProblem, network: Network, ends: Ints, latest_ends: Ints
) -> Generator[int, None, None]:
    """Close each arc within a family for the times at which its two jobs are better swapped.

    Neighbours of one family can change places without moving any other job. So j needs to follow i
    only at times when that is the cheaper way round, and a tie goes to the earlier due date. A tick
    stands for any real time from its entry in `ends` to that in `latest_ends`. Yield 0 after each
    slice of work.
    """
    n = problem.n
    p = problem.p
    d = problem.d
    w = problem.w
    cells = 0
    for i in range(n):
        same_family = np.flatnonzero(problem.family == problem.family[i])
        same_family = same_family[same_family != i]
        j = same_family[:, None]
        setup = problem.s[i, same_family, None]
        j_loses = w[j] * np.clip(ends - d[j], 0, setup + p[i])
        i_would_lose = w[i] * np.clip(latest_ends - d[i], 0, setup + p[j])
        is_open = j_loses < i_would_lose + ((d[i] < d[j]) | ((d[i] == d[j]) & (i < j)))
        closes = np.where(is_open[:, -1], NO_DEADLINE, len(ends) - is_open[:, ::-1].argmax(axis=1))
        network.opens[i, same_family] = is_open.argmax(axis=1)
        network.closes[i, same_family] = closes * is_open.any(axis=1)
        if (cells := cells + is_open.size) >= CELLS:
            cells = 0
            yield 0
