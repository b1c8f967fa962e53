"""Estimates how many runs and how much time a study will take, before it starts."""

import time
from collections.abc import Sequence
from functools import partial
from statistics import fmean
from typing import TypeVar

from solver.experiments.benchmark.cases import Case
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import COMPARE, Study, cases_of
from solver.model.display.number_text import count
from solver.search import compiling
from solver.search.colonies import COLONIES
from solver.search.cpu_share import holding_core
from solver.search.params import Params
from solver.search.running.budget import Budget, run_on_budget

TIMED_RUNS = 6
ENOUGH_SECONDS = 0.025  # a timed run of this many seconds is long enough to extrapolate from
LONGEST_SECONDS = 0.4  # a timed run is stopped after this many seconds
OVERHEAD_SECONDS = 0.003  # the seconds that each run takes outside the solver

T = TypeVar("T")


def seconds_per_run(study: Study) -> float:
    """Estimate the seconds of one run of the study, including its share of the reference runs.

    The estimate comes from timing a few short runs, which takes under a second.
    """
    cases = cases_of([*study.pairs, *study.check_pairs])
    cases = sorted(filter(study.reference_ants, cases), key=lambda case: len(case.instance))
    best = Params.preset("best")
    typical = sum(
        _estimate_run_seconds(case, best, study.reference_ants(case))
        for case in _even_sample(cases, 1)
    )
    return _seconds_per_study_run(study) + typical * len(cases) / study.expected


def _seconds_per_study_run(study: Study) -> float:
    """Estimate the mean seconds of a run from a sample of configurations and instances."""
    tried = list(study.configurations.values())
    if study.budget.seconds:
        return (
            study.budget.seconds * fmean(p.algorithm in COLONIES for p in tried) + OVERHEAD_SECONDS
        )
    if isinstance(study, SearchStudy):
        # The start can be a quick special case, such as α = 1, so time a typical trial too.
        middle = {
            name: round(values[-1] / 3, 1)
            for name, values in study.space.items()
            if name in ("alpha", "beta", "q0")
        }
        tried.append(tried[0].replace(**middle))
    cases = sorted(cases_of(study.pairs), key=lambda case: len(case.instance))
    tried = _even_sample(tried, TIMED_RUNS)
    cases = _even_sample(cases, max(TIMED_RUNS // len(tried), 1))
    ants = study.budget.ants or 0
    return (
        fmean(_estimate_run_seconds(case, params, ants) for case in cases for params in tried)
        + OVERHEAD_SECONDS
    )


def seconds_in_all(study: Study, each: float, workers: int) -> float:
    """Estimate the seconds of the whole study, if one run takes `each` seconds."""
    seconds = study.expected * each / max(workers, 1)
    if isinstance(study, SearchStudy) and study.time_limit is not None:
        return min(seconds, study.time_limit + 2 * len(study.check_pairs) * each / max(workers, 1))
    return seconds


def rough_duration_text(seconds: float) -> str:
    """Format an estimated time in round figures, such as "45 s", "12 min" or "1.5 h"."""
    if seconds < 90:
        return f"{max(round(seconds) if seconds < 20 else 5 * round(seconds / 5), 1)} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


def describe_runs(study: Study) -> str:
    """Describe the number of runs, such as "40 runs: 2 settings × 4 instances × 5 seeds"."""
    cases = len(cases_of(study.pairs))
    each = f"{count(cases, 'instance')} × {count(len(study.pairs) // cases, 'seed')}"
    runs = count(study.planned, "run")
    check = f"{2 * len(study.check_pairs):,} to check the winner"
    if study.kind == COMPARE:
        return f"{runs}: {len(study.configurations)} settings × {each}"
    if not isinstance(study, SearchStudy):
        return f"{runs}: {len(study.configurations) - 1:,} points × {each}, and {check}"
    if not study.planned:
        return f"Trials for {study.time_limit:g} s, each on {each}, and then {check}"
    trials = f"the start and {count(study.most_trials, 'trial')} × {each}, and {check}"
    if len(study.rounds) > 1 and (likely := round(study.expected, -1)) < study.planned:
        return f"About {likely:,.0f} runs, {study.planned:,} at most: {trials}"
    may_end_sooner = study.time_limit is not None or len(study.rounds) > 1
    return f"At most {runs}: {trials}" if may_end_sooner else f"{runs}: {trials}"


def _even_sample(items: Sequence[T], most: int) -> list[T]:
    """Return up to `most` items from evenly spaced positions."""
    most = min(most, len(items))
    return [items[(2 * at + 1) * len(items) // (2 * most)] for at in range(most)]


def _estimate_run_seconds(case: Case, params: Params, ants: int) -> float:
    """Estimate the seconds of a run of `ants` ants, by timing ever longer runs and extrapolating.

    It measures this thread's CPU time, because a page being drawn would double the wall time. The
    first ants are often the slowest, so the pace is taken between the last two lengths of run.
    """
    compiling.ensure_ready(case.instance)
    with holding_core():
        data = case.data
    previous_ants = 0
    previous_seconds = 0.0
    asked = 1
    while True:
        began = time.thread_time()
        too_long = partial(_has_taken, LONGEST_SECONDS, began)
        done = run_on_budget(data, params, 0, Budget(ants=asked), too_long).ants
        seconds = time.thread_time() - began
        if done >= ants or (done < asked and not too_long()):  # the latter: it ended early
            return seconds
        if too_long() or (seconds > ENOUGH_SECONDS and asked > 1):
            mean = seconds / max(done, 1)
            extra_ants = done - previous_ants
            pace = (seconds - previous_seconds) / extra_ants if extra_ants > 0 else mean
            return seconds + max(pace, mean / 10) * (ants - done)
        previous_ants = done
        previous_seconds = seconds
        asked = min(3 * asked, ants)


def _has_taken(seconds: float, began: float) -> bool:
    """Return whether this thread has used more than `seconds` of CPU time since `began`."""
    return time.thread_time() - began > seconds
