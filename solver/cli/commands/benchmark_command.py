"""`antplan benchmark`: run presets over a folder of instances."""

from pathlib import Path
from typing import Annotated, Any

import typer

from solver.cli.terminal import console, interrupts, progress_bar
from solver.experiments.studies.study_options import MOST_SEEDS, SCHEDULER_HELP
from solver.model.errors import InputError, check_whole
from solver.search.limits import Limits
from solver.search.solve import MAX_THREADS

USUAL_SECONDS = 5.0

_ANSWER = "Answer in the dashboard, save a project, and give that file instead."
_PRESET = "A preset (default: best) with any changes, like best,alpha=0. Repeat it to compare."


def option(metavar: str, text: str, panel: str | None = None) -> Any:
    """Return a Typer option with this help text, in the named panel of --help."""
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)


def benchmark(
    paths: Annotated[
        list[Path], typer.Argument(metavar="FOLDER", help="Folders of instances, or single files.")
    ],
    preset: Annotated[list[str] | None, option("NAME", _PRESET)] = None,
    seeds: Annotated[
        int | None, option("N", "Use seeds 1 to N. The default is 3, or 1 with --paper.")
    ] = None,
    time_limit: Annotated[
        float | None,
        option("S", "Seconds for each run. The default is 5, unless --iterations is given."),
    ] = None,
    iterations: Annotated[int | None, option("N", "Iterations for each run.")] = None,
    threads: Annotated[int, option("N", "Colonies in each run.")] = 1,
    workers: Annotated[int, option("N", "Runs at a time.")] = 1,
    scheduler: Annotated[str | None, option("ADDRESS", SCHEDULER_HELP)] = None,
    with_cpsat: Annotated[bool, typer.Option("--cpsat", help="Run OR-Tools' CP-SAT too.")] = False,
    as_paper: Annotated[
        bool,
        typer.Option("--paper", help="Rebuild Table 1 and Figure 3 of the paper by Jafari et al."),
    ] = False,
    output: Annotated[Path, option("FOLDER", "Where the results go.")] = Path("antplan-benchmark"),
) -> None:
    """Measure how often and how soon presets reach the optimum.

    Each run stops at the known optimum. Run the same command again to resume.
    """
    # Imported here, so that the other commands start faster.
    from solver.cli.commands import benchmark_report
    from solver.experiments.benchmark import benchmark_runs, methods, paper_table
    from solver.experiments.benchmark.cases import find_cases, without_flags
    from solver.experiments.execution.journal import Journal

    unlimited = time_limit is None and iterations is None
    limits = Limits(iterations, USUAL_SECONDS if unlimited else time_limit)
    seeds = check_whole(
        "--seeds", (1 if as_paper else 3) if seeds is None else seeds, 1, MOST_SEEDS
    )
    threads = check_whole("--threads", threads, 1, MAX_THREADS)
    workers = check_whole("--workers", workers, 1, MAX_THREADS)
    labels = dict.fromkeys(preset or (paper_table.PRESETS if as_paper else ["best"]))
    compared = [methods.parse(label, limits, threads) for label in labels]
    if with_cpsat:
        compared.append(methods.Method("cpsat", None, limits, threads))

    try:
        cases = find_cases(
            paths, lambda why: console.warn(f"Left out: {without_flags(why, _ANSWER)}")
        )
    except InputError as error:
        raise InputError(without_flags(str(error), _ANSWER)) from None
    cases = paper_table.listed_cases(cases) if as_paper else cases
    requests = benchmark_runs.requests_for(cases, compared, seeds)
    journal = Journal.in_folder(output)
    if resumed := sum(journal.get(request.key) is not None for request in requests):
        console.note(f"{resumed:,} of the {len(requests):,} runs are already in {journal.path}.")

    for case in cases:
        interrupts.get_ready(case.instance)
    with interrupts.deferred() as interrupted:
        with progress_bar.display() as update:

            def show_progress(done: int) -> None:
                update(done / len(requests), f"{done:,} of {len(requests):,} runs")

            try:
                runs = benchmark_runs.run(
                    requests, journal, workers, interrupted, show_progress, scheduler
                )
            except OSError as error:
                console.error(f"{journal.path} could not be written ({error.strerror}).")
                raise typer.Exit(console.FAILED) from None
        if runs:
            benchmark_report.save_and_print(runs, output, as_paper)
    if interrupted():
        console.note(
            f"Stopped after {len(runs):,} of {len(requests):,} runs. Run it again to resume."
        )
        raise typer.Exit(console.INTERRUPTED)
