"""`antplan mark`: mark a folder of homework into a CSV file."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.output_files import check, save
from solver.cli.terminal import console, interrupts, progress_bar
from solver.model.display.number_text import count
from solver.model.errors import InputError, check_whole


def mark(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", exists=True, file_okay=False, help="The files that were handed in."
        ),
    ],
    assignment: Annotated[
        str, typer.Option(metavar="NAME", help="The assignment's name, as in its link.")
    ],
    instances: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="The contest's instances: a folder, or a file."),
    ] = None,
    ants: Annotated[
        int | None, typer.Option(metavar="N", help="The ants for each run of the contest.")
    ] = None,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", help="Run the contest with seeds 1 to N (5).")
    ] = None,
    no_exercises: Annotated[
        bool, typer.Option("--no-exercises", help="Mark only the contest.")
    ] = False,
    output: Annotated[Path, typer.Option(metavar="FILE", help="The CSV file to write.")] = Path(
        "marks.csv"
    ),
) -> None:
    """Mark the homework that students downloaded from the Learn page.

    The right answers are worked out again, and nothing in a file is run as code.
    """
    # Imported here, so that the other commands start faster.
    from solver.experiments.benchmark.cases import find_cases, os_errors_as_input
    from solver.experiments.studies.study_options import MOST_SEEDS
    from solver.lessons.homework import contest, marking
    from solver.lessons.homework.assignment import MOST_ANTS, checked_name

    assignment = checked_name(assignment)
    check(output, (".csv",), instances or ())
    judged_by = None
    if instances:
        if ants is None:
            raise InputError("--instances needs --ants, the number that the assignment announced.")
        ants = check_whole("--ants", ants, 1, MOST_ANTS)
        seeds = contest.USUAL_SEEDS if seeds is None else seeds
        seeds = check_whole("--seeds", seeds, 1, MOST_SEEDS)
        cases = find_cases(instances, lambda why: console.warn(f"Left out: {why}"))
        for case in cases:
            interrupts.get_ready(case.instance)
        judged_by = contest.Contest([case.instance for case in cases], ants, seeds)
    elif no_exercises or ants is not None or seeds is not None:
        raise InputError("--ants, --seeds and --no-exercises are for a contest. Add --instances.")

    with os_errors_as_input(), progress_bar.display() as update:

        def show_progress(done: int, total: int) -> None:
            update(done / total, f"{done:,} of {count(total, 'file')}")

        results = marking.mark_folder(
            folder, assignment, not no_exercises, judged_by, show_progress
        )
    results = [one for one in results if (folder / one.file).absolute() != output.absolute()]
    for result in results:
        if result.notes:
            console.warn(f"{result.file}: {' '.join(result.notes)}")
    if not any(result.status != "not marked" for result in results):
        raise InputError(f"{folder} has no homework for the assignment '{assignment}'.")
    if not judged_by and any(one.contents and one.contents.settings for one in results):
        console.warn("Some files have settings for a contest. Add --instances to score them.")
    if not save(output, marking.to_csv(results, not no_exercises, bool(judged_by))):
        raise typer.Exit(console.FAILED)
    statuses = Counter(result.status for result in results)
    console.write(
        f"{count(len(results), 'file')}: {statuses['marked']} marked, {statuses['check']} to "
        f"check, {count(statuses['duplicate'], 'duplicate')}, {statuses['not marked']} not marked\n"
    )
