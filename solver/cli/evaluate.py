"""`antplan evaluate`: the cost of an order that the user already has."""

import csv
from pathlib import Path
from typing import Annotated

import typer

import solver
from solver.cli import console, options, report
from solver.cli.output import check
from solver.formats.saved import read_schedule
from solver.formats.source import blaming
from solver.model.errors import InputError


def evaluate(
    files: options.Files,
    sequence: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C", help='Job names in order. Write "a, b" for one with a comma.'
        ),
    ] = None,
    schedule: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Take the order from a saved .csv or .json.", readable=False
        ),
    ] = None,
    index: options.Index = None,
    jobs: options.Jobs = None,
    output: options.Output = None,
    as_json: options.AsJson = False,
) -> None:
    """Work out the cost of an order; by default, the order in the file."""
    if sequence is not None and schedule is not None:
        raise InputError("Give --sequence or --schedule, not both.")
    if output is not None:
        check(output, report.EXTENSIONS, [*files, schedule] if schedule else files)
    instance = solver.read(*files, index=index, jobs=jobs)

    warnings = list(instance.warnings)
    if schedule is not None:
        timed, doubts = read_schedule(schedule, instance)
        warnings += doubts
    else:
        with blaming("--sequence"):
            timed = solver.evaluate(instance, None if sequence is None else _names(sequence))
    for warning in warnings:
        console.warn(warning)
    report.deliver(timed, warnings, None, as_json, output)


def _names(sequence: str) -> list[str]:
    try:
        rows = list(csv.reader(sequence.splitlines(keepends=True), skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"This is not a list of names ({error}).") from None
    return [name.strip() for row in rows for name in row if name.strip()]
