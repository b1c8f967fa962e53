"""Rolls a plan forward: reads the next export with the plant, and says what it would bring."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from solver.formats.read_options import ReadOptions
from solver.formats.source import Source
from solver.model.changeovers import Changeovers, label_key
from solver.model.errors import listing, quote
from solver.model.notes import Note
from solver.model.plans.arrivals import Arrivals, arrivals, time_passed
from solver.model.plans.decisions import SETTINGS, Done, Renamed, Running, Setting, Stop
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import PlanData
from solver.model.shops.workload import Workloads
from solver.planning import actions
from solver.planning.history import State, Step
from solver.planning.input_files import InputFiles, KnownMachine, MachineState, says_family
from solver.planning.rolling import machine_states, plant
from solver.planning.rolling.carry_over import (
    Occasion,
    at_machine,
    carried_over,
    under_planners_names,
    with_machines_of,
    with_orders_back,
)
from solver.planning.rolling.related_orders import are_unrelated, hardly_match
from solver.planning.rolling.running_orders import marked_running


@dataclass(frozen=True, eq=False)
class NextExport:
    """Orders that are to roll the plan forward, and what the user has said about them."""

    files: tuple[Source, ...]
    given: ReadOptions = field(default_factory=ReadOptions)
    is_new: bool | None = None
    """Whether the orders begin a new plan in the same plant. None leaves that to their names."""
    cancelled: tuple[str, ...] = ()
    """Orders that the export lacks, and that were never made."""
    all_machines: bool = False


class Preview(NamedTuple):
    """What an export would bring. Until it has a start, it is read with the old one."""

    files: InputFiles
    may_be_new: bool = False
    """Whether the user must say if the orders follow on from the plan's."""
    needs_start: bool = False
    likely_start: datetime | None = None
    arrivals: Arrivals | None = None
    notes: tuple[Note, ...] = ()
    state: State | None = None
    """The planner's next state, once there is no question left."""

    @property
    def is_readable(self) -> bool:
        return self.files.reading.export is not None


def preview(state: State, export: NextExport) -> Preview:
    """Return what an export would bring, with the planner's next state if no question is left."""
    old_start = state.plan.start
    needs_start = old_start is not None and export.given.start is None
    given = replace(export.given, start=old_start) if needs_start else export.given
    files, brought = _with_plant(state, replace(export, given=given))
    if (workloads := files.reading.export) is None:
        names = {order.name for order in files.reading.result().listed if order.status == "open"}
        may_be_new = export.is_new is None and hardly_match(state.plan, sorted(names))
        return Preview(
            files, may_be_new, needs_start, machine_states.likely_start(state.plan, None)
        )
    superseded = {name for name in SETTINGS if getattr(export.given, name, None) is not None}
    superseded |= brought & {"changeovers"}
    if export.is_new:
        afresh = None if needs_start else _afresh(state, files, workloads, superseded)
        likely = machine_states.likely_start(state.plan, None)
        return Preview(files, False, needs_start, likely, state=afresh)
    return _Roll(state, export, files, needs_start, superseded).preview()


def _with_plant(state: State, export: NextExport) -> tuple[InputFiles, set[str]]:
    """Return the export with the plant's files, and the kinds of table that it brought itself."""
    sources, options, brought = plant.with_plant(state.plant, export.files, export.given)
    data = state.plan.data
    known = {}
    for name, workload in data.export.items():
        table = data.in_use(name).machine.changeovers
        is_edited = table is not workload.machine.changeovers and "changeovers" not in brought
        edited: Changeovers | None = table if is_edited else None
        known[name] = KnownMachine(workload, not state.plant.has_calendar, edited)
    all_machines = state.all_machines or export.all_machines
    options = replace(options, machine=None) if all_machines else options
    files = InputFiles(tuple(sources), options, all_machines, known)
    for _ in range(2):  # one answer may raise another question
        if (answered := _answered_by_plan(state.plan, files)) != files.options:
            files = replace(files, options=answered)
    return files, brought


def _answered_by_plan(plan: Plan, files: InputFiles) -> ReadOptions:
    """Return the read options with answers to those questions that the plan itself settles."""
    options = files.options
    result = files.reading.result()
    asked = {question.field for question in result.questions}
    instance = plan.any_instance()
    if "machine" in asked and options.machine is None and not files.all_machines:
        columns = [{*map(label_key, texts)} for texts in instance.extras.values()]
        columns += [{label_key(name)} for name in plan.machines]
        own = (name for name in result.machines if {label_key(name)} in columns)
        options = replace(options, machine=next(own, None))
    lacks_unit = "unit" in asked or (result.instance and result.instance.unit is None)
    if lacks_unit and options.unit is None:
        options = replace(options, unit=instance.unit)
    return options


