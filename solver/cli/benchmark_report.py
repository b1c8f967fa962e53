"""A benchmark's results, on the terminal and in files."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import typer

from solver.charts import benchmark as charts
from solver.charts.style import Spec
from solver.cli import console, output
from solver.cli.tables import text
from solver.experiments import paper, summary
from solver.experiments.benchmark import Row
from solver.experiments.summary import Scored, Table


def deliver(rows: Sequence[Row], folder: Path, as_paper: bool) -> None:
    scored = summary.score(rows)
    tables = {
        "runs": summary.by_run(scored),
        "instances": summary.by_instance(scored),
        "groups": summary.by_group(scored),
    }
    specs, notes = _specs(scored, tables["instances"]), []
    if as_paper:
        lines = tables["table_1"] = paper.table(rows)
        specs.insert(0, charts.figure_3_spec(paper.against_rivals(lines)))
        notes += ["Table 1 has only instances 41 to 120.", *paper.verdicts(lines)]
    if any(run.row.trial.case.known is None for run in scored):
        notes.append("Where no optimum is known, the best cost of these runs stands in for it.")
    if missed := sum(run.gap is None for run in scored):
        notes.append(f"Left out of the mean gaps, as the optimum is 0: {missed} of the misses.")
    if any(run.row.cost < run.reference for run in scored):
        notes.append("A cost lies BELOW the published optimum. Please report this.")

    files = {f"{name}.csv": summary.to_csv(table) for name, table in tables.items()}
    files["charts.html"] = charts.page(specs).encode()
    saved = [output.save(folder / name, data) for name, data in files.items()]
    shown = (tables["table_1" if as_paper else "instances"], tables["groups"])
    console.write("\n".join([*map(text, shown), *map(console.harmless, notes), ""]))
    if not all(saved):
        raise typer.Exit(console.FAILED)


def _specs(scored: Sequence[Scored], by_instance: Table) -> list[Spec]:
    seconds, gaps = defaultdict(list), defaultdict(list)
    for run in scored:
        if run.row.trial.case.known:
            seconds[run.row.trial.method.label].append(run.seconds_to_target)
    for line in by_instance:
        gaps[line["method"]].append((line["instance"], line["mean_gap_percent"]))
    longest = max(run.row.seconds for run in scored)
    timed = [charts.time_to_target_spec(seconds, longest)] if seconds else []
    return [*timed, charts.gaps_spec(gaps)]
