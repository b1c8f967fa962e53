# ruff: noqa: E501 (one case to a line)
"""Units, weights, products, setups and the options that settle them."""

import math

import numpy as np
import pytest

import solver
from tests.formats.facts import assert_warns, refused

ORDERS = "job,family,duration_h,due\nA,Red,1,4\nB,Blue,2,5\n"
MATRIX = ",Red,Blue,Green\nRed,0,30,\nBlue,60,0,15\nGreen,90,120,0\n"
PAIR = "from,to,time\nRed,Blue,1\n"


@pytest.mark.parametrize(
    ("text", "name", "options"),
    [
        ("from/to (min)" + MATRIX, "c.csv", {}),
        ("Changeovers in minutes\n" + MATRIX, "c.csv", {}),
        (MATRIX.replace("\n", "\n,min,min,min\n", 1), "c.csv", {}),
        (MATRIX, "changeovers_min.csv", {}),
        (MATRIX, "c.csv", {"column_unit": {"c.csv": "minutes"}}),
        (",Red,Blue\nRed,0,0:30\nBlue,60 min,0\n", "c.csv", {}),
    ],
)
def test_the_unit_of_a_matrix(file, text, name, options):
    instance = solver.read(file(ORDERS), file(text, name), **options)
    # The changeovers of 30 and 60 minutes are converted to the orders' hours.
    assert (instance.unit, instance.setups.tolist()) == ("h", [[0, 0.5], [1, 0]])


@pytest.mark.parametrize("mark", ".,")
def test_a_large_matrix_of_decimals(read, mark):
    times = np.random.default_rng(1).random((310, 310)).round(3) * 60
    rows = [[f"{time:.2f}".replace(".", mark) for time in row] for row in times]
    for i, row in enumerate(rows):
        row[i] = ["", "-", "x"][i % 3]
    text = "".join(f"J{i};{';'.join(row)}\n" for i, row in enumerate(rows))
    header = "min;" + ";".join(f"J{i}" for i in range(310)) + "\n"
    orders = "job,duration_h,due\n" + "".join(f"J{i},1,1\n" for i in range(310))
    np.fill_diagonal(times, 0)
    np.testing.assert_allclose(read(orders, header + text).setups, times / 60)


def test_all_families_are_kept_for_a_rush_order(read):
    table = read(ORDERS, MATRIX).changeovers
    assert table.families == ("Red", "Blue", "Green")
    np.testing.assert_equal(table.times, [[0, 30, math.nan], [60, 0, 15], [90, 120, 0]])


def test_the_current_family_needs_no_order(read):
    instance = read(ORDERS, MATRIX + "start,1,1,1\n", current="green")
    # These are the row of Green, which takes the place of the start row.
    assert instance.initial_setups.tolist() == [90, 120]


@pytest.mark.parametrize(("default", "hours"), [(2, 2), ("0,5", 0.5), ("15 min", 0.25), (0, 0)])
def test_the_default_setup(read, default, hours):
    assert read(ORDERS, PAIR, default_setup=default).setups.tolist() == [[0, 1], [hours, 0]]
    assert read(ORDERS, default_setup=default).setups.tolist() == [[0, hours], [hours, 0]]


def test_an_earlier_wildcard_wins_and_says_so(read):
    instance = read(ORDERS, "from,to,time\n*,*,2\nRed,Blue,1\nstart,*,3\n")
    assert (instance.setups[0, 1], instance.initial_setups.tolist()) == (2, [3, 3])
    assert_warns(instance, "2.csv", "row 3", "*")


def test_own_setups_are_added_to_changeovers(read):
    orders = "job,family,duration,due,setup\nA,Red,1,4,1\nB,Blue,2,5,2\n"
    by_family, by_job = read(orders, MATRIX), read(orders, ",A,B\nA,0,30\nB,60,0\n")
    assert by_family.own_setups.tolist() == by_job.initial_setups.tolist() == [1, 2]
    # A to B takes 30 plus B's own 2, and B to A takes 60 plus A's own 1.
    assert by_family.setups.tolist() == by_job.setups.tolist() == [[0, 32], [61, 0]]


def test_days_beside_shifts(read):
    orders, week = "job,duration (days),due\nA,1.5,2027-03-16\n", {"start": "2027-03-15"}
    # The 16th ends two days after the start.
    assert read(orders, **week).due.tolist() == [2]
    week["shifts"] = "Mon-Fri 06:00-14:00"
    with refused("--day-hours"):
        read(orders, **week)
    instance = read(orders, day_hours=8, **week)
    # 1.5 days of 8 hours are 12, and there are two shifts of 8 until the due date ends.
    assert (instance.unit, instance.durations[0], instance.due[0]) == ("h", 12, 16)


