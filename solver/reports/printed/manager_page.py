"""Writes the manager's one-page printout of the late orders and of what has changed."""

import itertools
from collections.abc import Sequence
from html import escape

from solver.charts.style import short
from solver.model.display import wording
from solver.model.display.broken_rules import sentences
from solver.model.display.html_table import Cell, Row, RowGroup, table
from solver.model.display.late_orders import late_orders, order_cells
from solver.model.display.number_text import count
from solver.model.plans.arrivals import Arrivals
from solver.model.schedule import Schedule, Slot
from solver.planning.differences import ScheduleChanges, compare
from solver.reports.printed import page_parts
from solver.reports.report_contents import Contents, IdleMachine, title_of

LINES = 39  # A sheet of A4 has room for so many, beside its headings and figures.
LETTERS = 60  # One line has room for so many letters of orders' names.
MOST_BROKEN = 3  # rules that are spelled out
_FACTS = ("Start", "Orders")
_NAME_COLUMNS = ("Order", "Customer", "Machine")


def render(plans: Sequence[Contents]) -> bytes:
    """Return the page's HTML file. Its lists are cut so that it fits one sheet."""
    title = title_of(plans)
    printed = page_parts.print_date(plans[0])
    changes = [(plan, compare(plan.previous, plan.schedule)) for plan in plans if plan.previous]
    late = late_orders({plan.machine: plan.schedule for plan in plans})
    worse = _worse_rows(changes)
    names = {plan.previous_name for plan, _ in changes}
    since = short(names.pop(), 50) if len(names) == 1 else "the last plan"
    summary = _summary(plans, [comparison for _, comparison in changes])
    broken = _broken_rule_lines(plans)
    room = max(LINES - len(plans) - len(summary) - (len(broken) + 2 if broken else 0), 8)
    room_for_worse = min(len(worse), max(room // 3, room - len(late)))
    if len(plans) == 1:
        facts = page_parts.facts(fact for fact in plans[0].facts if fact[0] in _FACTS)
        figures = facts + page_parts.figures(plans[0], compared=False)
    else:
        figures = page_parts.machines(plans)
    parts = [
        f"<header><h1>{escape(short(title, 60))}</h1>{printed}</header>",
        page_parts.alert(broken[0], broken[1:]) if broken else "",
        figures,
        f"<h2>Late orders: {len(late):,}</h2>" if late else "<h2>No order is late</h2>",
        _table(late, room - room_for_worse),
        f"<h2>Since {escape(since)}</h2>",
        page_parts.bullets(summary),
        _table(worse, room_for_worse),
    ]
    return page_parts.page(title, parts, "manager.css")


def _broken_rule_lines(plans: Sequence[Contents]) -> list[str]:
    """Return a heading and a few sentences on all machines' broken rules, or an empty list."""
    broken = [plan for plan in plans if plan.verdict]
    if len(broken) < 2:
        return [line for p in broken for line in (p.verdict, *sentences(p.schedule, MOST_BROKEN))]
    total = sum(len(plan.schedule.violations) for plan in broken)
    lines = [f"{plan.machine}: {sentences(plan.schedule, 1)[0]}" for plan in broken[:MOST_BROKEN]]
    if total > len(lines):
        lines.append(f"And {total - len(lines):,} more.")
    return [f"The plans of {len(broken)} machines break {total:,} rules.", *lines]


def _worse_rows(changes: Sequence[tuple[Contents, ScheduleChanges]]) -> list[dict[str, str]]:
    """Return a row for each order that is newly late, and then for each that is later still."""
    slipped = [(plan, shift) for plan, comparison in changes for shift in comparison.slipped]
    rows = []
    for plan, shift in sorted(slipped, key=lambda pair: pair[1].old.tardiness > 0):
        assert plan.previous
        row = {"Change": "Later still" if shift.old.tardiness else "Newly late"}
        for title, instance, slot, finish in (
            ("Before", plan.previous.instance, shift.old, shift.old_finish),
            ("Now", plan.schedule.instance, shift.new, shift.new_finish),
        ):
            verdict = wording.how_late(instance, slot, brief=True)
            row[title] = f"{wording.when(instance, finish)}, {verdict}"
        rows.append(order_cells(plan.machine, plan.schedule, shift.new) | row)
    return rows


def _summary(plans: Sequence[Contents], comparisons: Sequence[ScheduleChanges]) -> list[str]:
    """Return the lines that say what has changed since the previous plan."""
    idle = plans[0].idle_machines if plans[0].arrivals is not None else ()
    machines: list[Contents | IdleMachine] = [*plans, *idle]
    previous = [machine.previous for machine in machines if machine.previous]
    if previous:
        late = count(sum(schedule.late_jobs for schedule in previous), "late order")
        moved = count(sum(len(each.moved) for each in comparisons), "order")
        first_line = f"That plan had {late}. {moved} changed place."
    else:
        first_line = "There is no earlier plan to compare with."
    gained = [shift for each in comparisons for shift in each.gained]
    lists = _order_lists(machines, has_previous=bool(previous)) | {
        "Now on time": [shift.name for shift in gained if not shift.new.tardiness],
        "Less late": [shift.name for shift in gained if shift.new.tardiness],
    }
    lines = (
        f"{title} ({len(names):,}): {_names_on_one_line(names)}"
        for title, names in lists.items()
        if names
    )
    return [first_line, *lines]


def _order_lists(
    machines: Sequence[Contents | IdleMachine], has_previous: bool
) -> dict[str, list[str]]:
    """Return the names of the orders that have come, gone or changed, under their headings.

    The arrivals say what became of an order. Those that they do not explain, such as a rush order,
    are found by comparing the schedules.
    """
    by_machine = [machine.arrivals for machine in machines if machine.arrivals]
    arrivals = Arrivals(
        tuple(dict.fromkeys(event for each in by_machine for event in each.events)),
        tuple(change for each in by_machine for change in each.changes),
    )
    gone: list[str] = []
    added: list[Slot] = []
    for machine in machines if has_previous else ():
        schedule = machine.schedule if isinstance(machine, Contents) else None
        gone += [slot.name for slot in _slots_only_in(machine.previous, schedule)]
        added += _slots_only_in(schedule, machine.previous)
    explained = {event.job for event in arrivals.events}
    gone = [name for name in gone if name not in explained]
    appeared = [slot.name for slot in added if slot.name not in explained]
    changed_machine = set(gone) & set(appeared)
    moved = [*arrivals.names("moved"), *(name for name in appeared if name in changed_machine)]
    new = [*arrivals.names("new"), *(name for name in appeared if name not in changed_machine)]
    late = {slot.name for slot in added if slot.tardiness}
    return {
        "Done": arrivals.names("done"),
        "Cancelled": arrivals.names("cancelled"),
        "Done or taken out": [name for name in gone if name not in changed_machine],
        "New": new,
        "New and late": [name for name in new if name in late],
        "Open again": arrivals.names("reopened"),
        "Changed in the export": arrivals.changed_names,
        "On another machine": moved,
        "Late on another machine": [name for name in moved if name in late],
    }


def _slots_only_in(schedule: Schedule | None, other: Schedule | None) -> list[Slot]:
    """Return the slots of the jobs that `schedule` has and `other` lacks. None has no jobs."""
    others = set(other.sequence if other else ())
    return [slot for slot in schedule.slots if slot.name not in others] if schedule else []


def _names_on_one_line(names: Sequence[str]) -> str:
    """Join as many names as fit on a line, and say how many more there are."""
    shown = [short(name, 20) for name in names[:LETTERS]]
    ends = itertools.accumulate(len(name) + 2 for name in shown)
    fit = sum(end <= LETTERS for end in ends)
    return ", ".join(shown[:fit]) + (f" and {len(names) - fit:,} more" if len(names) > fit else "")


def _table(rows: Sequence[dict[str, str]], room: int) -> str:
    """Return an HTML table of at most `room` rows. The last counts any that are left out."""
    if not rows:
        return ""
    heads = list(dict.fromkeys(head for row in rows for head in row))
    shown = rows if len(rows) <= room else rows[: room - 1]
    lines = [Row([_cell(head, row.get(head, ""), len(heads)) for head in heads]) for row in shown]
    if more := len(rows) - len(shown):
        lines.append(Row([Cell(f"And {more:,} more.", "more", len(heads))]))
    return table(heads, *(RowGroup([line]) for line in lines))


def _cell(head: str, text: str, columns: int) -> str:
    """Return a cell's text. Names are shortened, and more so in a table with many columns."""
    return short(text, 24 if columns < 6 else 17) if head in _NAME_COLUMNS else text
