"""`antplan evaluate`: work out the cost of a sequence that the user already has."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import solver
from solver.cli import read_flags, shared_flags
from solver.cli.commands import schedule_report
from solver.formats.native import project_file
from solver.formats.native.saved_schedule import read_schedule
from solver.formats.option_checks import split_names
from solver.formats.source import prefixing_errors
from solver.model import tours
from solver.model.errors import InputError
from solver.model.notes import Note
from solver.reports.report_contents import notes_of_plans


@read_flags.with_flags
def evaluate(
    files: shared_flags.Files,
    how_to_read: read_flags.Keywords,
    sequence: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C", help='The job names, first to last. Write "a, b" for one with a comma.'
        ),
    ] = None,
    schedule: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Take the sequence from a saved .csv or .json.", readable=False
        ),
    ] = None,
    all_machines: shared_flags.AllMachines = False,
    output: shared_flags.Output = None,
    printout: shared_flags.Printout = None,
    as_json: shared_flags.AsJson = False,
) -> None:
    """Work out the cost of a sequence. The default is the file's own, or a project's plan."""
    if sequence is not None and schedule is not None:
        raise InputError("Give --sequence or --schedule, not both.")
    destination = schedule_report.Destination(as_json, output, printout)
    destination.check([*files, schedule] if schedule else files)
    if len(files) > 1 and any(file.suffix.lower() == project_file.EXTENSION for file in files):
        raise InputError("Give a project alone. With an export, antplan solve rolls it forward.")
    planner = read_flags.planner(files, how_to_read | {"all_machines": all_machines})
    opened = planner.state
    machines = opened.plan.busy_machines
    if sequence is not None and len(machines) > 1:
        raise InputError("--sequence is for one machine. Say which, with --machine.")

    changed = {}
    notes: dict[str, list[Note]] = {}
    for name in machines:
        instance = opened.plan.instance(name)
        machine_plan = opened.plan.machines[name]
        if schedule is not None:
            given, notes[name] = read_schedule(schedule, instance)
        elif sequence is not None:
            with prefixing_errors("--sequence"):
                jobs = split_names(sequence)
                if tours.is_tour(instance):
                    jobs = tours.sequence_of_cities(instance, jobs)
                given = solver.evaluate(instance, jobs)
        else:
            continue
        if (names := tuple(given.sequence)) != machine_plan.sequence:
            changed[name] = replace(machine_plan, sequence=names, status="trial")
    planner.take_sequences(changed, "moved")

    reports = schedule_report.contents(opened, planner.state.plan, notes, runs={})
    for note in notes_of_plans(reports):
        read_flags.warn_of(note)
    if not as_json:  # the JSON has these sentences itself
        read_flags.show_read_back(opened)
    raise typer.Exit(schedule_report.deliver(reports, planner.project(planner.params), destination))
