"""Reads the instances, runs the study and reports it, for each of the `tune` commands."""

import dataclasses
import glob
import json
from collections.abc import Sequence
from pathlib import Path

import typer

from solver.charts.studies.benchmark_charts import page, titled
from solver.cli import output_files, read_flags
from solver.cli.terminal import console, interrupts, progress_bar, text_table
from solver.experiments.analysis import measures, study_results
from solver.experiments.analysis.friedman_test import Ranking
from solver.experiments.analysis.study_results import StudyResults
from solver.experiments.analysis.study_sentences import CHARTS
from solver.experiments.benchmark import cases
from solver.experiments.benchmark.benchmark_tables import Table
from solver.experiments.execution.runner import ClusterError
from solver.experiments.exports import study_export
from solver.experiments.studies import time_estimate
from solver.experiments.studies.configurations import TUNABLE, file_in, render
from solver.experiments.studies.study import SEARCH, START, Study
from solver.experiments.studies.study_instances import HeldOut, look_alikes, read_each
from solver.formats.source import MAX_BYTES
from solver.model.display.number_text import count
from solver.model.errors import InputError
from solver.model.instance import Instance

SETTINGS = "settings.json"
SHOWN = 10  # So many of the best grid points or trials are printed.
FORMAT_VERSION = 1


def instances(
    paths: Sequence[Path], how_to_read: read_flags.Keywords, alikes: int | None, seed: int
) -> list[Instance]:
    """Return the instances for a study, and `alikes` made-up ones like each.

    If any reading flag is given, the paths are the files of a single instance.
    """
    has_flags = any(value is not None for value in how_to_read.values())
    given = [read_flags.instance(paths, how_to_read)] if has_flags else _find(paths)
    for warning in dict.fromkeys(warning for instance in given for warning in instance.warnings):
        console.warn(warning)
    if alikes is None:
        return given
    made_up = (look_alikes(model, alikes, seed + at) for at, model in enumerate(given))
    return [*given, *(instance for group in made_up for instance in group)]


@cases.os_errors_as_input()
def _find(paths: Sequence[Path]) -> list[Instance]:
    """Return the instances in these files and folders, with a warning for each file left out."""
    try:
        found = cases.find_cases(paths, lambda why: console.warn(f"Left out: {why}"))
    except InputError:  # one of the files may hold the changeovers of another
        if not all(path.is_file() and path.stat().st_size <= MAX_BYTES for path in paths):
            raise
        problems: list[str] = []
        joined = list(read_each({str(path): path.read_bytes() for path in paths}, problems))
        if problems:
            raise InputError(problems[0]) from None
        return joined
    return [case.instance for case in found]


def held_out(words: Sequence[str] | None) -> HeldOut:
    """Read the values of --hold-out as "odd", "even", a count, or the instances in some files."""
    if not words:
        return None
    if len(words) == 1 and not Path(words[0]).exists():
        if words[0] in ("odd", "even"):
            return words[0]
        if words[0].isdecimal():
            return int(words[0])
    matches = (sorted(glob.glob(word)) or [word] for word in words)  # noqa: PTH207
    return _find([Path(name) for names in matches for name in names])


