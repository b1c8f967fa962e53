"""Tabulates the headline figures of several machines, with a row for each and one for the total."""

from collections.abc import Collection, Mapping

from solver.model.display.headline import LABELS, figure_text, label
from solver.model.display.number_text import show
from solver.model.schedule import Schedule
from solver.model.units import exact, inexact

TOTAL = "All machines"


def totals(schedules: Collection[Schedule]) -> dict[str, float]:
    """Return the headline figures of several machines together, keyed like `headline.LABELS`.

    Each is a sum, except that the worst lateness is the largest, and the finish is the finish of
    the machine that ends last.
    """

    def total(key: str) -> float:
        values = [getattr(schedule, key) for schedule in schedules]
        exact_values = map(exact, values)
        return inexact(max(exact_values) if key == "worst_lateness" else sum(exact_values))

    return {key: total(key) for key in LABELS} | {"finish": last_to_end(schedules).finish}


def last_to_end(schedules: Collection[Schedule]) -> Schedule:
    """Return the schedule that finishes last.

    Dates are compared where there are any, because each machine counts its own working time.
    """
    finishes = {schedule.dates[-1].finish: schedule for schedule in schedules if schedule.dates}
    return (
        finishes[max(finishes)]
        if finishes
        else max(schedules, key=lambda schedule: schedule.finish)
    )


def machine_table(schedules: Mapping[str, Schedule]) -> tuple[list[str], list[list[str]]]:
    """Return the headings and the formatted rows of a table of each machine's headline figures.

    The last row holds the totals.
    """
    last = last_to_end(schedules.values())
    sums = totals(schedules.values())
    rows = [
        [name, show(len(schedule.slots)), *(figure_text(key, schedule) for key in LABELS)]
        for name, schedule in schedules.items()
    ]
    orders = sum(len(schedule.slots) for schedule in schedules.values())
    rows.append([TOTAL, show(orders), *(figure_text(key, last, sums[key]) for key in LABELS)])
    return ["Machine", "Orders", *(label(key, last.instance) for key in LABELS)], rows
