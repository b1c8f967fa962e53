"""Lists of what an export brought, and of how the plan differs from its baseline."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.state.plan import baselines
from pages.state.plan.baselines import Baseline
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import paragraphs, table
from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.schedule import Schedule
from solver.planning.decision_words import arrival_lines, name_list, noun, value_text
from solver.planning.differences import ScheduleChanges, customers_to_call

MOST_LISTED = 500
UNNAMED_CUSTOMER = "not named"


def what_came(shown: ShownPlan) -> None:
    """List the orders that the latest export has as done, cancelled, moved, new or changed."""
    if (arrivals := shown.arrivals) is None:
        return
    paragraphs(*arrival_lines(arrivals, MOST_LISTED))
    rows = (
        (
            change.job,
            noun(change.field).capitalize(),
            value_text(shown.plan, change.machine, change.field, change.old),
            value_text(shown.plan, change.machine, change.field, change.new),
        )
        for change in arrivals.changes[:MOST_LISTED]
    )
    if arrivals.changes:
        table("Changed", ("Order", "What", "Was", "Is now"), rows)


def what_moved(shown: ShownPlan, baseline: Baseline) -> None:
    """List the orders that are later, less late or elsewhere than in the baseline."""
    before = baseline.schedule
    after = shown.schedule
    changes = baselines.changes(shown, baseline)
    moved = f"{count(len(changes.moved), 'job')} moved, and the others kept their sequence"
    arrived = baselines.from_other_machines(shown, baseline)
    bad_news = _with_arrived(changes, arrived)
    paragraphs(
        f"Against {baseline.name}, {moved if changes.moved else 'no job changed its place'}.",
        f"New: {name_list(bad_news.added, 20)}." if bad_news.added else "",
        f"From another machine: {name_list(arrived.added, 20)}." if arrived else "",
        f"No longer here: {name_list(changes.removed, 20)}." if changes.removed else "",
    )
    if baseline.plan:
        customers_to_call_table(_call_rows(bad_news, after))
    lists = {"Later": changes.slipped, "Less late": changes.gained, "Moved": changes.moved}
    for title, shifts in lists.items():
        if not shifts:
            continue
        cut = f", the first {MOST_LISTED}" if len(shifts) > MOST_LISTED else ""
        st.markdown(f"**{title}** ({len(shifts):,}{cut})")
        rows = (
            (
                shift.name,
                f"{shift.old_position} → {shift.new_position}",
                wording.when(before.instance, shift.old_finish),
                wording.when(after.instance, shift.new_finish),
                wording.how_late(before.instance, shift.old, brief=True),
                wording.how_late(after.instance, shift.new, brief=True),
            )
            for shift in shifts[:MOST_LISTED]
        )
        table(title, ("Job", "Position", "Was to finish", "Finishes", "Was", "Is now"), rows)


def calls_of(shown: ShownPlan, baseline: Baseline) -> list[tuple[str, ...]]:
    """Return a machine's rows for the table of the customers to call."""
    arrived = baselines.from_other_machines(shown, baseline)
    return _call_rows(_with_arrived(baselines.changes(shown, baseline), arrived), shown.schedule)


def customers_to_call_table(rows: Sequence[tuple[str, ...]]) -> None:
    """List by customer the orders that are newly late, later than before, or new and late."""
    if not rows:
        paragraphs("No customer needs a call: no order is newly late, or later than it was.")
        return
    orders = count(len(rows), "order")
    if customers := {row[0] for row in rows} - {UNNAMED_CUSTOMER}:
        st.markdown(f"**Customers to call** ({count(len(customers), 'customer')}, {orders})")
    else:
        st.markdown(f"**Bad news** ({orders})")
    heads = ("Customer", "Order", "Due", "Was to finish", "Finishes", "Is now")
    table("Customers to call", heads, rows[:MOST_LISTED])


def _with_arrived(changes: ScheduleChanges, arrived: ScheduleChanges | None) -> ScheduleChanges:
    """Return the changes with the orders from other machines counted as known, and not as new."""
    if arrived is None:
        return changes
    return replace(
        changes,
        slipped=changes.slipped + arrived.slipped,
        added=tuple(name for name in changes.added if name not in arrived.added),
        late_added=tuple(slot for slot in changes.late_added if slot.name not in arrived.added),
    )


def _call_rows(changes: ScheduleChanges, after: Schedule) -> list[tuple[str, ...]]:
    """Return a row of texts for each order with bad news. A row begins with the customer."""
    instance = after.instance
    was = {each.name: wording.when(instance, each.old_finish) for each in changes.slipped}
    return [
        (
            customer or UNNAMED_CUSTOMER,
            slot.name,
            wording.due(instance, slot.job),
            was.get(slot.name, "new"),
            wording.when(instance, slot.finish),
            wording.how_late(instance, slot, brief=True),
        )
        for customer, slots in customers_to_call(changes, after).items()
        for slot in slots
    ]
