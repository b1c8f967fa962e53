"""A quantity is never silently misread or passed over. All tables here are made up."""

import pytest

from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source
from tests.formats.facts import assert_warns, has

ORDERS = "Order,Product,Qty,Due (h)\n1,A,5,99\n2,B,2,99"


def products(header, first, second):
    return f"Product,{header},Rate (kg/h)\nA,{first},500\nB,{second},400"


@pytest.mark.parametrize("header", ["Base UoM", "Unit", "Stock unit", "Basismengeneinheit"])
def test_a_quantity_takes_the_measure_of_its_product(header):
    sources = [Source("orders.csv", ORDERS), Source("products.csv", products(header, "t", "kg"))]
    result = read_files(sources, ReadOptions())
    assert result.instance.durations.tolist() == pytest.approx([5000 / 500, 2 / 400])
    assert has(result.read_back[0], "5 t", "10 h")


def test_the_measure_of_an_order_comes_before_that_of_its_product(read):
    orders = "Order,Product,Qty,UoM,Due (h)\n1,A,250,kg,99\n2,B,2,,99"
    instance = read(orders, products("Base UoM", "t", "t"))
    assert instance.durations.tolist() == pytest.approx([250 / 500, 2000 / 400])


@pytest.mark.parametrize(
    ("header", "cell"), [("Base UoM", "PC"), ("Base UoM", "Reel"), ("Purchase unit", "t")]
)
def test_a_doubtful_measure_of_a_product_gets_a_warning(read, header, cell):
    instance = read(ORDERS, products(header, cell, cell))
    assert instance.durations.tolist() == pytest.approx([5 / 500, 2 / 400])
    assert_warns(instance, "2.csv", f"'{header}'", f"'{cell}'", "'kg'")
    settled = read(ORDERS, products(header, cell, cell), column=[f"none={header}"])
    assert not any(header in warning for warning in settled.warnings)


def routing(*rows):
    lines = (f"J{number},{row},999" for number, row in enumerate(rows))
    return "\n".join(["Order,Product,Quantity,Setup (min),Run Time (min),Due (h)", *lines])


@pytest.mark.parametrize(
    "rows",
    [
        ["A,100,30,2", "B,50,60,6", "C,400,20,0.5"],
        ["A,100,30,12"],
        ["A,100,0,2", "B,400,0,1"],
        ["A,10,5,45", "A,40,5,45", "B,20,5,60"],
    ],
)
def test_durations_like_times_per_piece_get_a_warning_that_either_answer_ends(read, rows):
    assert_warns(read(routing(*rows)), "'Run Time (min)'", "'Quantity'", "per piece")
    _, quantity, _, minutes = rows[0].split(",")
    for role, pieces in (("cycle_time", int(quantity)), ("duration", 1)):
        instance = read(routing(*rows), column=[f"{role}=Run Time (min)"])
        assert instance.durations[0] == pieces * float(minutes)
        assert not any("per piece" in warning for warning in instance.warnings)


@pytest.mark.parametrize(
    "rows",
    [["A,100,30,2", "B,400,30,8"], ["A,100,30,240", "B,400,30,180"], ["A,1,30,2", "B,1,30,3"]],
)
def test_durations_of_whole_orders_get_no_warning(read, rows):
    assert not read(routing(*rows)).warnings
