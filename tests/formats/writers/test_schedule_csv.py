import csv
import io

import pytest

import solver
from solver.formats.native.saved_schedule import read_schedule
from solver.formats.writers import safe_cells, schedule_csv
from tests.messages import assert_facts, refused


def named(*names):
    return solver.Instance([1] * len(names), [0] * len(names), names=names)


def test_every_figure_of_a_schedule_worked_by_hand():
    instance = solver.Instance([2, 3.5], [4, -1], [3, 2], [[0, 9], [1, 0]], [9, 0.5], names="AB")
    # B ends at 0.5 + 3.5 = 4, 5 late at weight 2. A ends at 4 + 1 + 2 = 7, 3 late at weight 3.
    assert schedule_csv.render(solver.evaluate(instance, "BA")) == (
        "position,job,setup_start,setup,start,duration,finish,due,lateness,weight,cost\n"
        "1,B,0,0.5,0.5,3.5,4,-1,5,2,10\n"
        "2,A,4,1,5,2,7,4,3,3,9\n"
    )


def test_a_version_1_file_opens_and_its_columns_are_still_written(data, clean):
    schedule, warnings = read_schedule(data / "v1/schedule.csv", clean)
    assert (schedule.cost, warnings) == (25.5, [])  # the least cost of `clean`
    assert schedule_csv.render(schedule) == (data / "v1/schedule.csv").read_text()


def test_formulas_are_guarded_in_names_and_families():
    texts = ["=1+1", "+1", "-1", "@a", " =1", "\tx", "a=b", "'tis"]
    instance = solver.Instance([1] * 8, [0] * 8, names=texts, families=texts)
    rows = list(csv.DictReader(io.StringIO(schedule_csv.render(solver.evaluate(instance)))))
    guarded = ["'=1+1", "'+1", "'-1", "'@a", "' =1", "'\tx", "a=b", "'tis"]
    assert [row["job"] for row in rows] == [row["family"] for row in rows] == guarded


def test_another_locales_separator_starts_no_cell():
    assert safe_cells.line(["a;=1+1", -2.0]) == '"a;=1+1",-2\n'


def test_only_non_ascii_gets_a_byte_order_mark():
    assert (safe_cells.to_bytes("u"), safe_cells.to_bytes("ü")) == (b"u", b"\xef\xbb\xbf\xc3\xbc")


def test_any_name_comes_back(file):
    names = ["=1", "'=1", "''=1", "'a", "007", "7", 'a,"b"', "x;y", "two\nlines", "日本", "Total"]
    instance = named(*reversed(names))
    saved = safe_cells.to_bytes(schedule_csv.render(solver.evaluate(instance, names)))
    schedule, warnings = read_schedule(file(saved), instance)
    assert (schedule.sequence, warnings) == (names, [])


@pytest.mark.parametrize(
    "content",
    [
        '"Position";"Job";"cost"\r\n1,00;"=1+1";0,5\r\n2,00;"Grün";1,5\r\n;;\r\n',
        "position\tjob\n1\t'=1+1\n2\tGrün\n".encode("utf-16"),
        "Week 12\n\njob,note,position\n'=1+1,rush,1\nGrün,,2\nTotal,,\n",
        "job\n=1+1\nGrün\n",
    ],
    ids=["semicolons", "unicode text", "title and total", "names alone"],
)
def test_saved_again_by_a_spreadsheet(file, content):
    schedule, warnings = read_schedule(file(content), named("Grün", "=1+1"))
    assert (schedule.sequence, warnings) == (["=1+1", "Grün"], [])


def test_respelled_names_are_matched_with_a_warning(file):
    saved = file("job\n1.00E+03\n7\nTRUE\nGru\u0308n\n")
    schedule, (warning,) = read_schedule(saved, named("Grün", "007", "1e3", "true"))
    assert schedule.sequence == ["1e3", "007", "true", "Grün"]
    assert_facts(warning, "'1.00E+03'", "'1e3'", "'7'", "'007'")


def test_a_respelled_name_that_fits_two_jobs_is_refused(file):
    with refused("'7'"):
        read_schedule(file("job\n7\n7\n"), named("07", "007"))


def test_sorted_rows_follow_their_positions_with_a_warning(file):
    schedule, (warning,) = read_schedule(file("position,job\n10,A\n2,B\n2.5,C\n"), named(*"ABC"))
    assert schedule.sequence == ["B", "C", "A"]
    assert_facts(warning, "file.csv", "'position'")


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("position,name\n1,A\n", ["'job'", "'name'"]),
        ("job,job\nA,B\nB,A\n", ["'job'"]),
        ("position,job\n", ["no jobs"]),
        ("position,job\n1,A\n1,B\n", ["row 3", "'position'", "row 2"]),
        ("position,job\n1,A\n,B\n", ["row 3", "'position'", "empty"]),
        ("position,job\n1,A\n", ["'B'"]),
        ("job\nA\nB\nA\n", ["'A'"]),
    ],
)
def test_refusals(file, text, facts):
    with refused("file.csv", *facts):
        read_schedule(file(text), named("A", "B"))
