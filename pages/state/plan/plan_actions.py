"""What the Plan page's controls do. Each calls the Planner, and shows why if it refuses."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple

from pages.state.plan.plan_state import Quote
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from solver.model.errors import InputError
from solver.model.plans.plan import MachinePlan
from solver.model.schedule import evaluate
from solver.model.shops.records import Job, Point
from solver.planning import actions, promise, rush_orders
from solver.planning.promise import Offer


class OrderEntry(NamedTuple):
    """A new order as it was entered in the form. It needs a duration or a quantity."""

    name: str
    duration: float | None
    due: Point = None
    weight: float = 1
    family: str | None = None
    like: str | None = None
    customer: str = ""
    quantity: float | None = None


def attempt(shown: ShownPlan, action: Callable[..., object], /, *args: Any, **kwargs: Any) -> None:
    """Call an action. If it raises `InputError`, the plan is as it was and the page says why."""
    shown.page.error = shown.page.note = ""
    try:
        action(*args, **kwargs)
    except InputError as error:
        shown.page.error = str(error)


def on_machine(shown: ShownPlan, method: Callable[..., object], /, *args: Any, **more: Any) -> None:
    """Attempt a method of the Planner for the machine on show."""
    attempt(shown, method, *args, machine=shown.machine, **more)


def pin_for_move(shown: ShownPlan) -> tuple[str, str] | None:
    """Return the two jobs whose precedence would hold the move that was just made by hand."""
    job, before, schedule = shown.moved_job, shown.before, shown.schedule
    if shown.step.kind != "moved" or not (job and before):
        return None
    if shown.is_optimised or not schedule.feasible:
        return None
    position = schedule.sequence.index(job)
    first = position - 1 if position > before.sequence.index(job) else position
    if tuple(schedule.order[first : first + 2]) in schedule.instance.precedences:
        return None
    return schedule.sequence[first], schedule.sequence[first + 1]


def add_stop(shown: ShownPlan, since: datetime | None, until: datetime | None) -> None:
    if since is None or until is None:
        raise InputError("Say when the stop begins and when it ends.")
    shown.planner.add_stop(since, until, machine=shown.machine)


def set_running(shown: ShownPlan, job: str, time: float | None, quantity: float | None) -> None:
    """Say that a job is running. The emptied form, if it is sent again, keeps what is left."""
    running = shown.plan.data.running(shown.machine)
    if running and running.jobs == (job,) and time is None and quantity is None:
        return
    shown.planner.set_running(job, time_left=time, quantity_left=quantity, machine=shown.machine)


def keep_scenario(shown: ShownPlan, name: str) -> None:
    """Keep the plan as a scenario. The emptied form, if it is sent again, keeps no second copy."""
    if name.strip() or all(kept.plan is not shown.plan for kept in shown.planner.history.scenarios):
        shown.planner.keep_scenario(name)


def add_order(shown: ShownPlan, entry: OrderEntry) -> None:
    """Add a rush order to the shown machine, and select it."""
    shown.planner.add_order(_job(shown, entry), like=entry.like, machine=shown.machine)
    shown.page.selected = entry.name.strip()


def find_dates(shown: ShownPlan, entry: OrderEntry) -> None:
    """Work out the dates that a new order could be promised, without adding the order."""
    order = _job(shown, entry._replace(due=None))
    with_order = actions.add_order(shown.plan, shown.machine, order, entry.like)
    if not (offers := promise.offers(shown.schedule, with_order.instance(shown.machine))):
        raise InputError("This order would break a rule at every position.")
    shown.page.quote = Quote(shown.schedule, order, entry.like, tuple(offers))
    shown.page.selected = None


def promise_date(shown: ShownPlan, offer: Offer) -> None:
    """Add the order that dates were found for, due at the offered date and pinned on time."""
    quote = shown.page.quote
    shown.page.quote = None
    if quote and quote.schedule is shown.schedule:
        shown.planner.promise(shown.machine, quote.order, quote.like, offer)


def _job(shown: ShownPlan, entry: OrderEntry) -> Job:
    """Return the entered order as a `Job`. Without a duration, its quantity gives one."""
    family = None if entry.like else entry.family
    duration = entry.duration
    if duration is None:
        if entry.quantity is None:
            raise InputError("The new order needs a duration or a quantity.")
        duration = rush_orders.time_for(shown.exported, entry.quantity, family, entry.like)
    extras = rush_orders.order_extras(shown.instance, entry.customer, entry.quantity)
    return Job(
        entry.name, duration, due=entry.due, weight=entry.weight, family=family, extras=extras
    )


def take_from_solve(workspace: Workspace) -> None:
    """Make the latest sequence of the Solve page the shown machine's plan."""
    if not (past := workspace.latest):
        return
    shown = ShownPlan.of(workspace)
    schedule = evaluate(workspace.active.instance, past.order)
    if workspace.active.instance is shown.instance:
        bound = min(workspace.run.lower_bound if workspace.run else 0, schedule.cost)
        population = tuple(map(tuple, workspace.snapshot.population))
        found = MachinePlan(tuple(schedule.sequence), "accepted", bound, population=population)
    else:  # the run was made without the plan's decisions
        found = shown.plan.with_sequence(shown.machine, schedule.sequence).machines[shown.machine]
    shown.planner.take_sequences({shown.machine: found}, "from_solve")
    shown.page.taken_from_solve = tuple(past.order)
