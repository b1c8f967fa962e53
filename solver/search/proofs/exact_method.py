"""The exact method: runs the dynamic programme over job subsets, and reads off the best order."""

from collections.abc import Callable, Generator
from fractions import Fraction

import numpy as np

from solver.search.kernels.bounds.subset_dp import LABEL, JobTables, Layer, extend
from solver.search.kernels.bounds.time_indexed_network import Network
from solver.search.kernels.jit import Record, record
from solver.search.kernels.problem import Problem
from solver.search.kernels.sequence import TimedSequence, timed_sequence
from solver.search.preparation.scaling import least_setups
from solver.search.proofs.time_indexed_relaxation import float_error

MOST_JOBS = 60  # a subset is a 64-bit mask
MOST_LABELS = 6_000_000  # in one layer. With two layers and the way back, that is about 1 GB.
LAYERS = 8  # of the largest size, in all
WORK = 2_000_000  # in one slice


def search(
    problem: Problem, network: Network, known: Callable[[], TimedSequence], most_labels: int
) -> Generator[int, None, TimedSequence | None]:
    """Yields 0 after each slice of work. Returns an optimal sequence, unless labels run out.

    It looks only for sequences that are better than the `known` one, which may improve meanwhile.
    """
    n, rules = problem.n, problem.rules
    least = problem.p[:n] + least_setups(problem)
    by_ratio = sorted(range(n), key=lambda job: _ratio(int(least[job]), int(problem.w[job])))
    tables = JobTables(
        least_time=least,
        by_ratio=np.array(by_ratio, np.int64),
        predecessors=np.array([_predecessors(problem, job) for job in range(n)], np.int64),
        float_error=float_error(network),
    )
    labels, way_back, room = np.zeros(1, LABEL), [], LAYERS * most_labels
    labels["last"] = n
    at = record(done=np.int64, count=np.int64, work=np.int64)
    for _ in range(n):
        at.done = at.count = 0
        order = np.argsort(labels["subset"], kind="stable")
        layer = Layer(labels, order, np.empty(min(4 * len(labels) + n, most_labels), LABEL), at)
        while at.done < len(labels):
            if not extend(problem, rules, network, tables, layer, known().merit, WORK):
                if len(layer.following) >= min(most_labels, room):
                    return None
                layer = layer._replace(following=_enlarged(layer.following, most_labels))
            if at.work >= WORK:
                at.work = 0
                yield 0
        labels, room = layer.following[: at.count], room - at.count
        way_back.append((labels["parent"].copy(), labels["last"].astype(np.uint8)))
    if not len(labels):
        return known()
    label, jobs = np.lexsort([labels[key] for key in ("setup_time", "cost", "breach")])[0], []
    for parents, lasts in reversed(way_back):
        jobs.append(lasts[label])
        label = parents[label]
    found = timed_sequence(problem, np.array(jobs[::-1], np.uint32))
    return min(known(), found, key=lambda sequence: sequence.merit.item())


def _enlarged(labels: Record, most: int) -> Record:
    larger = np.empty(min(4 * len(labels), most), LABEL)
    larger[: len(labels)] = labels
    return larger


def _predecessors(problem: Problem, job: int) -> int:
    if problem.rules is None:
        return 0
    first, jobs = problem.rules.predecessors
    return sum(1 << other for other in jobs[first[job] : first[job + 1]].tolist())


def _ratio(time: int, weight: int) -> tuple[bool, Fraction]:
    return weight == 0, Fraction(time, weight or 1)
