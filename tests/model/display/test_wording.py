"""Tests the wording, the headline figures and the run list. tests/reports checks each export."""

from datetime import date, datetime

import pytest

import solver
from solver.model.display import wording
from solver.model.display.headline import headline
from solver.model.display.notes import by_urgency
from solver.model.display.order_columns import customer_title
from solver.model.display.run_list import run_list
from solver.model.edits import changed
from solver.model.instance import notes_of
from tests.night_shift import INSTANCE, PLAN, march

BARE = solver.Instance([2, 1.5], [1, None])


def test_amounts():
    days = changed(BARE, unit="day")
    assert [wording.amount(days, v) for v in (1, 1234.567, 0)] == [
        "1 day",
        "1,234.57 days",
        "0 days",
    ]
    hours = {
        1 / 3600: "+1 s",
        7 / 12: "+35 min",
        -2.3: "-2 h 18 min",
        1.999: "+2 h",
        126.5: "+126 h 30 min",
    }
    assert {value: wording.amount(INSTANCE, value, signed=True) for value in hours} == hours
    assert wording.amount(BARE, 1 / 3) == "0.33"


def test_times():
    # The first night shift begins on Thursday at 22:00 and lasts 8 h.
    assert wording.when(INSTANCE, 8) == "Fri 19 Mar 06:00"
    assert wording.when(INSTANCE, date(2028, 1, 3)) == "Mon 3 Jan 2028"
    precise = changed(INSTANCE, unit="s")
    assert wording.when(precise, datetime(2027, 3, 19, 1, 2, 3)) == "Fri 19 Mar 01:02:03"
    assert [wording.due(BARE, job) for job in (0, 1)] == ["1", "no due date"]
    assert wording.due(changed(BARE, unit="min"), 0) == "1 min"


def test_finishes_are_compared_by_date_when_the_start_has_moved():
    later = changed(INSTANCE, calendar=solver.Calendar(march(19, 22), "Mon-Fri 22:00-06:00"))
    # The start moves by one 8 h shift, so PLAN's finish on Tuesday at 01:30 moves by one night.
    *_, changeovers, finish = headline(solver.evaluate(later, PLAN.order), PLAN)
    assert (finish.text, finish.change_text, finish.verdict) == (
        "Wed 24 Mar 01:30",
        "+8 h",
        "worse",
    )
    assert (changeovers.change_text, changeovers.verdict) == ("no change", "same")
    assert headline(PLAN)[0].verdict is None


def test_a_run_list_without_dates_has_units_and_distinct_titles():
    extras = {"job": "ab", "job (yours)": "cd", "Due (min)": "ef"}
    columns, rows = run_list(solver.evaluate(changed(BARE, unit="min", extras=extras)))
    titles = ["Due (min)", "Late by", "job (yours 2)", "job (yours)", "Due (min) (yours)"]
    assert [column.title for column in columns[5:]] == titles
    # Job "2" has no family and no setup, runs from 2 to 2 + 1.5, and has no due date.
    assert rows[1] == (1, False, (2, "2", 2, 2, 3.5, None, "", "b", "d", "f"))


@pytest.mark.parametrize(
    ("shifts", "hours", "due", "words"),
    [
        # The job starts on Friday 19 March at 06:00. Friday has 8 h, and the rest runs on Monday.
        ("Mon-Fri 6-14", 10.3, date(2027, 3, 19), "3 days late (2 h 18 min of working time)"),
        ("Mon-Fri 6-14", 8, date(2027, 3, 19), "on time"),
        ("Mon-Fri 6-14", 9, march(19, 13), "3 days late (2 h of working time)"),
        ("6-22", 17, march(19, 21), "10 h late (2 h of working time)"),  # it ends Sat 07:00
        ("", 19, march(19, 23), "2 h late"),  # it ends Sat 01:00
        ("", 42, date(2027, 3, 19), "1 day late (24 h of working time)"),  # it ends at midnight
    ],
)
def test_an_order_is_late_by_the_calendar_and_in_working_time(shifts, hours, due, words):
    friday = solver.Calendar(march(19, 6), shifts)
    instance = solver.Instance([hours], [due], unit="h", calendar=friday)
    assert wording.how_late(instance, solver.evaluate(instance).slots[0]) == words


def test_the_customer_is_not_their_order_or_their_number():
    def chosen(*titles):
        return customer_title(changed(BARE, extras=dict.fromkeys(titles, "ab")))

    assert chosen("Customer PO", "Kundennr", "CustomerName") == "CustomerName"
    assert chosen("Customer item", "Kundennummer") == "Kundennummer"
    assert chosen("Customer order", "Custom size") is None


def test_only_notes_that_need_no_action_are_routine(tmp_path):
    rows = ["job,family,duration (h),due,priority", "A,x,1:30,4,high", "B,y,2:00,,low"]
    (tmp_path / "orders.csv").write_text("\n".join(rows))
    urgent, routine = by_urgency(notes_of(solver.read(tmp_path / "orders.csv")))
    assert [note.kind for note in urgent] == ["families_without_changeovers"]
    # B has no due date, and the priorities are words. "1:30" needs no note, as its column says (h).
    assert [note.kind for note in routine] == ["no_due_dates", "priority_weights"]
