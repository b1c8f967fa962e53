"""What is worked out once for an instance, and shared by all the colonies on it."""

from functools import cached_property

from solver.model.instance import Instance
from solver.search.dispatch import dispatch
from solver.search.jit import Jobs
from solver.search.params import RULES
from solver.search.problem import to_problem
from solver.search.route import Route, timed
from solver.search.shortlist import Shortlist, new_shortlist
from solver.search.visibility import new_sight


class Ground:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = to_problem(instance)
        self.sight = new_sight(instance, self.problem)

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
