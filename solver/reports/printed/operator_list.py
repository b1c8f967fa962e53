"""Writes the operator's printout: the run list by day and shift, with boxes to tick."""

import re
from collections.abc import Sequence
from datetime import datetime
from html import escape

from solver.formats.tables.words.header_meaning import meaning
from solver.formats.writers.extra_roles import quantity_title
from solver.model.display import run_list, wording
from solver.model.display.html_table import Cell, Html, Row, RowGroup, table
from solver.model.display.order_columns import customer_title
from solver.model.display.shift_list import ShiftStep, WorkShift, by_shift
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.model.units import SECONDS
from solver.reports.printed import page_parts
from solver.reports.report_contents import Contents

MOST_DETAILS = 3  # So many of the user's columns are shown, beside the quantity.
KEPT_TOGETHER = 14  # A shift with up to so many rows is not split by a page break.
_BOX = Html('<span class="box"></span>')
_ABOUT_THE_WORK = re.compile(r"descr|bezeich|note|remark|comment|instruct|bemerk|hinweis", re.I)


def render(plans: Sequence[Contents]) -> bytes:
    """Return the printout's HTML file, in which each machine begins a new sheet."""
    printed = page_parts.print_date(plans[0])
    title = f"Run list: {', '.join(plan.subject for plan in plans)}"
    sections = (_machine_section(plan, printed) for plan in plans)
    return page_parts.page(title, sections, "operator.css", printed)


def _machine_section(plan: Contents, printed: str) -> str:
    """Return one machine's heading, broken rules and table. `printed` is the print date."""
    instance = plan.schedule.instance
    shifts = _ShiftTable(plan.schedule, plan.machine)
    facts = [fact for fact in plan.facts if fact[0] == "Start"]
    if instance.current:
        facts.append(("Set up for", instance.current))
    title = ": ".join(filter(None, ("Run list", plan.subject)))
    heading = f"<header><h1>{escape(title)}</h1>{printed}</header>"
    parts = (
        heading,
        page_parts.broken_rule_alerts([plan], 5),
        page_parts.facts(facts),
        shifts.table(title),
    )
    return f'<section class="machine">{"".join(parts)}</section>'


class _ShiftTable:
    """The HTML table of one machine's setups, jobs, waits and stops, grouped by shift."""

    def __init__(self, schedule: Schedule, machine: str) -> None:
        self._schedule = schedule
        self._instance = schedule.instance
        self._machine = machine
        self._quantity = quantity_title(self._instance)
        self._details = _detail_titles(self._instance, self._quantity)
        self._waits_for = run_list.predecessors(self._instance)

    def table(self, label: str) -> str:
        heads: list[object] = ["Done", "Start", "End", Cell("No.", "number"), "Job"]
        if self._instance.families:
            heads.append("Family")
        if self._quantity:
            heads.append(Cell(self._quantity, "number"))
        heads += [Cell(" · ".join(self._details), "text"), Cell("Takes", "number")]
        groups = []
        for shift, steps in by_shift(self._schedule).items():
            rows = [Row([Cell(self._heading(shift), columns=len(heads))], "shift")] if shift else []
            rows += [self._row(step, shift, len(heads)) for step in steps]
            groups.append(RowGroup(rows, "long" if len(rows) > KEPT_TOGETHER else ""))
        return table(heads, *groups, label=label)

    def _heading(self, shift: WorkShift) -> str:
        """Return the line above a shift's rows: its day, its hours and the machine."""
        heading = wording.day(shift.begin)
        if self._instance.calendar and self._instance.calendar.shifts:
            heading += f", {shift.begin:%H:%M}–{shift.end:%H:%M}"
        return f"{heading} · {self._machine}" if self._machine else heading

    def _row(self, step: ShiftStep, shift: WorkShift | None, columns: int) -> Row:
        """Return a step's row. A setup or a job has its box in the shift in which it ends."""
        instance = self._instance
        slot = self._schedule.slots[step.position]
        has_box = step.kind in ("setup", "job") and not step.goes_on
        times = [self._time(step.begin, shift), self._time(step.end, shift)]
        cells: list[object] = [_BOX if has_box else "", *times]
        if step.kind == "job":
            cells += [Cell(step.position + 1, "number"), Cell(self._job_name(step), "text name")]
            if instance.families:
                cells.append(Cell(instance.families[slot.job], "text"))
            if self._quantity:
                cells.append(Cell(instance.extras[self._quantity][slot.job], "number"))
            cells.append(Cell(self._details_and_rules(slot.job), "text"))
            takes = wording.amount(instance, slot.duration)
        else:
            cells += ["", Cell(self._describe(step), "text", columns - 5)]
            takes = _minutes(instance, slot.setup) if step.kind == "setup" else ""
        cells.append(Cell("continued" if takes and step.is_continued else takes, "number"))
        return Row(cells, step.kind)

    def _job_name(self, step: ShiftStep) -> Html:
        name = escape(self._schedule.slots[step.position].name)
        if step.position < len(self._instance.first):
            name += ' <span class="mark">frozen</span>'
        return Html(name)

    def _details_and_rules(self, job: int) -> Html:
        """Return a job's values in the user's columns, and a bold line for each of its rules."""
        instance = self._instance
        details = " · ".join(filter(None, (instance.extras[t][job] for t in self._details)))
        rules = {
            "Not before": wording.release(instance, job),
            "Must end by": wording.deadline(instance, job),
            "Only after": self._waits_for[job],
        }
        lines = [f"<b>{label} {escape(text)}</b>" for label, text in rules.items() if text]
        return Html("<br>".join(filter(None, [escape(details), *lines])))

    def _describe(self, step: ShiftStep) -> str:
        """Describe a stop, a wait or a setup, as in "Changeover White → Navy"."""
        instance = self._instance
        slots = self._schedule.slots
        if step.kind == "down":
            return "Machine down"
        if step.kind == "wait":
            return f"Wait: {slots[step.position].name} is not released yet"
        kinds = instance.families or instance.names
        before = kinds[slots[step.position - 1].job] if step.position else instance.current
        after = kinds[slots[step.position].job]
        return (
            f"Changeover {wording.changeover(before, after)}" if before else f"Set up for {after}"
        )

    def _time(self, time: datetime | float, shift: WorkShift | None) -> str:
        """Return the time of day, or "…" if it is in another shift. A number is working time."""
        if not isinstance(time, datetime):
            return wording.amount(self._instance, time)
        if shift and shift.begin <= time <= shift.end:
            return wording.when(self._instance, time).rpartition(" ")[2]
        return "…"


def _detail_titles(instance: Instance, quantity: str | None) -> list[str]:
    """Return the titles of the user's columns that tell an operator most about the work.

    The product and notes come first, then the customer, and then other texts. Priorities and
    prices are left out.
    """
    customer = customer_title(instance)

    def rank(title: str) -> int:
        role = meaning(title).role
        if role in ("product", "name") or _ABOUT_THE_WORK.search(title):
            return 0
        if title == customer:
            return 1
        has_words = any(re.search(r"[^\W\d]{2}", text) for text in instance.extras[title])
        return 2 if role is None and has_words else 3

    titles = sorted((t for t in instance.extras if t != quantity and rank(t) < 3), key=rank)
    return titles[:MOST_DETAILS]


def _minutes(instance: Instance, time: float) -> str:
    """Return a setup's length, in whole minutes if the unit is hours or minutes."""
    if instance.unit not in ("h", "min") or time * SECONDS[instance.unit] < 60:
        return wording.amount(instance, time)
    return f"{round(time * SECONDS[instance.unit] / 60):,} min"
