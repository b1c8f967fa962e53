"""The Plan page's work in the background: Optimise, and the search to have one job on time."""

from functools import partial
from typing import Any

from pages.widgets import session
from pages.widgets.plan.desk import PlanDesk, Search
from solver import planning
from solver.planning.replanning import OnTime
from solver.search import warmup
from solver.search.task import Task


def start(job: str | None = None) -> None:
    """A second click does nothing."""
    workspace = session.workspace()
    desk = workspace.planning
    if desk.search:
        return
    plan, seconds, seed = desk.plan, desk.seconds, workspace.seed + desk.searches
    find = planning.optimise if job is None else partial(planning.optimise_on_time, job=job)
    costs = [plan.schedule.cost]

    def work(task: Task[Any]) -> object:
        def watch(spent: float, cost: float) -> bool:
            task.progress = min(spent / seconds, 1.0)
            costs[0] = min(costs[0], cost)
            return task.cancelled

        return find(plan, seconds=seconds, seed=seed, watcher=watch)

    desk.searches += 1
    desk.search, desk.error = Search(Task(work), costs, job), ""


def stop(desk: PlanDesk) -> None:
    """What it has found so far is kept."""
    if not warmup.is_ready():  # it has not begun, and would not end before the compiler does
        desk.drop_search()
    elif desk.search:
        desk.search.task.cancel()


def is_running(desk: PlanDesk) -> bool:
    return bool(desk.search and desk.search.task.busy)


def collect(desk: PlanDesk) -> None:
    """Take up the result of a search that has ended."""
    search = desk.search
    if search is None or search.task.busy:
        return
    desk.search, found = None, search.task.result
    if found is None:
        desk.error = f"The search failed ({search.task.error})."
    elif isinstance(found, OnTime):
        desk.on_time = desk.step, str(search.job), found
    elif found.schedule is not desk.plan.schedule:
        label = "Re-planned." if desk.step.wants_replan else "Optimised."
        desk.take(found, "Stopped early." if search.task.cancelled else label, searched=True)
    else:
        desk.confirm(found)
