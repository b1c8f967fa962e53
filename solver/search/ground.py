"""What is worked out once for an instance, and shared by all the colonies on it."""

from functools import cached_property
from typing import Any

from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search.dispatch import dispatch
from solver.search.jit import Jobs
from solver.search.params import RULES
from solver.search.problem import to_problem
from solver.search.proof.prover import Prover
from solver.search.remainder import Remainder
from solver.search.route import Route, timed
from solver.search.shortlist import Shortlist, new_shortlist
from solver.search.turns import turn
from solver.search.visibility import new_sight


class Ground:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        with turn():
            self.remainder = Remainder(instance)
            self.problem = to_problem(self.remainder.instance)
            """Without the frozen jobs, so it numbers the others in its own way."""
            self.sight = new_sight(self.remainder.instance, self.problem)

    @cached_property
    def shortlist(self) -> Shortlist:
        return new_shortlist(self.problem)

    @cached_property
    def best_rule(self) -> Route:
        """The best that a dispatch rule can do."""
        routes = (timed(self.problem, self.dispatch(rule)) for rule in RULES)
        return min(routes, key=lambda route: (route.sum_cost[-1], route.finish[-2]))

    def dispatch(self, rule: str) -> Jobs:
        return dispatch(self.problem, self.sight, rule)

    def schedule(self, jobs: Jobs) -> Schedule:
        """An order of the problem's jobs, as the user's schedule."""
        return evaluate(self.instance, self.remainder.whole(jobs.tolist()))

    def cost(self, scaled: Any) -> Any:
        """A cost in the problem, or an array of them, as the user's."""
        return scaled / self.problem.cost_scale + self.remainder.head_cost

    def lower_bound(self, prover: Prover, cost: float) -> float:
        """What the prover knows of the whole instance, given a schedule of this cost."""
        head = self.remainder.head_cost
        rest = max(cost - head, 0)
        bound = prover.lower_bound(rest)
        return cost if rest - bound <= (1e-12 * cost if head else 0) else bound + head
