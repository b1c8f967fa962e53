"""Takes the frozen jobs out of an instance, so that the search sees only the other jobs."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance, present_fields
from solver.model.job_fields import POINT_IN_TIME_FIELDS, PROBLEM_FIELDS
from solver.model.rules import forbidden_arcs
from solver.model.schedule import evaluate
from solver.model.units import exact


class UnfrozenJobs:
    """The smaller instance that follows the frozen jobs, with the means to translate back."""

    def __init__(self, whole: Instance) -> None:
        n = len(whole)
        self.frozen = list(whole.first[: n - 1])
        """The frozen jobs.

        If all are frozen, the last is left out, since the search needs a job.
        """
        self.jobs = sorted(set(range(n)).difference(self.frozen))
        """The index in the whole instance of each job that the search sees."""
        self.instance = whole
        """The instance of those jobs, whose time 0 is the end of the frozen jobs."""
        self.frozen_cost: float = 0
        self.frozen_setup_time: float = 0
        self.forbidden = forbidden_arcs(whole)
        self.must_miss_a_deadline = False
        """Whether some job misses its deadline even if it runs directly after the frozen jobs."""
        self._index = {job: at for at, job in enumerate(self.jobs)}
        if self.frozen:
            self._leave_out_frozen(whole)

    def _leave_out_frozen(self, whole: Instance) -> None:
        """Make the instance of the unfrozen jobs, and sum the frozen jobs' cost and setup time."""
        slots = evaluate(whole).slots[: len(self.frozen)]
        clock = exact(slots[-1].finish)
        self.frozen_cost = math.fsum(slot.cost + whole.setup_weight * slot.setup for slot in slots)
        self.frozen_setup_time = math.fsum(slot.setup for slot in slots)
        keywords: dict[str, Any] = {}
        for field, values in present_fields(whole, PROBLEM_FIELDS):
            unfrozen_values = values[self.jobs].tolist()
            if field in POINT_IN_TIME_FIELDS:  # The clock starts anew after the frozen jobs.
                unfrozen_values = [
                    None if math.isinf(t) else float(exact(t) - clock) for t in unfrozen_values
                ]
            keywords[field.keyword] = unfrozen_values
        for job, deadline in enumerate(keywords.get("deadlines", ())):
            release = max(keywords["release"][job] or 0, 0) if "release" in keywords else 0
            earliest = float(exact(release) + exact(keywords["durations"][job]))
            # Every sequence misses such a deadline, so it moves to the earliest possible finish.
            if deadline is not None and deadline < earliest:
                keywords["deadlines"][job] = earliest
                self.must_miss_a_deadline = True
        if self.forbidden is not None:
            self.forbidden = self.forbidden[np.ix_([*self.jobs, self.frozen[-1]], self.jobs)]
        index = self._index
        self.instance = Instance(
            setups=whole.setups[np.ix_(self.jobs, self.jobs)],
            initial_setups=whole.setups[self.frozen[-1], self.jobs],
            precedences=[(index[a], index[b]) for a, b in whole.precedences if a in index],
            setup_weight=whole.setup_weight,
            **keywords,
        )

    def with_frozen(self, sequence: Iterable[int]) -> list[int]:
        """Convert a sequence of the unfrozen jobs to a sequence of the whole instance."""
        return [*self.frozen, *(self.jobs[job] for job in sequence)]

    def without_frozen(self, sequence: Iterable[int]) -> list[int]:
        """Convert a sequence of the whole instance to a sequence of the unfrozen jobs."""
        return [self._index[job] for job in sequence if job in self._index]

    def whole_pheromone(self, tau: Floats, tau0: float) -> Floats:
        """Return a copy of τ with rows and columns for the frozen jobs, all filled with τ0."""
        if not self.frozen:
            return tau.copy()
        n = len(self.frozen) + len(self.jobs)
        by_arc = len(tau) > len(self.jobs)
        whole = np.full((n + by_arc, n), tau0)
        whole[self._cells(by_arc)] = tau
        return whole

    def part_of_pheromone(self, whole: Floats) -> Floats:
        """Return the unfrozen jobs' part of the whole instance's τ."""
        return whole[self._cells(len(whole) > whole.shape[1])] if self.frozen else whole

    def _cells(self, by_arc: bool) -> Any:
        """Return the index of the unfrozen jobs' cells in the whole instance's τ."""
        positions = range(len(self.frozen), len(self.frozen) + len(self.jobs))
        return np.ix_([*self.jobs, self.frozen[-1]] if by_arc else positions, self.jobs)
