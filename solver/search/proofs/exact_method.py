"""The exact method, which runs the dynamic programme over job subsets and reads off its answer."""

from collections.abc import Callable, Generator
from fractions import Fraction

import numpy as np

from solver.search.kernels.bounds.subset_dp import LABEL, JobTables, Layer, extend
from solver.search.kernels.bounds.time_indexed_network import Network
from solver.search.kernels.jit import Record, record
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence, timed_sequence
from solver.search.preparation.scaling import least_setups
from solver.search.proofs.time_indexed_relaxation import float_error

MOST_JOBS = 60  # A subset has to fit into a 64-bit mask.
# One layer has at most this many labels. Two such layers and the links to the parents take about 1
# GB.
MOST_LABELS = 6_000_000
LAYERS = 8  # All layers together may have as many labels as this many full ones.
WORK = 2_000_000  # One slice does this many units of work.


def search(
    problem: ScaledProblem, network: Network, known: Callable[[], TimedSequence], most_labels: int
) -> Generator[int, None, TimedSequence | None]:
    """Search for an optimal sequence, and yield 0 after each slice of work.

    The generator returns that sequence, or None if it would need too many labels. It looks only for
    sequences that beat the one that `known()` gives, which may improve meanwhile.
    """
    n = problem.n
    rules = problem.rules
    least = problem.p[:n] + least_setups(problem)
    by_ratio = sorted(range(n), key=lambda job: _ratio(int(least[job]), int(problem.w[job])))
    tables = JobTables(
        least_time=least,
        by_ratio=np.array(by_ratio, np.int64),
        predecessors=np.array([_predecessors(problem, job) for job in range(n)], np.int64),
        float_error=float_error(network),
    )
    labels = np.zeros(1, LABEL)
    parent_links = []
    room = LAYERS * most_labels
    labels["last"] = n
    progress = record(done=np.int64, count=np.int64, work=np.int64)
    for _ in range(n):
        progress.done = progress.count = 0
        by_subset = np.argsort(labels["subset"], kind="stable")
        layer = Layer(
            labels, by_subset, np.empty(min(4 * len(labels) + n, most_labels), LABEL), progress
        )
        while progress.done < len(labels):
            if not extend(problem, rules, network, tables, layer, known().merit, WORK):
                if len(layer.following) >= min(most_labels, room):
                    return None
                layer = layer._replace(following=_enlarged(layer.following, most_labels))
            if progress.work >= WORK:
                progress.work = 0
                yield 0
        labels = layer.following[: progress.count]
        room = room - progress.count
        parent_links.append((labels["parent"].copy(), labels["last"].astype(np.uint8)))
    if not len(labels):
        return known()
    label = np.lexsort([labels[key] for key in ("setup_time", "cost", "breach")])[0]
    jobs = []
    for parents, lasts in reversed(parent_links):
        jobs.append(lasts[label])
        label = parents[label]
    best = timed_sequence(problem, np.array(jobs[::-1], np.uint32))
    return min(known(), best, key=lambda sequence: sequence.merit.item())


def _enlarged(labels: Record, most: int) -> Record:
    """Return a copy of the labels with room for four times as many, but at most for `most`."""
    larger = np.empty(min(4 * len(labels), most), LABEL)
    larger[: len(labels)] = labels
    return larger


def _predecessors(problem: ScaledProblem, job: int) -> int:
    """Return a job's immediate predecessors as a bit mask."""
    if problem.rules is None:
        return 0
    first, jobs = problem.rules.predecessors
    return sum(1 << other for other in jobs[first[job] : first[job + 1]].tolist())


def _ratio(time: int, weight: int) -> tuple[bool, Fraction]:
    """Return an exact sort key for time divided by weight, which puts a weight of 0 last."""
    return weight == 0, Fraction(time, weight or 1)
