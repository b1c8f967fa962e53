"""Compares settings, tries a grid of parameter values, or searches for better settings.

Settings are a `Params`, or a text that names a preset or a settings file with any changes, such as
"best,m=5". See docs/guides/tuning.md.
"""

import functools
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from inspect import Parameter, signature
from pathlib import Path
from typing import Any, ParamSpec

import pandas as pd
import plotly.graph_objects as go

from solver.experiments.analysis import study_results
from solver.experiments.exports import study_export
from solver.experiments.studies import configurations
from solver.experiments.studies.comparison_study import ComparisonStudy, Configurations
from solver.experiments.studies.grid_study import GridStudy
from solver.experiments.studies.parameter_space import Span, Vary
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import Study
from solver.experiments.studies.study_instances import HeldOut, Instances, look_alikes
from solver.experiments.studies.study_options import (
    StudyOptions,
    option_fields,
    with_options_explained,
)
from solver.formats.source import File
from solver.model.errors import InputError
from solver.search.params import Params

__all__ = ["Report", "compare", "grid", "look_alikes", "read_params", "search", "write_params"]

_P = ParamSpec("_P")


@dataclass(frozen=True, eq=False)
class Report:
    """The results of a study. Printing a report shows its headline, verdicts and notes.

    Attributes:
        winner: The settings that did best, or None if no run ended. `verdicts` says whether their
            lead could be chance.
        headline: The result, in one sentence.
        verdicts: The paired tests, in sentences. After a grid or a search, the only test is of the
            winner against the start.
        summary: One row for each of the settings that `verdicts` compares.
        by_instance: One row for each of those settings on each instance.
        paired_tests: One row for each verdict: its p, its effect size, and the difference in cost
            with its 95 % confidence interval.
        mean_ranks: The mean rank of each of three or more compared settings, the best first.
            `notes` has their Friedman test.
        tried: One row for each point of a grid or trial of a search.
        runs: One row for each run.
        charts: Plotly figures by name: "convergence", "spread" and "target" for the compared
            settings, and "ranks" for three or more; "grid" for a grid; and "history",
            "importance" and "parallel" for a search.
        notes: What was run, any failures, and what the gaps are measured from.
        command: The command that repeats the study, in the folder that `export` packs.
    """

    winner: Params | None
    headline: str
    verdicts: list[str]
    summary: pd.DataFrame = field(repr=False)
    tried: pd.DataFrame = field(repr=False)
    runs: pd.DataFrame = field(repr=False)
    charts: dict[str, go.Figure] = field(repr=False)
    notes: list[str] = field(repr=False)
    by_instance: pd.DataFrame = field(repr=False, default_factory=pd.DataFrame)
    paired_tests: pd.DataFrame = field(repr=False, default_factory=pd.DataFrame)
    mean_ranks: dict[str, float] = field(repr=False, default_factory=dict)
    command: str = field(repr=False, default="")
    _results: study_results.StudyResults | None = field(repr=False, default=None)

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write a zip file of the study for publication.

        It holds LaTeX and CSV tables, SVG figures, the runs for IOHanalyzer, and the instances.

        Args:
            path: The zip file to write.
        """
        if self._results is None:
            raise InputError("Only the report of a study can be exported.")
        Path(path).write_bytes(study_export.archive(self._results, self._results.charts))

    def __str__(self) -> str:
        return "\n".join([self.headline, *self.verdicts, *self.notes])


def _with_option_keywords(function: Callable[_P, Report]) -> Callable[_P, Report]:
    """Make a function's `**options` appear as the fields of `StudyOptions`.

    The fields enter its signature and its docstring, and any other keyword raises `TypeError`.
    """
    for_search = function.__name__ == "search"
    original = signature(function)
    *named_parameters, _ = original.parameters.values()
    keywords = [
        Parameter(f.name, Parameter.KEYWORD_ONLY, default=f.default, annotation=f.type)
        for f in option_fields(for_search)
    ]
    spelled_out = original.replace(parameters=[*named_parameters, *keywords])

    @functools.wraps(function)
    def checked(*args: _P.args, **kwargs: _P.kwargs) -> Report:
        for name in kwargs.keys() - spelled_out.parameters.keys():
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        return function(*args, **kwargs)

    vars(checked)["__signature__"] = spelled_out
    checked.__doc__ = with_options_explained(function.__doc__, for_search)
    return checked


@_with_option_keywords
def compare(instances: Instances, settings: Configurations, **options: Any) -> Report:
    """Run two or more settings on the same instances and seeds, and test their differences.

    Args:
        instances: One instance, or several.
        settings: A list, or a dict by name. Each is a `Params`, or a text like "best,m=5".

    Example:
        >>> from solver import generate
        >>> settings = ["classroom", "classroom,alpha=0"]
        >>> report = compare(generate(10), settings, ants=50, seeds=3, reference_ants=0)
        >>> len(report.runs)  # 2 settings with 3 seeds each
        6
    """
    return _report(ComparisonStudy(instances, settings, StudyOptions(**options)))


@_with_option_keywords
def grid(instances: Instances, start: Params | str, vary: Vary, **options: Any) -> Report:
    """Try all combinations for one or two parameters, and check the best one on fresh seeds.

    Args:
        instances: One instance, or several.
        start: The settings to vary and to beat: a `Params`, or a text like "best,m=5".
        vary: Values by name, like `{"alpha": [0, 1, 2]}`. A name alone gets its usual values.

    Example:
        >>> from solver import generate
        >>> report = grid(generate(10), "classroom", {"beta": [0, 2]}, ants=50, reference_ants=0)
        >>> list(report.tried["setting"])
        ['β 0', 'β 2']
    """
    return _report(GridStudy(instances, start, vary, StudyOptions(**options)))


@_with_option_keywords
def search(
    instances: Instances,
    start: Params | str,
    vary: Vary | None = None,
    *,
    held_out: HeldOut = None,
    **options: Any,
) -> Report:
    """Let Optuna look for better settings than `start`, and judge them on held-out instances.

    Args:
        instances: One instance, or several.
        start: The settings to vary and to beat: a `Params`, or a text like "best,m=5".
        vary: Names, or a dict in which a tuple `(low, high)` is a range and a list has choices. The
            default is α, β, ρ, q0, m, K and O.
        held_out: The instances on which the winner is judged, how many to hold out, "odd" or
            "even". The default is a third of them. With 0, the winner is judged on fresh seeds.

    Example:
        >>> from solver import generate
        >>> report = search(generate(10), "classroom", {"beta": (0, 4)}, trials=2, ants=50)
        >>> list(report.tried["setting"])
        ['start', 'trial 1', 'trial 2']
    """
    if isinstance(vary, Mapping):
        vary = {n: Span(*v) if isinstance(v, tuple) and len(v) == 2 else v for n, v in vary.items()}
    return _report(SearchStudy(instances, start, vary, held_out, StudyOptions(**options)))


def read_params(file: File) -> Params:
    """Read the settings that a study or `write_params` saved.

    A parameter that the file lacks is taken from the preset `best`.

    Args:
        file: A settings file, as a path or an open file.
    """
    return configurations.read(file)


def write_params(params: Params, path: str | os.PathLike[str]) -> None:
    """Save settings for `read_params` and `antplan solve --params`.

    Args:
        params: The settings.
        path: The JSON file to write.
    """
    Path(path).write_text(configurations.render(params), encoding="utf-8")


def _report(study: Study) -> Report:
    """Run a study to its end, and return its results as a `Report`."""
    with study.runner() as runner:
        study.run(runner)
    results = study_results.gather(study)
    return Report(
        winner=results.winner,
        headline=results.headline,
        verdicts=results.sentences(),
        summary=pd.DataFrame(results.summary),
        tried=pd.DataFrame(results.tried),
        runs=pd.DataFrame(results.runs),
        charts={
            name: go.Figure(spec).update_layout(template="plotly_white")
            for name, spec in results.charts.items()
        },
        notes=[*results.about, *filter(None, [results.failures]), *results.all_notes()],
        by_instance=pd.DataFrame(results.by_instance),
        paired_tests=pd.DataFrame(results.paired_tests),
        mean_ranks=results.ranking.mean_ranks if results.ranking else {},
        command=results.command,
        _results=results,
    )
