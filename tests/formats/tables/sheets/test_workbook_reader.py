import io
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

import solver
from tests.formats.facts import assert_warns, has, refused

HEAD = ["job", "duration (h)", "due"]
START = {"start": "2027-03-15 06:00"}


@pytest.fixture
def book(file):
    """Makes plan.xlsx of these sheets. `edit` may change the workbook before it is saved."""

    def make(edit=lambda workbook: None, **sheets):
        workbook, stream = openpyxl.Workbook(), io.BytesIO()
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        edit(workbook)
        workbook.save(stream)
        return file(stream.getvalue(), "plan.xlsx")

    return make


def test_typed_cells(book):
    rows = [
        [1001.0, time(1, 30), date(2027, 3, 15)],
        ["007", timedelta(hours=30), datetime(2027, 3, 16)],
        [1.125, 1.125, datetime(2027, 3, 15, 9)],
        [True, "2,5", 46461.5],
    ]
    instance = solver.read(book(Orders=[HEAD, *rows]), **START)
    assert instance.names == ("1001", "007", "1.125", "TRUE")
    assert instance.durations.tolist() == [1.5, 30, 1.125, 2.5]
    # From 06:00 on the 15th, the day's end is 18 hours away, 09:00 is 3, and noon (46461.5) is 6.
    assert instance.due.tolist() == [18, 18, 3, 6]


def test_midnights_alone_are_dates(book):
    rows = [["A", 1, datetime(2027, 3, 15)], ["B", 1, datetime(2027, 3, 16)]]
    # The 15th ends 18 hours after the start, and the 16th a day later.
    assert solver.read(book(Orders=[HEAD, *rows]), **START).due.tolist() == [18, 42]


def test_errors_and_formulas_without_values_are_not_empty_cells(book):
    with pytest.raises(solver.InputError) as caught:
        solver.read(book(Orders=[HEAD, ["A", 1, "#N/A"], ["B", 1, "=B3*2"]]))
    first, second = str(caught.value).split("\n")
    assert has(first, "plan.xlsx", "sheet 'Orders'", "row 2", "column 'due'", "'#N/A'")
    assert has(second, "row 3", "column 'due'", "formula")


def test_merged_hidden_and_unrelated_parts(book):
    def edit(workbook):
        workbook["Now"].merge_cells("A1:D1")
        workbook["Now"].merge_cells("D3:D4")
        workbook["Old"].sheet_state = "hidden"
        workbook["Now"].row_dimensions[5].hidden = True

    now = [["Week 11"], [*HEAD, "family"], ["A", 1, 2, 10], ["B", 1, 2], ["C", 1, 2, 20]]
    now[2][3] = "10"
    sheets = {"Notes": [["Ask first."]], "Old": [HEAD, ["Z", 1, 1]], "Now": now}
    sheets["Setups (min)"] = [[], [None, None, 10, 20], [None, 10, 0, 30], [None, 20, 60, 0]]
    instance = solver.read(book(edit, **sheets))
    # A and B share the merged family 10. The changeovers of 30 and 60 minutes are in hours.
    assert instance.setups.tolist() == [[0, 0, 0.5], [0, 0, 0.5], [1, 1, 0]]
    assert_warns(instance, "sheet 'Old'", "hidden")
    assert_warns(instance, "sheet 'Now'", "row 5", "hidden")


@pytest.mark.parametrize("struck", [True, False])
def test_a_struck_through_order_gets_a_warning(book, struck):
    def edit(workbook):
        workbook["Orders"]["A3"].font = openpyxl.styles.Font(strike=struck)

    instance = solver.read(book(edit, Orders=[HEAD, ["A", 1, 2], ["B", 1, 2]]))
    assert instance.names == ("A", "B")
    assert has(" ".join(instance.warnings), "row 3") == struck


def test_a_sheet_for_each_machine(book):
    sheets = {"Jet 1": [HEAD, ["A", 1, 1]], "Jet 2": [HEAD, ["B", 1, 1]]}
    with refused("'plan.xlsx/Jet 1'", "'plan.xlsx/Jet 2'", "--table"):
        solver.read(book(**sheets))
    assert solver.read(book(**sheets), machine="Jet 2").names == ("B",)


@pytest.mark.parametrize("name", ["plan.xls", "plan.ods"])
def test_other_kinds_of_workbook(data, clean, name):
    instance = solver.read(data / "workbooks" / name, **START)
    assert (instance.names, instance.due.tolist()) == (clean.names, clean.due.tolist())
    assert instance.setups.tolist() == clean.setups.tolist()


def test_damaged_workbooks(book, file):
    whole = book(Orders=[HEAD, ["A", 1, 1]]).read()
    for content in (whole[:-40], b"PK\x03\x04rest", b"\xd0\xcf\x11\xe0rest"):
        with refused("plan.xlsx", "damaged"):
            solver.read(file(content, "plan.xlsx"))
    with refused("plan.xlsx", "empty"):
        solver.read(book())
