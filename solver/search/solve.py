"""A whole run, from an instance to its result."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from solver.model.errors import check_whole
from solver.model.instance import Instance
from solver.model.progress import History
from solver.model.schedule import Schedule, evaluate
from solver.search import warmup
from solver.search.dispatch import dispatch
from solver.search.driver import Driver, pick_seed
from solver.search.limits import Limits
from solver.search.logbook import Logbook
from solver.search.params import RULES, Params
from solver.search.problem import to_problem
from solver.search.visibility import new_sight

MAX_THREADS = 256

Watcher = Callable[[int, float, float], bool]
"""Told the iteration, the seconds and the best cost now and then. True interrupts the run."""


@dataclass(frozen=True)
class Result:
    """The best schedule that a run found."""

    schedule: Schedule
    seconds: float
    """Without compilation."""
    stopped: str
    """Why: `zero`, `target`, `iterations`, `patience`, `time`, `interrupted` or `rule`."""
    iterations: int
    ants: int
    seed: int
    history: History = field(repr=False)

    @property
    def cost(self) -> float:
        """The total weighted lateness."""
        return self.schedule.cost

    @property
    def order(self) -> list[int]:
        """Job indices, from 0, in the order they run."""
        return self.schedule.order

    @property
    def sequence(self) -> list[str]:
        """Job names in the order they run."""
        return self.schedule.sequence


def solve(
    instance: Instance,
    params: Params | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    threads: int = 1,
    *,
    patience: int | None = None,
) -> Result:
    """Search until the first limit is reached or the cost is 0.

    Args:
        instance: The jobs.
        params: The `best` preset if absent.
        seed: Drawn at random if absent. With one thread, it and `iterations` fix the result.
        time_limit: Seconds of search.
        iterations: With neither this nor `time_limit`, those of `params` apply.
        target: A cost that is good enough.
        threads: Colonies that run side by side.
        patience: Iterations without a lower cost.
    """
    params = params or Params.preset("best")
    limits = limits_for(params, Limits(iterations, time_limit, target, patience))
    return run(instance, params, seed, limits, threads, lambda *_: False)


def limits_for(params: Params, asked: Limits) -> Limits:
    """`asked`, with the preset's own length if it has neither iterations nor time."""
    if asked.iterations is None and asked.time_limit is None:
        return Limits(params.iterations, params.time_limit, asked.target, asked.patience)
    return asked


def by_rule(instance: Instance, rule: str) -> Schedule:
    problem = to_problem(instance)
    return evaluate(instance, dispatch(problem, new_sight(instance, problem), rule).tolist())


def run(
    instance: Instance,
    params: Params,
    seed: int | None,
    limits: Limits,
    threads: int,
    watcher: Watcher,
) -> Result:
    seed, threads = pick_seed(seed), check_whole("threads", threads, 1, MAX_THREADS)
    warmup.ensure_ready()
    started = time.perf_counter()
    if params.algorithm in RULES:
        schedule = by_rule(instance, params.algorithm)
        seconds = time.perf_counter() - started
        return Result(schedule, seconds, "rule", 0, 0, seed, Logbook().history())

    drivers = [Driver(instance, params, seed + (number << 64)) for number in range(threads)]
    enough = threading.Event()

    def work(driver: Driver) -> str | None:
        while True:
            driver.advance(limits)
            driver.seconds = time.perf_counter() - started
            reason = driver.reason_to_stop(limits)
            cost = min(other.cost for other in drivers)
            if driver is drivers[0] and watcher(driver.iteration, driver.seconds, cost):
                reason = "interrupted"
            if reason in ("zero", "target", "interrupted"):
                enough.set()
            if reason or enough.is_set():
                return reason

    with ThreadPoolExecutor(threads) as pool:
        try:
            others = pool.map(work, drivers[1:])
            reasons = [work(drivers[0]), *others]
        finally:
            enough.set()

    schedules = [driver.schedule() for driver in drivers]
    winner = min(range(threads), key=lambda i: (schedules[i].cost, schedules[i].setup_time))
    return Result(
        schedule=schedules[winner],
        seconds=time.perf_counter() - started,
        stopped=reasons[winner] or next(filter(None, reasons)),
        iterations=drivers[winner].iteration,
        ants=sum(driver.ants for driver in drivers),
        seed=seed,
        history=drivers[winner].logbook.history(),
    )
