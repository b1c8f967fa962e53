"""Every figure of every export, against the times that tests/night_shift.py works out by hand."""

import csv
import io
import json
import re
from datetime import date, datetime
from html import unescape

import openpyxl

from solver import Planner
from solver.reports.export import export
from tests.night_shift import DATES, EXTRAS, FIGURES, GIVEN, INSTANCE, JOBS, PLAN, march

WRITTEN_DATES = {f"{key}_date": [day and str(day) for day in days] for key, days in DATES.items()}


def exported(extension):
    return export(extension, PLAN, baseline=GIVEN, baseline_name="=<now>", lower_bound=10)


def texts(tag, html):
    return [unescape(text) for text in re.findall(rf"<{tag}(?: [^>]*)?>([^<]*)</{tag}>", html)]


def test_csv():
    header, *rows = csv.reader(io.StringIO(exported(".csv").decode()))
    expected = JOBS | WRITTEN_DATES | {"unit": ["h"] * 4}
    expected = {key: ["" if v is None else str(v) for v in row] for key, row in expected.items()}
    expected["job"] = ["007", "'=1+1", "<b>", "D"]
    expected |= {"Job (yours)": ["'=A1", "<u>", "", "0042"], "'=<s>": EXTRAS["=<s>"]}
    assert header == list(expected)
    assert [list(column) for column in zip(*rows, strict=True)] == list(expected.values())


def test_json():
    result = json.loads(exported(".json"))
    for key, values in (JOBS | WRITTEN_DATES).items():
        assert [row[key] for row in result["schedule"]] == values
    for title, values in EXTRAS.items():
        assert [row["extras"][title] for row in result["schedule"]] == values
    assert {key: (result[key], result["baseline"][key]) for key in FIGURES} == FIGURES
    assert (result["unit"], result["start_date"]) == ("h", "2027-03-18 22:00:00")
    assert result["finish_date"] == "2027-03-23 01:30:00"
    assert result["baseline"]["finish_date"] == "2027-03-23 02:30:00"
    assert (result["lower_bound"], result["optimal"]) == (10, False)


def test_workbook():
    book = openpyxl.load_workbook(io.BytesIO(exported(".xlsx")))
    jobs, figures = book["Run list"], book["Figures"]
    assert {title: values for title, *values in jobs.iter_cols(values_only=True)} == {
        "Position": JOBS["position"],
        "Job": JOBS["job"],
        "Family": JOBS["family"],
        "Setup start": DATES["setup_start"],
        "Start": DATES["start"],
        "Finish": DATES["finish"],
        "Due": [march(19, 0, 30), march(19, 0), None, march(21, 0)],
        "Days late": [0, 0, 0, 2],
        "Lateness (h)": JOBS["lateness"],
        "Setup (h)": JOBS["setup"],
        "Duration (h)": JOBS["duration"],
        "Weight": JOBS["weight"],
        "Weighted lateness (h)": JOBS["cost"],
        "Job (yours)": ["=A1", "<u>", None, "0042"],
        "=<s>": EXTRAS["=<s>"],
    }
    assert "hh" in jobs["G2"].number_format and "hh" not in jobs["G3"].number_format
    assert list(figures.values)[2:9] == [
        ("Figure", "Plan", "=<now>", "Change", "Verdict"),
        ("Late orders", 2, 1, 1, "worse"),
        ("Weighted lateness (h)", 11.5, 24, -12.5, "better"),
        ("Worst lateness (h)", 3.5, 12, -8.5, "better"),
        ("Setup time (h)", 3.5, 4.5, -1, "better"),
        ("Changeovers", 2, 3, -1, "better"),
        ("Finish", march(23, 1, 30), march(23, 2, 30), -1, "better"),
    ]
    assert "optim" not in str(list(figures.values))
    assert all(cell.data_type != "f" for sheet in book for row in sheet.rows for cell in row)
    assert (jobs.freeze_panes, jobs.auto_filter.ref) == ("C2", "A1:O5")
    assert (jobs.page_setup.paperSize, jobs.print_title_rows) == (9, "$1:$1")


def test_html():
    html = exported(".html").decode()
    cells = texts("td", html)
    assert texts("th", html)[7:] == ["Late by (working time)", "Job (yours)", "=<s>"]
    assert ["|".join(cells[at : at + 10]) for at in range(0, len(cells), 10)] == [
        "1|007|White|Thu 18 Mar 22:00|Thu 18 Mar 22:00|Fri 19 Mar 01:00|Fri 19 Mar 00:30"
        "|30 min|=A1|c",
        "2|=1+1|Navy|Fri 19 Mar 01:00|Fri 19 Mar 02:00|Sat 20 Mar 00:00|Fri 19 Mar||<u>|b",
        "3|<b>|Navy|Sat 20 Mar 00:00|Sat 20 Mar 00:00|Sat 20 Mar 05:00|no due date|||d",
        "4|D|White|Sat 20 Mar 05:00|Mon 22 Mar 23:30|Tue 23 Mar 01:30|Sun 21 Mar"
        "|2 days (3 h 30 min)|0042|a",
    ]
    cards = html[html.index('class="figures"') : html.index('<section class="chart"')]
    assert texts("b", cards) == ["2", "11 h 30 min", *["3 h 30 min"] * 2, "2", "Tue 23 Mar 01:30"]
    words = texts("span", cards)
    assert words[1::3] == [
        "+1, worse",
        *(f"{change}, better" for change in ("-12 h 30 min", "-8 h 30 min", "-1 h", "-1", "-1 h")),
    ]
    before = ["1", "24 h", "12 h", "4 h 30 min", "3", "Tue 23 Mar 02:30"]
    assert words[2::3] == [f"=<now>:\n{text}" for text in before]
    assert {"30 min late", "2 days late", "Navy → White, 2 h 30 min", "<b>"} <= set(
        texts("text", html)
    )
    assert not re.search("<(i>week|u>|s>|now>|script|link|img)|http[s:]|src=|@import", html)


def test_project(tmp_path):
    planner = Planner(INSTANCE)
    for position, job in enumerate(PLAN.sequence, 1):
        planner.move(job, position)
    planner.save(tmp_path / "week.antplan")
    (schedule,) = Planner.open(tmp_path / "week.antplan").plan.schedules.values()
    for key, (value, _) in FIGURES.items():
        assert getattr(schedule, key) == value
    for key, days in DATES.items():
        assert [getattr(dates, key) for dates in schedule.dates] == days
    assert [type(dates.due) for dates in schedule.dates[:2]] == [datetime, date]
