"""Writes a workbook for a planner to fill in, with a made-up example that antplan can read."""

from datetime import date, datetime

from solver.formats.writers import instance_tables, instance_workbook
from solver.model.calendar import Calendar
from solver.model.changeovers import Changeovers
from solver.model.instance import Instance

NOTES = (
    "How to fill this in",
    "The example is made up. Type over it, and drop the file on antplan's Instance page.",
    "Orders: one row for each job. Only job, duration and due are needed.",
    "due: a date means the end of that day. Add a time if it matters. Blank means no due date.",
    "weight: what one hour of lateness costs for this job, compared with the others.",
    "Add a column named setup for time that a job needs whatever ran before it.",
    "For rules, add columns named release (earliest start), hard_deadline and predecessors.",
    "Other columns, like customer, are carried along into the plan.",
    "Changeovers: the row is the family before, the column is the family after.",
    "Write forbidden in place of a time, where one family must never follow another.",
    "The row named start is spent before the first job, unless Settings names a current family.",
    "Settings: start is when the plan begins. Without shifts, the machine works round the clock.",
    "Add a holidays row for each day off, and a row named first for each job that must run first.",
    "A row named downtime stops the machine, like 2027-03-17 10:00..14:00.",
)


def example() -> Instance:
    """Return the made-up instance that the template holds."""
    return Instance(
        durations=[3, 2.5, 4, 1.5, 2],
        due=[
            date(2027, 3, 16),
            datetime(2027, 3, 15, 12),
            date(2027, 3, 15),
            date(2027, 3, 16),
            datetime(2027, 3, 16, 10),
        ],
        weights=[1, 2, 1, 1, 3],
        names=[f"Order {number}" for number in range(1, 6)],
        families=["Dark", "Light", "Medium", "Light", "Dark"],
        unit="h",
        calendar=Calendar("2027-03-15 06:00", "Mon-Fri 06:00-14:00", ["2027-03-26"]),
        changeovers=Changeovers(
            ["Light", "Medium", "Dark"], [[0, 0.25, 0.5], [1, 0, 0.25], [2, 1.5, 0]]
        ),
        extras={"customer": ["North", "South", "North", "West", "South"]},
    )


def render() -> bytes:
    """Return the template as an xlsx file, with a sheet of instructions."""
    notes = [[line] for line in NOTES]
    return instance_workbook.write(instance_tables.tables(example()) | {"notes": notes})
