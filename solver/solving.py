"""The public `solve` and `evaluate`, which take one machine's `Instance` or a whole `Shop`."""

from collections.abc import Iterable, Mapping
from typing import Any, overload

from solver.model import schedule
from solver.model.errors import check_whole
from solver.model.instance import Instance
from solver.model.plans.plan import Plan
from solver.model.schedule import Schedule
from solver.model.shops.shop import Shop, ShopSchedule, evaluate_shop, workloads_of
from solver.planning.searches import Search, optimise
from solver.search.limits import Limits
from solver.search.params import Params, or_best
from solver.search.result import Result
from solver.search.solve import MAX_THREADS, limits_for
from solver.search.solve import solve as solve_instance


@overload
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
) -> Result: ...
@overload
def solve(
    instance: Shop,
    params: Params | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    threads: int = 1,
    *,
    patience: int | None = None,
) -> ShopSchedule: ...
def solve(
    instance: Instance | Shop,
    params: Params | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    threads: int = 1,
    *,
    patience: int | None = None,
) -> Result | ShopSchedule:
    """Search until the first limit is reached or the cost is known to be the lowest.

    At cost 0 the search goes on to lower the setup time, unless there is a `target`.

    Args:
        instance: The jobs of one machine, which give a `Result`, or a `Shop`, which gives a
            `ShopSchedule`. A shop's machines share the time limit. The other limits hold for each.
        params: The settings of the search. They are the `best` preset if absent.
        seed: The seed of the random numbers, which is drawn at random if absent. With one thread,
            the seed and `iterations` fix the result.
        time_limit: The most seconds to search for.
        iterations: The most iterations. With neither this nor `time_limit`, the limits in `params`
            apply.
        target: A cost that is good enough.
        threads: The number of colonies that run side by side and share their best sequences.
        patience: Stop after so many iterations without a lower cost or, at cost 0, less setup time.

    Example:
        >>> from solver import Job, Machine, Shop
        >>> shop = Shop([Job("A", 3, due=6), Job("B", 2, due=2)], [Machine("Press")])
        >>> solve(shop, seed=1, iterations=5).sequences
        {'Press': ['B', 'A']}
    """
    if not isinstance(instance, Shop):
        return solve_instance(
            instance, params, seed, time_limit, iterations, target, threads, patience=patience
        )
    params = or_best(params)
    limits = limits_for(params, Limits(iterations, time_limit, target, patience))
    threads = check_whole("threads", threads, 1, MAX_THREADS)
    search = Search(limits, params, seed, threads, is_afresh=True)
    return optimise(Plan.as_given(workloads_of(instance)), search).plan.timed


@overload
def evaluate(instance: Instance, order: Iterable[int | str] | None = None) -> Schedule: ...
@overload
def evaluate(
    instance: Shop, order: Mapping[str, Iterable[int | str]] | None = None
) -> ShopSchedule: ...
def evaluate(instance: Instance | Shop, order: Any = None) -> Schedule | ShopSchedule:
    """Time a sequence of jobs. The sums are exact, so that 0.1 + 0.2 meets a due date of 0.3.

    Args:
        instance: The jobs of one machine, which give a `Schedule`, or a `Shop`, which gives a
            `ShopSchedule`.
        order: Every job once, by index from 0 or by name, with any frozen jobs first. For a shop,
            a mapping from each machine's name to such a list. If absent, the frozen jobs and then
            the others as they were given. It may break rules.

    Raises:
        InputError: The sequence omits a job, repeats one, or does not begin with the frozen ones.
    """
    if isinstance(instance, Shop):
        return evaluate_shop(instance, order)
    return schedule.evaluate(instance, order)
