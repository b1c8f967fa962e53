"""Turns a plant's rules into arrays for the kernels, and finds the arcs that they rule out."""

import graphlib
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Instance, horizon
from solver.model.rules import has_rules
from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE, Adjacency, Rules

Flags: TypeAlias = NDArray[np.bool_]

FIND_SKIPS_UP_TO = (
    1000  # Above this many jobs, finding the arcs that skip a job would take too long.
)


def needs_rule_kernels(instance: Instance | None) -> bool:
    """Return whether the instance has rules or a weight on setups, which need their own kernels."""
    return instance is not None and (has_rules(instance) or instance.setup_weight > 0)


def new_rules(instance: Instance, problem: ScaledProblem, forbidden: Flags | None) -> Rules:
    """Return the instance's rules in the problem's scaled units.

    `forbidden` marks the forbidden changeovers among this instance's jobs, in the form that
    `model.rules.forbidden_arcs` gives.
    """
    n = problem.n
    end = horizon(instance)
    release = np.zeros(n + 1, np.int64)
    deadline = np.full(n + 1, NO_DEADLINE, np.int64)
    if instance.release is not None:
        release[:n] = np.rint(instance.release.clip(0) * problem.time_scale)
    if instance.deadlines is not None:
        binding = np.flatnonzero(instance.deadlines < end)
        deadline[binding] = np.rint(instance.deadlines[binding] * problem.time_scale)
        # Rounding errors must not make a sequence seem to miss a deadline.
        deadline[binding] += n + 1 if problem.rounding else 0
    arcs = np.zeros((n + 1, n + 1), np.bool_)
    if forbidden is not None:
        arcs[:, :n] = forbidden

    immediate = []
    latest_start = deadline - problem.p
    later = np.zeros((n, n), np.bool_)  # later[a, b] says that b must run somewhere after a.
    for job, successors in _successors_first(instance.precedences):
        for successor in successors:
            if not later[job, successor]:
                immediate.append((job, successor))
                later[job] |= later[successor]
                latest_start[job] = min(latest_start[job], latest_start[successor] - problem.p[job])
        later[job, successors] = True
    return Rules(
        release=release,
        deadline=deadline,
        latest_start=latest_start,
        forbidden=arcs,
        forbidden_breach=int((deadline < NO_DEADLINE).sum()) * int(end * problem.time_scale + n)
        + 1,
        predecessors=_adjacency(n, [(after, before) for before, after in immediate]),
        successors=_adjacency(n, immediate),
        setup_weight=round(instance.setup_weight * (problem.cost_scale / problem.time_scale)),
    )


def _successors_first(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, list[int]]]:
    """List each job with its successors, so that a job comes after all the jobs that follow it.

    `pairs` are precedences, as (before, after). Each job's successors are listed in a sequence in
    which they may run.
    """
    successors: dict[int, list[int]] = {}
    for before, after in pairs:
        successors.setdefault(before, []).append(after)
    last_to_first = list(graphlib.TopologicalSorter(successors).static_order())
    run_position = {job: -index for index, job in enumerate(last_to_first)}
    return [
        (job, sorted(successors.get(job, ()), key=run_position.__getitem__))
        for job in last_to_first
    ]


def _adjacency(n: int, pairs: list[tuple[int, int]]) -> Adjacency:
    """Group pairs (job, other) into a list of the others for each job."""
    owners, jobs = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
    return Adjacency(
        np.searchsorted(owners, np.arange(n + 2)).astype(np.int64), jobs.astype(np.uint32)
    )


def _pairs(adjacency: Adjacency) -> list[tuple[int, int]]:
    """Return the pairs (job, other) that an `Adjacency` lists."""
    owners = np.repeat(np.arange(len(adjacency.first) - 1), np.diff(adjacency.first))
    return list(zip(owners.tolist(), adjacency.jobs.tolist(), strict=True))


def impossible_arcs(problem: ScaledProblem, rules: Rules) -> Flags:
    """Return a flag for each arc that no sequence can take if it keeps every rule.

    The flags are indexed like `Problem.s`. An arc without a flag may still be impossible.
    """
    n = problem.n
    impossible = rules.forbidden.copy()
    earliest_finish: Ints = (rules.release + problem.p)[:n]
    # before[a, b] says that a must run somewhere before b.
    before = (earliest_finish[None, :] > rules.latest_start[:n, None]) & ~np.eye(n, dtype=bool)
    later = np.zeros((n, n), np.bool_)
    for job, successors in _successors_first(_pairs(rules.successors)):
        later[job] = later[successors].any(axis=0)
        later[job, successors] = True
    before |= later
    impossible[:n, :n] |= before.T
    impossible[n, :n] |= before.any(axis=0)
    impossible[:n, n] |= before.any(axis=1)
    if n <= FIND_SKIPS_UP_TO:
        between = before.astype(np.float32)
        impossible[:n, :n] |= between @ between > 0
        impossible[:n, :n] |= earliest_finish[:, None] + problem.s[:n, :n] > rules.latest_start[:n]
    return impossible
