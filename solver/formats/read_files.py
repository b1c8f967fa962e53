"""Reads loaded files into an instance, or into the problems and questions that prevent one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver.formats import option_effects
from solver.formats.file_formats import OR_LIBRARY, PROJECT, FileFormat, format_of
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import Column as Column
from solver.formats.read_result import Problem, ReadResult
from solver.formats.read_result import TableInfo as TableInfo
from solver.formats.source import Source, recoded
from solver.formats.tables.assembly import assemble
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_finder import tables_of
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.model.changeovers import label_key
from solver.model.edits import changed
from solver.model.errors import InputError, check_whole, listing, quote
from solver.model.instance import Instance, notes_of
from solver.model.notes import Note
from solver.model.plans.project import Project
from solver.model.units import SECONDS


def read_files(
    sources: Sequence[Source],
    options: ReadOptions | None = None,
    *,
    each_machine: bool = False,
) -> ReadResult:
    """Read files from `source.load`. Bad content or a bad option never raises.

    A source keeps its cells, so it is cheap to call this again with other options. A project
    gives the data in use, which have the planner's decisions applied.
    With `each_machine`, the options are shared with other machines, and may name their jobs.
    """
    return _read(sources, ProblemLog(options or ReadOptions(), each_machine=each_machine))


def read_each_machine(
    sources: Sequence[Source], options: ReadOptions | None = None
) -> dict[str, ReadResult]:
    """Read each machine that has open orders, by name. Files that name none give one for ""."""

    def read(machine: str | None) -> ReadResult:
        chosen = replace(options or ReadOptions(), machine=machine)
        return _read(sources, ProblemLog(chosen, each_machine=True))

    first = read(None)
    if len(first.assigned) < 2:
        return {next(iter(first.assigned), ""): first}
    results = {machine: read(machine) for machine in first.assigned}
    idle = {name: each for name, each in results.items() if each.completed and not each.names}
    if not 0 < len(idle) < len(results):
        return results
    busy = {name: each for name, each in results.items() if name not in idle}
    notes = tuple(
        Note.of(
            "machine_without_open_orders", machine=quote(name), orders=full_listing(each.completed)
        )
        for name, each in idle.items()
    )
    name, each = next(iter(busy.items()))
    instance = each.instance and changed(each.instance, warnings=each.warnings + notes)
    return busy | {name: replace(each, instance=instance, warnings=each.warnings + notes)}


def _read(sources: Sequence[Source], log: ProblemLog) -> ReadResult:
    """Read a set of tables, or one file that is a whole instance."""
    whole: list[tuple[Source, FileFormat]] = []
    tables: list[Table] = []
    if not sources:
        log.add_problem("No file was given.")
    for given in sources:
        try:
            source = recoded(given, log.options.encoding)
            if found := _format_of(source, among_others=len(sources) > 1):
                whole.append((source, found))
            else:
                tables += tables_of(source)
                log.warnings += source.warnings
                for warning in (w for table in tables_of(source) for w in table.sheet.warnings):
                    log.add_note(replace(warning, place=source.name))
        except InputError as error:
            log.add_problem(_problem(given, error))
    if whole and len(sources) > 1:
        log.add_problem(
            f"{listing([source.name for source in sources])} do not make one instance. "
            f"{whole[0][0].name} is a whole one, so give it alone."
        )
    if log.problems:
        return _result(log, None, [])
    if not whole or whole[0][1] is not OR_LIBRARY:
        _refuse_index(sources[0], log)
    if not whole:
        return _result(log, *assemble(tables, log))
    return _read_whole(*whole[0], log)


def _read_whole(source: Source, fmt: FileFormat, log: ProblemLog) -> ReadResult:
    """Read a benchmark file or a project."""
    log.options.check_into(log)
    instance = saved = None
    try:
        parsed = fmt.parse(source, log) if fmt.takes_log else source.cached(fmt.parse)
        if isinstance(parsed, Project):
            saved = parsed
            parsed = _instance_of_project(saved, source, log)
        instance = parsed and _with_options(parsed, log)
    except InputError as error:
        log.add_problem(_problem(source, error))
    about = TableInfo(source.name, source.name, "", "project" if fmt is PROJECT else "benchmark")
    return replace(_result(log, instance, [about]), project=saved)


def _instance_of_project(saved: Project, source: Source, log: ProblemLog) -> Instance | None:
    """Return the data in use on the chosen machine, or ask which machine is meant."""
    plan = saved.plan
    names = plan.busy_machines
    wanted = log.options.machine
    if saved.all_machines and (wanted or len(names) > 1):
        log.machines = log.assigned = tuple(sorted(names))
        log.options = replace(log.options, machine=None)  # so that it is not said to have no effect
        names = [name for name in names if label_key(name) == label_key(wanted or "")]
    if not names:
        message = f"{source.name} has the machines {listing(log.machines)}. Which one is meant?"
        log.ask("machine", message, log.machines)
        return None
    if plan.data.decisions_of[names[0]]:
        log.warn("data_of_plan", source.name)
    return plan.instance(names[0])


def _format_of(source: Source, among_others: bool) -> FileFormat | None:
    if (key := ("format", among_others)) not in source.memo:
        source.memo[key] = format_of(source, among_others)
    found: FileFormat | None = source.memo[key]
    return found


def _problem(source: Source, error: InputError) -> Problem:
    return Problem(str(error).removeprefix(f"{source.name}: "), source.name)


def _refuse_index(source: Source, log: ProblemLog) -> None:
    """Log a fault if the options choose among instances, which only OR-Library files hold."""
    if log.options.jobs is not None:
        log.add_problem(f"A number of jobs is for OR-Library files, and {source.name} is not one.")
    if log.options.index is not None:
        try:
            check_whole("index", log.options.index, 1, 1)
        except InputError as error:
            log.add_problem(f"{source.name} holds one instance: {error}")


def _with_options(instance: Instance, log: ProblemLog) -> Instance | None:
    """Apply the read options to an instance from a file that holds a whole one."""
    options = log.options
    log.names = instance.names
    log.families = instance.changeovers.families if instance.changeovers else ()
    changes: dict[str, Any] = {}
    if instance.unit is None and options.unit:
        changes["unit"] = options.unit
    elif options.unit not in (None, instance.unit):
        log.warn("own_unit_kept", unit=instance.unit)
    if (calendar := option_effects.calendar(log, instance.calendar)) != instance.calendar:
        changes["calendar"] = calendar
    if options.start is not None and not (instance.unit or options.unit):
        log.ask(
            "unit", "In which unit are the times? It matters, as the plan has a start.", SECONDS
        )
    if options.setup_weight not in (None, instance.setup_weight):
        changes["setup_weight"] = options.setup_weight
    if options.no_due_dates:
        changes["due"] = None
    if options.first is not None:
        changes["first"] = option_effects.frozen_job_names(instance.names, log)
    if options.current is not None and instance.changeovers:
        changes["current"] = options.current or None
    elif options.current:
        log.warn("current_without_families")
    if unused := [name for name in OPTIONS if OPTIONS[name].tables_only and getattr(options, name)]:
        log.warn("options_need_tables", options=listing(unused))
    if log.needs_user:
        return None
    notes = [note for note in log.warnings if str(note) not in instance.warnings]
    if not (changes or notes):
        return instance
    return changed(instance, **changes, warnings=(*notes_of(instance), *notes))


def _result(log: ProblemLog, instance: Instance | None, tables: list[TableInfo]) -> ReadResult:
    instance = None if log.needs_user else instance
    return ReadResult(
        instance,
        tuple(tables),
        tuple(log.questions),
        tuple(log.problems),
        log.more_problems,
        notes_of(instance) if instance else tuple(log.warnings),
        log.machines,
        log.families,
        log.names,
        log.count,
        log.assigned,
        log.completed,
        log.listed,
        optional_questions=tuple(log.optional_questions),
        read_back=log.read_back,
        each_machine=log.each_machine,
    )
