from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from solver.model.instance import notes_of
from tests.formats.facts import assert_warns, refused

DAY, AFTERNOON = date(2027, 3, 15), datetime(2027, 3, 15, 15)
START = {"start": "2027-03-15 06:00"}


def orders(*due, header="due"):
    rows = "".join(f"J{i};1;{cell}\n" for i, cell in enumerate(due))
    return f"job;duration_h;{header}\n{rows}"


# 46461 is a spreadsheet's number for 15 March 2027, and 0.625 of a day is 15:00.
DAYS = (
    "2027-03-15|2027/3/15|2027.03.15|15.03.2027|15.3.27|15/03/27|3/15/2027|15-Mar-2027|15-MAR-27|"
    "15MAR2027|March 15, 2027|Monday, March 15th, 2027|15. März 2027|15 mars 2027|20270315|46461|"
    "15 de marzo de 2027|15 maart 2027|15 marca 2027 r.|Mo, 15.03.2027|2027年3月15日|15. 3. 2027"
)
MOMENTS = (
    "2027-03-15T15:00|2027-03-15 15:00:00.000|2027-03-15T15:00:00Z|2027-03-15T15:00:00+01:00|"
    "March 15, 2027 3:00 PM|3/15/27 3pm|15.03.2027 15:00 Uhr|15/03/2027 15h00|15.3.2027 15.00|"
    "20270315150000|20270315T150000|46461,625|15:00 15/03/2027|15/03/2027 3:00 p. m.|"
    "15Mar2027:15:00:00|15MAR27:15:00|15/Mar/2027:15:00:00|15-MAR-27 03.00.00.000000 PM|"
    "2027-03-15-15.00.00.000000|2027:03:15 15:00:00|20270315 15:00|15/03/2027 à 15h|"
    "15.03.2027 15 Uhr|15 Mar 2027 1500|15/03/2027 @ 15:00 hrs|Mon Mar 15 15:00:00 CET 2027|"
    "15-Mar 15:00|15.03.27 15.00|2027-03-15_15:00|Mar 15 3:00 PM"
)


@pytest.mark.parametrize(("spellings", "meant"), [(DAYS, DAY), (MOMENTS, AFTERNOON)], ids=["", "t"])
def test_spellings(read, spellings, meant):
    found = {said: read(orders(said), **START).due_dates[0] for said in spellings.split("|")}
    assert {said: day for said, day in found.items() if day != meant} == {}


def test_a_date_with_no_year_is_the_nearest(read):
    instance = read(orders("30-Dec", "4-Jan"), start="2027-12-31")
    assert instance.due_dates == (date(2027, 12, 30), date(2028, 1, 4))
    assert_warns(instance, "'30-Dec'", "2027-12-30")


@pytest.mark.parametrize(
    ("due", "order", "first"),
    [
        (["03/04/2027", "13/04/2027"], None, date(2027, 4, 3)),
        (["03/04/2027", "04/13/2027"], None, date(2027, 3, 4)),
        (["03.04.2027"], None, date(2027, 4, 3)),
        (["04/04/2027"], None, date(2027, 4, 4)),
        (["03/04/2027"], "dmy", date(2027, 4, 3)),
        (["03/04/2027"], "month-first", date(2027, 3, 4)),
        (["27-04-03"], "year-first", date(2027, 4, 3)),
    ],
)
def test_day_or_month_first(read, due, order, first):
    assert read(orders(*due), date_order=order, **START).due_dates[0] == first


@pytest.mark.parametrize(
    ("due", "options", "facts"),
    [
        (["13/04/2027", "04/13/2027"], START, ["column 'due'", "--date-order"]),
        (["13/04/2027"], {**START, "date_order": "mdy"}, ["row 2", "'13/04/2027'", "month-first"]),
        (["31.02.2027"], START, ["row 2", "'31.02.2027'", "month"]),
        (["Mar-27"], START, ["row 2", "'Mar-27'"]),
        (["15-Mar"], {}, ["--start"]),
        (["asap"], START, ["row 2", "'asap'"]),
        (["2027-03-15", "12"], START, ["row 3", "column 'due'", "'12'"]),
        (["14:00"], START, ["row 2", "'14:00'"]),
        (["2027-03-15"], {}, ["--start"]),
        (["46461"], {}, ["--start"]),
        (
            ["2027-03-15T12:00Z", "2027-03-15T12:00-05:00"],
            START,
            ["column 'due'", "--timezone"],
        ),
        (["5"], {"shifts": "Mon-Fri 6-14"}, ["--start"]),
        (["5"], {"start": "03/04/2027"}, ["'03/04/2027'", "--date-order"]),
        (["5"], {"start": "soon"}, ["start", "'soon'"]),
    ],
)
def test_refusals(read, due, options, facts):
    with refused(*facts):
        read(orders(*due), **options)


