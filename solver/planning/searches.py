"""Searches for a better plan. Each is a pure function from a plan to a proposal."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple

from solver.formats.native.result_json import SearchRecord
from solver.model.errors import InputError, quote
from solver.model.plans.plan import MachinePlan, Plan
from solver.model.schedule import Schedule, evaluate, ranking_key
from solver.planning import actions
from solver.planning.differences import compare
from solver.planning.explanation import explain, is_on_time_within_rules
from solver.planning.fewest_moves import MOST_SECONDS, with_few_changes, with_fewest_moves
from solver.search import compiling
from solver.search.colonies import COLONIES
from solver.search.cpu_share import clock, holding_core
from solver.search.limits import Limits
from solver.search.params import DISPATCH_RULES, Params, unused_parameters
from solver.search.proofs.prover import SLICES_PER_SECOND
from solver.search.result import bound_so_far, last_population
from solver.search.running.driver import pick_seed
from solver.search.solve import check_exact_size, run, usual_threads

LEAST_SECONDS = 0.002  # of search for a machine
LEAST_FOR_A_PROOF = 0.06  # seconds; a search that also proves looks at the clock about this often
LEAST_FOR_A_SLICE = 0.015  # seconds; with less, a machine gets a single iteration
BOUND_SLICES = 15  # the work that a lower bound gets, if there is time: about 0.15 s
SHARE_FOR_THE_REST = 0.1  # of a machine's time, for its bound and again for taking moves back
FEWER_MOVES_SECONDS = 5


class SearchProgress(NamedTuple):
    """How far a search has come, as its watcher is told."""

    machine: str
    share: float
    """How much of the whole search is done, from 0 to 1."""
    iteration: int
    cost: float
    """The machine's best cost so far. It is infinity at first."""


@dataclass(frozen=True)
class Search:
    """The settings of a search. Machines share the time limit, and other limits hold for each."""

    limits: Limits
    params: Params = field(default_factory=lambda: Params.preset("best"))
    seed: int | None = None
    threads: int | None = None
    """The number of colonies. None means one for each core."""
    machines: Collection[str] | None = None
    """The machines to search. None means all of them."""
    is_afresh: bool = False
    """Whether to ignore the plan's sequences. Otherwise the result is never worse than those."""
    works_on_bound: bool = False
    """Whether the lower bound of a lone machine may take up to a second after the search."""
    watcher: Callable[[SearchProgress], bool] = lambda _: False
    """A function that is told the progress now and then. It returns True to stop the search."""
    keeper: Callable[[str, Schedule], None] | None = None
    """A function that is given a machine's name and its best schedule so far."""


class Proposal(NamedTuple):
    """The plan that a search found, with a record of each machine's run."""

    base: Plan
    """The plan that the search began with. A planner that has moved on refuses the proposal."""
    plan: Plan
    runs: Mapping[str, SearchRecord] = {}
    is_stopped_early: bool = False


class OnTimeResult(NamedTuple):
    """The result of a search for the cheapest sequence that has one job on time."""

    schedule: Schedule | None
    """The cheapest schedule that was found with the job on time, if any was."""
    lower_bound: float
    """No sequence with the job on time costs less."""
    proven_infeasible: bool = False
    """Whether it is proven that no sequence keeps every rule and has the job on time."""


def optimise(plan: Plan, search: Search) -> Proposal:
    """Search one machine after another, the smallest first. Time that one leaves, the next gets."""
    names = [n for n in plan.busy_machines if search.machines is None or n in search.machines]
    sizes = {name: len(plan.machines[name].sequence) for name in names}
    for name in names:
        check_exact_size(plan.instance(name), search.params)
    for name in names:
        compiling.ensure_ready(plan.instance(name))
    search = replace(search, seed=pick_seed(search.seed))
    began = clock()
    jobs_left = sum(sizes.values())
    found = {}
    runs = {}
    for name in sorted(names, key=sizes.__getitem__):
        seconds = None
        if search.limits.time_limit is not None and len(names) > 1:
            left = search.limits.time_limit - (clock() - began)
            seconds = max(left * sizes[name] / jobs_left, LEAST_SECONDS)
        shares = (1 - jobs_left / sum(sizes.values()), sizes[name] / sum(sizes.values()))
        found[name], runs[name] = _search_machine(plan, name, search, seconds, shares)
        jobs_left -= sizes[name]
    is_stopped = any(each.stopped == "interrupted" for each in runs.values())
    return Proposal(plan, plan.with_machines(found), runs, is_stopped)


