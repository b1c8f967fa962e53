"""The records that a project file keeps: the plant, the plans and the latest arrivals."""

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
    """The fields of `ReadOptions`, in a form that JSON can hold."""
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
    """All of a planner's work that is saved in a project file."""

    plan: Plan
    plant: Plant = field(default_factory=Plant)
    all_machines: bool = False
    """Whether every machine of an export is planned, and not one that was chosen."""
    previous: Plan | None = None
    """The last plan that had an earlier start."""
    handed_out: Plan | None = None
    """A newer plan than `previous` that the planner has given to the floor."""
    arrivals: Arrivals | None = None
    """The orders that the latest export showed as done, cancelled, moved, new or changed."""
    scenarios: tuple[Scenario, ...] = ()
    params: Mapping[str, Any] = field(default_factory=dict)
    """The solver's parameters, as keywords of `Params`."""
    on_newer_data: Plan | None = None
    """The plan on the project's latest data, if a file of version 1 or 2 has an older plan."""

    @staticmethod
    def of(instance: Instance) -> "Project":
        """Return a project that holds only this instance, in its given order."""
        return Project(Plan.as_given({UNNAMED: Workload.of(UNNAMED, instance)}))
