"""What a run gives."""

from dataclasses import dataclass, field
from typing import cast

from solver.model.schedule import HasSchedule, Schedule
from solver.model.snapshot import History
from solver.search import compiling
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs.prover import A_SECOND, Prover


@dataclass(frozen=True)
class Result(HasSchedule):
    """The best schedule that a run found.

    Attributes:
        schedule: Its times and costs, job by job.
        seconds: Spent searching, without compilation.
        stopped: Why the run ended, like "time" or "optimal". docs/algorithm.md lists the reasons.
        iterations: How many were completed, by the colony that found the schedule.
        ants: How many were sent, by all colonies.
        seed: The one that was given or drawn. Pass it to `solve` to repeat the run.
        history: The costs by iteration.
        setup_history: The same for setup time, which decides once the cost is 0.
    """

    schedule: Schedule
    seconds: float
    stopped: str
    iterations: int
    ants: int
    seed: int
    history: History = field(repr=False)
    setup_history: History = field(repr=False)
    _bound: float = field(repr=False)
    """The lower bound that the run itself found."""
    _bound_is_final: bool = field(repr=False)
    _population: tuple[tuple[int, ...], ...] = field(default=(), repr=False)
    _setup_proven: bool = field(default=False, repr=False)
    _infeasible: bool = field(default=False, repr=False)

    @property  # cached_property's one lock would make all results wait for this one
    def lower_bound(self) -> float:
        """No order that keeps the rules costs less. The first look can take a second or two."""
        if self._bound_is_final or self._bound >= self.cost:
            return self._bound
        if "_later_bound" not in self.__dict__:
            self.__dict__["_later_bound"] = self._work_on_bound()
        return cast(float, self.__dict__["_later_bound"])

    def _work_on_bound(self) -> float:
        compiling.ensure_ready(self.schedule.instance)
        data = ProblemData(self.schedule.instance)
        prover = Prover(data.problem)
        prover.work_up_to(A_SECOND, data.unfrozen.part(self.order))
        return max(self._bound, data.lower_bound(prover, self.cost))

    @property
    def optimal(self) -> bool:
        """Is it proven that no order that keeps the rules costs less? False is only unproven."""
        return self.feasible and self.lower_bound >= self.cost

    @property
    def setup_optimal(self) -> bool:
        """Is it also proven that no order of this cost has less setup time?"""
        return self.optimal and (self._setup_proven or not self.schedule.setup_time)

    @property
    def proven_infeasible(self) -> bool:
        """Is it proven that no order keeps every rule? Otherwise only none was found."""
        return self._infeasible


def bound_so_far(result: Result) -> float:
    """A lower bound that takes no more time."""
    return result._bound


def last_population(result: Result) -> tuple[tuple[int, ...], ...]:
    """The orders that the winning colony kept, for a later run to start from."""
    return result._population
