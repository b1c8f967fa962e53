"""Merges the histories of a shop's machines into the one history that a Planner has.

Version 1 did not record which machine was changed when. So between two exports, each machine's
steps come together, and those of the machine on show are nearest to the present.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import accumulate
from typing import Any, TypeAlias

from pages.state.loaded_shop import LoadedShop
from pages.state.saving.version1.machine_history import MachineHistory, MachineStep
from pages.state.saving.version1.old_records import OldRecord
from pages.state.saving.version1.old_shops import OldShop
from solver.formats.native import earlier_plans
from solver.formats.native.earlier_plans import (
    WRITTEN_CHANGEOVERS,
    EarlierMachine,
    MachineConverter,
    joined,
)
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.model.instance import Instance
from solver.model.job_fields import FIELDS
from solver.model.plans.arrivals import Arrivals, arrivals
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import PlanData
from solver.model.plans.project import Scenario
from solver.planning.history import (
    KEEP_STEPS,
    KEEP_TIMED,
    PlannerHistory,
    PlannerState,
    PlannerStep,
)
from solver.planning.input_files import InputFiles, KnownMachine, MachineState
from solver.planning.interactive_planner import InteractivePlanner

Change: TypeAlias = dict[MachineHistory, int]
"""The machines that one step of the shop changes, each with the index of its new step."""

_ATTRIBUTES = {field.keyword: field.attribute for field in FIELDS}


def loaded_shop(old: OldShop) -> LoadedShop:
    machines = [MachineHistory(machine) for machine in old]
    history = _Merger(machines).history()
    shown = machines[-1]
    grids = {each.name: cells for each in machines if (cells := each.invalid_cells())}
    sample = shown.old.unedited.sample
    project_name = "" if sample else _project_name(old, history)
    return LoadedShop(InteractivePlanner.restored(history), sample, project_name, shown.name, grids)


def _project_name(old: OldShop, history: PlannerHistory) -> str:
    """Return the name of the project that was opened.

    Version 1 kept only the latest export's files. A plan for earlier files is like one from a
    project, and so it goes by its title.
    """
    for files in (machine.files for machine in old):
        if files and files.reading.project:
            return str(files.sources[0].name)
    is_generated = not any(machine.files or machine.origin.plant for machine in old)
    without_files = [state for state in history.states if state.files is None]
    if not without_files or (is_generated and history.state.plan.start is None):
        return ""
    return without_files[0].plan.any_instance().title or "an earlier export"


class _Merger:
    def __init__(self, machines: Sequence[MachineHistory]) -> None:
        self._machines = machines
        """The machines that have orders. The last of them was on show."""
        shown = machines[-1].old
        names = {machine.name for machine in machines}
        idle = (project for each in machines for project in each.old.origin.get("idle", ()))
        by_name = {each.machine: each for each in idle if each.machine not in names}
        self._idle = [MachineConverter(_idle_machine(project)) for project in by_name.values()]
        self._last_plans = [converter.current() for converter in self._idle]
        """Each idle machine's plan on its last day with orders."""
        self._all_machines = bool(shown.name)
        self._plant, parts = earlier_plans.shared_plant(
            [machine.converter.machine for machine in machines],
            [converter.machine for converter in self._idle],
        )
        *self._idle_plans, own_settings = parts
        self._own_settings = own_settings.data.decisions
        self._files = self._input_files()
        self._answered = {
            (machine.name, decision.jobs[0], _ATTRIBUTES.get(decision.kind, decision.kind))
            for machine in machines
            for decision in machine.old.upheld
        }
        self._elsewhere = {
            job: "another machine" for each in machines for job in each.old.origin.elsewhere
        }
        self._previous: dict[tuple[Plan | None, ...], Plan | None] = {}
        self._arrivals: dict[tuple[object, ...], Arrivals] = {}

    def history(self) -> PlannerHistory:
        past = list(self._changes(is_past=True))
        future = list(self._changes(is_past=False))
        changes = [*past, *future]
        positions = list(accumulate(changes, lambda before, change: before | change))
        first = max(len(past) - KEEP_STEPS, 0)
        last = len(past) + KEEP_STEPS
        pairs = list(zip(positions, changes, strict=True))[first:last]
        states = [self._state(position, self._step(change)) for position, change in pairs]
        present = len(past) - first
        if len(states) == 1 and states[0].step.kind == "described":
            # A history of one state would pass for data that nobody has worked on.
            given = Plan.as_given(states[0].plan.data.export)
            states.insert(0, replace(states[0], plan=given, step=PlannerStep("opened")))
            present += 1
        for state in (*states[: max(present - KEEP_TIMED, 0)], *states[present:]):
            state.plan.data.forget_instances()
        return PlannerHistory(
            tuple(states[:present]), tuple(states[present:][::-1]), self._scenarios()
        )

    def _changes(self, is_past: bool) -> Iterator[Change]:
        """Yield the shop's steps up to the present, or after it. An export is one step for all."""
        exports: defaultdict[int, Change] = defaultdict(dict)
        others: defaultdict[int, list[Change]] = defaultdict(list)
        for machine in self._machines if is_past else reversed(self._machines):
            is_export = [each.step.kind == "rolled_forward" for each in machine.steps]
            for index in range(len(machine.steps)):
                if (index <= machine.present) != is_past:
                    continue
                later_exports = sum(is_export[index + 1 :])
                if index == 0 or is_export[index]:
                    exports[later_exports][machine] = index
                else:
                    others[later_exports].append({machine: index})
        for later_exports in sorted({*exports, *others}, reverse=True):
            if exports[later_exports]:
                yield exports[later_exports]
            yield from others[later_exports]

    def _step(self, change: Change) -> PlannerStep:
        steps = {machine.name: machine.steps[index].step for machine, index in change.items()}
        rolled = [step for step in steps.values() if step.kind == "rolled_forward"]
        step = (rolled or [*steps.values()])[-1]
        if len(steps) == 1:
            return replace(step, machine="") if rolled else step
        notes = (replace(note, machine=name) for name in steps for note in steps[name].notes)
        return replace(step, machine="", job="", notes=tuple(notes))

    def _state(self, position: Change, step: PlannerStep) -> PlannerState:
        parts = {machine: machine.steps[index] for machine, index in position.items()}
        is_latest = all(
            part.plan.data.export[machine.name] is machine.latest_export
            for machine, part in parts.items()
        )
        is_after_last_export = all(
            part.previous is machine.steps[-1].previous for machine, part in parts.items()
        )
        plans = [part.plan for part in parts.values()]
        others = self._idle_plans if is_after_last_export else self._idle_beside(plans)
        # A machine whose steps do not go back so far has the plan from before its first export.
        earliest = (each.steps[0].previous for each in self._machines if each not in parts)
        plans += filter(None, earliest)
        plan = joined([*plans, *others, self._settings_that_hold(parts)])
        previous = self._previous_plan([part.previous for part in parts.values()])
        answered = self._answered if is_after_last_export else None
        plan = earlier_plans.as_carried_over(plan, previous, answered)
        files = self._files if is_latest else None
        came = self._arrivals_since(previous, plan) if previous else None
        return PlannerState(
            plan, step, self._plant, files, self._all_machines, previous, arrivals=came
        )

    def _idle_beside(self, plans: Sequence[Plan]) -> list[Plan]:
        """Return each idle machine's last plan if that is for the same export as these plans."""
        starts = {_export_start(plan) for plan in plans} - {None}
        pairs = zip(self._last_plans, self._idle_plans, strict=True)
        return [last if _export_start(last) in starts else idle for last, idle in pairs]

    def _settings_that_hold(self, parts: Mapping[MachineHistory, MachineStep]) -> Plan:
        """Return the machines' own settings as decisions, where those change none of the plans."""
        holding = {name for plan in self._idle_plans for name in plan.machines}
        for machine, part in parts.items():
            own = part.plan.data.in_use(machine.name)
            latest = machine.latest_export
            is_same = own.machine.calendar == latest.machine.calendar
            if is_same and own.machine.changeovers is latest.machine.changeovers:
                holding.add(machine.name)
        decisions = tuple(each for each in self._own_settings if each.machine in holding)
        return Plan(PlanData({}, decisions), {})

    def _previous_plan(self, parts: Sequence[Plan | None]) -> Plan | None:
        if (key := tuple(parts)) not in self._previous:
            plans = [plan for plan in parts if plan]
            self._previous[key] = joined([*plans, *self._idle_beside(plans)]) if plans else None
        return self._previous[key]

    def _arrivals_since(self, previous: Plan, plan: Plan) -> Arrivals:
        if (key := (previous, *plan.data.export.values())) not in self._arrivals:
            self._arrivals[key] = arrivals(previous, plan.data.exported, (), self._elsewhere)
        return self._arrivals[key]

    def _scenarios(self) -> tuple[Scenario, ...]:
        """Return the scenarios, in each of which the other machines have their present plans.

        A scenario on another kind of clock is for other data altogether, and so it stands alone.
        """
        converters = [*(machine.converter for machine in self._machines), *self._idle]
        plans = [*(each.steps[each.present].plan for each in self._machines), *self._idle_plans]
        scenarios = list(earlier_plans.scenarios_of(converters, plans, ()))
        owned = [(each, kept) for each in converters for kept in each.machine.scenarios]
        for at, (converter, kept) in enumerate(owned):
            if _clock(kept.schedule.instance) != _clock(converter.machine.instance):
                scenarios[at] = replace(scenarios[at], plan=converter.plan(kept))
        return tuple(scenarios)

    def _input_files(self) -> InputFiles | None:
        """Return the shop's files. Each machine had read them with options of its own."""
        sets = [machine.old.files for machine in self._machines if machine.old.files]
        if not sets or sets[-1].reading.project:
            return None
        if len(self._machines) > 1 and not sets[-1].reading.assigned:
            return None  # these tables were written from a project, for one of its machines
        sets = [files for files in sets if files.sources[0] is sets[-1].sources[0]]
        sources = tuple(each for each in sets[-1].sources if each.name != WRITTEN_CHANGEOVERS)
        shared: dict[str, Any] = {}
        for name in OPTIONS:
            values = [getattr(files.options, name) for files in sets]
            is_by_table = isinstance(values[-1], Mapping) or name == "columns"
            if is_by_table or all(value == values[-1] for value in values):
                shared[name] = values[-1]
        if self._all_machines:
            shared["machine"] = None
        has_own_table = any(len(files.sources) != len(sources) for files in sets)
        known = {}
        if has_own_table or self._idle or len(shared) < len(OPTIONS):
            workloads = [machine.latest_export for machine in self._machines]
            workloads += [each for plan in self._idle_plans for each in plan.data.export.values()]
            keeps_downtime = "downtime" not in shared and not self._plant.has_calendar
            for workload in workloads:
                state = MachineState(workload.machine.current)
                known[workload.machine.name] = KnownMachine(workload, keeps_downtime, state=state)
        return InputFiles(sources, ReadOptions(**shared), self._all_machines, known)


def _idle_machine(project: OldRecord) -> EarlierMachine:
    fields = project.some("instance", "export", "plan", "scenarios", "plant", "machine")
    return EarlierMachine(**fields)


def _export_start(plan: Plan) -> datetime | None:
    calendar = next(iter(plan.data.export.values())).machine.calendar
    return calendar.start if calendar else None


def _clock(instance: Instance) -> tuple[str | None, bool]:
    return instance.unit, instance.calendar is None
