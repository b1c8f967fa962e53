# ruff: noqa: E501 (one case to a line)
import pytest

from tests.formats.facts import assert_warns, refused

OPERATIONS = "job,duration,due,Operation\nA,3,7,10\nA,3,7,20\nB,2,4,10\n"


@pytest.mark.parametrize(
    "text",
    [
        "Order,Run time,Due,Component,Component qty\nA,3,7,Flour,120\nB,2,4,Salt,1\nA,3,7,Syrup,18\n",
        "Order,Run time,Due,Material,Qty,UoM\nA,3,7,Flour,120,kg\nA,3,7,Syrup,18,l\nB,2,4,Salt,1,kg\n",
        "Auftrag;Dauer;Termin;Pos;Komponente\nA;3;7;10;Mehl\nA;3;7;20;Sirup\nB;2;4;10;Salz\n",
        "Order,Run time,Due,Ingredient,kg\nA,3,7,Flour,120\n,,,Syrup,18\nB,2,4,Salt,1\n,,,Oil,2\n",
        "Order,Run time,Due,BOM item\nA,3,7,Flour\nA,,,Syrup\nB,2,4,Salt\n",
    ],
)
def test_an_order_with_a_row_for_each_component_runs_once(read, text):
    instance = read(text)
    assert (instance.names, instance.durations.tolist()) == (("A", "B"), [3, 2])
    assert instance.due.tolist() == [7, 4]
    assert_warns(instance, "'A'", "once")


def test_the_components_are_carried_along(read):
    instance = read("job,duration,due,Component\nA,3,7,Flour\nA,3,7,Syrup\n")
    assert instance.extras["Component"] == ("Flour; Syrup",)


def test_rows_that_differ_in_something_else_are_asked_about(read):
    with refused("'A'", "'Operation'", "--repeated-rows once or each"):
        read(OPERATIONS)
    assert read(OPERATIONS, repeated_rows="once").names == ("A", "B")
    assert read(OPERATIONS, repeated_rows="each").names == ("A", "A (2)", "B")


@pytest.mark.parametrize("row", ["A,4,7,Syrup", "A,3,8,Syrup", "A,3,7,Flour"])
def test_rows_that_disagree_about_the_job_or_only_repeat_are_refused(read, row):
    with refused("row 3", "'A'", "row 2"):
        read(f"job,duration,due,Component\nA,3,7,Flour\n{row}\n")


def test_the_quantity_and_the_material_are_the_orders_and_not_a_components(read):
    rows = "A,P,100,5,x,3,kg\nA,P,100,5,y,4,pcs\n"
    orders = f"Order,Material,Order qty (kg),Due,Item,Qty,Unit\n{rows}"
    instance = read(orders, "product,rate (kg/h)\nP,50\n", repeated_rows="once")
    # The order's 100 kg take 2 hours at 50 kg/h.
    assert instance.durations.tolist() == [2]


def test_an_order_waits_for_its_last_component(read):
    rows = "A,1,9,x,17.03.2027\nA,1,9,y,\nA,1,9,z,02.04.2027\n"
    instance = read(f"Order,Hours,Due,Component,Material date\n{rows}", start="2027-04-01")
    # The last component comes on 2 April, a day after the start.
    assert instance.release.tolist() == [24]
