"""`antplan evaluate`: the cost of an order that the user already has."""

from pathlib import Path
from typing import Annotated

import typer

import solver
from solver.cli import console, options, reading, report
from solver.cli.output import check
from solver.formats.answers import split_names
from solver.formats.saved import read_schedule
from solver.formats.source import blaming
from solver.model.errors import InputError
from solver.model.schedule import frozen_first


@reading.with_flags
def evaluate(
    files: options.Files,
    how_to_read: reading.Keywords,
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
    output: options.Output = None,
    as_json: options.AsJson = False,
) -> None:
    """Work out the cost of an order; by default, the order in the file or a project's plan."""
    if sequence is not None and schedule is not None:
        raise InputError("Give --sequence or --schedule, not both.")
    if output is not None:
        check(output, report.EXTENSIONS, [*files, schedule] if schedule else files)
    instance, saved = reading.instance_and_project(files, how_to_read)

    warnings = list(instance.warnings)
    if schedule is not None:
        timed, doubts = read_schedule(schedule, instance)
        warnings += doubts
    elif sequence is not None:
        with blaming("--sequence"):
            timed = solver.evaluate(instance, split_names(sequence))
    else:
        order = frozen_first(instance, saved.plan.schedule.order) if saved and saved.plan else None
        timed = solver.evaluate(instance, order)
    for warning in warnings:
        console.warn(warning)
    report.deliver(timed, warnings, None, as_json, output)
