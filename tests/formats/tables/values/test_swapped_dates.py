from datetime import date

import pytest

from solver.model.instance import notes_of
from tests.formats.facts import assert_warns, refused

START = {"start": "2027-05-10 06:00"}


def orders(*due):
    return "duration (h),due\n" + "".join(f"1,{each}\n" for each in due)


@pytest.mark.parametrize(
    "due",
    [
        ("2027-10-05", "13/05/2027", "2027-11-05"),
        ("2027-10-05 00:00:00", "5/13/2027", "05-Nov-27"),
        # These are a spreadsheet's numbers for 5 October and 5 November 2027.
        ("46665", "13.05.2027", "46696"),
        ("2027-10-05", "13/05/2027", "2027-11-05", "2027-05-20"),  # the last was typed in later
    ],
)
def test_a_half_converted_column_gets_a_question(read, due):
    with refused("column 'due'", "month", "--swapped-dates"):
        read(orders(*due), date_order="day-first" if due[1][0] == "1" else None, **START)
    fixed, kept = (read(orders(*due), swapped_dates=answer, **START) for answer in ("fix", "keep"))
    assert [(day.month, day.day) for day in fixed.due_dates[:3]] == [(5, 10), (5, 13), (5, 11)]
    assert kept.due_dates[0].month == 10


def test_so_does_one_whose_dates_are_near_either_way(read):
    with refused("5 April", "4 May"):
        read(orders("2027-04-05", "13/04/2027"), start="2027-04-01")


@pytest.mark.parametrize("due", [("2027-05-11", "13/05/2027"), ("2027-10-05", "2027-11-05")])
def test_a_slighter_doubt_gets_a_warning(read, due):
    instance = read(orders(*due), **START)
    assert instance.due_dates[0] == date.fromisoformat(due[0])
    assert_warns(instance, "column 'due'", "fix", "swapped dates")
    assert [note.kind for note in notes_of(instance)] == ["dates_maybe_swapped"]


@pytest.mark.parametrize(
    "due", [("2027-06-01", "2027-05-14", "13/05/2027"), ("01/06/2027", "13/05/2027")]
)
def test_dates_that_are_beyond_doubt_are_never_swapped(read, due):
    instance = read(orders(*due), swapped_dates="fix", **START)
    assert (instance.due_dates[0], instance.warnings) == (date(2027, 6, 1), ())
