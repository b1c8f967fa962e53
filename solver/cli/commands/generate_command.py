"""`antplan generate`: make up an instance."""

from pathlib import Path
from typing import Annotated

import typer

import solver
from solver.cli.output_files import check, save
from solver.cli.terminal import console
from solver.formats.benchmarks import cicirello
from solver.formats.source import MAX_BYTES
from solver.formats.writers import instance_csv, instance_workbook
from solver.search.running.driver import pick_seed

EXTENSIONS = (".instance", ".csv", ".xlsx")


def generate(
    jobs: Annotated[int, typer.Option(metavar="N", help="How many jobs.")] = 60,
    tightness: Annotated[
        float, typer.Option(metavar="X", help="How early jobs are due: 0.3 is loose, 0.9 is tight.")
    ] = 0.6,
    due_range: Annotated[
        float,
        typer.Option("--range", metavar="X", help="The spread of the due dates, from 0 to 1."),
    ] = 0.25,
    severity: Annotated[
        float, typer.Option(metavar="X", help="The mean setup divided by the mean duration.")
    ] = 0.25,
    families: Annotated[
        int | None,
        typer.Option(metavar="N", help="Make setups depend on this many product families."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Repeat an instance. Drawn at random if absent.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="NAME.instance, NAME.xlsx, or NAME.csv for orders with NAME-changeovers.csv "
            "beside them.",
            readable=False,
        ),
    ] = None,
) -> None:
    """Make up an instance, and print it in Cicirello's format or save it."""
    paths = [] if output is None else _paths(output)
    seed = pick_seed(seed)
    instance = solver.generate(
        jobs,
        tightness=tightness,
        due_range=due_range,
        severity=severity,
        families=families,
        seed=seed,
    )
    instance.title += (f", families {families}" if families else "") + f", seed {seed}"

    if paths and paths[0].suffix.lower() == ".xlsx":
        if not save(paths[0], instance_workbook.render(instance)):
            raise typer.Exit(console.FAILED)
        return
    is_pair = len(paths) == 2
    texts = (
        instance_csv.render(instance, instance.title) if is_pair else [cicirello.render(instance)]
    )
    if max(map(len, texts)) > MAX_BYTES:
        console.warn(
            f"This is over the {MAX_BYTES // 2**20} MB that antplan reads. With --families and a "
            ".csv output it would be small."
        )
    if not paths:
        console.write(texts[0])
    elif not all(save(path, text.encode()) for path, text in zip(paths, texts, strict=True)):
        raise typer.Exit(console.FAILED)


def _paths(output: Path) -> list[Path]:
    """Check and return the files to write. A CSV of orders has one of changeovers beside it."""
    check(output, EXTENSIONS)
    if output.suffix.lower() != ".csv":
        return [output]
    changeovers = output.with_stem(f"{output.stem}-changeovers")
    check(changeovers, EXTENSIONS)
    return [output, changeovers]
