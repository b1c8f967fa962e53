"""Prints a benchmark's results and saves them in files."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import typer

from solver.charts.studies import benchmark_charts
from solver.charts.style import Spec
from solver.cli import output_files
from solver.cli.terminal import console
from solver.cli.terminal.text_table import text
from solver.experiments.benchmark import benchmark_tables, paper_table
from solver.experiments.benchmark.benchmark_runs import BenchmarkRun
from solver.experiments.benchmark.benchmark_tables import Table
from solver.model.display.number_text import count


def save_and_print(runs: Sequence[BenchmarkRun], folder: Path, as_paper: bool) -> None:
    """Save the tables and charts in the folder, and print the tables.

    `as_paper` adds the paper's Table 1 and Figure 3.
    """
    tables = {
        "runs": benchmark_tables.by_run(runs),
        "instances": benchmark_tables.by_instance(runs),
        "groups": benchmark_tables.by_group(runs),
    }
    specs = _chart_specs(runs, tables["instances"])
    notes = []
    if as_paper:
        lines = tables["table_1"] = paper_table.table(runs)
        specs.insert(0, benchmark_charts.figure_3_spec(paper_table.against_earlier_studies(lines)))
        notes += ["Table 1 has only instances 41 to 120.", *paper_table.verdicts(lines)]
    if any(run.case.known is None for run in runs):
        notes.append("Where no optimum is known, the best cost of these runs stands in for it.")
    if missed := sum(run.gap is None for run in runs):
        notes.append(f"The mean gaps leave out {count(missed, 'run')} that missed an optimum of 0.")
    if any(run.cost < run.reference for run in runs):
        notes.append("A cost lies BELOW the published optimum. Please report this.")

    files = {f"{name}.csv": benchmark_tables.to_csv(table) for name, table in tables.items()}
    files["charts.html"] = benchmark_charts.page(specs).encode()
    saved = [output_files.save(folder / name, data) for name, data in files.items()]
    shown = (tables["table_1" if as_paper else "instances"], tables["groups"])
    console.write("\n".join([*map(text, shown), *map(console.harmless, notes), ""]))
    if not all(saved):
        raise typer.Exit(console.FAILED)


def _chart_specs(runs: Sequence[BenchmarkRun], by_instance: Table) -> list[Spec]:
    """Return the chart of the times to a known optimum, if there is any, and that of the gaps."""
    seconds = defaultdict(list)
    gaps = defaultdict(list)
    for run in runs:
        if run.case.known:
            seconds[run.method.label].append(run.seconds_to_target)
    for line in by_instance:
        gaps[line["method"]].append((line["instance"], line["mean_gap_percent"]))
    longest = max(run.seconds for run in runs)
    timed = [benchmark_charts.time_to_target_spec(seconds, longest)] if seconds else []
    return [*timed, benchmark_charts.gaps_spec(gaps)]
