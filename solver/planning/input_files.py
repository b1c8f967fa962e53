"""A set of input files with their read options, and the machines' workloads that they give."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from solver.formats.native.earlier_plans import WRITTEN_CHANGEOVERS
from solver.formats.period_texts import downtime_texts
from solver.formats.read_files import read_each_machine, read_files
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import Problem, ReadResult
from solver.formats.source import Source
from solver.formats.tables.kinds_and_roles import NO_ROLE
from solver.model.calendar import calendar_arguments, changed_calendar
from solver.model.changeovers import Changeovers, label_key
from solver.model.edits import changed
from solver.model.errors import listing
from solver.model.limits import MAX_MACHINES
from solver.model.plans.decisions import CALENDAR_SETTINGS
from solver.model.plans.project import Plant
from solver.model.shops.workload import UNNAMED, JobSetups, Workload, Workloads
from solver.planning.rolling import plant
from solver.planning.rolling.known_changeovers import knows_family, written_changeovers


@dataclass(frozen=True)
class MachineState:
    """What a machine is set up for at the start of a new export."""

    family: str | None = None
    first_setups: Mapping[str, float] | None = None
    """The setup of each job if it runs first, where setups go job by job."""


@dataclass(frozen=True, eq=False)
class KnownMachine:
    """A machine of an earlier export. It supplies whatever the new files leave open."""

    workload: Workload
    keeps_downtime: bool = True
    """Whether its stops are its own. Otherwise the plant's tables give them again."""
    edited_changeovers: Changeovers | None = None
    """The planner's own table, for an export whose families the plant's table lacks."""
    state: MachineState | None = None


@dataclass(frozen=True)
class ShopReading:
    """The result of reading files for each machine."""

    results: Mapping[str, ReadResult]
    """The reader's result for each machine that has open orders, by the machine's name."""
    export: Workloads | None
    """Each machine's workload. It is None as long as a result has a problem or a question."""

    def result(self, machine: str = "") -> ReadResult:
        """Return a result that has a problem or a question, or else this machine's.

        The result has the optional questions of all machines, since the answers hold for all.
        """
        wanted = self.results.get(machine) or next(iter(self.results.values()))
        stuck = (each for each in (wanted, *self.results.values()) if each.instance is None)
        offered = (asked for each in self.results.values() for asked in each.optional_questions)
        by_key = {(asked.field, asked.key): asked for asked in offered}
        result = next(stuck, wanted)
        return replace(result, optional_questions=(*by_key.values(),)) if by_key else result


