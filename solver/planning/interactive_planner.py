"""The `Planner` with all that the dashboard and the command line need beyond its public methods."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

from solver.model.edits import are_related
from solver.model.errors import InputError, quote
from solver.model.instance import Instance
from solver.model.notes import Note
from solver.model.plans.arrivals import arrivals, time_passed
from solver.model.plans.decisions import EVERY_MACHINE, FieldChange
from solver.model.plans.edit_decisions import edited
from solver.model.plans.plan import MachinePlan, Plan
from solver.model.plans.project import Project, Scenario
from solver.model.shops.records import Job
from solver.model.shops.workload import UNNAMED, Workload, Workloads
from solver.planning import actions, opening
from solver.planning.decision_words import describe, name_list
from solver.planning.history import (
    LOADING_STEPS,
    PlannerHistory,
    PlannerState,
    PlannerStep,
    StepKind,
)
from solver.planning.input_files import InputFiles
from solver.planning.planner import Planner
from solver.planning.promise import Offer
from solver.planning.rolling.carry_over import Occasion, carried_over
from solver.planning.rolling.next_export import NextExport
from solver.planning.searches import Proposal

KEEP_SCENARIOS = 12
MOST_SCENARIO_PAIRS = 5 * 5000**2  # each scenario may hold a setup for each pair of its jobs
LONGEST_NAME = 60


class InteractivePlanner(Planner):
    """A `Planner` with further methods, which are not public and so may change."""

    @classmethod
    def restored(cls, saved: PlannerHistory) -> Self:
        """Return a planner that goes on with a saved history."""
        planner = cls.__new__(cls)
        planner._history = saved
        planner._params = {}
        return planner

    def saved(self) -> PlannerHistory:
        """Return all that the store must keep of this planner."""
        return self._history

    @property
    def history(self) -> PlannerHistory:
        return self._history

    @property
    def state(self) -> PlannerState:
        return self._history.state

    @property
    def params(self) -> Mapping[str, Any]:
        """The solver's parameters in the project that was opened."""
        return self._params

    @property
    def is_planned(self) -> bool:
        """Whether the planner has done more than load and edit the data."""
        steps = (state.step for state in (*self._history.states, *self._history.undone))
        has_steps = any(step.kind not in LOADING_STEPS or step.is_confirmed for step in steps)
        return has_steps or bool(self._history.scenarios)

    def project(self, params: Mapping[str, Any]) -> Project:
        return opening.to_project(self._history, params)

    def accept(self, proposal: Proposal, kind: StepKind = "optimised") -> None:
        """Take a search's result, or raise `InputError` if it was made for another plan."""
        self._accept(proposal, kind)

    def roll(self, export: NextExport) -> None:
        """Roll forward with an export, or raise `InputError` with the question that is open."""
        self._roll(export)

    def take_export(self, state: PlannerState) -> None:
        """Roll forward to the state that a preview from the present one has worked out."""
        self._history = self._history.then(state)

    def read_again(self, files: InputFiles, superseded: Collection[str] = ()) -> None:
        """Go on with the same orders, as other options or other files of the plant give them.

        `superseded` names the settings that these give anew.
        """
        assert files.reading.export
        plan, notes = carried_over(self._plan, files.reading.export, "read_again", superseded)
        changes = {"files": files, "plant": files.plant, "all_machines": files.all_machines}
        self._take(plan, PlannerStep("read_again", notes=notes), **changes)

    def edit(
        self,
        machine: str,
        instance: Instance,
        new_names: Mapping[str, str] | None = None,
        for_every_machine: Collection[str] = (),
    ) -> None:
        """Make the decisions that turn a machine's data into this instance."""
        plan = edited(self._plan, Workload.of(machine, instance), new_names, for_every_machine)
        self._decide(plan, machine, "edited")

    def edit_machines(self, instances: Mapping[str, Instance]) -> None:
        """Turn the data of several machines into these instances, in one step."""
        plan = self._plan
        for machine, instance in instances.items():
            plan = edited(plan, Workload.of(machine, instance))
        self._decide(plan, EVERY_MACHINE, "edited")

    def set_predecessors(self, machine: str, job: str, predecessors: Sequence[str]) -> None:
        """Make these jobs, and no others, the ones that a job waits for."""
        actions.machine_of(self._plan, [job, *predecessors], machine)
        self._decide(actions.set_predecessors(self._plan, machine, job, predecessors), machine)

    def put_on_time(self, machine: str, job: str, sequence: Sequence[str]) -> None:
        """Take a sequence that has a late job on time, and pin the job."""
        old = [name for name in self._plan.machines[machine].sequence if name != job]
        is_single_move = old == [name for name in sequence if name != job]
        plan = actions.keep_on_time(self._plan.with_sequence(machine, sequence), machine, job)
        self._decide(plan, machine, job=job if is_single_move else "")

    def promise(self, machine: str, order: Job, like: str | None, offer: Offer) -> None:
        """Add an order that is due when it was promised, and pin it on time."""
        plan = actions.add_order(self._plan, machine, replace(order, due=offer.finish), like)
        plan = plan.with_sequence(machine, offer.schedule.sequence)
        name = offer.schedule.sequence[offer.position - 1]
        self._decide(actions.keep_on_time(plan, machine, name), machine, "promised")

    def uphold(self, conflict: FieldChange) -> None:
        """Keep the planner's value against the export's, and do not ask about it again."""
        plan = actions.uphold(self._plan, conflict)
        self._take(plan, PlannerStep("upheld", conflict.machine, decisions=(conflict,)))

    def take_sequences(self, found: Mapping[str, MachinePlan], kind: StepKind) -> None:
        """Take sequences for the data in use that were found elsewhere."""
        plan = self._plan.with_machines(found)
        for name in found:
            plan.schedule(name)  # which refuses a sequence of other jobs
        self._take(plan, PlannerStep(kind, next(iter(found)) if len(found) == 1 else ""))

    def hand_out(self) -> None:
        """Make the present plan the one that the floor has."""
        trials = {n: each for n, each in self._plan.machines.items() if not each.is_settled}
        accepted = {name: replace(each, status="accepted") for name, each in trials.items()}
        plan = self._plan.with_machines(accepted)
        self._take(plan, PlannerStep("handed_out"), handed_out=plan)

    def scenario(self, name: str) -> Scenario | None:
        return next((kept for kept in self._history.scenarios if kept.name == name), None)

    def free_scenario_name(self) -> str:
        """Return the first of "Scenario 1", "Scenario 2" and so on that is not in use."""
        names = (f"Scenario {number}" for number in range(1, len(self._history.scenarios) + 2))
        return next(name for name in names if self.scenario(name) is None)

    def keep_scenario(self, name: str) -> None:
        """Keep the present plan under a name. An empty name is replaced by a free one."""
        name = " ".join(name.split())[:LONGEST_NAME] or self.free_scenario_name()
        if self.scenario(name):
            raise InputError(f"There is already a scenario named {quote(name)}.")
        scenarios = (*self._history.scenarios, Scenario(name, self._plan))
        sizes = {kept.plan.data: _pairs(kept.plan) for kept in scenarios}
        if len(scenarios) > KEEP_SCENARIOS or sum(sizes.values()) > MOST_SCENARIO_PAIRS:
            raise InputError("There is no room for another scenario. Remove one first.")
        self._history = replace(self._history, scenarios=scenarios)

    def remove_scenario(self, name: str) -> None:
        scenarios = tuple(kept for kept in self._history.scenarios if kept.name != name)
        self._history = replace(self._history, scenarios=scenarios)

    def show_scenario(self, name: str) -> None:
        """Go on with a scenario's sequences and decisions.

        A scenario from an earlier export is carried over to the latest one. A scenario with
        unrelated orders brings its own export back.
        """
        if (kept := self.scenario(name)) is None:
            raise InputError(f"There is no scenario named {quote(name)}.")
        plan = kept.plan
        export = self._plan.data.export
        if not is_comparable(plan, self._plan):
            step = PlannerStep("scenario", name=name)
            state = PlannerState(plan, step, all_machines=len(plan.machines) > 1)
            if plan.machines.keys() <= export.keys() - {UNNAMED}:  # so it is the same plant
                state = replace(state, plant=self.state.plant, all_machines=self.state.all_machines)
            self._history = self._history.then(state)
            return
        notes: tuple[Note, ...] = ()
        if dict(plan.data.export) != dict(export):
            occasion: Occasion = "correction" if _is_same_day(plan, export) else "next_day"
            plan, notes = carried_over(plan, export, occasion)
            if occasion == "next_day":
                notes = (Note.of("scenario_carried_over"), *notes)
        kept_words = {describe(each, plan) for each in plan.data.in_effect}
        own_words = (describe(each, self._plan) for each in self._plan.data.in_effect)
        if lacking := [words for words in own_words if words not in kept_words]:
            notes = (*notes, Note.of("scenario_lacks_decisions", decisions=name_list(lacking)))
        self._take(plan, PlannerStep("scenario", name=name, notes=notes))


def _is_same_day(plan: Plan, export: Workloads) -> bool:
    """Return whether an export has the same start as the one that the plan was made for."""
    if start := Plan.as_given(plan.data.export).start:
        return start == Plan.as_given(export).start
    return not (time_passed(plan.data.export, export) or arrivals(plan, export).names("done"))


def is_comparable(one: Plan, other: Plan) -> bool:
    """Return whether two plans are for versions of the same orders, on the same kind of clock."""
    for name in other.busy_machines:
        if schedule := one.counterpart(name, other):
            old = schedule.instance
            new = other.instance(name)
            if one.data.export.get(name) is other.data.export[name]:
                return True
            if have_same_clock(old, new) and are_related(old, new):
                return True
    return False


def have_same_clock(one: Instance, other: Instance) -> bool:
    """Return whether two instances have the same unit, and both or neither have dates."""
    return one.unit == other.unit and (one.calendar is None) == (other.calendar is None)


def _pairs(plan: Plan) -> int:
    """Return how many setups between two jobs the plan holds."""
    return sum(len(each.sequence) ** 2 for each in plan.machines.values())
