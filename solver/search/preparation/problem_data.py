"""Holds what is worked out once for an instance, and shared by all the colonies on it."""

from functools import cached_property
from typing import Any

import numpy as np

from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search.cpu_share import holding_core
from solver.search.kernels.jit import Jobs
from solver.search.kernels.local_search.neighbour_lists import NeighbourLists
from solver.search.kernels.sequence import TimedSequence, timed_sequence
from solver.search.params import DISPATCH_RULES
from solver.search.preparation.cheapest_successors import new_neighbour_lists
from solver.search.preparation.dispatch_rules import dispatch
from solver.search.preparation.rule_tables import needs_rule_kernels, new_rules
from solver.search.preparation.scaling import to_problem
from solver.search.preparation.unfrozen_jobs import UnfrozenJobs
from solver.search.preparation.visibility_tables import new_visibility
from solver.search.proofs import quick_proofs
from solver.search.proofs.prover import Prover


class ProblemData:
    """An instance as the kernels take it, with the means to translate their results back."""

    _last_schedule: Schedule | None = None

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        with holding_core():
            self.unfrozen = UnfrozenJobs(instance)
            self.problem = to_problem(self.unfrozen.instance)
            """The scaled instance without the frozen jobs. Its jobs have indices of their own."""
            if needs_rule_kernels(instance):
                rules = new_rules(self.unfrozen.instance, self.problem, self.unfrozen.forbidden)
                self.problem = self.problem._replace(rules=rules)
            self.visibility = new_visibility(self.unfrozen.instance, self.problem)

    @cached_property
    def neighbour_lists(self) -> NeighbourLists:
        return new_neighbour_lists(self.problem)

    @cached_property
    def best_dispatched(self) -> TimedSequence:
        """The best of the sequences that the dispatch rules give."""
        dispatch_rules = (*DISPATCH_RULES, "deadline") if self.problem.rules else DISPATCH_RULES
        sequences = (timed_sequence(self.problem, self.dispatch(name)) for name in dispatch_rules)
        return min(sequences, key=lambda sequence: sequence.merit.item())

    @cached_property
    def least_setup_time(self) -> int:
        """A lower bound on the unfrozen jobs' setup time, in scaled units."""
        return quick_proofs.least_setup_time(self.problem)

    @cached_property
    def is_overloaded(self) -> bool:
        """Whether a quick check proves that the hard deadlines cannot all be kept."""
        return self.unfrozen.must_miss_a_deadline or quick_proofs.is_overloaded(self.problem)

    def dispatch(self, dispatch_rule: str) -> Jobs:
        """Return the sequence of the unfrozen jobs that a dispatch rule gives."""
        return dispatch(self.problem, self.visibility, dispatch_rule)

    def schedule(self, jobs: Jobs) -> Schedule:
        """Return the whole instance's schedule for a sequence of the unfrozen jobs."""
        sequence = self.unfrozen.with_frozen(jobs.tolist())
        last = self._last_schedule
        # A watched run asks for the same best schedule many times.
        if last is None or last.order != sequence:
            last = self._last_schedule = evaluate(self.instance, sequence)
        return last

    def cost(self, scaled: Any) -> Any:
        """Convert a scaled cost, or an array of them, to the user's units.

        The frozen jobs' cost is added.
        """
        return scaled / self.problem.cost_scale + self.unfrozen.frozen_cost

    def setup_time(self, scaled: Any) -> Any:
        """Convert a scaled setup time, or an array of them, to the user's units.

        The frozen jobs' setup time is added.
        """
        return scaled / self.problem.time_scale + self.unfrozen.frozen_setup_time

    def has_least_setup_time(self, prover: Prover, schedule: Schedule) -> bool:
        """Return whether the schedule is proven optimal, with the least setup time at that cost."""
        if not schedule.feasible or self.lower_bound(prover, schedule.cost) < schedule.cost:
            return False
        jobs = np.array(self.unfrozen.without_frozen(schedule.order), np.uint32)
        least = prover.optimum.merit.setup_time if prover.optimum else self.least_setup_time
        return bool(timed_sequence(self.problem, jobs).merit.setup_time <= least)

    def is_infeasible(self, prover: Prover, schedule: Schedule) -> bool:
        """Return whether it is proven that no sequence keeps every rule."""
        if schedule.feasible:
            return False
        return bool(prover.optimum and prover.optimum.merit.breach) or self.is_overloaded

    def lower_bound(self, prover: Prover, cost: float) -> float:
        """Return the prover's lower bound on the whole instance's cost, in the user's units.

        `cost` is that of the best known schedule, and is returned as it is if it is proven optimal.
        """
        frozen_cost = self.unfrozen.frozen_cost
        unfrozen_cost = max(cost - frozen_cost, 0)
        bound = prover.lower_bound(unfrozen_cost)
        return (
            cost
            if unfrozen_cost - bound <= (1e-12 * cost if frozen_cost else 0)
            else bound + frozen_cost
        )
