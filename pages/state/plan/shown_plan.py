"""One machine's part of the plan, as the Plan page shows it. It holds no state of its own."""

from dataclasses import dataclass

from pages.state.plan.plan_state import PlanState
from pages.state.workspace import Workspace
from solver.model.instance import Instance
from solver.model.plans.arrivals import Arrivals
from solver.model.plans.decisions import EVERY_MACHINE, Decision
from solver.model.plans.plan import MachinePlan, Plan
from solver.model.schedule import Schedule
from solver.planning.differences import ScheduleChanges, compare
from solver.planning.history import EXPORT_STEPS, PlannerStep
from solver.planning.interactive_planner import InteractivePlanner

_EDITS = ("edited", "read_again")
_CHANGES_OF_DATA = (*_EDITS, "decided", "removed")


@dataclass(frozen=True)
class ShownPlan:
    planner: InteractivePlanner
    page: PlanState
    machine: str

    @staticmethod
    def of(workspace: Workspace, machine: str = "") -> "ShownPlan":
        """Return the plan of this machine, or by default of the one that the pages show."""
        machine = machine or workspace.loaded.shown_machine
        return ShownPlan(workspace.planner, workspace.planning, machine)

    @property
    def plan(self) -> Plan:
        return self.planner.state.plan

    @property
    def step(self) -> PlannerStep:
        return self.planner.state.step

    @property
    def schedule(self) -> Schedule:
        return self.plan.schedule(self.machine)

    @property
    def instance(self) -> Instance:
        return self.plan.instance(self.machine)

    @property
    def exported(self) -> Instance:
        """The machine's data before any decision. If it had no orders, the data in use."""
        workload = self.plan.data.exported[self.machine]
        return workload.instance if workload.jobs else self.instance

    @property
    def machine_plan(self) -> MachinePlan:
        return self.plan.machines[self.machine]

    @property
    def is_optimised(self) -> bool:
        return self.machine_plan.status == "optimised"

    @property
    def is_busy(self) -> bool:
        """Whether a search is under way, during which the plan cannot be changed."""
        return self.page.search is not None

    @property
    def decisions(self) -> list[Decision]:
        own = (self.machine, EVERY_MACHINE)
        return [each for each in self.plan.data.in_effect if each.machine in own]

    @property
    def arrivals(self) -> Arrivals | None:
        """What the latest export brought for this machine."""
        arrivals = self.planner.state.arrivals
        return None if arrivals is None else arrivals.of(self.machine)

    @property
    def is_own_step(self) -> bool:
        """Whether the last step was about this machine, or about all machines."""
        decided_for_all = any(each.machine == EVERY_MACHINE for each in self.step.decisions)
        return self.step.machine in (self.machine, EVERY_MACHINE) or decided_for_all

    @property
    def moved_job(self) -> str | None:
        """The job that the last step moved by hand on this machine."""
        return (self.step.job or None) if self.is_own_step else None

    @property
    def wants_replan(self) -> bool:
        """Whether the last step changed the data under a sequence that was found for others."""
        return self.machine_plan.status == "trial" and self.step.kind in _CHANGES_OF_DATA

    @property
    def before(self) -> Schedule | None:
        """The machine's schedule before the last step. Edits in a row count as one step."""
        history = self.planner.history
        if self.step.kind in EXPORT_STEPS or not self.is_own_step:
            return None
        plan = history.before
        if self.step.kind in _EDITS:
            earlier = (s for s in reversed(history.states) if s.step.kind not in _EDITS)
            plan = next(earlier, history.states[0]).plan
        if plan is None or plan is self.plan:
            return None
        return plan.counterpart(self.machine, self.plan)

    @property
    def changes(self) -> ScheduleChanges | None:
        """How the schedule differs from the one before the last step."""
        before, after, job = self.before, self.schedule, self.moved_job
        if before is None:
            return None
        return self.page.memo("step", (before, after, job), lambda: compare(before, after, job))

    def widget(self, name: str) -> str:
        """Return a key for an input whose choices and first value belong to this very plan."""
        return f"plan-{name}-{self.page.serial('plan', self.plan, self.machine)}"


def shows_all(workspace: Workspace) -> bool:
    """Return whether the Plan page shows the overview of several machines."""
    return workspace.planning.overview and len(workspace.loaded.plan.machines) > 1


def open_plan(workspace: Workspace, machine: str, view: str | None = None) -> None:
    """Show one machine's plan, or the overview of all if `machine` is empty."""
    if machine:
        workspace.show_machine(machine)
    workspace.planning.overview = not machine
    workspace.planning.view = view or workspace.planning.view
