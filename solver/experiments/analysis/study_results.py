"""Gathers what a study has found so far into tables, verdicts and charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Context
from itertools import cycle
from statistics import fmean, median, median_low
from typing import Any, NamedTuple

from solver.charts.studies import comparison_charts, grid_charts, rank_chart, search_charts
from solver.charts.studies.benchmark_charts import COLOURS
from solver.charts.studies.grid_charts import Axis
from solver.charts.style import Spec
from solver.experiments.analysis import measures, study_sentences, study_tables
from solver.experiments.analysis.friedman_test import Ranking
from solver.experiments.analysis.gaps import ByLabel, Gaps, common_runs
from solver.experiments.analysis.importance import importance
from solver.experiments.analysis.measures import gap_statistics, parameter_columns, to_target
from solver.experiments.analysis.paired_test import Verdict
from solver.experiments.benchmark.benchmark_tables import Table, rounded
from solver.experiments.benchmark.cases import Case
from solver.experiments.studies import repeat_command
from solver.experiments.studies.configurations import spelled, symbol, title, value_text
from solver.experiments.studies.grid_study import GridStudy
from solver.experiments.studies.parameter_space import Span, Values, is_logarithmic
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import (
    CHECK,
    COMPARE,
    GRID,
    START,
    WINNER,
    Study,
    cases_of,
)
from solver.model.display.terms import SCHEDULING_TERMS, TOUR_TERMS, Terms
from solver.model.edits import changed
from solver.model.instance import Floats, Instance
from solver.model.tours import is_tour
from solver.search.params import Params
from solver.search.version import SOLVER_VERSION


class RunCurve(NamedTuple):
    """One run's best cost at each improvement, with the number of ants used by then."""

    setting: str
    instance: str
    jobs: int
    ants: Floats
    costs: Floats
    all_ants: int


@dataclass
class StudyResults:
    """Everything that is shown or exported of a study, whether it is complete or not."""

    kind: str
    about: list[str]
    """Lines that describe the instances, the seeds, the budget and the starting configuration."""
    complete: bool
    leader: str | None
    winner: Params | None
    ended: int
    """The number of runs that have ended."""
    failures: str
    notes: list[str]
    keeps_start: bool = False
    """True if the leader lost its check against the start, so that `winner` is the start."""
    headline: str = ""
    verdicts: list[Verdict] = field(default_factory=list)
    target_gap: float | None = None
    compared: Sequence[str] = ()
    """The labels of the compared configurations, in the order of their colours."""
    summary: Table = field(default_factory=list)
    """A row for each compared configuration: after a grid or a search, the winner and the start."""
    tried: Table = field(default_factory=list)
    """The points of a grid, or the trials of a search."""
    runs: Table = field(default_factory=list)
    charts: dict[str, Spec] = field(default_factory=dict)
    reference: str = ""
    """A sentence that says what gaps are measured from."""
    by_instance: Table = field(default_factory=list)
    ranking: Ranking | None = None
    importance: str = ""
    """A sentence on which parameters mattered in a search."""
    command: str = ""
    """The command line that repeats the study on `instances` and `held_out`."""
    solver_version: str = ""
    instances: tuple[Instance, ...] = ()
    held_out: tuple[Instance, ...] = ()
    curves: tuple[RunCurve, ...] = ()
    """The convergence curves of the compared runs."""
    is_on_tours: bool = False
    """Whether all the instances are tours."""

    @property
    def terms(self) -> Terms:
        return TOUR_TERMS if self.is_on_tours else SCHEDULING_TERMS

    @property
    def paired_tests(self) -> Table:
        return study_tables.paired_tests(self.verdicts)

    def all_notes(self) -> list[str]:
        """Return all the notes on how to read the results, or none if no run has ended."""
        ranks = self.ranking.words if self.ranking else ""
        mean_gap = self.terms.reword(study_sentences.MEAN_GAP)
        notes = [self.reference, *self.notes, mean_gap, ranks, self.importance]
        return [*filter(None, notes)] if self.ended else []

    def sentences(self) -> list[str]:
        """Return the verdicts as text. The leader's come first, as the headline rests on them."""
        ordered = sorted(self.verdicts, key=lambda one: self.leader not in (one.a, one.b))
        return [
            study_sentences.sentence(verdict, self.kind, self.summary, self.terms)
            for verdict in ordered
        ]


