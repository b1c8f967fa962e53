"""What a planner keeps: the data, the solver's settings and the plans made from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from solver.model.instance import Instance
from solver.model.schedule import Schedule


@dataclass(frozen=True)
class Scenario:
    """A named plan. Its schedule has an instance of its own, since a what-if changes the data."""

    name: str
    schedule: Schedule
    lower_bound: float = 0
    """No order of that instance costs less."""
    population: tuple[tuple[int, ...], ...] = field(default=(), repr=False)
    """Other good orders, from which a search can go on."""


@dataclass(frozen=True)
class Project:
    instance: Instance
    """As it was loaded, before any what-if."""
    params: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `Params`."""
    plan: Scenario | None = None
    """The plan on show."""
    scenarios: tuple[Scenario, ...] = ()
    """Those that were kept for comparison."""
