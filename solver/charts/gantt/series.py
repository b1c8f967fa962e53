"""Gives the schedules in a Gantt chart their labels, in a student's or a planner's words."""

import math
from collections.abc import Collection, Mapping, Sequence

from solver.charts import style
from solver.charts.gantt import colours
from solver.model.display import broken_rules, number_text, wording
from solver.model.display.run_list import predecessors
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.rules import Violation
from solver.model.schedule import Dates, Schedule, Slot


def show(value: float) -> str:
    """Format a number, with a fast path for integers because a live chart formats so many."""
    return f"{value:,}" if type(value) is int else number_text.format_number(value)


class Series:
    """A schedule to draw, or its first few slots, in working time and in a textbook's words.

    The jobs in `moved` get a frame, as do those that break a rule in `violations`.
    """

    late_fill = colours.TARDY
    dates: Sequence[Dates] | None = None
    is_baseline = False

    def __init__(
        self,
        name: str,
        slots: Sequence[Slot],
        instance: Instance | None = None,
        moved: Collection[int] = (),
        violations: Sequence[Violation] = (),
    ) -> None:
        self.name = name
        self.slots = slots
        self.instance = instance
        self.moved = moved
        self.families = (instance.families if instance else None) or ()
        self.broken: dict[str, list[Violation]] = {}
        for violation in violations:
            self.broken.setdefault(violation.jobs[-1], []).append(violation)
        self._predecessors = predecessors(instance) if instance and instance.precedences else None

    def label(self, slot: Slot) -> str:
        """Return the text on a job's bar in a shared lane: its name and any tardiness."""
        return style.short(slot.name) + (f"\n{self.tardiness(slot)}" if slot.tardiness else "")

    def tardiness(self, slot: Slot) -> str:
        return f"+{wording.number(slot.tardiness)}"

    def change(self, position: int) -> str:
        """Describe what the setup before a job changes from and to, such as "White → Navy"."""
        before = self.instance.current if self.instance else None
        before = self._family_or_name(position - 1) if position else before
        after = self._family_or_name(position)
        return wording.changeover(style.short(before or "start", 16), style.short(after, 16))

    def setup(self, position: int) -> str:
        """Describe the setup before a job, such as "White → Navy, 1.5".

        Return "" if it has none.
        """
        setup = self.slots[position].setup
        return f"{self.change(position)}, {self._amount(setup)}" if setup else ""

    def hover(self, position: int) -> str:
        """Return a job's hover label, in Plotly's markup."""
        slot = self.slots[position]
        before = style.label(self.slots[position - 1].name, 60) if position else "the start"
        tardiness = show(slot.tardiness)
        verdict = f"late by {tardiness}" if slot.tardiness else "on time"
        due = f"Due {show(slot.due)}: {verdict}" if slot.due < math.inf else "No due date"
        return (
            f"{self._title(slot)}, position {position + 1}<br>"
            f"Setup {show(slot.setup)} after {before}<br>"
            f"Runs {show(slot.start)} to {show(slot.finish)} (duration {show(slot.duration)})<br>"
            f"{due}<br>Tardiness {tardiness} × weight {show(slot.weight)} = {show(slot.cost)}"
        ) + "".join(f"<br>{style.plain(line)}" for line in self._rule_lines(slot))

    def _rule_lines(self, slot: Slot) -> list[str]:
        """Return the hover label's lines on a job's rules, and on up to three that it breaks."""
        release, deadline = self._limits(slot.job)
        lines = {
            "Released": release,
            "The machine waits": self._amount(slot.idle) if slot.idle else "",
            "Hard deadline": deadline,
            "After": style.short(self._predecessors[slot.job], 60) if self._predecessors else "",
        }
        broken = map(self._violation, self.broken.get(slot.name, [])[:3])
        return [*(f"{label} {text}" for label, text in lines.items() if text), *broken]

    def _limits(self, job: int) -> tuple[str, ...]:
        """Return a job's release and hard deadline as text, with "" for one that it lacks."""
        columns = (self.instance.release, self.instance.deadlines) if self.instance else (None,) * 2
        times = (math.inf if column is None else float(column[job]) for column in columns)
        return tuple("" if math.isinf(time) else show(time) for time in times)

    def _violation(self, violation: Violation) -> str:
        return str(violation)

    def _title(self, slot: Slot) -> str:
        family = f" ({style.label(self.families[slot.job], 60)})" if self.families else ""
        return f"<b>{style.label(slot.name, 100)}</b>{family}"

    def _amount(self, time: float) -> str:
        return show(time)

    def _family_or_name(self, position: int) -> str:
        slot = self.slots[position]
        return self.families[slot.job] if self.families else slot.name


class PlanSeries(Series):
    """A schedule in a planner's words, and by the calendar if it has one."""

    late_fill = colours.LATE
    instance: Instance

    def __init__(self, name: str, schedule: Schedule, baseline: "PlanSeries | None" = None) -> None:
        super().__init__(name, schedule.slots, schedule.instance, violations=schedule.violations)
        self.dates = schedule.dates
        self._baseline = baseline
        self._positions = {job: position for position, job in enumerate(schedule.sequence)}

    def label(self, slot: Slot) -> str:
        return style.short(slot.name)

    def tardiness(self, slot: Slot) -> str:
        return wording.how_late(self.instance, slot, brief=True)

    def hover(self, position: int) -> str:
        """Return a job's hover label with its dates, and its position in any baseline."""
        slot = self.slots[position]
        times = self.dates[position] if self.dates else slot
        start, finish = (wording.when(self.instance, time) for time in (times.start, times.finish))
        whose = f"{self.name}: position" if self.is_baseline else "Position"
        lines = [
            f"{whose} {position + 1}",
            f"Setup {self.setup(position)}" if slot.setup else "No setup",
            f"Runs {start} to {finish} ({self._amount(slot.duration)})",
            f"Due {wording.due(self.instance, slot.job)}: {wording.how_late(self.instance, slot)}"
            if slot.due < math.inf
            else "No due date",
            *self._rule_lines(slot),
        ]
        baseline = self._baseline  # in a long plan, the job's bar there may be far away
        if baseline and (old_position := baseline._positions.get(slot.name)) is not None:
            old_lateness = baseline.tardiness(baseline.slots[old_position])
            lines.append(f"{baseline.name}: position {old_position + 1}, {old_lateness}")
        return "<br>".join([self._title(slot), *map(style.plain, lines)])

    def _amount(self, time: float) -> str:
        return wording.amount(self.instance, time)

    def _limits(self, job: int) -> tuple[str, ...]:
        return wording.release(self.instance, job), wording.deadline(self.instance, job)

    def _violation(self, violation: Violation) -> str:
        return broken_rules.sentence(self.instance, violation)


def machine_series(schedules: Mapping[str, Schedule]) -> list[Series]:
    return [PlanSeries(name, schedule) for name, schedule in schedules.items()]


def plan_series(
    schedule: Schedule, baseline: Schedule | None = None, names: tuple[str, str] = ("", "")
) -> list[Series]:
    """Return the series for any baseline and for the schedule, named by `names` in that order."""
    if baseline is None:
        return [PlanSeries("", schedule)]
    if (baseline.dates is None) != (schedule.dates is None):
        raise InputError("The schedule and its baseline must both have a calendar, or neither.")
    before = PlanSeries(names[0], baseline)
    before.is_baseline = True
    return [before, PlanSeries(names[1], schedule, before)]
