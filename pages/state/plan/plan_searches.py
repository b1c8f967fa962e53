"""Runs the Plan page's searches in the background, and hands their results to the Planner."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from pages.state.plan.plan_state import BestSoFar, OnTimeAnswer, PlanState, RunningSearch
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from solver.model.plans.decisions import Decision
from solver.model.plans.plan import Plan
from solver.model.schedule import Schedule, ranking_key
from solver.planning import actions, pin_prices, searches
from solver.planning.history import SEARCH_STEPS
from solver.planning.interactive_planner import InteractivePlanner
from solver.planning.pin_prices import Price
from solver.planning.searches import OnTimeResult, Proposal, Search, SearchProgress
from solver.runtime.task import Task
from solver.search import compiling
from solver.search.limits import Limits

Prices: TypeAlias = dict[Decision | None, Price]


def optimise(workspace: Workspace, machines: Sequence[str]) -> None:
    """Begin to search for better sequences on these machines. A second click does nothing."""
    page = workspace.planning
    plan = workspace.loaded.plan
    if page.search:
        return
    best = BestSoFar(plan)

    def keep(machine: str, schedule: Schedule) -> None:
        best.sequences = best.sequences | {machine: tuple(schedule.sequence)}

    def find(search: Search) -> Proposal:
        return searches.optimise(plan, replace(search, machines=machines, keeper=keep))

    running = _begin(workspace, machines, find)
    running.instances = tuple(map(plan.instance, machines))
    page.best_so_far = best


def look_for_on_time(workspace: Workspace, job: str) -> None:
    """Begin to search for the cheapest sequence of the shown machine that has a job on time."""
    plan, machine = workspace.loaded.plan, workspace.loaded.shown_machine
    if workspace.planning.search:
        return
    running = _begin(
        workspace, [machine], lambda search: searches.optimise_on_time(plan, machine, job, search)
    )
    running.instances = (actions.keep_on_time(plan, machine, job).instance(machine),)
    running.job = job


def _begin(
    workspace: Workspace, machines: Sequence[str], find: Callable[[Search], object]
) -> RunningSearch:
    """Call `find` in the background with the page's time limit and a new seed."""
    page = workspace.planning
    latest: list[SearchProgress] = []
    limits = Limits(time_limit=page.seconds)
    search = Search(limits, seed=workspace.seed + page.searches, works_on_bound=True)

    def work(task: Task[Any]) -> object:
        def watch(progress: SearchProgress) -> bool:
            task.progress = min(progress.share, 1.0)
            latest[:] = [progress]
            return task.cancelled

        return find(replace(search, watcher=watch))

    page.drop_search()
    page.searches += 1
    page.error = page.note = ""
    page.search = RunningSearch(Task(work), workspace.loaded.plan, tuple(machines), latest=latest)
    return page.search


def can_change_less(shown: ShownPlan) -> bool:
    """Return whether Optimise has just reordered a plan that the floor may have seen."""
    if shown.step.kind not in SEARCH_STEPS or not (shown.changes and shown.changes.moved):
        return False
    return _plan_seen(shown) is not None


def change_less(shown: ShownPlan) -> None:
    """Begin to search for a plan that keeps most of Optimise's saving with fewer moves."""
    plan = shown.plan
    before = shown.planner.history.before
    seen = _plan_seen(shown)
    if shown.is_busy or not (can_change_less(shown) and before and seen):
        return
    machines = (shown.machine,)
    task = Task(lambda _: searches.fewer_moves(plan, before, seen, machines))
    shown.page.drop_search()
    shown.page.search = RunningSearch(task, plan, machines, is_for_fewer_moves=True)


def _plan_seen(shown: ShownPlan) -> Plan | None:
    """Return the last optimised or accepted plan, or else the plan that the floor has."""
    return shown.planner.history.last_settled(shown.machine) or shown.planner.state.floor


def stop(page: PlanState) -> None:
    """End the search, and keep what it has found so far."""
    if page.search and not all(map(compiling.is_ready, page.search.instances)):
        page.drop_search()  # it has not begun, and would not end before the compiler does
    elif page.search:
        page.search.task.cancel()


def is_running(page: PlanState) -> bool:
    return bool(page.search and page.search.task.busy)


def collect(workspace: Workspace) -> None:
    """Take the result of a search that has ended, and drop a search for a plan that is gone."""
    page, planner = workspace.planning, workspace.planner
    search, best = page.search, page.best_so_far
    if not (work := search or best):
        return
    if work.base is not planner.state.plan:
        page.drop_search()
    elif not is_running(page):
        page.search = page.best_so_far = None
        if search:
            _take_result(search, planner, page)
        elif best:
            _take_best_so_far(best, planner)


def _take_result(search: RunningSearch, planner: InteractivePlanner, page: PlanState) -> None:
    """Pass a finished search's result to the Planner or to the job's panel."""
    found = search.task.result
    if found is None:
        page.error = f"The search failed ({search.task.error})."
    elif isinstance(found, OnTimeResult):
        schedule = search.base.schedule(search.machines[0])
        page.on_time = OnTimeAnswer(schedule, str(search.job), found)
    elif not search.is_for_fewer_moves:
        planner.accept(found)
    elif found.plan.machines == found.base.machines:
        page.note = "No plan with fewer moves was found that keeps most of what Optimise saves."
    else:
        planner.accept(found, "fewer_moves")


def _take_best_so_far(best: BestSoFar, planner: InteractivePlanner) -> None:
    """Take what a search had found when the server stopped, wherever that is better."""
    better = {}
    for machine, sequence in best.sequences.items():
        plan = best.base.with_sequence(machine, sequence, "optimised")
        if ranking_key(plan.schedule(machine)) < ranking_key(best.base.schedule(machine)):
            better[machine] = plan.machines[machine]
    if better:
        planner.take_sequences(better, "cut_short")


def prices(shown: ShownPlan) -> Task[Prices] | None:
    """Return the work on the prices of the machine's pins. Only an optimised plan has prices."""
    page, plan, machine = shown.page, shown.plan, shown.machine
    if shown.is_busy or not shown.is_optimised:
        return None
    if page.pricing and page.pricing[0] is shown.schedule:
        return page.pricing[1]
    if not pin_prices.pins_of(plan, machine):
        return None

    def work(task: Task[Prices]) -> Prices:
        found: Prices = {}
        for pin, price in pin_prices.prices(plan, machine, page.searches, lambda: task.cancelled):
            task.result = found = found | {pin: price}
        return found

    page.drop_search()
    page.pricing = shown.schedule, Task(work)
    return page.pricing[1]


def is_pricing(shown: ShownPlan) -> bool:
    """Return whether the prices of the pins are being worked out. This starts that work."""
    return bool((task := prices(shown)) and task.busy)