def _search_machine(
    plan: Plan, name: str, search: Search, seconds: float | None, shares: tuple[float, float]
) -> tuple[MachinePlan, SearchRecord]:
    """Search one machine, and return its new sequence and a record of the run.

    `seconds` is the machine's part of a shared time limit, and None if it has the whole. `shares`
    has the parts of the whole search that are done, and that are this machine's.
    """
    old = plan.schedule(name)
    known = plan.machines[name]
    params = search.params
    limits = search.limits
    slices = BOUND_SLICES
    tidying_seconds = MOST_SECONDS
    if seconds is not None:
        tidying_seconds = min(SHARE_FOR_THE_REST * seconds, MOST_SECONDS)
        slices = min(int(tidying_seconds * SLICES_PER_SECOND), BOUND_SLICES)
        limits = replace(limits, time_limit=seconds - tidying_seconds - slices / SLICES_PER_SECOND)
    affordable = params
    if seconds is not None and params.algorithm in COLONIES:
        if seconds < LEAST_FOR_A_PROOF:
            affordable = params.replace(prove=False)
        if seconds < LEAST_FOR_A_SLICE:
            limits = replace(limits, iterations=1)

    def watch(iteration: int, spent: float, cost: float) -> bool:
        share = shares[0] + shares[1] * limits.share_used(iteration, spent)
        return search.watcher(SearchProgress(name, share, iteration, cost))

    def keep(schedule: Schedule) -> None:
        if search.keeper:
            search.keeper(name, schedule)

    goes_on = not search.is_afresh and params.algorithm not in DISPATCH_RULES
    threads = (search.threads or usual_threads(old.instance)) if params.algorithm in COLONIES else 1
    start_from = [old.order, *known.population] if goes_on else []
    keeper = keep if search.keeper else None
    result = run(
        old.instance, affordable, search.seed, limits, threads, watch, slices, start_from, keeper
    )
    schedule = result.schedule
    if goes_on:
        is_better = ranking_key(schedule) < ranking_key(old)
        schedule = with_fewest_moves(old, schedule, tidying_seconds) if is_better else old
    keep(schedule)

    has_time = search.works_on_bound and seconds is None and result.stopped != "interrupted"
    own_bound = result.lower_bound if has_time else bound_so_far(result)
    bound = min(max(known.lower_bound, own_bound), schedule.cost)
    least_setup = known.least_setup
    if result.feasible and own_bound >= result.cost and result.setup_optimal:
        least_setup = result.schedule.setup_time
    is_optimal = schedule.feasible and bound >= schedule.cost
    was_searched = result.stopped != "interrupted" or schedule is not old
    is_cut_short = result.stopped == "iterations" and limits.iterations != search.limits.iterations
    left_out = {*unused_parameters(params.algorithm), "iterations", "time_limit"}
    return MachinePlan(
        tuple(schedule.sequence),
        "optimised" if was_searched else known.status,
        bound,
        least_setup,
        result.proven_infeasible,
        last_population(result) or known.population,
    ), SearchRecord(
        seconds=result.seconds,
        stopped="time" if is_cut_short else result.stopped,
        iterations=result.iterations,
        seed=result.seed,
        threads=threads,
        lower_bound=bound,
        optimal=is_optimal,
        params={key: value for key, value in asdict(params).items() if key not in left_out},
        setup_optimal=is_optimal and schedule.setup_time <= least_setup,
        proven_infeasible=result.proven_infeasible,
    )


def optimise_on_time(plan: Plan, machine: str, job: str, search: Search) -> OnTimeResult:
    """Look for the cheapest sequence in which this job is on time."""
    now = plan.schedule(machine)
    with holding_core():
        facts = explain(now, job)
        if facts.can_be_on_time is False:
            raise InputError(f"Job {quote(job)} cannot be on time in any sequence.")
        start = facts.on_time or now
        pinned = actions.keep_on_time(plan.with_sequence(machine, start.sequence), machine, job)
    found = optimise(pinned, replace(search, machines=[machine])).plan.machines[machine]
    options = (evaluate(now.instance, found.sequence), start)
    best = next(
        (each for each in options if is_on_time_within_rules(each, now, facts.slot.job)), None
    )
    return OnTimeResult(best, found.lower_bound, found.proven_infeasible)


def fewer_moves(plan: Plan, before: Plan, seen: Plan, machines: Sequence[str]) -> Proposal:
    """Look for sequences near those of `before` that keep most of what `plan` saves against it.

    A job that the plan `seen` lacks is new to the floor, and may go anywhere.
    """
    found = {}
    for name in machines:
        old = before.schedule(name)
        best = plan.schedule(name)
        known = set(had.sequence) if (had := seen.counterpart(name, plan)) else set()
        unseen = {slot.job for slot in old.slots if slot.name not in known}
        near = with_few_changes(old, best, unseen, FEWER_MOVES_SECONDS / len(machines))
        if len(compare(old, near).moved) < len(compare(old, best).moved):
            sequence = tuple(near.sequence)
            found[name] = replace(plan.machines[name], sequence=sequence, status="accepted")
    return Proposal(plan, plan.with_machines(found))
