"""Prints and saves the result of `antplan solve` and `antplan evaluate`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from solver import published
from solver.cli import output_files
from solver.cli.terminal import console
from solver.formats.native import project_file
from solver.formats.native.result_json import SearchRecord
from solver.model.display import broken_rules, wording
from solver.model.display.machine_totals import machine_table
from solver.model.display.number_text import count, format_number, gap, gap_guarantee
from solver.model.errors import InputError
from solver.model.notes import Note
from solver.model.plans.plan import Plan
from solver.model.plans.project import Project
from solver.model.schedule import Schedule, evaluate
from solver.planning.history import PlannerState
from solver.reports.export import MEDIA_TYPES, check_printout, export_plans
from solver.reports.report_contents import Contents
from solver.search.limits import REASONS

EXTENSIONS = (*MEDIA_TYPES, project_file.EXTENSION)
MOST_BROKEN = 20  # The summary lists so many broken rules. The JSON has them all.


class Destination(NamedTuple):
    """Where the result goes: the values of --json, --output and --printout."""

    as_json: bool = False
    path: Path | None = None
    printout: str | None = None

    def check(self, inputs: Iterable[Path]) -> None:
        """Raise `InputError` if the file could not be written, or would overwrite an input."""
        check_printout(self.path.suffix if self.path else "", self.printout)
        if self.path is not None:
            output_files.check(self.path, EXTENSIONS, inputs)


def contents(
    opened: PlannerState,
    plan: Plan,
    notes: Mapping[str, Sequence[Note]],
    runs: Mapping[str, SearchRecord],
) -> list[Contents]:
    """Return what to report about each machine of a plan that has jobs.

    Args:
        opened: The planner's state after reading. Its step has the notes on the files.
        plan: The plan that the command has made from that state.
        notes: The command's own notes, by machine.
        runs: The record of each machine's search, if there was one.
    """
    state = replace(opened, plan=plan)
    machines = plan.busy_machines
    if state.all_machines:
        reports = Contents.of_shop(state)
    else:
        reports = [Contents.of_plan(state, name) for name in machines]
    completed = []
    for name, report in zip(machines, reports, strict=True):
        run = runs.get(name)
        as_given = evaluate(report.schedule.instance)
        baseline = as_given if run or as_given.order != report.schedule.order else None
        warnings = [*report.warnings, *notes.get(name, ())]
        completed.append(replace(report, baseline=baseline, warnings=warnings, run=run))
    return completed


def deliver(plans: Sequence[Contents], project: Project, destination: Destination) -> int:
    """Save the result, print it even if saving fails, and return the exit code."""
    path = destination.path
    saved = path is None or _save(path, destination.printout, plans, project)
    verdicts = [plan.verdict for plan in plans if plan.verdict]
    if destination.as_json:
        for verdict in verdicts:  # a person may be watching, too
            console.note(verdict)
        console.write(export_plans(".json", plans).decode())
    else:
        console.write(_summary(plans))
    if not saved:
        return console.FAILED
    return console.RULE_BROKEN if verdicts else 0


def _save(path: Path, printout: str | None, plans: Sequence[Contents], project: Project) -> bool:
    """Write the file that --output names, and return whether that worked."""
    try:
        if path.suffix.lower() == project_file.EXTENSION:
            data = project_file.render(project)
        else:
            data = export_plans(path.suffix, plans, printout)
    except Exception as error:  # whatever it is, the search's result must still be printed
        cause = error if isinstance(error, InputError) else repr(error)
        console.error(f"{path} could not be written. {cause}")
        return False
    return output_files.save(path, data)


def _summary(plans: Sequence[Contents]) -> str:
    """Return the text for a person: broken rules, any table of machines, and their figures."""
    blocks = [
        [plan.verdict, *(f"  {s}" for s in broken_rules.sentences(plan.schedule, MOST_BROKEN))]
        for plan in plans
        if plan.verdict
    ]
    if len(plans) > 1:
        heads, rows = machine_table({plan.machine: plan.schedule for plan in plans})
        widths = [max(map(len, column)) for column in zip(heads, *rows, strict=True)]
        blocks.append(["  ".join(map(str.ljust, row, widths)).rstrip() for row in (heads, *rows)])
    for plan in plans:
        lines = {"Machine": plan.machine} if plan.machine else {}
        lines |= _figures(plan.schedule, plan.run)
        blocks.append([f"{label:<14} {text}" for label, text in lines.items()])
    return "\n".join("".join(f"{console.harmless(line)}\n" for line in block) for block in blocks)


def _figures(schedule: Schedule, run: SearchRecord | None) -> dict[str, str]:
    """Return the summary's lines for one machine, by their labels."""
    instance = schedule.instance
    unit = instance.unit
    lines = {
        "Instance": f"{instance.title} ({count(len(instance), 'job')})",
        "Cost": format_number(schedule.cost),
    }
    if unit:
        lines["Cost"] += f" (weight x {unit})"
    if instance.setup_weight:
        lines["Cost"] += f", with {format_number(instance.setup_weight)} x the setup time"
    if (optimum := published.optimum(instance)) is not None:
        above = gap(schedule.cost, optimum)
        lines["Known optimum"] = format_number(optimum) + (
            "" if above is None else f" (gap {above:.2f}%)"
        )
    if run is not None and (claim := _guarantee(schedule, run)):
        lines["Guarantee"] = claim
    lines["Late jobs"] = format_number(schedule.late_jobs)
    lines["Setup time"] = (
        wording.amount(instance, schedule.setup_time)
        if unit
        else format_number(schedule.setup_time)
    )
    if unit:
        finish = schedule.dates[-1].finish if schedule.dates else schedule.finish
        lines["Finish"] = wording.when(instance, finish, year=True)
    if run is not None:
        lines["Seconds"] = f"{run.seconds:.2f}"
        lines["Stopped"] = REASONS[run.stopped]
        if run.iterations and "K" in run.params:  # Only a colony has ants and iterations.
            lines["Stopped"] += f" ({count(run.iterations, 'iteration')})"
        lines["Seed"] = str(run.seed) + (f" ({run.threads} threads)" if run.threads > 1 else "")
    lines["Sequence"] = ", ".join(map(_quoted, schedule.sequence))
    return lines


def _guarantee(schedule: Schedule, run: SearchRecord) -> str:
    """Say that the cost is proven optimal, or how far above the optimum it can be."""
    if schedule.feasible and run.lower_bound < schedule.cost:
        return gap_guarantee(schedule.cost, run.lower_bound)
    return wording.guarantee(schedule, run.lower_bound, setup_optimal=run.setup_optimal)


def _quoted(name: str) -> str:
    """Return a job's name in the form that `evaluate --sequence` reads, quoted if need be."""
    return '"' + name.replace('"', '""') + '"' if "," in name or '"' in name else name
