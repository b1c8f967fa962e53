"""What is worked out once for an instance, and shared by all the colonies on it."""

from functools import cached_property
from typing import Any

import numpy as np

from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search.cpu_share import holding_core
from solver.search.kernels.jit import Jobs
from solver.search.kernels.local_search.neighbour_lists import NeighbourLists
from solver.search.kernels.sequence import TimedSequence, timed_sequence
from solver.search.params import RULES
from solver.search.preparation.cheapest_successors import new_neighbour_lists
from solver.search.preparation.dispatch_rules import dispatch
from solver.search.preparation.rule_tables import needs_rule_kernels, new_rules
from solver.search.preparation.scaling import to_problem
from solver.search.preparation.unfrozen_jobs import UnfrozenJobs
from solver.search.preparation.visibility_tables import new_visibility
from solver.search.proofs import quick_proofs
from solver.search.proofs.prover import Prover


class ProblemData:
    _last_schedule: Schedule | None = None

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        with holding_core():
            self.unfrozen = UnfrozenJobs(instance)
            self.problem = to_problem(self.unfrozen.instance)
            """Without the frozen jobs, so it numbers the others in its own way."""
            if needs_rule_kernels(instance):
                rules = new_rules(self.unfrozen.instance, self.problem, self.unfrozen.forbidden)
                self.problem = self.problem._replace(rules=rules)
            self.visibility = new_visibility(self.unfrozen.instance, self.problem)

    @cached_property
    def neighbour_lists(self) -> NeighbourLists:
        return new_neighbour_lists(self.problem)

    @cached_property
    def best_rule(self) -> TimedSequence:
        """The best that a dispatch rule can do."""
        rules = (*RULES, "deadline") if self.problem.rules else RULES
        sequences = (timed_sequence(self.problem, self.dispatch(rule)) for rule in rules)
        return min(sequences, key=lambda sequence: sequence.merit.item())

    @cached_property
    def least_setup_time(self) -> int:
        return quick_proofs.least_setup_time(self.problem)

    @cached_property
    def is_overloaded(self) -> bool:
        return self.unfrozen.miss_a_deadline or quick_proofs.is_overloaded(self.problem)

    def dispatch(self, rule: str) -> Jobs:
        return dispatch(self.problem, self.visibility, rule)

    def schedule(self, jobs: Jobs) -> Schedule:
        """An order of the problem's jobs, as the user's schedule."""
        order, last = self.unfrozen.whole(jobs.tolist()), self._last_schedule
        if last is None or last.order != order:  # a watched run asks for the same best many times
            last = self._last_schedule = evaluate(self.instance, order)
        return last

    def cost(self, scaled: Any) -> Any:
        """A cost in the problem, or an array of them, as the user's."""
        return scaled / self.problem.cost_scale + self.unfrozen.head_cost

    def setup_time(self, scaled: Any) -> Any:
        """The same for a setup time."""
        return scaled / self.problem.time_scale + self.unfrozen.head_setup_time

    def has_least_setup_time(self, prover: Prover, schedule: Schedule) -> bool:
        """Is it proven that no order costs less, and that none of this cost has less setup time?"""
        if not schedule.feasible or self.lower_bound(prover, schedule.cost) < schedule.cost:
            return False
        order = np.array(self.unfrozen.part(schedule.order), np.uint32)
        least = prover.optimum.merit.setup_time if prover.optimum else self.least_setup_time
        return bool(timed_sequence(self.problem, order).merit.setup_time <= least)

    def is_infeasible(self, prover: Prover, schedule: Schedule) -> bool:
        """Is it proven that no order keeps every rule?"""
        if schedule.feasible:
            return False
        return bool(prover.optimum and prover.optimum.merit.breach) or self.is_overloaded

    def lower_bound(self, prover: Prover, cost: float) -> float:
        """What the prover knows of the whole instance, given a schedule of this cost."""
        head = self.unfrozen.head_cost
        rest = max(cost - head, 0)
        bound = prover.lower_bound(rest)
        return cost if rest - bound <= (1e-12 * cost if head else 0) else bound + head