@pytest.mark.parametrize(
    ("orders", "products"),
    [
        ("job,sku,qty,due\nA,007,200,1\nB,8,50,1\n", "sku,family,pcs/h\n7,Red,100\n8,Blue,100\n9,,\n"),
        ("job,item,Qty (t),due\nA,x,0.2,1\nB,y,0.05,1\n", "id,name,group,kg/h\n1,X,Red,100\n2,Y,Blue,100\n"),
        ("job,product,Net weight (kg),due\nA,Red,200,1\nB,Blue,50,1\n", "product,kg/h\nRed,100\nBlue,100\n"),
        ("job,family,qty,due\nA,Red,4,1\nB,Blue,1,1\n", "family,hours per unit\nRed,0.5\nBlue,0.5\n"),
        ("job,item,duration,due\nA,x,2,1\nB,y,0.5,1\n", "item,family\nx,Red\ny,Blue\n"),
    ],
)  # fmt: skip
def test_products(read, orders, products):
    instance = read(products, MATRIX, orders)
    # 200 and 50 at 100 an hour, or 4 and 1 at half an hour each, take 2 and 0.5 hours.
    assert (instance.durations.tolist(), instance.weights.tolist()) == ([2, 0.5], [1, 1])
    assert (instance.families, instance.setups[1, 0]) == (("Red", "Blue"), 60)


def test_a_cycle_time_in_the_orders(read):
    instance = read("job,qty,cycle time (s),due (h)\nA,600,9,2\n", unit="h")
    # 600 pieces of 9 seconds take 5400 seconds.
    assert (instance.durations[0], instance.due[0]) == (1.5, 2)


@pytest.mark.parametrize(
    ("header", "cells", "urgent", "weights"),
    [
        ("Net weight (kg)", "120 80", None, [1, 1]),
        ("Weight", "120kg 80kg", None, [1, 1]),
        ("Weight,UoM", "120,KG 80,KG", None, [1, 1]),
        ("Weight\nh,h,kg", "120 80", None, [1, 1]),
        # High, medium and low weigh 3, 2 and 1. If low is urgent, p weighs largest + 1 - p.
        ("Priorität", "hoch niedrig", None, [3, 1]),
        ("priority", "1-High 2-Medium", None, [3, 2]),
        ("priority", "1 5", "low", [5, 1]),
        ("priority", "P1 P3", "low", [3, 1]),
        ("priority", "1 5", "high", [1, 5]),
        ("priority", "5 5", None, [1, 1]),
        ("penalty", "$20 -", None, [20, 1]),
    ],
)
def test_weights(read, header, cells, urgent, weights):
    rows = "".join(f"1,1,{cell}\n" for cell in cells.split())
    assert read(f"duration,due,{header}\n{rows}", urgent=urgent).weights.tolist() == weights


@pytest.mark.parametrize("first", ['"b, c",a', "b, c,a", ["b, c", "a"]])
def test_frozen_names_with_commas(read, first):
    assert read('job,p,d\na,1,1\n"b, c",1,1\nd,1,1\n', first=first).first == (1, 0)


def test_columns_by_option(read):
    text = "Zed,Foo,Bar,weight\nA,1,2,90\nB,3,4,80\n"
    with refused("'Zed'", "'Foo'", "'Bar'", "--column due=HEADER"):
        read(text)
    instance = read(text, column=["duration=foo", "due_date=Bar", "none=weight"])
    assert (instance.names, instance.due.tolist()) == (("A", "B"), [2, 4])
    assert (instance.weights.tolist(), instance.extras) == ([1, 1], {"weight": ("90", "80")})


def test_two_tables_of_orders_are_joined_only_by_option(read):
    more = ORDERS.replace("A,", "C,").replace("B,", "D,")
    assert read(ORDERS, more, table={"2.csv": "orders"}).names == ("C", "D")
    assert read(ORDERS, more, table=["1.csv=orders", "2.csv=orders"]).names == tuple("ABCD")


@pytest.mark.parametrize(("decimal", "duration"), [("point", 1.5), ("comma", 1500)])
def test_the_decimal_mark_by_option(read, decimal, duration):
    assert read("duration;due\n1.500;2\n", decimal=decimal).durations[0] == duration


def test_settings_fill_in_what_the_flags_leave_open(read):
    settings = "Setting,Value\nstart,2027-03-15 06:00\ncurrent,Green\nfirst,B\ntitle,Week 11\n"
    instance = read(ORDERS, MATRIX, settings, current="Red")
    assert (instance.title, instance.first, instance.current) == ("Week 11", (1,), "Red")
    assert instance.calendar == solver.Calendar("2027-03-15 06:00")