def _afresh(
    state: State, files: InputFiles, export: Workloads, superseded: Collection[str]
) -> State:
    """Return the state for a new plan, which keeps only the plant, its settings and its stops."""
    plan = with_machines_of(state.plan, export)
    kept = tuple(each for each in plan.data.decisions if isinstance(each, Setting | Stop))
    bare = Plan.as_given(PlanData(plan.data.export, kept))
    carried, notes = carried_over(bare, export, "next_day", superseded)
    step = Step("new_plan", notes=notes)
    return State(Plan.as_given(carried.data), step, files.plant, files, files.all_machines)


class _Roll:
    """Rolls a plan forward with an export that can be read."""

    def __init__(
        self,
        state: State,
        export: NextExport,
        files: InputFiles,
        needs_start: bool,
        superseded: Collection[str],
    ) -> None:
        assert files.reading.export
        self._state = state
        self._export = export
        self._files = files
        self._needs_start = needs_start
        self._superseded = superseded
        self._workloads = files.reading.export
        self._listed = files.reading.result().listed
        self._plan = with_machines_of(state.plan, self._workloads)
        renames = (each for each in state.plan.data.decisions if isinstance(each, Renamed))
        self._new_names = {each.exported_name: each.jobs[0] for each in renames}
        self._start = Plan.as_given(self._workloads).start
        self._occasion: Occasion = "correction" if self._is_correction() else "next_day"
        previous = None
        if self._occasion == "correction":
            previous = state.previous
            self._plan = self._without_corrected_running()
        self._basis = with_machines_of(previous or state.plan, self._workloads)
        """The plan that the export is compared with."""
        self._earlier_arrivals = state.arrivals if previous else None
        """What the export that is corrected had brought to that same plan."""

    def preview(self) -> Preview:
        earlier = self._earlier_arrivals
        arrived = self._arrivals(self._basis, earlier.names("cancelled") if earlier else ())
        likely = machine_states.likely_start(self._basis, arrived)
        files, notes = self._with_machine_states(arrived, likely)
        may_be_new = self._export.is_new is None and are_unrelated(self._plan, self._workloads)
        export = files.reading.export
        running, running_notes = self._running(export or {})
        notes = [note for note in notes if note.machine not in running]
        notes += [*running_notes, *self._notes(arrived)]
        found = Preview(files, may_be_new, self._needs_start, likely, arrived, tuple(notes))
        if export is None or may_be_new or self._needs_start:
            return found
        added = list(running.values())
        plan, more = carried_over(self._plan, export, self._occasion, self._superseded, added)
        if earlier:
            plan = with_orders_back(plan, self._basis, earlier)
        is_next_day = self._occasion == "next_day"
        step = Step("rolled_forward" if is_next_day else "corrected", notes=(*notes, *more))
        state = replace(self._state, plan=plan, step=step, arrivals=arrived)
        state = replace(state, files=files, plant=files.plant, all_machines=files.all_machines)
        if is_next_day:
            state = replace(state, previous=self._plan, handed_out=None)
        return found._replace(state=state)

    def _is_correction(self) -> bool:
        """Return whether the export corrects the last one, as opposed to being a later day's.

        With dates, a correction starts no later than the plan, and on no later day than the plan
        did before any jobs were marked done. Without, no time has passed and no order is done.
        """
        if self._needs_start:
            return False
        if self._start and self._plan.start:
            data = self._plan.data
            settings = tuple(each for each in data.decisions if isinstance(each, Setting))
            first_start = Plan.as_given(PlanData(data.export, settings)).start or self._plan.start
            return self._start <= self._plan.start and self._start.date() <= first_start.date()
        has_moved_on = time_passed(self._plan.data.export, self._workloads) != 0
        return not (has_moved_on or self._arrivals(self._plan).names("done"))

    def _without_corrected_running(self) -> Plan:
        """Return the plan without the running orders that only the faulty export's status gave."""
        data = self._plan.data
        outdated = []
        for name, new in under_planners_names(self._plan, self._workloads).items():
            running = data.running(name) if name in data.export and new.jobs else None
            if running and running.time_left is None and data.export[name].jobs:
                was_marked = marked_running(data.exported[name].instance) == [*running.jobs]
                if was_marked and marked_running(new.instance) != [*running.jobs]:
                    outdated.append(running)
        return actions.remove(self._plan, outdated)[0] if outdated else self._plan

    def _arrivals(self, plan: Plan, known_cancelled: Collection[str] = ()) -> Arrivals:
        """Return what the export brings against this plan."""
        export = under_planners_names(self._plan, self._workloads)
        reported = {*self._export.cancelled, *known_cancelled} - self._with_status("completed")
        names = reported | self._with_status("cancelled")
        cancelled = {(machine, job) for machine in plan.machines for job in names}
        planned = set(map(label_key, export))
        elsewhere = {
            self._new_names.get(order.name, order.name): order.machine
            for order in self._listed
            if order.status == "open" and order.machine and label_key(order.machine) not in planned
        }
        return arrivals(plan, export, cancelled, elsewhere)

    def _with_status(self, status: str) -> set[str]:
        names = self._new_names
        return {names.get(o.name, o.name) for o in self._listed if o.status == status}

    def _with_machine_states(
        self, arrived: Arrivals, likely: datetime | None
    ) -> tuple[InputFiles, list[Note]]:
        """Return the files with what each machine is set up for, and notes that say so."""
        start: datetime | float | None = likely if self._needs_start else self._start
        if self._basis.start is None or start is None:
            start = time_passed(self._basis.data.export, self._workloads)
        completed = self._with_status("completed")
        known = dict(self._files.known)
        notes = []
        for old_name, name in zip(self._state.plan.machines, self._plan.machines, strict=True):
            state, own = self._machine_state(name, arrived, completed, start)
            known[old_name] = replace(known[old_name], state=state)
            is_busy = name in self._workloads and self._workloads[name].jobs
            if is_busy and not says_family(self._files.options, name):
                notes += [at_machine(note, name, self._workloads) for note in own]
        return replace(self._files, known=known), notes

    def _machine_state(
        self, name: str, arrived: Arrivals, completed: Collection[str], start: datetime | float
    ) -> tuple[MachineState, list[Note]]:
        of_machine = arrived.of(name)
        if self._occasion == "correction" and (standing := self._as_it_stands(name, of_machine)):
            return machine_states.state_after(standing, name, Arrivals(), (), start)[0], []
        state, notes = machine_states.state_after(self._basis, name, of_machine, completed, start)
        new = self._workloads.get(name)
        units = {self._basis.data.in_use(name).unit, new and new.unit} - {None}
        has_new_matrix = "changeovers" in self._superseded and not of_machine.names("done")
        if has_new_matrix or len(units) > 1:
            state = replace(state, first_setups=None)
        return state, notes

    def _as_it_stands(self, name: str, arrived: Arrivals) -> Plan | None:
        """Return a plan that has the machine's state, if a corrected export does not change it."""
        data = self._plan.data
        decisions = (each for each in data.decisions_of[name] if isinstance(each, Done))
        marked = [job for done in decisions if done.sets_up_machine for job in done.jobs]
        still_open = self._workloads[name].jobs if name in self._workloads else {}
        if marked and marked[-1] in data.exported[name].jobs and marked[-1] not in still_open:
            return self._plan
        done_before = (self._earlier_arrivals or Arrivals()).of(name).names("done")
        if name not in self._basis.machines or arrived.names("done") == done_before:
            return Plan.as_given({name: data.export[name]})
        return None

    def _running(self, export: Workloads) -> tuple[dict[str, Running], list[Note]]:
        """Return a decision for each machine that has one order in progress, and notes on them.

        The decisions go by the machine's name as notes have it, which is empty for a lone machine.
        """
        found = {}
        notes = []
        for name, workload in under_planners_names(self._plan, export).items():
            own = self._plan.data.decisions_of.get(name, ())
            is_decided = self._occasion == "correction" and any(
                isinstance(each, Running | Done) for each in own
            )
            if not workload.jobs or workload.frozen or is_decided:
                continue
            jobs = marked_running(workload.instance)
            if len(jobs) == 1 and not says_family(self._files.options, name):
                old = self._plan.machines[name].sequence if name in self._plan.machines else ()
                place = sum(job in workload.jobs for job in old[: _index(old, jobs[0])])
                note = at_machine(Note.of("running_in_export", job=quote(jobs[0])), name, export)
                found[note.machine] = Running(name, (jobs[0],), (place,))
                notes.append(note)
            elif jobs:
                notes.append(
                    at_machine(Note.of("several_running", jobs=listing(jobs)), name, export)
                )
        return found, notes

    def _notes(self, arrived: Arrivals) -> Iterator[Note]:
        old_start = self._plan.start
        if self._start and old_start and self._start < old_start:
            yield Note.of("start_goes_back", new=self._start, old=old_start)
        if self._occasion == "next_day" and (reopened := arrived.names("reopened")):
            yield Note.of("order_reopened", jobs=listing(reopened))
        for name, workload in self._workloads.items():
            if name not in self._plan.machines:
                yield at_machine(Note.of("machine_is_new"), name, self._workloads)
            elif not workload.jobs and self._plan.data.export[name].jobs:
                yield at_machine(Note.of("machine_is_idle"), name, self._workloads)


def _index(names: Sequence[str], name: str) -> int:
    return names.index(name) if name in names else 0
