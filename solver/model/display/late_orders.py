"""Lists the late orders of one or several machines, for the sales department."""

from collections.abc import Mapping

from solver.model.display import run_list, wording
from solver.model.display.order_columns import customers
from solver.model.schedule import Schedule, Slot
from solver.model.units import SECONDS


def late_orders(schedules: Mapping[str, Schedule]) -> list[dict[str, str]]:
    """Return a row for each late order, as texts by column title. The most overdue comes first.

    `schedules` is keyed by machine name. A single machine may have the name "", and its rows then
    have no Machine column.
    """
    rows_with_lateness = []
    for machine, schedule in schedules.items():
        instance = schedule.instance
        title = "Late by (working time)" if instance.calendar else "Late by"
        for position, slot in enumerate(schedule.slots):
            if slot.tardiness:
                finish = schedule.dates[position].finish if schedule.dates else slot.finish
                row = whose(machine, schedule, slot) | {
                    "Due": wording.due(instance, slot.job),
                    "Finish": wording.when(instance, finish),
                    title: run_list.late_by_text(instance, slot),
                }
                days = wording.days_late(instance, slot) if instance.calendar else 0
                seconds = slot.tardiness * SECONDS.get(instance.unit or "", 1)
                rows_with_lateness.append(((days, seconds), row))
    return [row for _, row in sorted(rows_with_lateness, key=lambda pair: pair[0], reverse=True)]


def whose(machine: str, schedule: Schedule, slot: Slot) -> dict[str, str]:
    """Return the cells that identify an order: its name, and its customer and machine if known."""
    row = {"Order": slot.name}
    if names := customers(schedule.instance):
        row["Customer"] = names[slot.job]
    if machine:
        row["Machine"] = machine
    return row
