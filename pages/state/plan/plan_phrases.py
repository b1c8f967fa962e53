"""The Plan page's sentences, as plain text."""

import math
from collections.abc import Iterable

from pages.state.plan.shown_plan import ShownPlan
from solver.charts.style import short
from solver.formats.writers.extra_roles import machine_name
from solver.model.arrays import Floats
from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.display.order_columns import customers
from solver.model.errors import quote
from solver.model.instance import Instance, has_job_matrix
from solver.model.plans.arrivals import arrivals
from solver.model.plans.plan import Plan
from solver.model.schedule import Schedule, Slot
from solver.planning.decision_words import NAMED, name_list, summary
from solver.planning.differences import JobChange, ScheduleChanges
from solver.planning.interactive_planner import is_comparable
from solver.planning.pin_prices import Price, pins_of
from solver.planning.rolling.running_orders import marked_running


def quality(plan: Plan, machine: str) -> str:
    """Say how good a machine's plan is known to be, or return "" if nothing useful is known."""
    schedule = plan.schedule(machine)
    if not schedule.feasible:
        return ""
    bound = plan.machines[machine].lower_bound
    claim = wording.guarantee(schedule, bound, setup_optimal=plan.is_setup_optimal(machine))
    if claim and pins_of(plan, machine):
        claim += " and your pins" if schedule.instance.first else ", given your pins"
    return claim


def assumptions(instance: Instance, machine: str = "") -> str:
    """Return the line that names the machine, its start, shifts and changeovers, and its rules."""
    parts = [short(machine or machine_name(instance), 30) or "One machine"]
    if calendar := instance.calendar:
        parts.append(f"starts {wording.when(instance, calendar.start, year=True)}")
        parts.append(short(calendar.shifts, 60) or "round the clock")
        holidays = sum(day >= calendar.start.date() for day in calendar.holidays)
        stops = sum(end > calendar.start for _, end in calendar.downtime)
        parts += [count(n, noun) for n, noun in ((holidays, "holiday"), (stops, "stop")) if n]
    else:
        parts.append("no start date or shifts")
    if instance.changeovers:
        parts.append(f"changeovers for {len(instance.changeovers.families)} families")
        parts += [f"set up for {short(instance.current)}"] if instance.current else []
    elif instance.setups.any() or instance.initial_setups.any():
        parts.append(
            "changeovers job by job" if has_job_matrix(instance) else "each job's own setup"
        )
    else:
        parts.append("no changeovers")
    return " · ".join([*parts, *_rule_counts(instance)])


def _rule_counts(instance: Instance) -> list[str]:
    """Return phrases that count an instance's rules, such as "2 releases"."""

    def dated(times: Floats | None) -> int:
        return 0 if times is None else sum(map(math.isfinite, times))

    table = instance.changeovers
    counts = {
        "release": dated(instance.release),
        "hard deadline": dated(instance.deadlines),
        "predecessor": len(instance.precedences),
        "forbidden changeover": len(instance.forbidden) + (len(table.forbidden) if table else 0),
    }
    return [count(number, noun) for noun, number in counts.items() if number]


def price_words(instance: Instance, price: Price, subject: str, verb: str = "costs") -> str:
    """Say what a pin costs. `subject` is how the sentence begins, such as "This pin"."""
    if price.mends_rules:
        return f"Without {subject.lower()}, fewer rules would be broken."
    if not price.cost:
        return f"{subject} {verb} nothing{'' if price.is_proven else ', as far as was found'}."
    verb += "" if price.is_proven else " about"
    what = "" if instance.setup_weight else " of weighted lateness"
    return f"{subject} {verb} {wording.amount(instance, price.cost)}{what}."


def data_words(plan: Plan, machine: str, now: Plan) -> str:
    """Say how a machine's data in a plan differ from the export that the present plan has."""
    if not is_comparable(plan, now):
        title = plan.instance(machine).title
        return f"other jobs, from {quote(title)}" if title else "other jobs"
    words = [summary(plan.data.decisions_of[machine])]
    if machine in now.machines and plan.data.export[machine] is not now.data.export[machine]:
        since = arrivals(plan, now.data.exported).of(machine)
        numbers = {kind: len(since.names(kind)) for kind in ("done", "moved", "new")}
        changes = numbers | {"changed": len(since.changed_names)}
        listed = ", ".join(f"{n:,} {what}" for what, n in changes.items() if n)
        words.append(f"an earlier export (since then {listed})" if listed else "")
    return "; ".join(filter(None, words)) or "as loaded"


def at(instance: Instance, when: str) -> str:
    """Return a point in time for a sentence. A bare number gets "at" in front."""
    return when if instance.calendar else f"at {when}"


def worked(instance: Instance, value: float) -> str:
    """Return a length of time, with "of working time" if the calendar has pauses.

    Beside two dates, a plain "2 h" looks like a mistake if a weekend lies between them.
    """
    pauses = wording.machine_has_breaks(instance)
    return wording.amount(instance, value) + (" of working time" if pauses else "")


def job_labels(instance: Instance) -> dict[str, str]:
    """Return each job's text for a menu, by its name.

    The text has the first two extra columns, so that typing a customer finds their orders.
    """
    extras = list(instance.extras.values())[:2]
    return {
        name: " · ".join([name, *(short(cells[job], 40) for cells in extras if cells[job])])
        for job, name in enumerate(instance.names)
    }


def cost_change(before: Schedule, after: Schedule) -> str:
    """Say whether the cost rises, falls or stays from one schedule to another."""
    return change_of_cost(after.instance, before.cost, after.cost)


def change_of_cost(instance: Instance, old: float, new: float) -> str:
    """Say whether a cost rises, falls or stays, in the instance's unit."""
    what = "The cost" if instance.setup_weight else "Weighted lateness"
    if old == new:
        return f"{what} stays at {wording.amount(instance, new)}."
    verb = "rises" if new > old else "falls"
    return f"{what} {verb} from {wording.amount(instance, old)} to {wording.amount(instance, new)}."


def unfrozen_running(shown: ShownPlan) -> str:
    """Warn of an order in progress in a first export. A later export freezes it by itself."""
    is_settled = shown.planner.state.previous or shown.instance.first
    names = [] if is_settled else marked_running(shown.instance)
    if len(names) != 1:
        return ""
    return (
        f"The file has {short(names[0])} in progress, but Optimise is free to move it. To keep it "
        "first, use 'An order is running'."
    )


def newly_late(changes: ScheduleChanges) -> list[JobChange]:
    """Return the jobs that are late now and were on time before."""
    return [shift for shift in changes.slipped if not shift.old.tardiness]


def late_order(instance: Instance, slot: Slot) -> str:
    """Return a late order's name, with its customer and its lateness in brackets."""
    whose = (customers(instance) or [""] * len(instance))[slot.job]
    late = wording.how_late(instance, slot, brief=True)
    return f"{short(slot.name)} ({whose and short(whose, 30) + ', '}{late})"


def slips(changes: ScheduleChanges, after: Schedule, most: int = NAMED) -> list[str]:
    """Return sentences that name the orders which would become late or be later still."""

    def listed(shifts: Iterable[JobChange]) -> str:
        return name_list([late_order(after.instance, shift.new) for shift in shifts], most)

    later = [shift for shift in changes.slipped if shift.old.tardiness]
    kinds = (("Would become late", newly_late(changes)), ("Would be later still", later))
    lines = [f"{title}: {listed(shifts)}." for title, shifts in kinds if shifts]
    return lines or ["No other order would slip."]
