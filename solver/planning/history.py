"""A planner's work as one immutable value: the states that Undo and Redo go through."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from solver.model.notes import Note
from solver.model.plans.arrivals import Arrivals
from solver.model.plans.decisions import Decision
from solver.model.plans.plan import Plan
from solver.model.plans.project import Plant, Scenario
from solver.planning.input_files import InputFiles

KEEP_STEPS = 100
KEEP_BYTES = 2**29  # of the exports' setups; an export of 5,000 jobs has 200 MB
KEEP_TIMED = 3  # the latest states, which keep their instances and schedules at hand

StepKind: TypeAlias = Literal[
    "opened",
    "opened_project",
    "read_again",
    "rolled_forward",
    "corrected",
    "new_plan",
    "edited",
    "moved",
    "decided",
    "promised",
    "removed",
    "upheld",
    "optimised",
    "stopped_early",
    "cut_short",
    "fewer_moves",
    "scenario",
    "from_solve",
    "handed_out",
    "described",
]
"""A step of the kind "described" comes from version 1 of the store, which kept only a sentence."""
LOADING_STEPS = ("opened", "read_again", "edited")
EXPORT_STEPS = ("rolled_forward", "corrected", "new_plan")
SEARCH_STEPS = ("optimised", "stopped_early", "cut_short")


@dataclass(frozen=True)
class Step:
    """The action that led to a state. The step's sentence is made from these values when shown."""

    kind: StepKind
    machine: str = ""
    job: str = ""
    """The job that the step moved by hand, if it moved only one."""
    decisions: tuple[Decision, ...] = ()
    """The decisions that the step made or removed."""
    name: str = ""
    """The name of the scenario that was shown, or the sentence of a "described" step."""
    notes: tuple[Note, ...] = ()
    is_confirmed: bool = False
    """Whether a search from this state found no better plan."""


@dataclass(frozen=True, eq=False)
class State:
    """Everything that Undo restores. `Project` explains the fields that the two have in common."""

    plan: Plan
    step: Step = Step("opened")
    plant: Plant = field(default_factory=Plant)
    files: InputFiles | None = None
    """The files that the export was read from. A project or a sample has none."""
    all_machines: bool = False
    previous: Plan | None = None
    handed_out: Plan | None = None
    arrivals: Arrivals | None = None

    @property
    def floor(self) -> Plan | None:
        """The plan that the floor has."""
        return self.handed_out or self.previous


@dataclass(frozen=True, eq=False)
class History:
    """The states before, at and after the present one, and the planner's scenarios."""

    states: tuple[State, ...]
    """The states that Undo goes back through. The last is the present one."""
    undone: tuple[State, ...] = ()
    """The states that were undone. Redo takes the last one first."""
    scenarios: tuple[Scenario, ...] = ()
    """Undo leaves the scenarios alone, so that one can keep a plan, go back and try another."""

    @property
    def state(self) -> State:
        return self.states[-1]

    @property
    def before(self) -> Plan | None:
        """The plan that the last step changed. Fewer moves count from the plan before Optimise."""
        steps_back = 3 if self.state.step.kind == "fewer_moves" else 2
        return self.states[-steps_back].plan if len(self.states) >= steps_back else None

    def last_settled(self, machine: str) -> Plan | None:
        """Return the latest other plan for the machine that was optimised or accepted.

        It is never from before an export that left the floor with a plan.
        """
        now = self.state.plan
        for at in reversed(range(len(self.states) - 1)):
            plan = self.states[at].plan
            following = self.states[at + 1]
            kind = following.step.kind
            is_cut_off = kind in EXPORT_STEPS and (following.floor or kind == "new_plan")
            if is_cut_off or machine not in plan.machines:
                return None
            is_other = not is_same_for(machine, plan, now) and kind != "fewer_moves"
            if is_other and plan.machines[machine].is_settled:
                return plan
        return None

    def then(self, state: State) -> "History":
        """Return the history with a new present state. The oldest states go if it is too large."""
        states = [*self.states, state][-KEEP_STEPS:]
        while len(states) > 2 and _export_bytes(states) > KEEP_BYTES:
            del states[0]
        return replace(self, states=tuple(states), undone=())._tidied()

    def amended(self, state: State) -> "History":
        """Return the history with its present state replaced, which makes no step for Undo."""
        return replace(self, states=(*self.states[:-1], state))

    def after_undo(self) -> "History":
        if len(self.states) < 2:
            return self
        return replace(self, states=self.states[:-1], undone=(*self.undone, self.state))._tidied()

    def after_redo(self) -> "History":
        if not self.undone:
            return self
        states = (*self.states, self.undone[-1])
        return replace(self, states=states, undone=self.undone[:-1])._tidied()

    def _tidied(self) -> "History":
        """Free what can be worked out again, in the states that are far from the present one."""
        near = (*self.states[-KEEP_TIMED:], *self.undone[-1:])
        needed = {id(part) for state in near for part in (state.plan, state.plan.data, state.files)}
        for state in (*self.states[:-KEEP_TIMED], *self.undone[:-1]):
            if id(state.plan) not in needed:
                state.plan.forget_schedules()
            if id(state.plan.data) not in needed:
                state.plan.data.forget_instances()
            if state.files and id(state.files) not in needed:
                state.files.forget_reading()
        return self


def is_same_for(machine: str, one: Plan, other: Plan) -> bool:
    """Return whether two plans have the same data and the same sequence for a machine."""
    return (
        machine in one.machines
        and machine in other.machines
        and one.machines[machine].sequence == other.machines[machine].sequence
        and one.data.export[machine] is other.data.export[machine]
        and one.data.decisions_of[machine] == other.data.decisions_of[machine]
    )


def _export_bytes(states: list[State]) -> int:
    workloads = {workload for state in states for workload in state.plan.data.export.values()}
    return sum(8 * len(workload.jobs) ** 2 for workload in workloads)
