"""The data that a person has loaded, with the Planner that owns all their work on those data."""

from dataclasses import dataclass, field, replace

from pages.state import samples
from pages.state.instance.grid_edits import GridEdits
from pages.state.upload_set import UploadSet
from solver.model.instance import Instance
from solver.model.plans.plan import Plan
from solver.model.shops.workload import UNNAMED
from solver.planning.history import PlannerHistory, PlannerState
from solver.planning.interactive_planner import InteractivePlanner


@dataclass(eq=False)
class LoadedShop:
    planner: InteractivePlanner
    first_sample: str | None = None
    """The label of the sample that the planner began with, if it began with one."""
    project_name: str = ""
    """The name of the project file that the planner began with, if it began with one."""
    machine: str = ""
    """The machine that the person has chosen to see. `shown_machine` allows for its absence."""
    grids: dict[str, GridEdits] = field(default_factory=dict)
    """What stands in the grids of the Instance page, by the machine's name."""

    @staticmethod
    def of(instance: Instance, sample: str | None = None) -> "LoadedShop":
        return LoadedShop(InteractivePlanner(instance), sample)

    @staticmethod
    def of_sample(label: str) -> "LoadedShop":
        export = samples.workloads(label)
        state = PlannerState(Plan.as_given(export), all_machines=len(export) > 1)
        return LoadedShop(InteractivePlanner.restored(PlannerHistory((state,))), label)

    def fork(self) -> "LoadedShop":
        """Return a copy that can be changed without changing this one."""
        planner = InteractivePlanner.restored(self.planner.history)
        return replace(self, planner=planner, grids=dict(self.grids))

    @property
    def plan(self) -> Plan:
        return self.planner.state.plan

    @property
    def shown_machine(self) -> str:
        """The machine that the pages show. It always has jobs."""
        busy = self.plan.busy_machines
        return self.machine if self.machine in busy else busy[0]

    @property
    def machine_label(self) -> str:
        """The shown machine's name, or an empty text if the data give it none."""
        return "" if self.shown_machine == UNNAMED else self.shown_machine

    @property
    def instance(self) -> Instance:
        """The data in use on the shown machine."""
        return self.plan.instance(self.shown_machine)

    @property
    def sample(self) -> str | None:
        """The label of the sample that the orders are from. An export puts an end to that."""
        return self.first_sample if self.planner.state.files is None else None

    @property
    def is_edited(self) -> bool:
        """Whether a decision has changed the data of any machine."""
        return bool(self.plan.data.decisions)

    @property
    def title(self) -> str:
        return self.sample or self.instance.title or "Untitled"

    @property
    def files(self) -> UploadSet:
        """The files that the data in use were read from. A sample or a project has none."""
        files = self.planner.state.files
        return UploadSet() if files is None else UploadSet(files, self.shown_machine)

    @property
    def file_names(self) -> list[str]:
        return self.files.names or ([self.project_name] if self.project_name else [])

    @property
    def is_worked_on(self) -> bool:
        """Whether there is work here that loading the same data again would not bring back."""
        history = self.planner.history
        has_steps = len(history.states) + len(history.undone) > 1 or history.state.step.is_confirmed
        has_cells = any(grid.problems for grid in self.grids.values())
        return has_steps or has_cells or bool(history.scenarios)