@pytest.mark.parametrize(
    "never", ["", "-", "n/a", "9999-12-31", "31.12.9999", "00.00.0000", "99991231"]
)
def test_no_deadline(read, never):
    instance = read(orders("2027-03-15", never), **START)
    # The 15th ends 18 hours after the start.
    assert instance.due.tolist() == [18, float("inf")]
    assert_warns(instance, "column 'due'", "'J1'")


def test_a_header_may_show_the_order(read):
    instance = read(orders("03/04/2027", header="Due (mm/dd/yyyy)"), **START)
    assert instance.due_dates == (date(2027, 3, 4),)


def test_an_offset_is_moved_to_that_of_the_start(read):
    instance = read(orders("2027-03-15T14:00:00Z"), start="2027-03-15 06:00+01:00")
    assert (instance.due_dates, instance.warnings) == ((AFTERNOON,), ())


def test_over_a_change_of_the_clocks_a_due_time_is_shown_as_typed(read):
    text, start = orders("2027-03-28 14:00+02:00"), "2027-03-27 14:00+01:00"
    unknown, known = read(text, start=start), read(text, start=start, timezone="europe/berlin")
    from_python = read(text, start=datetime(2027, 3, 27, 14, tzinfo=ZoneInfo("Europe/Berlin")))
    assert unknown.due_dates == known.due_dates == (datetime(2027, 3, 28, 14),)
    # The clocks go forward in that night, so only 23 real hours pass.
    assert [each.due[0] for each in (unknown, known, from_python)] == [24, 23, 23]
    assert_warns(unknown, "column 'due'", "time zone")
    assert [note.kind for note in notes_of(unknown)] == ["clocks_change"]
    assert not known.warnings


@pytest.mark.parametrize(
    ("downtime", "hours"),
    [
        ("2027-03-15 10:00..2027-03-15 14:00", 4),
        ("15.03.2027 22:00 to 02:00; 16.03.2027 10:00-11:30", 5.5),
        ("March 16, 2027", 24),
        ("2027-03-16, 2027-03-17..2027-03-18", 72),
        ([("2027-03-15 10:00", datetime(2027, 3, 15, 11)), "2027-03-15 10:30..12:00"], 2),
    ],
)
def test_downtime_is_not_working_time(read, downtime, hours):
    # The order is due five days, or 120 hours, after the start.
    assert read(orders("2027-03-20 06:00"), downtime=downtime, **START).due[0] == 120 - hours


@pytest.mark.parametrize(
    "downtime", ["2027-03-15 10:00", "2027-03-15..", "2027-03-17..2027-03-15", "soon..later"]
)
def test_unclear_downtime_is_refused(read, downtime):
    with refused(downtime.split("..")[0]):
        read(orders("2027-03-20"), downtime=downtime, **START)


def test_a_column_of_midnights_has_dates(read):
    instance = read(orders("2027-03-15 00:00:00", "2027-03-16 00:00:00"), **START)
    # From 06:00, it is 18 hours to the end of the 15th and 42 to the end of the 16th.
    assert instance.due.tolist() == [18, 42]
    assert_warns(instance, "column 'due'", "00:00")
    assert read(orders("2027-03-16 00:00", "2027-03-16 01:00"), **START).due.tolist() == [18, 19]


@pytest.mark.parametrize("header", ["Due date;Due time", "Termin;Uhrzeit", "Due;Time"])
def test_the_time_in_a_column_of_its_own(read, header):
    instance = read(orders("15.03.2027;15:00", "15.03.2027;", header=header), **START)
    assert instance.due_dates == (AFTERNOON, DAY)


def test_the_order_date_is_not_the_due_date(read):
    instance = read(orders("2027-03-01;2027-03-15", header="Order date;Delivery date"), **START)
    assert (instance.due_dates, instance.extras) == ((DAY,), {"Order date": ("2027-03-01",)})


def test_large_times_that_the_work_reaches_are_no_dates(read):
    assert read("p,d\n30000,46461\n30000,50000\n").due.tolist() == [46461, 50000]


def test_holidays(read):
    said = ["2027-03-16, 17.03.2027", "2027-03-19..2027-03-20", date(2027, 3, 22)]
    holidays = read(orders("5"), holidays=said, **START).calendar.holidays
    assert [day.day for day in holidays] == [16, 17, 19, 20, 22]


@pytest.mark.parametrize(
    "due", ["2027-W11-1 14:00", "2027W111T14:00", "1805119200", "1805119200000"]
)
def test_week_dates_and_unix_time(read, due):
    instance = read(f"job,hours,due\nA,1,{due}\n", start="2027-03-15 06:00")
    # Each means 14:00 on Monday 15 March 2027, which is 8 hours after the start.
    assert instance.due.tolist() == [8]
