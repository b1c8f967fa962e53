# ruff: noqa: E501 (one case to a line)
import random
from datetime import datetime

import pytest
import xlsxwriter

import solver
from tests.formats.facts import assert_warns, refused

# Each job's due time shows how many working hours lie before that midnight. The 15th is a Monday.
ORDERS = "job,duration (h),due,machine\n" + "".join(
    f"J{day},1,2027-03-{day},L1\n" for day in (15, 16, 17, 20, 27)
)


@pytest.fixture
def plan(file):
    def read(name, text, start="2027-03-15", **options):
        return solver.read(file(ORDERS), file(text, f"{name}.csv"), start=start, **options)

    return read


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x", "from,to,reason\n2027-03-16 22:00,2027-03-17 02:00,pump\n"),
        ("Maintenance", "Start,End\n16.03.2027 22:00,17.03.2027 02:00\n"),
        ("Stillstände", "Datum;Von;Bis\n16.03.2027;22:00;02:00\n"),
        ("stops", "Start date,Start time,End date,End time\n3/16/27,10pm,3/17/27,2am\n"),
        (
            "downtimes",
            "ID,MachineID,OrderID,Starttime,Endtime,Status\n1,L1,5,2027-03-16 22:00,2027-03-17 02:00,\n2,L1,5,2027-03-18 08:00,2027-03-18 09:00,Cancelled\n",
        ),
        ("downtime", "id,start,duration (min)\n1,2027-03-16 22:00,240\n"),
        (
            "outages",
            "Machine,Start date,End date,Duration (h)\nL1,2027-03-16 22:00,2027-03-17 02:00,4\n",
        ),
        (
            "x",
            "Work centre,Down from,Down until\nL1,2027-03-16 22:00,2027-03-17 02:00\nL2,2027-03-15,2027-03-15\n",
        ),
        ("x", "Planned shutdowns\n\nDate,Time,Note\n2027-03-16,22:00-02:00,pump\n"),
    ],
)
def test_a_table_of_stops(plan, name, text):
    instance = plan(name, text)
    assert instance.calendar.downtime == ((datetime(2027, 3, 16, 22), datetime(2027, 3, 17, 2)),)
    assert len(instance.warnings) == ("L2" in text)


@pytest.mark.parametrize(
    "text", ["Date\n2027-03-16\n2027-03-17\n", "From,To,Name\n2027-03-16,2027-03-17,Works outing\n"]
)
def test_whole_days_add_to_the_flag(plan, text):
    instance = plan("Holidays", text, downtime="2027-03-15 10:00..14:00")
    # The 15th has 24 hours less the stop of 4, and the next two days have none.
    assert instance.due[:3].tolist() == [20, 20, 20]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "Shifts",
            "date,from,to\n2027-03-15,06:00,14:00\n2027-03-17,06:00,10:00\n2027-03-17,12:00,14:00\n",
        ),
        ("x", "Day,Date,Working hours\nMon,2027-03-15,8\nTue,2027-03-16,0\nWed,2027-03-17,6\n"),
        ("calendar", "date,machine,hours\n2027-03-15,L1,8\n2027-03-16,L2,8\n2027-03-17,L1,6\n"),
        (
            "calendar",
            "date,shift,available_minutes,is_holiday\n2027-03-15,1,240,0\n2027-03-15,2,240,0\n2027-03-16,1,480,1\n2027-03-17,1,360,0\n",
        ),
        (
            "shifts",
            "Valid from,Valid to,Start time,End time\n2027-03-13,2027-03-15,06:00,14:00\n2027-03-17,2027-03-17,06:00,12:00\n",
        ),
        ("shifts", "from,to,hours per day\n2027-03-13,2027-03-15,8\n2027-03-17,2027-03-17,6\n"),
        ("capacity", "date,L1,L2\n2027-03-15,8,1\n2027-03-16,closed,1\n2027-03-17,6,1\n"),
        (
            "Schichtplan",
            "Datum;Zeit\n15.03.2027;06:00-14:00\n17.03.2027;06:00-10:00, 12:00-14:00\n",
        ),
        (
            "availability",
            "start,end\n2027-03-15 06:00,2027-03-15 14:00\n2027-03-17 06:00,2027-03-17 12:00\n",
        ),
        (
            "x",
            "date,shift start,shift end,note\n2027-03-15,6,14,\n2027-03-16,6,14,Holiday\n2027-03-17,6,12,\n",
        ),
    ],
)
def test_working_hours_by_date(plan, name, text):
    instance = plan(name, text, start="2027-03-15 06:00")
    # Each table gives 8 hours on the 15th, none on the 16th and 6 on the 17th.
    assert instance.due[:3].tolist() == [8, 8, 14]
    assert_warns(instance, "2027-03-17")


@pytest.mark.parametrize("header", ["is_working_day", "is_holiday"])
def test_a_calendar_of_yes_and_no(plan, header):
    works, rests = ("1", "0") if header == "is_working_day" else ("0", "1")
    text = f"date,{header}\n2027-03-15,{works}\n2027-03-16,{rests}\n2027-03-17,{works}\n"
    # The 15th and the 17th each have a shift of 8 hours, and the 16th is off.
    assert plan("calendar", text, shifts="Mon-Fri 6-14").due[:3].tolist() == [8, 8, 16]


