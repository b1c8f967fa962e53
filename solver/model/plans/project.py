"""What a project file keeps. The plant changes seldom, the orders daily, and the plan all day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver.model.instance import Instance
from solver.model.plans.arrivals import Arrivals
from solver.model.plans.plan import Plan
from solver.model.shops.workload import UNNAMED, Workload


class PlantFile(NamedTuple):
    """A file with changeovers, products, machines or stops, as it was loaded."""

    name: str
    text: str
    data: bytes


@dataclass(frozen=True)
class Plant:
    """The files and the answers with which the next export is read."""

    options: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `ReadOptions`, as JSON can hold them."""
    files: tuple[PlantFile, ...] = field(default=(), repr=False)
    has_calendar: bool = False
    """Whether the files have tables of machines, working hours or downtime."""


@dataclass(frozen=True)
class Scenario:
    """A plan that the planner has kept under a name, to compare other plans with."""

    name: str
    plan: Plan


@dataclass(frozen=True)
class Project:
    plan: Plan
    plant: Plant = field(default_factory=Plant)
    all_machines: bool = False
    """Whether every machine of an export is planned, and not one that was chosen."""
    previous: Plan | None = None
    """The last plan that had an earlier start."""
    handed_out: Plan | None = None
    """A newer plan than `previous` that the planner has given to the floor."""
    arrivals: Arrivals | None = None
    """What the latest export brought."""
    scenarios: tuple[Scenario, ...] = ()
    params: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `Params`."""
    on_newer_data: Plan | None = None
    """The plan on the project's latest data, if a file of version 1 or 2 has an older plan."""

    @staticmethod
    def of(instance: Instance) -> "Project":
        """Return a project that holds only this instance, in its given order."""
        return Project(Plan.as_given({UNNAMED: Workload.of(UNNAMED, instance)}))
