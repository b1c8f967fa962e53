"""A whole run, from an instance to its result."""

from collections.abc import Iterable, Sequence

from solver.model.errors import InputError, check_whole
from solver.model.instance import Instance
from solver.model.schedule import Schedule, rank
from solver.model.snapshot import NO_HISTORY
from solver.search import compiling, cpu_share
from solver.search.limits import Limits
from solver.search.params import RULES, Params, or_best
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs import exact_method
from solver.search.proofs.prover import A_SECOND, Prover
from solver.search.result import Result
from solver.search.running import islands
from solver.search.running.driver import Driver, pick_seed

MAX_THREADS = 256
THREADS_MEMORY = 2**29  # bytes of pheromone that colonies may take unasked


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
    """Solve one instance. The public `solver.solve` describes the arguments."""
    params = or_best(params)
    limits = limits_for(params, Limits(iterations, time_limit, target, patience))
    return run(instance, params, seed, limits, threads, lambda *_: False)


def limits_for(params: Params, asked: Limits) -> Limits:
    """`asked`, with the preset's own length if it has neither iterations nor time."""
    if params.algorithm == "exact":
        return Limits(time_limit=asked.time_limit, target=asked.target)
    if asked.iterations is None and asked.time_limit is None:
        return Limits(params.iterations, params.time_limit, asked.target, asked.patience)
    return asked


def usual_threads(instance: Instance) -> int:
    """One for each core that this process may use, as far as memory allows."""
    return max(min(cpu_share.cores(), MAX_THREADS, THREADS_MEMORY // (8 * len(instance) ** 2)), 1)


def by_rule(instance: Instance, rule: str) -> Schedule:
    data = ProblemData(instance)
    return data.schedule(data.dispatch(rule))


def check_exact_size(instance: Instance, params: Params) -> None:
    free = len(instance) - len(instance.first)
    if params.algorithm == "exact" and free > exact_method.MOST_JOBS:
        raise InputError(
            f"The exact method takes at most {exact_method.MOST_JOBS} jobs, and there are "
            f"{free:,}. Use the preset 'best', which says how far from the optimum its answer "
            "can be."
        )


def run(
    instance: Instance,
    params: Params,
    seed: int | None,
    limits: Limits,
    threads: int,
    watcher: islands.Watcher,
    bound_slices: int = 0,
    start_from: Sequence[Iterable[int]] = (),
    keeper: islands.Keeper | None = None,
) -> Result:
    """`solve` in full.

    `bound_slices` is the least work that the lower bound gets, if need be after the search.
    `start_from` has orders that the colonies take as their first population.
    """
    seed, threads = pick_seed(seed), check_whole("threads", threads, 1, MAX_THREADS)
    check_exact_size(instance, params)
    compiling.ensure_ready(instance)
    started = cpu_share.clock()
    population: list[list[int]] = []
    data = ProblemData(instance)
    prover = Prover(data.problem)
    if params.algorithm in RULES:
        schedule = data.schedule(data.dispatch(params.algorithm))
        stopped, iterations, ants, histories = "rule", 0, 0, (NO_HISTORY, NO_HISTORY)
    else:
        if to_the_end := params.algorithm == "exact":  # a short colony run gives it a cost to beat
            params, threads = Params.preset("best"), 1
        drivers = [Driver(data, params, seed, prover)]
        drivers += [Driver(data, params, seed + (number << 64)) for number in range(1, threads)]
        drivers[0].proof_first = to_the_end
        for driver in drivers:
            driver.inherit(start_from)
        stopped = islands.work(drivers, limits, watcher, started, keeper)
        found = {driver: driver.schedule() for driver in drivers}
        winner = min(drivers, key=lambda driver: rank(found[driver]))
        schedule, iterations, histories = (
            found[winner],
            winner.iteration,
            winner.recorder.histories(),
        )
        ants, population = sum(driver.ants for driver in drivers), winner.population

    seconds = cpu_share.clock() - started
    prover.work_up_to(bound_slices, data.unfrozen.part(schedule.order))
    bound = data.lower_bound(prover, schedule.cost)
    final, kept = prover.spent or prover.slices >= A_SECOND, tuple(map(tuple, population))
    proofs = data.has_least_setup_time(prover, schedule), data.is_infeasible(prover, schedule)
    figures = seconds, stopped, iterations, ants, seed, *histories
    return Result(schedule, *figures, bound, final, kept, *proofs)