def test_stops_may_call_the_machine_by_its_other_name(file, plan):
    stops = "Machine,From,To\nBar line,2027-03-15 08:00,2027-03-15 09:00\n"
    assert_warns(plan("stops", stops), "'Bar line'")
    files = (
        file(ORDERS),
        file(stops, "stops.csv"),
        file("line_id,line_name\nL1,Bar line\n", "m.csv"),
    )
    # The 15th has 24 hours less the stop of 1.
    assert solver.read(*files, start="2027-03-15").due[0] == 23


def test_working_hours_in_utc(plan):
    instance = plan(
        "shifts", "from,to\n2027-03-15 05:00Z,2027-03-15 13:00Z\n", timezone="Europe/Berlin"
    )
    assert instance.calendar.shifts == "Mon 06:00-14:00"


def test_a_day_has_24_hours_at_most(plan):
    with refused("shifts.csv", "2027-03-15", "40"):
        plan("shifts", "date,hours\n2027-03-15,40\n")


def test_a_workbooks_stop_may_end_at_midnight(tmp_path, file):
    with xlsxwriter.Workbook(
        tmp_path / "plant.xlsx", {"default_date_format": "d/m/yy h:mm"}
    ) as book:
        sheet = book.add_worksheet("Maintenance")
        sheet.write_row(0, 0, ["From", "To"])
        sheet.write_row(1, 0, stop := (datetime(2027, 3, 16, 22), datetime(2027, 3, 17)))
    instance = solver.read(file(ORDERS), tmp_path / "plant.xlsx", start="2027-03-15")
    assert instance.calendar.downtime == (stop,)


@pytest.mark.parametrize("seed", range(20))
def test_any_table_of_hours_gives_the_hours_that_it_lists(plan, seed):
    rng = random.Random(seed)
    days = [14, 28, *rng.choices(range(15, 28), k=12)]
    rows = [(day, rng.randrange(24), rng.randrange(1, 24)) for day in days]
    text = "".join(f"2027-03-{day},{at}:00,{(at + hours) % 24}:00\n" for day, at, hours in rows)
    working = {24 * day + at + hour for day, at, hours in rows for hour in range(hours)}
    until = [
        sum(24 * 15 <= hour < 24 * (day + 1) for hour in working) for day in (15, 16, 17, 20, 27)
    ]
    assert plan("shifts", f"date,from,to\n{text}").due.tolist() == until


def test_a_night_belongs_to_the_date_on_which_it_begins(plan):
    text = "date,from,to\n2027-03-15,22:00,06:00\n2027-03-17,04:00,08:00\n2027-03-23,22:00,06:00\n"
    # The first night has 2 hours on the 15th and 6 on the 16th. The 17th adds 4.
    assert plan("shifts", text).due[:3].tolist() == [2, 8, 12]


def test_dates_override_the_shifts_and_overtime_does_not_repeat(plan):
    text = "date,from,to\n2027-03-16,06:00,10:00\n2027-03-20,06:00,12:00\n"
    instance = plan("working hours", text, shifts="Mon-Fri 06:00-14:00")
    # The first week has 8, 4, 8, 8, 8 and 6 hours, which make 42. The next has the usual 40.
    assert (instance.due.tolist(), instance.warnings) == ([8, 12, 20, 42, 82], ())


def test_working_hours_by_day_of_the_week_are_the_shifts(plan):
    instance = plan("x", "Day,Start,End\nMon-Fri,06:00,14:00\nSaturday,06:00,12:00\nSunday,-,-\n")
    # A week has five days of 8 hours and a Saturday of 6, which make 46.
    assert instance.due.tolist() == [8, 16, 24, 46, 92]


def test_periods_that_could_be_either_are_asked_about(plan):
    text = "from,to\n2027-03-15 06:00,2027-03-15 10:00\n"
    with refused('"x.csv=downtime"', '"x.csv=hours"'):
        plan("x", text)
    # The period of 4 hours is either taken off the day's 24, or is all that the day has.
    assert plan("x", text, table="x.csv=downtime").due[0] == 20
    assert plan("x", text, table="x.csv=hours").due[0] == 4


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("from,to\n2027-03-16,2027-03-15\n", ["row 2"]),
        (
            "from,to\n2027-03-16,2027-03-17\n2027-03-16,2027-03-17\nsoon,2027-03-18\n",
            ["row 4", "'soon'"],
        ),
        ("from,to\n2027-03-16 10:00,\n", ["row 2", "end"]),
        ("from,to\n03/04/2027,03/05/2027\n", ["--date-order"]),
        ("date,from,to\n9999-12-31,22:00,02:00\n", ["row 2", "'9999-12-31'"]),
        ("day,from,to\nMon,06:00,08:00\n", ["row 2", "'Mon'"]),
        ("from,to,reason\n4,8,pump\n", ["dates"]),
        ("start,duration\n2027-03-16 10:00,4\n", ["'duration'", "--column-unit"]),
        ("date,from,to\n2027-03-16,noon,14:00\n", ["row 2", "noon"]),
    ],
)
def test_bad_stops(plan, text, facts):
    with refused("downtime.csv", *facts):
        plan("downtime", text)
