"""Releases, hard deadlines, predecessors and the status, from planners' own columns."""

import math
from datetime import date, datetime

import pytest

from solver.formats.read_files import read_files
from solver.formats.source import Source
from tests.formats.facts import assert_warns, refused

INF = math.inf


def orders(header, *cells, names=("A", "B", "C")):
    rows = (
        f"{n};{at + 1};9;{cell}\n" for at, (n, cell) in enumerate(zip(names, cells, strict=True))
    )
    return f"job;duration (h);due;{header}\n{''.join(rows)}"


def pairs(instance, kind="precedences"):
    return sorted(f"{instance.names[a]}<{instance.names[b]}" for a, b in getattr(instance, kind))


def test_a_release_is_the_start_of_its_day_and_a_deadline_the_end(read):
    text = orders("Material date;Must ship by", "2027-03-16;", ";2027-03-16", "2027-03-15 08:00;")
    instance = read(text, start="2027-03-15 06:00")
    # From 06:00 on the 15th, it is 2 hours to 08:00, 18 to the 16th's start and 42 to its end.
    assert instance.release.tolist() == [18, -INF, 2]
    assert instance.deadlines.tolist() == [INF, 42, INF]
    assert instance.release_dates == (date(2027, 3, 16), None, datetime(2027, 3, 15, 8))
    assert (instance.warnings, dict(instance.extras)) == ((), {})


def test_a_release_with_its_time_of_day_or_in_stock(read):
    text = orders("Release date;Release time", "2027-03-16;08:00", "in stock;", "2027-03-15;")
    # The plan starts at midnight, so 08:00 on the next day is 24 + 8 hours in.
    assert read(text, start="2027-03-15").release.tolist() == [32, -INF, 0]


def test_the_later_of_two_releases_counts(read):
    text = orders("Release date;Material date", "2027-03-16;2027-03-17", "2027-03-16 08:00;", ";")
    instance = read(text, start="2027-03-15")
    # From the start of the 15th, it is 48 hours to the 17th, and 24 + 8 to 08:00 on the 16th.
    assert (instance.release.tolist(), instance.warnings) == ([48, 32, -INF], ())


def test_a_release_has_its_own_unit(read):
    assert read(orders("release (min)", 90, "", 0)).release.tolist() == [1.5, -INF, 0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Available", (120, 0, 35)), ("Ready", ("yes", "no", "")), ("Latest start", (1, 2, 3))],
)
def test_a_column_that_only_sounds_like_a_rule_gets_a_warning(read, header, cells):
    instance = read(orders(header, *cells))
    assert (instance.release, instance.deadlines) == (None, None)
    assert_warns(instance, f"'{header}'")


@pytest.mark.parametrize("cells", [("yes", "no", ""), (1, 0, 0), ("x", "", "")])
def test_a_yes_makes_the_due_date_hard(read, cells):
    # Every job is due at 9, and only the first is marked.
    assert read(orders("Hard deadline", *cells)).deadlines.tolist() == [9, INF, INF]


@pytest.mark.parametrize("header", ["Deadline", "Latest finish"])
def test_a_lone_deadline_is_the_due_date(read, header):
    instance = read(f"job,duration,{header}\nA,1,5\n")
    assert (instance.due.tolist(), instance.deadlines) == ([5], None)


@pytest.mark.parametrize("header", ["release", "hard deadline", "predecessors", "status"])
def test_the_role_none_sets_a_rule_aside(read, header):
    cells = {"predecessors": "B", "status": "done"}.get(header, 7), "", ""
    instance = read(orders(header, *cells), column=f"none={header}")
    assert (instance.release, instance.deadlines, instance.precedences) == (None, None, ())
    assert (len(instance), instance.warnings) == (3, ())


@pytest.mark.parametrize(
    "cell", ["A, B", '"A;B"', "A B", "a | b", "A and B", "A+B", "A/B", "['A', 'B']", "A,B,"]
)
def test_several_predecessors_in_a_cell(read, cell):
    instance = read(orders("Depends on", "-", "", cell))
    assert (pairs(instance), instance.warnings) == (["A<C", "B<C"], ())


@pytest.mark.parametrize("names", [("WO 1", "WO 2"), ("27/1", "27/2"), ("007", "008")])
def test_a_name_may_have_a_separator_in_it(read, names):
    instance = read(orders("After", "", names[0], ", ".join(names), names=(*names, "Z")))
    assert instance.precedences == ((0, 1), (0, 2), (1, 2))


@pytest.mark.parametrize(
    "tables",
    [
        [orders("Successors", "C", "C", "")],
        [orders("Predecessor 1;Predecessor 2", ";", ";", "A;B")],
        [orders("note", "", "", ""), "predecessor,successor\nA,C\nB,C\n"],
        [orders("note", "", "", ""), "before,after\nA,C\nB,C\n"],
        [orders("note", "", "", ""), "Order,Depends on\nC,A\nC,B\n"],
    ],
)
def test_other_layouts_of_precedences(read, tables):
    instance = read(*tables)
    assert (pairs(instance), instance.warnings) == (["A<C", "B<C"], ())


