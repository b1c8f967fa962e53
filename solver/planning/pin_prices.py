"""Prices a planner's pins, by how much cheaper a plan a search finds without them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solver.model.plans.decisions import Decision
from solver.model.plans.plan import Plan
from solver.model.schedule import ranking_key
from solver.planning import actions
from solver.planning.searches import Search, optimise
from solver.search.cpu_share import holding_core
from solver.search.limits import Limits

MOST_PRICED = 8
SECONDS = 1.0  # of search for each


class Price(NamedTuple):
    """The cost that one pin, or several together, add to a plan."""

    cost: float
    is_proven: bool
    """Whether the plans with and without the pin are both proven optimal."""
    mends_rules: bool
    """Whether rules were broken less without the pin. Its cost then says little."""


def pins_of(plan: Plan, machine: str) -> list[Decision]:
    """Return the machine's decisions that restrict the search."""
    return [each for each in plan.data.in_effect if each.is_pin and each.machine == machine]


def prices(
    plan: Plan, machine: str, seed: int, is_cancelled: Callable[[], bool] = lambda: False
) -> Iterator[tuple[Decision | None, Price]]:
    """Yield the price of all the machine's pins together, under None, and then of the first few."""
    search = Search(
        Limits(time_limit=SECONDS),
        seed=seed,
        threads=1,
        machines=[machine],
        works_on_bound=True,
        watcher=lambda _: is_cancelled(),
    )
    every = pins_of(plan, machine)
    together = _price(plan, machine, every, search)
    yield None, together
    for pin in every[:MOST_PRICED]:
        if not is_cancelled():
            is_known = len(every) == 1 or not (together.cost or together.mends_rules)
            yield pin, together if is_known else _price(plan, machine, [pin], search)


def _price(plan: Plan, machine: str, dropped: Sequence[Decision], search: Search) -> Price:
    """Search without the `dropped` pins, and return what that saves."""
    with holding_core():
        free, _ = actions.remove(plan, dropped)
    free = optimise(free, search).plan
    found = free.schedule(machine)
    # What the search gains within the pins is not their doing.
    within_pins = plan.with_sequence(machine, found.sequence).schedule(machine)
    pinned = min(plan.schedule(machine), within_pins, key=ranking_key)
    is_proven = (
        free.machines[machine].lower_bound >= found.cost
        and plan.machines[machine].lower_bound >= pinned.cost
    )
    return Price(
        max(pinned.cost - found.cost, 0),
        is_proven,
        ranking_key(found)[:3] < ranking_key(pinned)[:3],
    )
