from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pages.state.instance import cell_text
from tests.messages import refused


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        (" 2.25 ", 2.25),
        ("1.500", 1.5),
        ("0,125", 0.125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u00a0234", 1234),
        ("1.234.567", 1234567),
        ("1:30", 90),
        ("−4", -4),
    ],
)
def test_numbers_as_spreadsheets_show_them(text, value):
    assert cell_text.number(text, "min") == value


@pytest.mark.parametrize("text", ["abc", "nan", "inf", "1e999", "1,2,3", "1_0", "1:30", "1 2"])
def test_what_is_no_number(text):
    with refused(text, "number"):
        cell_text.number(text)


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("", None),
        ("-3,5", -3.5),
        ("2027-03-04", date(2027, 3, 4)),
        ("2027-03-04 00:00", datetime(2027, 3, 4)),
        ("3.4.2027 24:00", datetime(2027, 4, 4)),
        ("15 Mar 2027", date(2027, 3, 15)),
        ("15/03/2027", date(2027, 3, 15)),
        ("3/15/2027 2:30 PM", datetime(2027, 3, 15, 14, 30)),
    ],
)
def test_due_dates(text, due):
    assert cell_text.point_in_time(text) == due


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("1,500", ["1,500", "1500", "1.500"]),
        ("03/04/2027", ["03/04/2027", "2027-04-03", "2027-03-04"]),
        ("2027-02-30", ["date"]),
        ("2027-03-15 06:00+01:00", ["date"]),
        ("soon", ["date"]),
    ],
)
def test_nothing_is_guessed(text, facts):
    with refused(text, *facts):
        cell_text.point_in_time(text)


@settings(derandomize=True, deadline=None)
@given(
    st.dates(date(1000, 1, 1))
    | st.datetimes(datetime(1000, 1, 1)).map(lambda at: at.replace(microsecond=0))
    | st.integers(-9, 10**9)
)
def test_what_is_shown_can_be_typed(due):
    assert cell_text.point_in_time(cell_text.format_cell(due)) == due


@pytest.mark.parametrize(
    ("text", "unit", "value"), [("90 min", "h", 1.5), ("1h 30m", "min", 90), ("1,5 h", "min", 90)]
)
def test_a_time_with_its_own_unit(text, unit, value):
    assert cell_text.number(text, unit) == value


@pytest.mark.parametrize(("text", "unit"), [("90 min", None), ("1,500 min", "h"), ("9 kg", "h")])
def test_a_unit_that_cannot_be_converted(text, unit):
    with refused(text, "number"):
        cell_text.number(text, unit)