def test_a_predecessor_that_is_not_planned_here_is_dropped_with_the_reason(read):
    rows = ("M1;done;", "M2;;", 'M1;;"A;B;Z 9;D"', "M1;;")
    instance = read(orders("machine;status;after", *rows, names="ABCD"), machine="M1")
    assert pairs(instance) == ["D<C"]
    assert_warns(instance, "'A'", "'C'", "completed")
    assert_warns(instance, "'B'", "'C'", "machine")
    assert_warns(instance, "'Z 9'", "'C'")


def test_an_order_that_must_not_follow_another(read):
    assert pairs(read(orders("Never after", "", "A", "")), "forbidden") == ["A<B"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ("Released", "Completed", "Partly completed")),
        ("System status", ("REL PCNF", "REL CNF TECO", "CRTD")),
        ("Estado", ("abierta", "Cerrada", "")),
        ("Order state", ("10 Open", "90 - Cancelled", "not done")),
        ("Completed?", ("no", "yes", "")),
        ("% complete", (0, 100, 99)),
    ],
)
def test_completed_orders_are_left_out_and_named(read, header, cells):
    instance = read(orders(header, *cells), first="B,C")
    assert (instance.names, instance.first) == (("A", "C"), (1,))
    assert_warns(instance, "'B'", f"'{header}'")
    assert len(read(orders(header, *cells), keep_completed=True)) == 3


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Material status", "complete"), ("Status", "On hold"), ("Status", "Completed in part")],
)
def test_other_orders_are_planned_with_a_warning(read, header, cell):
    instance = read(orders(header, "", cell, ""))
    assert len(instance) == 3
    assert_warns(instance, f"'{cell}'")


def test_a_completed_order_may_have_bad_cells_and_a_row_of_the_matrix(read):
    text = "job,duration,due,status\nA,1,2,\nB,,tbd,done\nC,1,2,\n"
    # The matrix loses its middle row and column, which are B's.
    assert read(text, "0,1,2\n3,0,4\n5,6,0\n").setups.tolist() == [[0, 2], [5, 0]]


def test_all_orders_completed(read):
    text = orders("status", "done", names="A")
    with refused("'A'", "column 'status'", "--keep-completed"):
        read(text)
    (problem,) = read_files([Source("orders.csv", text)]).problems
    assert problem.option == "keep_completed"


def test_no_due_dates_are_asked_about(read):
    with refused("--column due=HEADER", "--no-due-dates"):
        read("job,duration\nA,1\n")
    for text in ("job,duration\nA,1\n", "job,duration,due\nA,1,2027-03-15\n"):
        instance = read(text, "setting,value\nno due dates,yes\nsetup weight,0.5\n")
        assert (instance.due.tolist(), instance.setup_weight, instance.warnings) == ([INF], 0.5, ())


@pytest.mark.parametrize("header", ["machine", "family", "status", "predecessors"])
def test_a_spreadsheets_error_is_no_label(read, header):
    with refused("row 3", f"column '{header}'", "'#N/A'"):
        read(orders(header, "M1", "#N/A", "M1"), machine="M1")


@pytest.mark.parametrize(
    "header", ["Mat. avail. date", "Fabric ETA", "Materialverfügbarkeitsdatum"]
)
def test_the_arrival_of_any_material_is_a_release(read, header):
    instance = read(orders(header, "", "2027-03-16", ""), start="2027-03-15 06:00")
    # The 16th begins 18 hours after the plan's start.
    assert instance.release.tolist() == [-INF, 18, -INF]


def test_a_later_material_date_counts_beside_a_release(read):
    text = orders("Release date;Fabric ETA", "2027-03-16;", "2027-03-16;2027-03-17", ";")
    # The 16th begins 18 hours after the plan's start, and the 17th 42 hours after it.
    assert read(text, start="2027-03-15 06:00").release.tolist() == [18, 42, -INF]


def test_a_rules_column_of_failed_formulas_is_refused(read):
    with refused("row 2", "'Material date'", "'#N/A'"):
        read(orders("Material date", "#N/A", "#N/A", ""))


def test_a_due_date_that_is_called_hard(read):
    assert read(orders("Due date type", "Hard", "Soft", "")).deadlines.tolist() == [9, INF, INF]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Vessel cut-off", ("", "2027-03-17", "")),
        ("Actual finish", ("2027-03-12", "", "")),
        ("Line", ("10", "20", "10")),
    ],
)
def test_an_unused_column_that_may_be_a_rule_gets_a_warning(read, header, cells):
    assert_warns(read(orders(header, *cells), start="2027-03-15 06:00"), f"'{header}'")


def test_dates_before_the_start_are_no_rule(read):
    assert not read(orders("Created", "2027-03-01", "2027-03-15", ""), start="2027-03-15").warnings


def test_a_chain_of_two_precedences_is_no_matrix(read):
    instance = read(orders("note", "", "", ""), "predecessor,successor\nA,B\nB,C\n")
    assert pairs(instance) == ["A<B", "B<C"]
