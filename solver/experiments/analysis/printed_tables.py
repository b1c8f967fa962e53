"""Formats a study's tables as text with captions, for the page and for LaTeX."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from solver.experiments.analysis import measures
from solver.experiments.analysis.paired_test import p_in_words
from solver.experiments.analysis.study_results import StudyResults
from solver.experiments.analysis.study_sentences import MEAN_GAP
from solver.experiments.benchmark.benchmark_tables import Table
from solver.experiments.studies.configurations import TUNABLE
from solver.experiments.studies.study import GRID
from solver.model.display.number_text import format_number


class Best(str):
    """A cell that holds the lowest figure of its row, and is printed in bold."""


class PrintedTable(NamedTuple):
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str
    text_columns: int = 1
    """The number of leading columns that hold text. The others hold figures."""


def summary(results: StudyResults) -> PrintedTable:
    """Return the table of gaps and times to target, with a row for each compared configuration."""
    rows = measures.for_people([_without(row, *TUNABLE) for row in results.summary])
    caption = (
        f"{results.terms.reword(MEAN_GAP)} The target is a gap of {results.target_gap:g} %; "
        "ants and seconds to it are medians."
    )
    return PrintedTable([*rows[0]], [[*map(_cell, row.values())] for row in rows], caption)


def by_instance(results: StudyResults) -> PrintedTable:
    """Return the table of mean gaps, with a row per instance and a column per configuration."""
    groups: dict[str, Table] = defaultdict(list)
    for row in results.by_instance:
        groups[row["instance"]].append(row)
    labels = [row["setting"] for row in results.summary]
    sources = [*dict.fromkeys(row["best_known_from"] for row in results.by_instance)]
    marks = dict(zip(sources, ("", " *", " **"), strict=False))
    rows = []
    for name, group in groups.items():
        first = group[0]
        gaps = {row["setting"]: row["mean_gap_percent"] for row in group}
        cells = [_gap_cell(gaps.get(label), min(gaps.values())) for label in labels]
        known = format_number(first["best_known"]) + marks[first["best_known_from"]]
        rows.append([name, f"{first['jobs']:,}", known, *cells])
    origin = ", or ".join(
        f"a {source} ({mark.strip()})" if mark else f"a {source}" for source, mark in marks.items()
    )
    caption = (
        "Geometric mean gap in %, with the lowest in bold. "
        f"The best known {results.terms.cost} is from {origin}."
    )
    return PrintedTable(["instance", results.terms.jobs, "best known", *labels], rows, caption)


def paired_tests(results: StudyResults) -> PrintedTable:
    """Return the table of paired tests, with a row for every two configurations."""
    rows = []
    for test in results.paired_tests:
        low, high = test["interval_low"], test["interval_high"]
        rows.append(
            [
                test["a"],
                test["b"],
                f"{test['wins']} / {test['ties']} / {test['losses']}",
                _cell(test["a_above_b_percent"]),
                "–" if low is None else f"{_cell(low)} to {_cell(high)}",
                f"{test['effect_size']:.2f}".replace("-", "−"),
                p_in_words(test["p"]).removeprefix("p ").removeprefix("= "),
            ]
        )
    heads = ["A", "B", "A wins / ties / loses", "A above B %", "95 % interval", "effect size", "p"]
    corrected = " Holm's method corrects p, but not the intervals." if len(rows) > 1 else ""
    caption = (
        f"Wilcoxon's signed-rank test, paired by {results.verdicts[0].unit}. How far A's costs lie "
        "above B's is Hodges and Lehmann's estimate. The effect size is the rank-biserial "
        f"correlation: 1 if A always wins, −1 if it always loses.{corrected}"
    )
    return PrintedTable(heads, rows, results.terms.reword(caption), text_columns=2)


def mean_ranks(results: StudyResults) -> PrintedTable:
    assert results.ranking
    rows = [[label, f"{rank:.2f}"] for label, rank in results.ranking.mean_ranks.items()]
    return PrintedTable(["setting", "mean rank"], rows, results.ranking.words)


def tried(results: StudyResults) -> PrintedTable:
    """Return the table of a grid's points or a search's trials."""
    rows = measures.for_people(results.tried, results.terms)
    caption = f"The points of the grid. {MEAN_GAP}" if results.kind == GRID else "The trials."
    cells = [[*map(_cell, row.values())] for row in rows]
    return PrintedTable([*rows[0]], cells, results.terms.reword(caption))


def all_of(results: StudyResults) -> dict[str, PrintedTable]:
    """Return every table for which these results have data, by name."""
    present = {
        summary: results.summary,
        by_instance: results.by_instance,
        paired_tests: results.paired_tests,
        mean_ranks: results.ranking,
        tried: results.tried,
    }
    return {make.__name__: make(results) for make, content in present.items() if content}


def _without(row: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in row.items() if key not in keys}


def _gap_cell(gap: float | None, lowest: float) -> str:
    return Best(_cell(gap)) if gap == lowest else _cell(gap)


def _cell(value: float | str | None) -> str:
    """Format a table cell, with two or three decimals for a float and a dash for None."""
    if isinstance(value, float):
        return f"{value:,.{3 if 0 < abs(value) < 1 else 2}f}".replace("-", "−")
    return "–" if value is None else f"{value:,}" if isinstance(value, int) else value
