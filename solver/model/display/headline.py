"""Gives the six headline figures by which a planner judges a schedule against a baseline."""

from typing import Literal, NamedTuple

from solver.model.calendar import seconds_until
from solver.model.display import wording
from solver.model.display.number_text import show
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.model.units import SECONDS, exact, inexact

# The keys are attributes of `Schedule`. For each figure, less is better.
LABELS = {
    "late_jobs": "Late orders",
    "cost": "Weighted lateness",
    "worst_lateness": "Worst lateness",
    "setup_time": "Setup time",
    "changeovers": "Changeovers",
    "finish": "Finish",
}
COUNTS = ("late_jobs", "changeovers")


class Figure(NamedTuple):
    """One headline figure, such as the number of late orders, and its change from a baseline.

    If there is no baseline, the fields from `baseline` on are None or empty.
    """

    key: str
    label: str
    value: float
    """The figure as a number: a count, a cost or a working time."""
    text: str
    baseline: float | None = None
    baseline_text: str = ""
    change: float | None = None
    change_text: str = ""
    """The change in words, such as "-3 h 30 min", "+2" or "no change"."""
    verdict: Literal["better", "worse", "same"] | None = None


def headline(schedule: Schedule, baseline: Schedule | None = None) -> list[Figure]:
    """Return the six headline figures of a schedule, each compared with `baseline` if given."""
    return [_figure(key, schedule, baseline) for key in LABELS]


def _figure(key: str, schedule: Schedule, baseline: Schedule | None) -> Figure:
    """Return the headline figure named `key`, with its change from `baseline` if there is one."""
    figure = Figure(
        key, label(key, schedule.instance), getattr(schedule, key), figure_text(key, schedule)
    )
    if baseline is None:
        return figure
    baseline_value = getattr(baseline, key)
    comparable = _baseline_finish(schedule, baseline) if key == "finish" else baseline_value
    change = inexact(exact(figure.value) - exact(comparable))
    change_text = (
        f"{change:+,}" if key in COUNTS else wording.amount(schedule.instance, change, signed=True)
    )
    return figure._replace(
        baseline=baseline_value,
        baseline_text=figure_text(key, baseline),
        change=change,
        change_text=change_text if change else "no change",
        verdict="better" if change < 0 else "worse" if change > 0 else "same",
    )


def label(key: str, instance: Instance) -> str:
    """Return the label of a headline figure. The cost's label says if it includes setup costs."""
    return "Lateness and setup cost" if key == "cost" and instance.setup_weight else LABELS[key]


def figure_text(key: str, schedule: Schedule, value: float | None = None) -> str:
    """Format the schedule's headline figure named `key`.

    `value`, such as a total over several machines, is formatted in place of the schedule's own
    figure. With a calendar, the finish is always the schedule's own date.
    """
    value = getattr(schedule, key) if value is None else value
    if key == "finish" and schedule.dates:
        return wording.when(schedule.instance, schedule.dates[-1].finish)
    return show(value) if key in COUNTS else wording.amount(schedule.instance, value)


def _baseline_finish(schedule: Schedule, baseline: Schedule) -> float:
    """Return the baseline's finish as working time in the calendar of `schedule`.

    The two calendars can differ, for example when a what-if has moved the start.
    """
    calendar = schedule.instance.calendar
    unit = schedule.instance.unit
    if calendar and unit and baseline.dates and baseline.instance.calendar != calendar:
        return seconds_until(calendar, baseline.dates[-1].finish) / SECONDS[unit]
    return baseline.finish
