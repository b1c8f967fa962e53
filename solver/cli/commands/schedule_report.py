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
from solver.model import tours
from solver.model.display import broken_rules, wording
from solver.model.display.machine_totals import machine_table
from solver.model.display.number_text import count, format_number, gap, gap_guarantee
from solver.model.display.terms import TOUR_TERMS
from solver.model.errors import InputError
from solver.model.instance import Instance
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
TOUR_REASONS = {key: TOUR_TERMS.reword(clause) for key, clause in REASONS.items()} | {
    "optimal": "no tour can be shorter"
}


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
        figures = _tour_figures if tours.is_tour(plan.schedule.instance) else _figures
        lines |= figures(plan.schedule, plan.run)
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
    lines |= _known_optimum(instance, schedule.cost)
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
        lines |= _about_run(run, REASONS[run.stopped])
    lines["Sequence"] = ", ".join(map(_quoted, schedule.sequence))
    return lines


def _tour_figures(schedule: Schedule, run: SearchRecord | None) -> dict[str, str]:
    """Return the summary's lines for a tour, by their labels."""
    tour = schedule.instance
    length = schedule.setup_time
    lines = {
        "Instance": f"{tour.title} ({TOUR_TERMS.count(len(tour))})",
        "Tour length": format_number(length),
        **_known_optimum(tours.with_length_as_cost(tour), length),
    }
    if run is not None:
        # Without a setup weight, the bound on the cost says nothing about the length.
        bound = run.lower_bound / tour.setup_weight if tour.setup_weight else 0
        if run.setup_optimal or (tour.setup_weight and run.lower_bound >= schedule.cost):
            given = ", given the frozen cities" if tour.first else ""
            lines["Guarantee"] = f"proven optimal{given}"
        elif claim := gap_guarantee(length, bound):
            lines["Guarantee"] = claim
        reason = run.stopped
        if reason == "zero":  # Every tour costs 0, so the run has met its target or its bound.
            reason = "optimal" if run.setup_optimal else "target"
        lines |= _about_run(run, TOUR_REASONS[reason])
    names = tours.cities_of(tour).names
    visited = tours.round_trip(tour, schedule.order)
    lines["Tour"] = ", ".join(_quoted(names[city]) for city in visited)
    return lines


def _known_optimum(instance: Instance, cost: float) -> dict[str, str]:
    """Return the line with the published optimum and the gap to it, if there is one."""
    if (optimum := published.optimum(instance)) is None:
        return {}
    above = gap(cost, optimum)
    gap_text = "" if above is None else f" (gap {above:.2f}%)"
    return {"Known optimum": format_number(optimum) + gap_text}


def _about_run(run: SearchRecord, reason: str) -> dict[str, str]:
    """Return the lines with a run's time, its reason for stopping and its seed."""
    if run.iterations and "K" in run.params:  # Only a colony has ants and iterations.
        reason += f" ({count(run.iterations, 'iteration')})"
    threads = f" ({run.threads} threads)" if run.threads > 1 else ""
    return {"Seconds": f"{run.seconds:.2f}", "Stopped": reason, "Seed": f"{run.seed}{threads}"}


def _guarantee(schedule: Schedule, run: SearchRecord) -> str:
    """Say that the cost is proven optimal, or how far above the optimum it can be."""
    if schedule.feasible and run.lower_bound < schedule.cost:
        return gap_guarantee(schedule.cost, run.lower_bound)
    return wording.guarantee(schedule, run.lower_bound, setup_optimal=run.setup_optimal)


def _quoted(name: str) -> str:
    """Return a job's name in the form that `evaluate --sequence` reads, quoted if need be."""
    return '"' + name.replace('"', '""') + '"' if "," in name or '"' in name else name
