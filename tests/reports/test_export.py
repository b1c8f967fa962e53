import io
import json
import re
from datetime import UTC, date, datetime
from xml.etree import ElementTree

import openpyxl
import pytest

import solver
from solver.charts.gantt.plan_chart import plan_spec
from solver.formats.native.saved_schedule import read_schedule
from solver.model.edits import changed
from solver.reports.export import MEDIA_TYPES, PRINTOUTS, export, export_plans
from solver.reports.report_contents import Contents
from tests.night_shift import INSTANCE, PLAN

AWKWARD = ["=1+1", "007", "<b>", "<r>&</r>", "http://a.b", "{=A1}", "_x0041_", "$css", "日本", "-"]


def dated(durations, due, unit="h", start="2027-03-15 06:00", shifts="Mon-Fri 6-14"):
    return solver.Instance(durations, due, unit=unit, calendar=solver.Calendar(start, shifts))


def test_any_text_stays_that_text_in_a_workbook():
    extras = dict.fromkeys(AWKWARD, AWKWARD)
    instance = solver.Instance([1] * 10, [0] * 10, names=AWKWARD, families=AWKWARD, extras=extras)
    data = export(".XLSX", solver.evaluate(instance))
    header, *rows = openpyxl.load_workbook(io.BytesIO(data))["Run list"].rows
    assert [cell.value for cell in header[-10:]] == AWKWARD
    for text, row in zip(AWKWARD, rows, strict=True):
        cells = {(cell.value, cell.data_type, cell.hyperlink) for cell in (*row[1:3], *row[-10:])}
        assert cells == {(text, "s", None)}


def test_quantities_are_numbers_in_a_workbook_and_codes_are_not():
    extras = {
        "Qty": ["1,200", "1,200.5", "n/a"],
        "kg": ["12", "2,5", ""],
        "Open quantity": ["1,500", "7", "8"],
        "Item no": ["1200", "7", "8"],
        "Size": ["007", "010", "12"],
    }
    data = export(".xlsx", solver.evaluate(solver.Instance([1] * 3, [0] * 3, extras=extras)))
    columns = openpyxl.load_workbook(io.BytesIO(data))["Run list"].iter_cols(values_only=True)
    assert {title: values for title, *values in columns if title in extras} == extras | {
        "Qty": [1200, 1200.5, "n/a"],
        "kg": [12, 2.5, None],
        "Open quantity": ["1,500", 7, 8],
    }


@pytest.mark.parametrize("extension", [".csv", ".json"])
@pytest.mark.parametrize(
    "extras",
    [
        {"job": "abcd", "JOB (yours)": "abcd", "Position ": "4321", "": "abcd"},
        {"a;b": ["x;y"] * 4},
        {"a\tb|c": ["x\ty|z"] * 4},
        {"note": ['"', "two\nlines", "\x01", "Total"]},
    ],
)
def test_a_saved_schedule_is_read_back_whatever_the_extra_columns(extension, extras):
    instance = changed(INSTANCE, extras=extras)
    data = export(extension, solver.evaluate(instance, PLAN.order))
    schedule, warnings = read_schedule(io.BytesIO(data), instance)
    assert (schedule.order, warnings) == (PLAN.order, [])


@pytest.mark.parametrize(
    "instance",
    [
        solver.Instance([0], [None]),
        solver.Instance([0, 0], release=[5, -1], deadlines=[5, 0]),
        solver.Instance([1e-9, 2e-9], [-1e-9, 1e6], names=["\ud800", " "], families=["", "\x00"]),
        solver.Instance([1e14, 1], [5, -1e14], unit="day"),
        solver.Instance([1] * 70, [9] * 70, families=range(70), own_setups=[1] * 70),
        dated([0, 0], [date.max, date(1, 1, 2)]),
        dated([0], [None], start="2027-03-13"),
        dated([20, 5], [datetime(2027, 3, 15, 6, 0, 10, tzinfo=UTC), 3], unit="s"),
        dated([900, 900], [date(2030, 1, 1), None], unit="day"),
        dated([90_000, 90_000], [1, 2], unit="day"),
        dated([8, 8], [1, 2], start="9999-12-27"),
        dated([8, 8], [1, 2], start="0001-01-02", shifts=""),
    ],
)
def test_extreme_plans_are_exported_and_drawn(instance):
    schedule = solver.evaluate(instance)
    files = {kind: export(kind, schedule, baseline=schedule) for kind in MEDIA_TYPES}
    for printout in PRINTOUTS:
        page = export_plans(".html", [Contents(schedule, previous=schedule)], printout)
        assert len(page) < 100_000
    assert json.loads(files[".json"])["cost"] == schedule.cost
    assert (
        openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))["Run list"].max_row == len(instance) + 1
    )
    drawings = re.findall("<svg viewBox.*?</svg>", files[".html"].decode().replace("\0", ""))
    assert len(drawings) >= 2
    for drawing in drawings:
        places = [float(rect.get("x")) for rect in ElementTree.fromstring(drawing).iter("rect")]
        assert min(places) >= 0 and max(places) <= 1030  # within the drawing's width
    for rows in ("job", "family", "machine"):
        spec = plan_spec(schedule, baseline=schedule, rows=rows, selected=0)
        assert len(json.dumps(spec, allow_nan=False)) < 1_000_000


def test_many_extra_columns_go_under_each_job_so_that_the_page_holds_them():
    instance = changed(INSTANCE, extras={f"<{k}>": "abcd" for k in range(9)})
    html = export(".html", solver.evaluate(instance)).decode()
    # Only the run list's 8 own columns have a heading. Each of the 4 jobs has the others below it.
    assert html.count("<th ") == 8 and html.count("<i>&lt;8&gt;:</i>") == 4


def test_an_unknown_extension_is_refused():
    with pytest.raises(solver.InputError, match=r"'\.xlsx'.*'\.pdf'"):
        export(".pdf", PLAN)
