"""Forbidden changeovers in a table of their own."""

import pytest

import solver
from solver.formats.read_files import read_files
from solver.formats.source import load
from tests.formats.facts import assert_warns, refused

ORDERS = "job,family,sku,duration,due\nA,White,S1,2,9\nB,Navy,S2,3,9\nC,Red,S3,4,9\n"
TIMES = "from/to,White,Navy,Red\nWhite,0,1,2\nNavy,3,0,4\nRed,5,6,0\n"
NAVY_TO_WHITE = (("Navy", "White"),)


@pytest.fixture
def beside(file):
    def read(text, name="rules.csv", times=TIMES, **options):
        others = [file(each, f"{at}.csv") for at, each in enumerate((ORDERS, times)) if each]
        return solver.read(*others, file(text, name), **options)

    return read


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("forbidden.csv", "From,To,Reason\nnavy,White,stains\n"),
        ("Not allowed.csv", "Previous colour,Next colour\nNavy,White\n"),
        ("Forbidden sequences.csv", "Predecessor,Successor\nNavy,White\n"),
        ("forbidden.csv", "from/to,White,Navy,Red\nWhite,X,,\nNavy,X,X,ok\nRed,,-,X\n"),
        ("rules.csv", "From,To,Allowed\nNavy,White,no\nRed,White,yes\n"),
        ("rules.csv", "From,To,Forbidden\nNavy,White,x\nRed,White,\n"),
        ("rules.csv", "From,To,Rule\nNavy,White,forbidden\nRed,White,ok\nRed,Navy,ok\n"),
        ("rules.csv", "Family,Must not be followed by\nNavy,White\n"),
        ("rules.csv", "Family,Never after,Comment\nWhite,Navy,stains\n"),
    ],
)
def test_the_pairs_join_the_changeovers(beside, name, text):
    instance = beside(text, name)
    assert (instance.changeovers.forbidden, instance.precedences) == (NAVY_TO_WHITE, ())
    # Red to White keeps its time from TIMES.
    assert instance.setups[2, 0] == 5
    assert_warns(instance, name, "from 'Navy' to 'White'")


def test_both_ways_lists_and_any(beside):
    instance = beside("from,to\nNavy,White\nWhite,Navy\n", "forbidden.csv")
    assert {*instance.changeovers.forbidden} == {("Navy", "White"), ("White", "Navy")}
    assert (
        len(beside("from,to,both ways\nNavy,Red,yes\n", "forbidden.csv").changeovers.forbidden) == 2
    )
    for origins in ("*", "Navy; Red; Black"):
        instance = beside(f'from,to\n"{origins}",White\n', "forbidden.csv")
        assert instance.changeovers.forbidden == (("Navy", "White"), ("Red", "White"))
    assert_warns(instance, "'Black'")


@pytest.mark.parametrize(
    "text",
    ["from,to\nB,A\n", "from,to\nS2,S1\n", "sku,rate (kg/h),never after\nS1,5,S2\nS2,5,\nS3,5,\n"],
)
def test_pairs_of_orders_or_products(beside, text):
    instance = beside(text, "products.csv" if "rate" in text else "forbidden.csv")
    assert (instance.forbidden, instance.changeovers.forbidden) == (((1, 0),), ())


def test_without_times_a_ban_holds_for_the_family_on_the_machine(beside):
    instance = beside("from,to\nNavy,White\n", "forbidden.csv", times="", current="Navy")
    assert not solver.evaluate(instance, ["A", "B", "C"]).feasible
    assert solver.evaluate(instance, ["C", "A", "B"]).feasible


def test_what_the_table_does_not_say_is_asked(beside):
    text = "From,To,Reason\nNavy,White,stains\n"
    with refused("rules.csv=forbidden", "rules.csv=precedences"):
        beside(text)
    assert beside(text, table={"rules.csv": "forbidden"}).changeovers.forbidden == NAVY_TO_WHITE
    text = "One,Two\nWhite,Navy\n"
    with refused("'One'", "--column from=HEADER"):
        beside(text, "forbidden.csv")
    instance = beside(text, "forbidden.csv", column={"from": "Two", "to": "One"})
    assert instance.changeovers.forbidden == NAVY_TO_WHITE


def test_a_list_with_times_stays_the_changeovers_whatever_its_name(beside):
    instance = beside("from,to,time\nNavy,White,7\n*,*,1\n", "not final.csv", times="")
    assert (instance.setups[1, 0], instance.changeovers.forbidden) == (7, ())


def test_not_before_is_no_ban_on_a_changeover(file):
    result = read_files([load(file(ORDERS)), load(file("Order,Not before\nB,A\n", "rules.csv"))])
    assert "forbidden" not in result.kinds
    assert_warns(result, "rules.csv")