def gather(study: Study, with_runs: bool = True) -> StudyResults:
    """Analyse the runs that a study has finished so far.

    With `with_runs=False`, the table of single runs, the instances and the curves are left out.
    """
    gaps = Gaps([*study.reference_runs, *study.runs])
    leader = study.leader()
    results = StudyResults(
        kind=study.kind,
        about=study_sentences.about(study),
        complete=study.complete,
        leader=leader,
        winner=study.configurations[leader] if leader else None,
        ended=len(study.runs),
        failures=study_sentences.failures(study.runs),
        notes=study_sentences.on_gaps(gaps, study.runs),
        reference=study_sentences.reference(study, gaps),
        command=repeat_command.command(study),
        solver_version=SOLVER_VERSION,
        is_on_tours=all(is_tour(case.instance) for case in cases_of(study.pairs)),
    )
    if isinstance(study, GridStudy):
        _add_grid(results, study, gaps)
    elif isinstance(study, SearchStudy):
        _add_search(results, study)
    stage = COMPARE if study.kind == COMPARE else CHECK
    labels = [*study.configurations] if study.kind == COMPARE else [WINNER, START]
    if compared := common_runs(study.runs, stage, labels):
        _add_comparison(results, study, gaps, compared, labels)
    if study.kind != COMPARE and results.verdicts and results.verdicts[0].winner == START:
        results.keeps_start = True
        results.winner = study.configurations[START]
    results.headline = study_sentences.headline(study, leader, results.verdicts)
    if with_runs:
        place = {label: at for at, label in enumerate(study.configurations)}
        ordered = sorted(
            study.runs, key=lambda r: (r.stage == CHECK, place[r.label], r.case.name, r.seed)
        )
        results.runs = [measures.run_row(run, gaps, results.target_gap) for run in ordered]
        _add_export_data(results, study, compared)
    return results


def _add_export_data(results: StudyResults, study: Study, compared: ByLabel) -> None:
    """Add the instances and the convergence curves to `results`, which an export needs."""
    results.instances = tuple(map(_titled_instance, cases_of(study.pairs)))
    if isinstance(study, SearchStudy):
        results.held_out = tuple(map(_titled_instance, study.held_out))
    results.curves = tuple(
        RunCurve(
            label, run.case.name, len(run.case.instance), run.curve.ants, run.curve.cost, run.ants
        )
        for label, runs in compared.items()
        for run in runs
        if run.curve
    )


def _titled_instance(case: Case) -> Instance:
    """Return the case's instance, with the name that it has in the tables as its title."""
    instance = case.instance
    return instance if instance.title == case.name else changed(instance, title=case.name)


def _add_comparison(
    results: StudyResults, study: Study, gaps: Gaps, compared: ByLabel, labels: Sequence[str]
) -> None:
    """Add the verdicts, tables and charts of the compared configurations to `results`."""
    final = {label: [gaps.of(run) for run in runs] for label, runs in compared.items()}
    target = study.options.target_gap
    if target is None:  # a target that half of all runs reach separates the configurations best
        middle = median(gap for some in final.values() for gap in some)
        target = float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(f"{middle:.9f}"))
    results.target_gap = target
    results.compared = labels
    results.verdicts = gaps.verdicts(compared)
    results.notes += study_sentences.on_verdicts(results.verdicts, study.complete)
    results.by_instance = study_tables.by_instance(compared, gaps)
    reached = {
        label: [to_target(r, gaps, target) for r in runs] for label, runs in compared.items()
    }
    for label, runs in compared.items():
        ants, seconds = (median_low(times) for times in zip(*reached[label], strict=True))
        results.summary.append(
            {
                "setting": label,
                **gap_statistics(runs, gaps),
                "runs_at_target": sum(ants < math.inf for ants, _ in reached[label]),
                "median_ants_to_target": rounded(ants),
                "median_seconds_to_target": rounded(seconds),
                **parameter_columns(study.configurations[label]),
            }
        )
    unit, marks = measures.budget_marks(study.budget)
    empty: dict[str, Any] = {label: [] for label in labels}  # so that each keeps its colour
    bands, points, times = dict(empty), dict(empty), dict(empty)
    for label, runs in compared.items():
        curves = (measures.gaps_by(run, gaps, marks, study.budget) for run in runs)
        bands[label] = measures.quartiles(list(curves))
        points[label] = [(f"{r.case.name}, seed {r.seed}", gaps.of(r)) for r in runs]
        times[label] = [seconds if unit == "Seconds" else ants for ants, seconds in reached[label]]
    results.charts |= {
        "convergence": comparison_charts.convergence_spec(bands, marks.tolist(), unit),
        "spread": comparison_charts.spread_spec(points),
        "target": comparison_charts.target_spec(times, marks[0], marks[-1], unit, target),
    }
    if ranking := gaps.ranking(compared):
        results.ranking = ranking
        colours = dict(zip(labels, cycle(COLOURS), strict=False))
        results.charts["ranks"] = rank_chart.critical_difference_spec(
            ranking.mean_ranks, ranking.groups, ranking.critical_difference, colours
        )


