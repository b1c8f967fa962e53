"""Runs a whole search, from an instance to its result."""

from collections.abc import Iterable, Sequence

from solver.model.errors import InputError, check_whole
from solver.model.instance import Instance
from solver.model.schedule import Schedule, ranking_key
from solver.model.snapshot import NO_HISTORY
from solver.search import compiling, cpu_share
from solver.search.limits import Limits
from solver.search.params import DISPATCH_RULES, Params, or_best
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs import exact_method
from solver.search.proofs.prover import SLICES_PER_SECOND, Prover
from solver.search.result import Result
from solver.search.running import islands
from solver.search.running.driver import Driver, pick_seed

MAX_THREADS = 256
THREADS_MEMORY = 2**29  # By default, all colonies together have at most this many bytes of τ.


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
    """Return the limits of a run, from those that the user asked for.

    If those have neither iterations nor a time limit, both come from `params`. The exact method
    takes only the time limit and the target that were asked for.
    """
    if params.algorithm == "exact":
        return Limits(time_limit=asked.time_limit, target=asked.target)
    if asked.iterations is None and asked.time_limit is None:
        return Limits(params.iterations, params.time_limit, asked.target, asked.patience)
    return asked


def usual_threads(instance: Instance) -> int:
    """Return the default number of threads: one for each core, as far as memory allows."""
    return max(min(cpu_share.cores(), MAX_THREADS, THREADS_MEMORY // (8 * len(instance) ** 2)), 1)


def by_dispatch_rule(instance: Instance, dispatch_rule: str) -> Schedule:
    """Return the schedule that a dispatch rule, such as "edd", gives."""
    data = ProblemData(instance)
    return data.schedule(data.dispatch(dispatch_rule))


def check_exact_size(instance: Instance, params: Params) -> None:
    """Raise an `InputError` if the exact method is chosen and there are too many jobs for it."""
    unfrozen = len(instance) - len(instance.first)
    if params.algorithm == "exact" and unfrozen > exact_method.MOST_JOBS:
        raise InputError(
            f"The exact method takes at most {exact_method.MOST_JOBS} jobs, and there are "
            f"{unfrozen:,}. Use the preset 'best', which says how far from the optimum its answer "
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
    """Solve one instance, with the options that `solve` does not offer.

    Args:
        instance: The jobs to sequence.
        params: The settings.
        seed: The seed of the random numbers, or None to draw one.
        limits: The limits of the run.
        threads: The number of colonies, each of which works in a thread.
        watcher: A function that is told the progress now and then, and may interrupt the run.
        bound_slices: The least number of slices of work that the lower bound gets. Any that are
            missing are done after the search.
        start_from: Sequences that the colonies take as their first population.
        keeper: A function that is given each colony's best schedule now and then.
    """
    seed = pick_seed(seed)
    threads = check_whole("threads", threads, 1, MAX_THREADS)
    check_exact_size(instance, params)
    compiling.ensure_ready(instance)
    started = cpu_share.clock()
    population: list[list[int]] = []
    data = ProblemData(instance)
    prover = Prover(data.problem)
    if params.algorithm in DISPATCH_RULES:
        schedule = data.schedule(data.dispatch(params.algorithm))
        stopped = "rule"
        iterations = 0
        ants = 0
        histories = (NO_HISTORY, NO_HISTORY)
    else:
        is_exact = params.algorithm == "exact"
        if is_exact:  # A colony runs beside the exact method, to give it a cost to beat.
            params = Params.preset("best")
            threads = 1
        drivers = [Driver(data, params, seed, prover)]
        drivers += [Driver(data, params, seed + (number << 64)) for number in range(1, threads)]
        drivers[0].proof_first = is_exact
        for driver in drivers:
            driver.inherit(start_from)
        stopped = islands.run_colonies(drivers, limits, watcher, started, keeper)
        schedules = {driver: driver.schedule() for driver in drivers}
        winner = min(drivers, key=lambda driver: ranking_key(schedules[driver]))
        schedule = schedules[winner]
        iterations = winner.iteration
        histories = winner.recorder.histories()
        ants = sum(driver.ants for driver in drivers)
        population = winner.population

    seconds = cpu_share.clock() - started
    prover.work_up_to(bound_slices, data.unfrozen.without_frozen(schedule.order))
    return Result(
        schedule=schedule,
        seconds=seconds,
        stopped=stopped,
        iterations=iterations,
        ants=ants,
        seed=seed,
        history=histories[0],
        setup_history=histories[1],
        _bound=data.lower_bound(prover, schedule.cost),
        _bound_is_final=prover.is_finished or prover.slices >= SLICES_PER_SECOND,
        _population=tuple(map(tuple, population)),
        _setup_proven=data.has_least_setup_time(prover, schedule),
        _infeasible=data.is_infeasible(prover, schedule),
    )
