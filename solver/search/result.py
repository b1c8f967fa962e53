"""The result of a run: its best schedule, its effort, and what is proven about it."""

from dataclasses import dataclass, field
from typing import cast

from solver.model.schedule import HasSchedule, Schedule
from solver.model.snapshot import History
from solver.search import compiling
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs.prover import SLICES_PER_SECOND, Prover


@dataclass(frozen=True)
class Result(HasSchedule):
    """The best schedule that a run found, with the facts about that run.

    Attributes:
        schedule: The times and costs, job by job.
        seconds: The time spent searching, without compilation.
        stopped: The reason why the run ended, such as "time" or "optimal".
            docs/reference/runs.md lists the reasons.
        iterations: The number of iterations completed by the colony that found the schedule.
        ants: The number of ants that all colonies sent together.
        seed: The seed that was given or drawn. Pass it to `solve` to repeat the run.
        history: The costs by iteration.
        setup_history: The setup times by iteration. They decide once the cost is 0.

    Example:
        >>> import solver
        >>> jobs = solver.Instance(durations=[3, 2, 4], due=[8, 2, 5], names=["A", "B", "C"])
        >>> result = solver.solve(jobs, seed=1)
        >>> result.sequence, result.cost, result.optimal
        (['B', 'C', 'A'], 2, True)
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

    @property  # `cached_property` has one lock, so all other results would wait for this one.
    def lower_bound(self) -> float:
        """A cost below which no sequence can go if it keeps the rules.

        The bound may still have to be worked out, so the first access can take a second or two.
        """
        if self._bound_is_final or self._bound >= self.cost:
            return self._bound
        if "_later_bound" not in self.__dict__:
            self.__dict__["_later_bound"] = self._work_on_bound()
        return cast(float, self.__dict__["_later_bound"])

    def _work_on_bound(self) -> float:
        """Work on a lower bound for about a second, and return the best one that is known then."""
        compiling.ensure_ready(self.schedule.instance)
        data = ProblemData(self.schedule.instance)
        prover = Prover(data.problem)
        prover.work_up_to(SLICES_PER_SECOND, data.unfrozen.without_frozen(self.order))
        return max(self._bound, data.lower_bound(prover, self.cost))

    @property
    def optimal(self) -> bool:
        """Whether the schedule keeps the rules, and no sequence that does so can cost less.

        False means only that this is not proven.
        """
        return self.feasible and self.lower_bound >= self.cost

    @property
    def setup_optimal(self) -> bool:
        """Whether it is also proven that no sequence of this cost has less setup time."""
        return self.optimal and (self._setup_proven or not self.schedule.setup_time)

    @property
    def proven_infeasible(self) -> bool:
        """Whether it is proven that no sequence keeps every rule.

        If this is False for a schedule that breaks a rule, such a sequence may still exist.
        """
        return self._infeasible


def bound_so_far(result: Result) -> float:
    """Return the lower bound that the run itself found, without spending any more time on it."""
    return result._bound


def last_population(result: Result) -> tuple[tuple[int, ...], ...]:
    """Return the sequences that the winning colony kept, for a later run to start from."""
    return result._population
