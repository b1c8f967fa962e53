"""The instance that the pages work on, with the figures that they compare a run with."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver import published
from solver.model.edits import version
from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.model.snapshot import NO_HISTORY, Snapshot
from solver.model.tours import with_length_as_cost
from solver.search import compiling
from solver.search.params import Params
from solver.search.solve import by_dispatch_rule


@dataclass(frozen=True)
class ActiveInstance:
    """An instance with its published optimum and its ATCS schedule, each computed only once."""

    instance: Instance
    sample: str | None = None
    """The label of the sample, or None if the instance is not an unchanged sample."""

    @cached_property
    def key(self) -> str:
        """Return a text that identifies this version of the instance's data."""
        return version(self.instance)

    @property
    def for_colonies(self) -> "ActiveInstance":
        """Return the instance as Solve, Learn and Tune take it: a tour's cost is its length."""
        return self._weighted_tour or self

    @cached_property
    def _weighted_tour(self) -> "ActiveInstance | None":
        weighted = with_length_as_cost(self.instance)
        return None if weighted is self.instance else ActiveInstance(weighted, self.sample)

    @cached_property
    def optimum(self) -> int | None:
        """Return the published optimal cost, or None if none is known for this instance."""
        return published.optimum(self.instance)

    @property
    def atcs(self) -> Schedule | None:
        """Return the schedule of the ATCS dispatch rule, or None until the solver is compiled."""
        return self._atcs if compiling.is_ready(self.instance) else None

    @cached_property
    def _atcs(self) -> Schedule:
        return by_dispatch_rule(self.instance, "atcs")

    @cached_property
    def unsolved(self) -> Snapshot:
        """Return the snapshot to show before any run: the given sequence, and τ = 1 everywhere."""
        n = len(self.instance)
        return Snapshot(
            algorithm=Params().algorithm,
            iteration=0,
            ants=0,
            seconds=0,
            schedule=evaluate(self.instance),
            pheromone=np.broadcast_to(1.0, (n + 1, n)),
            population=[],
            population_costs=[],
            ant_costs=[],
            history=NO_HISTORY,
        )