def _add_grid(results: StudyResults, grid: GridStudy, gaps: Gaps) -> None:
    """Add a grid's table of points to `results`, with a heatmap for two parameters or a curve."""
    done = common_runs(grid.runs, GRID, grid.points)
    results.tried = [
        {
            "setting": label,
            **gap_statistics(runs, gaps),
            **parameter_columns(grid.configurations[label]),
        }
        for label, runs in done.items()
    ]
    axes = [_axis(name, values) for name, values in grid.axes.items()]
    means = [gaps.mean(done[label]) if label in done else None for label in grid.points]
    best = list(grid.points).index(results.leader) if results.leader else None
    if done and not grid.complete:
        runs = min(map(len, done.values()))
        results.about.append(
            f"The figures rest on {runs:,} of each point's {len(grid.pairs):,} runs."
        )
    if best is not None and (tied := means.count(means[best])) > 1:
        results.about.append(
            f"{tied} points tie for the best; a smaller budget may tell them apart."
        )
    if len(axes) == 2:
        results.charts["grid"] = grid_charts.heatmap_spec(axes[0], axes[1], means, best)
    else:
        spreads = [[gaps.of(run) for run in done.get(label, ())] for label in grid.points]
        results.charts["grid"] = grid_charts.curve_spec(axes[0], means, spreads, best)


def _add_search(results: StudyResults, search: SearchStudy) -> None:
    """Add a search's table of trials, its parameters' importance and its charts to `results`."""
    completed = [trial for trial in search.trials if search.completed(trial)]
    # A dropped trial saw only some instances, so its score is shifted by the mean amount by which
    # the complete trials' scores changed between that round and their last.
    shifts = [
        fmean([t.scores[-1] - t.scores[at] for t in completed if t.number] or [0])
        for at in range(len(search.rounds))
    ]
    dots = []
    for trial in sorted(search.trials, key=lambda trial: trial.number):
        state = "complete" if search.completed(trial) else "dropped" if trial.scores else "failed"
        score = None
        if trial.scores:
            score = 100 * math.expm1(trial.scores[-1] + shifts[len(trial.scores) - 1])
            words = spelled(trial.values)
            is_best = trial.label == results.leader
            values = [trial.values[name] for name in search.space]
            dropped = state != "complete"
            dots.append(search_charts.Dot(trial.number, score, dropped, is_best, words, values))
        row = {"setting": trial.label, "state": state, "runs": search.rounds[trial.round]}
        row |= {"cost_against_start_percent": rounded(score)}
        results.tried.append(row | parameter_columns(search.configurations[trial.label]))
    proposed = [dot for dot in dots if dot.number]
    values_tried = [dict(zip(search.space, dot.values, strict=True)) for dot in proposed]
    estimate = importance(search.space, values_tried, [dot.score for dot in proposed])
    results.importance = study_sentences.on_importance(estimate, len(proposed))
    shares, ranked = (estimate.shares, len(estimate.ahead_of)) if estimate else ({}, 0)
    axes = [_axis(name, values) for name, values in search.space.items()]
    results.charts |= {
        "history": search_charts.history_spec(dots, results.terms),
        "importance": search_charts.importance_spec(
            {title(n): s for n, s in shares.items()}, ranked
        ),
        "parallel": search_charts.parallel_spec(axes, dots, results.terms),
    }


def _axis(name: str, values: Values) -> Axis:
    """Return the chart axis for a varied parameter, with its labels, values and scale."""
    texts = [value_text(value) for value in values]
    scale = (
        "log" if is_logarithmic(name, values) else "linear" if isinstance(values, Span) else "steps"
    )
    return Axis(title(name), symbol(name), list(values), texts, scale)