@dataclass(frozen=True, eq=False)
class InputFiles:
    """The files of an export and of the plant, with all that is needed to read them."""

    sources: tuple[Source, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    all_machines: bool = False
    known: Mapping[str, KnownMachine] = field(default_factory=dict)

    @cached_property
    def reading(self) -> ShopReading:
        if not self.sources:
            return ShopReading({UNNAMED: ReadResult()}, None)
        return _read_with_known(self) if self.known else _read_afresh(self)

    @property
    def plant(self) -> Plant:
        return plant.plant_of(self.sources, self.options, self.reading.result())

    def forget_reading(self) -> None:
        """Free the memory of the reading. The files are read again when it is needed."""
        vars(self).pop("reading", None)


def _read_afresh(files: InputFiles) -> ShopReading:
    if files.all_machines:
        found = read_each_machine(files.sources, files.options)
        titles = {name: r.instance.title if r.instance else "" for name, r in found.items()}
        results = {name or titles[name] or UNNAMED: result for name, result in found.items()}
    else:
        result = read_files(files.sources, files.options)
        results = {_chosen_machine(result, files.options) or UNNAMED: result}
    return ShopReading(results, _workloads(results))


def _read_with_known(files: InputFiles) -> ShopReading:
    """Read an export for a plan whose machines supply whatever the files leave open."""
    first = read_files(files.sources, files.options, each_machine=files.all_machines)
    reader = _KnownMachineReader(files, first)
    usual = next(iter(files.known))
    if files.all_machines and first.assigned:
        spellings = {label_key(name): name for name in files.known}
        names = {spellings.get(label_key(name), name): name for name in first.assigned}
        results = {name: reader.read(name, exported) for name, exported in names.items()}
        results = {n: r for n, r in results.items() if r.names or not r.completed} or results
        known: Mapping[str, KnownMachine] = files.known
    else:
        result = reader.read(usual, files.options.machine)
        name = _chosen_machine(result, files.options) or usual
        if len(files.known) > 1 and result.instance:
            advice = f"The export names no machine, and the plan has {listing(list(files.known))}."
            problem = Problem(f"{advice} Give the column of machines the role machine.")
            result = replace(result, instance=None, problems=(problem,))
        results = {name: result}
        known = {name: files.known[usual]}
    if (export := _workloads(results)) is None:
        return ShopReading(results, None)
    busy = next(iter(export.values()))
    # Beyond the limit on machines, those that have been idle for longer are forgotten first.
    for name in sorted(known, key=lambda each: not known[each].workload.jobs):
        state = known[name].state or MachineState()
        if name not in export:
            if len(export) < MAX_MACHINES:
                export[name] = _idle(known[name], busy, files.options)
        elif state.first_setups and (workload := export[name]).machine.changeovers is None:
            matrix = workload.job_setups or JobSetups.zeros(list(workload.jobs))
            matrix = matrix.starting_with(state.first_setups)
            if workload.job_setups or matrix.start.any():
                export[name] = replace(workload, job_setups=matrix)
    return ShopReading(results, dict(sorted(export.items())))


class _KnownMachineReader:
    """Reads one machine's orders, and answers from the known machine what the files leave open."""

    def __init__(self, files: InputFiles, first: ReadResult) -> None:
        self._files = files
        self._tables = first.tables
        self._stated = plant.with_settings_tables(files.sources, files.options, first)

    def read(self, name: str, exported_name: str | None) -> ReadResult:
        known = self._files.known.get(name)
        like = (known or next(iter(self._files.known.values()))).workload
        inherited = self._inherited(like, keeps_downtime=bool(known and known.keeps_downtime))
        options = replace(self._files.options, machine=exported_name, **inherited)
        changeovers = None
        if not any(table.kind == "changeovers" for table in self._tables):
            changeovers = written_changeovers(like, options.decimal)
        result = self._attempt(options, changeovers)

        setup_columns = [c for t in result.tables for c in t.columns if c.role == "setup"]
        if changeovers and like.job_setups and setup_columns:
            # A matrix by job that was written from an instance has each job's own setup in it.
            options = options.with_role(setup_columns[0].id, NO_ROLE)
            result = self._attempt(options, changeovers)
        calendar = result.instance and result.instance.calendar
        shifts = like.machine.calendar and like.machine.calendar.shifts
        if shifts and self._stated.shifts is None and not (calendar and calendar.shifts):
            options = replace(options, shifts=shifts)
            result = self._attempt(options, changeovers)
        if known and known.edited_changeovers and result.instance is None:
            edited = like.with_machine(changeovers=known.edited_changeovers)
            table = written_changeovers(edited, options.decimal)
            ignoring = options
            for each in (each for each in self._tables if each.kind == "changeovers"):
                ignoring = ignoring.with_kind(each.id, "ignore")
            if (again := self._attempt(ignoring, table)).instance:
                options = ignoring
                changeovers = table
                result = again
        if (family := self._family_on(name, known, result)) is not None:
            result = self._attempt(replace(options, current=family), changeovers)
            result = _without_note(result, "current_on_every_machine")  # this is its own family
        return result

    def _attempt(self, options: ReadOptions, changeovers: Source | None) -> ReadResult:
        sources = [*self._files.sources, *filter(None, [changeovers])]
        result = read_files(sources, options, each_machine=self._files.all_machines)
        return replace(
            result, tables=tuple(t for t in result.tables if t.file != WRITTEN_CHANGEOVERS)
        )

    def _inherited(self, like: Workload, keeps_downtime: bool) -> dict[str, Any]:
        """Return the read options that a known machine supplies, where the user states none."""
        values: dict[str, Any] = {"setup_weight": like.setup_weight}
        stops: list[Any] = []
        if calendar := like.machine.calendar:
            values["holidays"] = tuple(calendar_arguments(calendar)["holidays"])
            values["timezone"] = calendar_arguments(calendar).get("timezone")
            stops = downtime_texts(calendar) if keeps_downtime else []
        values = {n: value for n, value in values.items() if getattr(self._stated, n) is None}
        values["downtime"] = stops and (*stops, *(self._stated.downtime or ()))
        return {name: value for name, value in values.items() if value}

    def _family_on(self, name: str, known: KnownMachine | None, result: ReadResult) -> str | None:
        """Return the family to read the machine with again ("" for none), or None to leave it."""
        instance = result.instance
        if not (known and known.state and instance and instance.changeovers):
            return None
        family = known.state.family
        tables = (instance.changeovers, known.workload.machine.changeovers)
        if family and not any(knows_family(table, family) for table in tables):
            family = None
        is_settled = says_family(self._files.options, name) or family == instance.current
        return None if is_settled else family or ""


def _without_note(result: ReadResult, kind: str) -> ReadResult:
    notes = tuple(note for note in result.warnings if note.kind != kind)
    if result.instance is None or notes == result.warnings:
        return replace(result, warnings=notes)
    return replace(result, instance=changed(result.instance, warnings=notes), warnings=notes)


def says_family(options: ReadOptions, machine: str) -> bool:
    """Return whether the user has said which family is on this machine."""
    if (current := options.current) is None or "=" not in current:
        return current is not None
    named = (part.partition("=")[0] for part in current.replace(",", ";").split(";"))
    return label_key(machine) in map(label_key, named)


def _idle(known: KnownMachine, busy: Workload, options: ReadOptions) -> Workload:
    """Return the workload of a known machine that has no orders in the export.

    It takes the new start, and whatever the options set for all machines, from a `busy` one.
    """
    old = known.workload
    calendar = old.machine.calendar
    if busy.machine.calendar:
        new = calendar_arguments(busy.machine.calendar)
        stated = [n for n in CALENDAR_SETTINGS if n == "start" or getattr(options, n) is not None]
        changes = {name: new.get(name) for name in stated}
        calendar = changed_calendar(calendar or busy.machine.calendar, **changes)
    current = known.state.family if known.state else old.machine.current
    return Workload(
        replace(old.machine, calendar=calendar, current=current),
        unit=old.unit or busy.unit,
        setup_weight=old.setup_weight if options.setup_weight is None else busy.setup_weight,
    )


def _chosen_machine(result: ReadResult, options: ReadOptions) -> str:
    wanted = label_key(options.machine or "")
    if len(result.assigned) == 1:
        return result.assigned[0]
    return next((n for n in result.assigned if label_key(n) == wanted), options.machine or "")


def _workloads(results: Mapping[str, ReadResult]) -> dict[str, Workload] | None:
    found = {name: Workload.of(name, r.instance) for name, r in results.items() if r.instance}
    return dict(sorted(found.items())) if len(found) == len(results) else None
