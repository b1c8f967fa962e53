"""The traps of spreadsheets, in each kind of workbook."""

import re
import subprocess
from datetime import date, datetime, timedelta

import pytest

import solver
from solver.formats.tables.sheets import workbook_reader, xlsx_markings
from solver.formats.tables.sheets.sheet import NOT_CALCULATED
from tests.formats.facts import assert_warns, has, refused
from tests.formats.tables.sheets.workbooks import (
    Error,
    Formatted,
    Formula,
    Struck,
    ods,
    rewritten,
    xls,
    xlsx,
)

HEAD = ["job", "duration (h)", "due", "weight"]
START = {"start": "2027-03-15 06:00"}
each_kind = pytest.mark.parametrize("save", [xlsx, xls, ods])


def cells(data):
    return [list(row) for row in workbook_reader.parse(data)[0].rows]


@each_kind
def test_errors_and_formulas_that_were_never_calculated_are_refused(read, save):
    rows = [["A", 1, Error("#N/A"), 1], ["B", Formula("2*3"), 4, 1], ["C", 1, 4, Error("#DIV/0!")]]
    with pytest.raises(solver.InputError) as caught:
        read(save([HEAD, *rows]))
    lines = str(caught.value).split("\n")
    for facts in (("row 2", "'#N/A'"), ("row 3", "formula"), ("row 4", "'weight'", "'#DIV/0!'")):
        assert any(has(line, *facts) for line in lines)


@pytest.mark.parametrize("save", [xlsx, ods])
def test_results_that_a_script_gave_are_used(save):
    rows = [[Formula("1-1"), Formula("1+1")], [Formula("2*3", 6), 5]]
    assert cells(save(rows)) == [[0, NOT_CALCULATED], [6, 5]]
    assert has(*workbook_reader.parse(save(rows))[0].warnings, "A1", "formula")


def test_a_zero_that_a_spreadsheet_calculated_is_a_zero():
    data = rewritten(xlsx([[Formula("1-1")]]), lambda xml: xml.replace(b"fullCalcOnLoad", b"x"))
    assert cells(data) == [[0]]


def test_an_xlsx_whose_cells_do_not_say_where_they_are(monkeypatch):
    monkeypatch.setattr(xlsx_markings, "_CHUNK", 37)
    rows = [["a", "b", "c"], [1, Error("#N/A"), 3], [Formula("1+1"), 2, 3]]
    data = rewritten(xlsx(rows), lambda xml: re.sub(rb' r="\w+"', b"", xml))
    assert cells(data) == [rows[0], rows[1], [NOT_CALCULATED, 2, 3]]


@each_kind
def test_merged_cells(save):
    rows = [
        [2027],
        ["from", "A", "B", "C"],
        ["A", 0, 30, None],
        ["B", 45, "stale", date(2027, 3, 15)],
        ["C", None, None, None],
        ["D", 1, 2, 3],
        [None],
    ]
    merges = [(0, 0, 0, 3), (2, 2, 2, 3), (3, 1, 4, 2), (3, 3, 4, 3), (5, 0, 6, 0)]
    assert cells(save(rows, merges)) == [
        [2027, "", "", ""],
        rows[1],
        ["A", 0, 30, 30],
        ["B", 45, 45, "2027-03-15"],
        ["C", 45, 45, "2027-03-15"],
        rows[5],
    ]


@each_kind
@pytest.mark.parametrize("is_1904", [False, True])
def test_dates_and_lengths_of_time(read, save, is_1904):
    rows = [
        ["A", timedelta(hours=30), date(2027, 3, 15), 1],
        [Struck("B"), timedelta(days=1), datetime(2027, 3, 16), 1],
        ["C", timedelta(days=70), datetime(2027, 3, 15, 9), 1],
        ["D", Formatted(90, '0 "min"', "90 min"), 46461.5 - 1462 * is_1904, 1],
    ]
    instance = read(save([HEAD, *rows], hidden=[3], is_1904=is_1904), **START)
    # 70 days are 1680 hours, and 90 minutes are 1.5.
    assert instance.durations.tolist() == [30, 24, 1680, 1.5]
    # From 06:00 on the 15th, the day's end is 18 hours away, 09:00 is 3, and noon (46461.5) is 6.
    assert instance.due.tolist() == [18, 18, 3, 6]
    assert_warns(instance, "row 3", "struck")
    assert_warns(instance, "row 4", "hidden")


@pytest.mark.parametrize("save", [xlsx, xls])
def test_a_small_number_in_a_dates_format_is_no_length_of_time(save):
    rows = [[Formatted(6, "dd/mm/yyyy"), Formatted(0, "d-mmm"), timedelta(hours=-6)]]
    assert cells(save(rows, is_1904=True)) == [["1900-01-06", "1899-12-31", "-6:00:00"]]


@pytest.mark.parametrize("save", [xlsx, xls])
def test_a_letter_in_a_numbers_format_does_not_make_it_a_date(save):
    codes = ["0.0 h", "#,##0 pcs", "Standard", "[$-409]0.00;[Red]-0.00", "mm:ss.0", "[mm]"]
    rows = [[Formatted(0.5 if "mm" in code else 3, code) for code in codes]]
    assert cells(save(rows)) == [["3 h", 3, 3, 3, "12:00:00", "12:00:00"]]


def test_the_1904_system_in_a_workbook_whose_tags_have_a_prefix():
    def prefixed(xml):
        if b"<workbook " not in xml:
            return xml
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")

    assert cells(rewritten(xlsx([[date(2027, 3, 15)]], is_1904=True), prefixed)) == [["2027-03-15"]]


FAR = b'<table:table-row table:number-rows-repeated="2998"/><table:table-row><table:table-cell '
FAR += b'table:number-columns-repeated="16383"/><table:table-cell office:value-type="float" '
FAR += b'office:value="1"/></table:table-row></table:table>'


@pytest.mark.parametrize(
    ("make", "cell"),
    [
        (lambda: xlsx([["a"], *[[]] * 2998, [*[None] * 16383, 1]]), "XFD3000"),
        (lambda: xls([["a"], *[[]] * 29998, [*[None] * 255, 1]]), "IV30000"),
        (lambda: rewritten(ods([["a"]]), lambda x: x.replace(b"</table:table>", FAR)), "XFD3000"),
    ],
)
def test_a_stray_cell_is_refused_before_the_sheet_is_loaded(read, monkeypatch, make, cell):
    monkeypatch.delattr(subprocess, "run")
    with refused("'Orders'", cell):
        read(make())


def test_a_workbook_whose_markings_cannot_be_read_gets_a_warning(read, monkeypatch):
    monkeypatch.setattr(xlsx_markings, "_scan", None)
    assert_warns(read(xlsx([HEAD, ["A", 1, 2, 3]])), "1.csv", "errors", "merged")


def test_formulas_that_the_plan_does_not_need_stop_nothing(read):
    rows = [["A", 1, 2, 3, Formula("B2*2")], ["B", 2, 2, 3, Formula("B3*2")]]
    total = ["Total", Formula("SUM(B2:B3)")]
    assert read(xlsx([[*HEAD, "double"], *rows, total])).names == ("A", "B")