@pytest.mark.parametrize(
    ("contents", "options", "facts"),
    [
        (["duration,due_h\n1,2\n"], {}, ["--unit"]),
        (["duration,due\n1,2027-03-15\n"], {"start": "2027-03-15"}, ["--unit"]),
        (["duration,due\n1,2\n90 min,2\n"], {}, ["--unit"]),
        (["duration (min),due\n1:30,2\n"], {}, ["'1:30'", "--clock-times"]),
        (["duration_h,due (weeks)\n1,2\n"], {}, ["column 'due (weeks)'", "days"]),
        (["duration,due\nNaN,2\n"], {}, ["row 2", "column 'duration'", "'NaN'"]),
        (["duration,due\n1e999,2\n"], {}, ["row 2", "'1e999'"]),
        (["duration,due,weight\n1e15,2,1e15\n"], {}, ["1.csv", "64 bits"]),
        (["duration,due,priority\n1,2,high\n1,2,7\n"], {}, ["--word", "column 'priority'", "'7'"]),
        ([ORDERS, PAIR], {"default_setup": "-1"}, ["default setup", "'-1'"]),
        ([ORDERS, MATRIX], {"current": "Pink"}, ["2.csv", "'Pink'", "--current"]),
        ([ORDERS], {"first": "Z"}, ["'Z'", "'A'", "'B'"]),
        ([ORDERS], {"unit": "weeks"}, ["'weeks'", "'min'"]),
        ([ORDERS], {"column": "due"}, ["--column", "ROLE=HEADER", "'due'"]),
        ([ORDERS], {"column": "due=When"}, ["'When'", "'duration_h'"]),
        ([ORDERS], {"column": "zeal=due"}, ["'zeal'", "'duration'"]),
        ([ORDERS], {"table": "x=orders"}, ["'x'", "'1.csv'"]),
        ([ORDERS, "setting,value\nformat version,3\n"], {}, ["2.csv", "version", "'3'", "2"]),
        (["duration,due,machine\n1,2,X\n"], {"machine": "Y"}, ["'Y'", "'X'"]),
        (["job,sku,qty,due\nA,x,1,1\nB,z,1,1\n", "sku,rate\nx,1\n"], {}, ["row 3", "'z'", "2.csv"]),
        (
            ["job,sku,qty,due\nA,x,1,1\n", "sku,rate\nx,0\n"],
            {},
            ["2.csv", "row 2", "column 'rate'"],
        ),
        (
            ["job,sku,qty,due\nA,x,1,1\n", "sku,rate\nx,1\nx,2\n"],
            {},
            ["2.csv", "row 3", "column 'sku'", "row 2"],
        ),
        (["job,sku,qty (l),due\nA,x,1,1\n", "sku,kg/h\nx,1\n"], {}, ["'qty (l)'", "kg"]),
    ],
)
def test_refusals(read, contents, options, facts):
    with refused(*facts):
        read(*contents, **options)


@pytest.mark.parametrize(
    ("rule", "facts"),
    [
        ("Bleu,Red,3", ["2.csv", "'Blue'"]),
        ("Blue.,Red,3", ["2.csv", "'Blue'"]),
        ("Blue,Red,", ["2.csv", "row 2", "*"]),
    ],
)
def test_a_wildcard_hides_no_slip(read, rule, facts):
    assert_warns(read(ORDERS, f"from,to,time\n{rule}\n*,*,1\n"), *facts)


def test_settings_that_a_spreadsheet_saved(read):
    instance = read(ORDERS, MATRIX, "Value,Setting,Remarks\n46464.25,start,checked\n")
    # A spreadsheet's day 46461 is 15 March 2027, and a quarter of a day is 6 hours.
    assert instance.calendar.start.isoformat() == "2027-03-18T06:00:00"


@pytest.mark.parametrize(
    ("tables", "facts"),
    [
        (["job,family,hours,due\nA,Red,12,4\nB,Blue,16,5\n", MATRIX], ["2.csv", "hours", "16"]),
        (["job,Weight,hours,due\nA,1250,2,4\nB,320.5,3,5\n"], ["column 'Weight'"]),
        (["job,Rush,hours,due\nA,Y,2,4\nB,N,3,5\n"], ["1.csv", "'Rush'"]),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_warning(read, tables, facts):
    assert_warns(read(*tables), *facts)


@pytest.mark.parametrize("header", ["Open Qty", "Qty remaining", "Restmenge", "Balance"])
def test_an_open_quantity_beside_the_ordered_one_is_asked_about(read, header):
    orders = f"job,Qty,{header},rate (pcs/h),due\nA,1000,200,100,4\nB,500,500,50,5\n"
    with refused("'Qty'", f"'{header}'", "--column quantity=HEADER"):
        read(orders)
    # The rates are 100 and 50 an hour, for 200 and 500 that are open or 1000 and 500 ordered.
    assert read(orders, column={"quantity": header}).durations.tolist() == [2, 10]
    assert read(orders, column={"quantity": "Qty"}).durations.tolist() == [10, 10]


def test_an_unknown_family_is_set_beside_a_similar_one(read):
    with refused("2.csv", "'Blu'", "'Blue'"):
        read(ORDERS.replace("Blue", "Blu"), MATRIX)
