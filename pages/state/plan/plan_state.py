"""The Plan page's view settings and its work in the background. The Planner has the plan."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from solver.model.instance import Instance
from solver.model.plans.plan import Plan
from solver.model.schedule import Schedule
from solver.model.shops.records import Job
from solver.model.transient import Transient
from solver.planning.promise import Offer
from solver.planning.searches import OnTimeResult, SearchProgress
from solver.runtime.task import Task

T = TypeVar("T")

_SERIALS = itertools.count()


@dataclass
class RunningSearch:
    """A search in the background: for a better plan, for fewer moves, or for a job on time."""

    task: Task[Any]
    base: Plan
    """The plan that the search began with. Its result is of no use for any other."""
    machines: tuple[str, ...]
    instances: tuple[Instance, ...] = ()
    """The instances for which the solver must be compiled before the search can begin."""
    latest: list[SearchProgress] = field(default_factory=list)
    """The search's latest report, once it has made one."""
    job: str | None = None
    """The job that is to be on time, if that is what the search is for."""
    is_for_fewer_moves: bool = False


@dataclass
class BestSoFar:
    """What Optimise has found until now. It is saved, so a restart does not lose it."""

    base: Plan
    sequences: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The best sequence of each machine that has been searched, by the machine's name."""


class OnTimeAnswer(NamedTuple):
    """The result of a search for a way to have one job of a schedule on time."""

    schedule: Schedule
    job: str
    result: OnTimeResult


@dataclass(frozen=True, eq=False)
class Quote:
    """The dates that a new order could be promised, if it joins this schedule."""

    schedule: Schedule
    order: Job
    like: str | None
    offers: tuple[Offer, ...]


@dataclass
class PlanState:
    search: Transient[RunningSearch | None] = None
    best_so_far: BestSoFar | None = None
    searches: int = 0
    """How many searches there have been. Each gets another seed."""
    on_time: Transient[OnTimeAnswer | None] = None
    pricing: Transient[tuple[Schedule, Task[Any]] | None] = None
    """The work on the prices of the pins, and the schedule that they are for."""
    quote: Transient[Quote | None] = None
    taken_from_solve: tuple[int, ...] = ()
    """The last sequence that was taken from the Solve page, as job indices."""
    selected: str | None = None
    """The name of the job whose panel is open."""
    error: Transient[str] = ""
    note: str = ""
    against: str = ""
    """The key of the baseline that the user has chosen, if any."""
    seconds: int = 5
    overview: bool = True
    """Whether a shop of several machines is shown as a whole."""
    view: str = "chart"
    rows: str = "job"
    rows_beside: str = "machine"
    """What the chart has as rows while it shows a baseline. Two lanes are easiest to compare."""
    colour: str = "family"
    page: int | None = None
    """The page on show of a long plan's chart."""
    beside: bool = False
    """Whether the chart shows the baseline beside the plan."""
    skip_days_off: bool = False
    late_only: bool = False
    memos: Transient[dict[str, tuple[tuple[object, ...], Any]]] = field(default_factory=dict)

    def fork(self) -> "PlanState":
        """Return a copy that has no work under way."""
        return replace(self, search=None, best_so_far=None, pricing=None, memos={})

    def begin_anew(self) -> None:
        """Forget all that was about the orders which have just been replaced."""
        self.drop_search()
        self.selected = self.on_time = self.quote = self.page = None
        self.against = self.error = self.note = ""
        self.memos = {}

    def drop_search(self) -> None:
        if self.search:
            self.search.task.cancel()
        if self.pricing and self.pricing[1].busy:
            self.pricing[1].cancel()
            self.pricing = None
        self.search = self.best_so_far = None

    def serial(self, name: str, *subjects: object) -> int:
        """Return a number that stays the same for as long as the subjects do."""
        return self.memo(f"serial of {name}", subjects, _SERIALS.__next__)

    def memo(self, name: str, needs: tuple[object, ...], make: Callable[[], T]) -> T:
        """Return what `make` gave last time, or call it again if `needs` have changed."""
        kept = self.memos.get(name)
        if kept is None or kept[0] != needs:
            kept = self.memos[name] = needs, make()
        value: T = kept[1]
        return value