def run(study: Study, presets: str | list[str], folder: Path, export: bool, as_json: bool) -> None:
    """Run the study, save its files in the folder, and print its results.

    `presets` has what --preset was given, so that a settings file among them is not overwritten.
    """
    for file in filter(None, map(file_in, [presets] if isinstance(presets, str) else presets)):
        if Path(file).resolve() == (folder / SETTINGS).resolve():
            raise InputError(f"The winner would overwrite {file}. Choose another --output.")
    if study.options.scheduler is not None and study.options.workers is not None:
        raise InputError("--workers is for this computer. With --scheduler, the cluster decides.")
    failure = ""
    with study.runner() as runner:
        interrupts.get_ready(study.instance_with_rules)
        workers = max(runner.workers.size, 1)
        run_seconds = time_estimate.seconds_per_run(study)
        total = time_estimate.rough_duration_text(
            time_estimate.seconds_in_all(study, run_seconds, workers)
        )
        console.note(f"{time_estimate.describe_runs(study)}.")
        console.note(
            f"With {study.budget} for each run and {workers} at a time, it takes about {total}."
        )
        with interrupts.deferred() as interrupted, progress_bar.display() as update:

            def should_stop() -> bool:
                update(study.progress, f"{count(len(study.runs), 'run')}, {study.progress:.0%}")
                return interrupted()

            try:
                study.run(runner, should_stop)
            except ClusterError as error:
                failure = str(error)
            except OSError as error:
                failure = f"{folder} could not be written ({error.strerror})."
    if reused := runner.reused - study.references_reused:
        console.note(f"{reused:,} of the {len(study.runs):,} runs were already in {folder}.")
    results = study_results.gather(study)
    if results.failures:
        console.warn(results.failures)
    saved = not study.runs or _save(results, folder, export)
    console.write(_json(results) if as_json else _text(results))
    if failure:
        console.error(failure)
    if not study.complete:
        console.note(f"Stopped after {count(results.ended, 'run')}. Run it again to resume.")
    if failure or not saved or (study.complete and results.winner is None):
        raise typer.Exit(console.FAILED)
    if not study.complete:
        raise typer.Exit(console.INTERRUPTED)


def _save(results: StudyResults, folder: Path, export: bool) -> bool:
    """Write the study's files, and return whether all were written. Warn of any stale file."""
    files = study_export.csv_files(results)
    files["export.zip"] = study_export.archive(results, results.charts) if export else None
    specs = [titled(CHARTS[name], spec) for name, spec in results.charts.items()]
    files["charts.html"] = page(specs, f"antplan {results.kind}").encode()
    files[SETTINGS] = render(results.winner).encode() if results.winner else None
    saved = [output_files.save(folder / name, data) for name, data in files.items() if data]
    for name, data in files.items():
        if not data and (folder / name).is_file():
            console.warn(f"{folder / name} is from an earlier study.")
    return all(saved)


def _json(results: StudyResults) -> str:
    """Return the study's results as the JSON text that --json prints."""
    tests = zip(results.paired_tests, results.verdicts, strict=True)
    content = {
        "format_version": FORMAT_VERSION,
        "complete": results.complete,
        "headline": results.headline,
        "winner": START if results.keeps_start else results.leader,
        "params": dataclasses.asdict(results.winner) if results.winner else None,
        "verdicts": [row | {"words": verdict.words} for row, verdict in tests],
        "friedman": _friedman(results.ranking) if results.ranking else None,
        "target_gap_percent": results.target_gap,
        "summary": results.summary,
        "by_instance": results.by_instance,
        "runs": results.ended,
        "failed_runs": sum(run["error"] is not None for run in results.runs),
        "notes": [*results.about, *results.all_notes()],
    }
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def _friedman(ranking: Ranking) -> dict[str, object]:
    return dataclasses.asdict(ranking) | {"kendalls_w": ranking.concordance}


def _text(results: StudyResults) -> str:
    """Return the study's results for a person: the best settings, the figures and the verdict."""
    score = "cost_against_start_percent" if results.kind == SEARCH else "mean_gap_percent"
    completed = (row for row in results.tried if row.get("state", "complete") == "complete")
    best = sorted(completed, key=lambda row: row[score])[:SHOWN]
    parts = [_lines(results.about)]
    if best:
        parts.append(f"The best {len(best)} of {len(results.tried):,} tried:\n" + _table(best))
    if results.summary:
        figures = [{k: v for k, v in row.items() if k not in TUNABLE} for row in results.summary]
        if ranking := results.ranking:
            figures = [row | {"mean_rank": ranking.mean_ranks[row["setting"]]} for row in figures]
        parts.append(_table(figures) + f"The target is a gap of {results.target_gap:g} %.\n")
    parts.append(_lines(results.all_notes()))
    parts.append(_lines([*results.sentences(), results.headline]))
    return "\n".join(filter(None, parts))


def _table(rows: Table) -> str:
    return text_table.text(measures.for_people(rows))


def _lines(lines: Sequence[str]) -> str:
    return "".join(f"{console.harmless(line)}\n" for line in lines)
