"""Draws a study's charts and tables, and the expanders with its details and exports."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape

import streamlit as st

from pages.components import live_chart
from pages.state.tune.tune_state import ShownResults
from pages.views.tune import study_inputs
from solver.charts.studies.benchmark_charts import COLOURS
from solver.experiments.analysis import measures, printed_tables, study_sentences
from solver.experiments.analysis.printed_tables import Best, PrintedTable
from solver.experiments.analysis.study_results import StudyResults
from solver.experiments.benchmark.benchmark_tables import to_csv
from solver.experiments.exports import study_export
from solver.experiments.studies.study import GRID
from solver.model.display.html_table import Cell, Html, Row, RowGroup, table

HELP = {
    "grid": f"Lower is better, and the best point has a star. {study_sentences.MEAN_GAP}",
    "history": "Each point compares a trial's costs with those of the starting settings, on the "
    "same instances and seeds. Lower is better. A trial that is clearly worse is dropped early, "
    "and its figure is an estimate.",
    "importance": "Each bar shows how much of the differences between trials a parameter explains "
    "on its own. A blue parameter probably matters more than at least one other. The grey ones "
    "cannot be ranked.",
    "parallel": "Each line is one trial. A value at which the best lines bunch is a good one.",
    "convergence": "The chart shows the gap of the best sequence so far. The line is the median of "
    "the runs, and the band holds the middle half of them.",
    "spread": "Each dot is one run. A box holds the middle half, and its line is the median.",
    "target": "The chart shows the share of runs that have reached the target. Higher and further "
    "left is better.",
    "ranks": "A grey bar joins settings whose mean ranks are too close to tell apart. This test is "
    "more cautious than the paired tests, on which the verdict rests.",
}
EXPORT_NOTE = (
    "“All for a paper” is a ZIP file with the tables as LaTeX and CSV, the figures as SVG, the "
    "compared runs for IOHanalyzer, and the instances. In the unpacked folder, this command "
    "repeats the study:"
)
CSV_LABELS = {
    "runs.csv": "Runs CSV",
    "summary.csv": "Summary CSV",
    "by_instance.csv": "By instance CSV",
    "tried.csv": "Trials CSV",
}
MIME_TYPES = {"csv": "text/csv", "json": "application/json", "zip": "application/zip"}

Builder = Callable[[], str | bytes]


def charts(shown: ShownResults, *names: str) -> None:
    """Draw the named charts side by side, each with its title and help text."""
    for column, name in zip(st.columns(len(names)), names, strict=True):
        with column.container(gap="xxsmall"):
            help_text = shown.results.terms.reword(HELP[name])
            st.markdown(f"**{study_sentences.CHARTS[name]}**", help=help_text)
            view = f"{shown.results.kind} {shown.number}"
            live_chart.show(f"tune-{name}", shown.charts[name], view, study_sentences.CHARTS[name])
            if name == "importance":
                small_print(shown.results.importance)


def small_print(text: str) -> None:
    st.html(f'<div class="tune-small">{escape(text)}</div>')


def comparison(shown: ShownResults) -> None:
    """Draw the compared settings' convergence, the spread of their gaps, and a summary table."""
    charts(shown, "convergence", "spread")
    _table(printed_tables.summary(shown.results), shown.results)


def expanders(shown: ShownResults) -> None:
    """Draw an expander for each kind of detail that the study has, and one for its exports."""
    results = shown.results
    if results.tried:
        with st.expander("All points" if results.kind == GRID else "All trials"):
            if "parallel" in shown.charts:
                charts(shown, "parallel")
            st.dataframe(measures.for_people(results.tried, results.terms), hide_index=True)
    if results.summary:
        with st.expander("How soon the runs reach a target"):
            charts(shown, "target")
        with st.expander("By instance"):
            _table(printed_tables.by_instance(results), results)
    if results.verdicts:
        with st.expander("Tests and ranks" if results.ranking else "Tests"):
            _table(printed_tables.paired_tests(results), results)
            if results.ranking:
                charts(shown, "ranks")
                small_print(results.ranking.words)
    with st.expander("Export"):
        _export(shown)


def download(results: StudyResults, label: str, name: str, build: Builder | None) -> None:
    """Draw a button that downloads what `build` returns. Without `build` it is disabled."""
    st.download_button(
        label,
        build or b"",
        file_name=f"antplan-{results.kind}-{name}",
        mime=MIME_TYPES[name.rpartition(".")[2]],
        icon=":material/download:",
        on_click="ignore",
        disabled=build is None,
    )


def _export(shown: ShownResults) -> None:
    """Draw the study's download buttons, and the command that repeats it."""
    results = shown.results

    def archive() -> bytes:
        specs = {name: json.loads(text) for name, text in shown.charts.items()}
        return study_export.archive(results, specs)

    with st.container(horizontal=True, gap="xsmall"):
        download(results, "All for a paper", "export.zip", archive if results.instances else None)
        labels = CSV_LABELS | ({"tried.csv": "Grid CSV"} if results.kind == GRID else {})
        for name, label in labels.items():
            if rows := getattr(results, name.removesuffix(".csv")):
                download(results, label, name, partial(to_csv, rows))
    small_print(EXPORT_NOTE)
    st.code(results.command, "bash", wrap_lines=True)


def _table(printed: PrintedTable, results: StudyResults) -> None:
    """Draw a table with its caption. Each compared setting gets its colour from the charts."""
    swatches = dict(zip(results.compared, map(study_inputs.swatch, COLOURS), strict=False))

    def cells(texts: Sequence[str]) -> Iterator[Cell]:
        for at, text in enumerate(texts):
            content = f"<b>{escape(text)}</b>" if isinstance(text, Best) else escape(text)
            css_class = "words" if at < printed.text_columns else ""
            yield Cell(Html(swatches.get(text, "") + content), css_class)

    body = RowGroup(Row(cells(row)) for row in printed.rows)
    st.html(f'<div class="tune-table" tabindex="0">{table(cells(printed.heads), body)}</div>')
    small_print(printed.caption)
