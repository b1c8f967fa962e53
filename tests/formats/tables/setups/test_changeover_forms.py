# ruff: noqa: E501 (one case to a line)
"""Changeovers that are not plain times in one table."""

import pytest

import solver
from solver.model.rules import forbidden_arcs
from tests.formats.facts import assert_warns, refused

ORDERS = """job,product,colour,size,duration (min),due
J1,P1,Red,S,60,9
J2,P1,Red,S,60,9
J3,P2,Red,L,60,9
J4,P3,Blue,L,60,9
"""
FAMILIES = ORDERS.replace("colour", "family")
CODES = "from/to,Red,Blue\nRed,-,A\nBlue,B,-\n"
COLOURS = "from/to,Red,Blue\nRed,0,30\nBlue,40,0\n"
SIZES = "from,to,minutes\nS,L,10\nL,S,15\n"


def red_and_blue(instance):
    return instance.setups[0, 3], instance.setups[3, 0]


@pytest.mark.parametrize(
    "text",
    [
        "matrix,rule,from setup,to setup,duration (min),cost\nM,1,Red,Blue,30,9\nM,2,Blue,Red,40,9\n",
        "id,from_state,to_state,setup_time,labour,comment\n1,Red,Blue,30,2,rinse\n2,Blue,Red,40,2,\n",
        "Valid from,From shade no,To shade no,Minutes,Waste (kg)\n2020-01-01,Red,Blue,30,5\n2020-01-01,Blue,Red,40,5\n",
        "Werk;Vorgänger;Nachfolger;Rüstzeit;Rüstkosten\n1;Red;Blue;30;9\n1;Blue;Red;40;9\n",
        "From date,To date,From family,To family,Time\n2020-01-01,2030-01-01,Red,Blue,30\n2020-01-01,2030-01-01,Blue,Red,40\n",
    ],
)
def test_a_list_with_more_columns(read, text):
    assert red_and_blue(read(ORDERS, text)) == (30, 40)


@pytest.mark.parametrize(
    "text",
    [
        "Same product,Same family,Other family\n6,18,45\n",
        "co_same_sku_h,co_same_family_h,co_diff_family_h\n0.1,0.3,0.75\n",
        "Changeover type,Minutes,Cost\nSame product,6,1\nDifferent product same family,18,2\nDifferent family,45,3\n",
        "parameter,value\nsetup_same_item_min,6\nsetup_within_family_min,18\nsetup_between_families_min,45\nhorizon,7\n",
        "Fall;Rüstzeit (min)\ngleicher Artikel;6\ngleiche Familie;18\nFamilienwechsel;45\n",
        "Details,Figures\nMinutes,Case\n6,same product\n18,same family\n45,other family\n",
        "setting,value\nsame product,6\nsame family,18\nother family,45\n",
        "family,same product,same family,other family\nRed,6,18,30\nBlue,1,2,45\n",
        "Line,Rate (kg/h),Same product (min),Same family (min),Other family (min)\nL1,5,6,18,45\nL2,5,1,2,3\n",
    ],
)
def test_by_likeness(read, text):
    instance = read(FAMILIES, text, machine="L1")
    # After J1, J2 is the same product, J3 the same family and J4 another family.
    assert instance.setups[0].tolist() == pytest.approx([0, 6, 18, 45])


def test_by_likeness_with_families_from_the_products(read):
    orders = ORDERS.replace("colour", "note")
    products = "product,family\nP1,Red\nP2,Red\nP3,Blue\n"
    times = "Same product,Same family,Other family\n6,18,45\n"
    # J1 and J2 are P1 and J3 is P2, all of them Red. J4 is Blue.
    assert read(orders, products, times, current="P2").initial_setups.tolist() == [18, 18, 6, 45]
    assert read(orders, products, times, current="Red").initial_setups.tolist() == [18, 18, 18, 45]
    with refused("2.csv", "'family'", "1.csv"):
        read(orders, times)


def test_by_likeness_a_misspelt_family_gets_a_warning(read):
    instance = read(FAMILIES.replace("P2,Red", "P2,Red."), "Same family,Other family\n5,45\n")
    assert_warns(instance, "'Red'", "'Red.'")


def test_by_likeness_of_one_column(read):
    # J1 to J3 are Red, and J4 is Blue.
    assert read(ORDERS, "Same colour,Other colour\n5,45\n").setups[0].tolist() == [0, 5, 5, 45]


@pytest.mark.parametrize(
    "tables",
    [
        [CODES, "Code,Description,Minutes\nA,Dry clean,30\nB,Wet clean,40\nC,Strip down,240\n"],
        [CODES, "Cleaning;Cost;Dauer (h)\nA;100;0,5\nB;200;40 min\n"],
        [CODES, "Type,Description,Duration,Unit\nA,Rinse,0.5,h\nB,Wash,40,min\n"],
        [CODES, "Minutes,Code\n30,A\n40,B\n"],
        [CODES, "Code,Minutes\nA,3.0E+01\nB,4.0E+01\n"],
        [CODES, "Code,A,B\nMinutes,30,40\n"],
        [CODES + "\nLegend\nA,Dry clean,30 min\nB,Wet clean,40 min\n"],
        [CODES + "\nCode,Meaning,Time (min)\nA,Dry,30\nB,Wet,40\n"],
        [CODES + "\nA = dry clean (30 min); B = wet clean (40 min)\n"],
        ["A: 30 min\nB: 40 min\n\n" + CODES],
        ["from/to,Red,Blue,,Code,Meaning,Minutes\nRed,-,A,,A,Dry,30\nBlue,B,-,,B,Wet,40\n"],
        ["from/to,Red,Blue,,Wash,Takes\nRed,-,A,,A,30 min\nBlue,B,-,,B,40 min\n"],
        ["from,to,cleaning code\nRed,Blue,CIP1\nBlue,Red,CIP2\n", "code,min\nCIP1,30\nCIP2,40\n"],
        ["from/to,Red,Blue\nRed,0,1\nBlue,2,0\n", "Cleaning level,Minutes\n1,30\n2,40\n"],
        ["from/to,Red,Blue\nRed,N,X\nBlue,40,N\n", "Code,Meaning,Minutes\nN,none,\nX,rinse,30\n"],
    ],
)
def test_cleaning_codes_with_a_legend(read, tables):
    instance = read(ORDERS, *tables)
    assert (*red_and_blue(instance), instance.setups[0, 1]) == (30, 40, 0)
    assert len(instance.warnings) == 1
    assert_warns(instance, "2.csv", "legend")


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_a_row_of_codes_is_no_header(read, order):
    rows = ["from/to,Red,Blue,Navy", "Red,-,A,A", "Blue,B,-,A", "Navy,C,B,-"]
    matrix = "\n".join(",".join(row.split(",")[order]) for row in rows)
    assert red_and_blue(read(ORDERS, matrix, "code,min\nA,30\nB,40\nC,50\n")) == (30, 40)


def test_a_legend_has_its_own_decimal_mark(read):
    assert red_and_blue(read(ORDERS, CODES, "Code;Minuten\nA;7,5\nB;1.200\n")) == (7.5, 1200)


def test_codes_may_be_the_families_letters_too(read):
    orders = "job,family,duration (min),due\n1,A,5,9\n2,B,5,9\n"
    instance = read(orders, "from/to,A,B\nA,A,B\nB,B,A\n\nA,dry,5 min\nB,wet,40 min\n")
    assert instance.changeovers.times.tolist() == [[5, 40], [40, 5]]


@pytest.mark.parametrize(
    ("legend", "facts"),
    [("code,minutes\nA,30\nC,5\n", ["'B'"]), ("code,minutes\nA,30\nB,5\nB,6\n", ["'B'", "row 4"])],
)
def test_a_faulty_legend(read, legend, facts):
    with refused(*facts):
        read(ORDERS, CODES, legend)


@pytest.mark.parametrize(
    "tables",
    [
        [COLOURS, SIZES],
        [
            "attribute,from,to,minutes\nColour,Red,Blue,30\nColour,Blue,Red,40\nSize,S,L,10\nSize,L,S,15\n"
        ],
        ["Attribute,Changeover (min)\nColour,30\nSize,10\n"],
        ["Colour change,Size change\n30,10\n"],
        [COLOURS + "\nfrom/to,S,L\nS,0,10\nL,15,0\n"],
    ],
)
def test_by_several_attributes(read, tables):
    with refused("--combine-setups add or longest"):
        read(ORDERS, *tables)
    added = read(ORDERS, *tables, combine_setups="add", current="l / red")
    # After J1 (Red, S), J3 changes size (10) and J4 colour too (30). From Red, L, J4 takes 30.
    assert (added.setups[0].tolist(), added.initial_setups[3]) == ([0, 0, 10, 40], 30)
    assert (added.families[0], added.warnings) == ("Red / S", ())
    assert read(ORDERS, *tables, combine_setups="longest").setups[0].tolist() == [0, 0, 10, 30]


def test_attributes_of_the_products(read):
    orders = "job,sku,duration (min),due\nA,1,1,5\nB,2,1,5\n"
    products = "sku,Look,Pack\n1,Red,S\n2,Blue,L\n"
    # Red to Blue takes 30, and S to L takes 10.
    assert read(orders, products, COLOURS, SIZES, combine_setups="add").setups[0, 1] == 40


def test_a_second_attribute_in_a_list_gets_a_warning(read):
    text = "from_colour,to_colour,from_size,to_size,min\nRed,Blue,S,L,2\nBlue,Red,L,S,3\n"
    assert_warns(read(ORDERS, text), "'from_size'", "'to_size'")


def test_attributes_with_the_same_values_go_by_the_tables_names(file):
    orders = file("job,width,height,duration,due\nA,S,L,1,9\nB,L,L,1,9\nC,S,S,1,9\n")
    tables = [file(f"from/to,S,L\nS,0,{t}\nL,{t},0\n", n) for t, n in ((1, "height"), (5, "width"))]
    # After A, B differs in width, which takes 5, and C in height, which takes 1.
    assert solver.read(orders, *tables, combine_setups="add").setups[0].tolist() == [0, 5, 1]


def test_two_tables_for_one_attribute_are_rivals(read):
    with refused("'2.csv'", "'3.csv'", "--table"):
        read(ORDERS, COLOURS, COLOURS.replace("30", "35"), combine_setups="add")


@pytest.mark.parametrize(
    "tables",
    [
        [COLOURS.replace("40", "forbidden")],
        [COLOURS.replace("40", "Not allowed").replace(",0", ",not allowed")],
        [COLOURS.replace("40", "verboten").replace(",0", ",X")],
        ["from,to,minutes\nRed,Blue,30\nBlue,Red,FORBIDDEN\n"],
        ["from,to,minutes\nBlue,*,not allowed\n*,*,30\n"],
        ["from,to,minutes,allowed\nRed,Blue,30,yes\nBlue,Red,,no\n"],
        ["from,to,minutes,remark\nRed,Blue,30,\nBlue,Red,40,not allowed\n"],
        [CODES, "code,meaning,minutes\nA,dry,30\nB,forbidden,\n"],
    ],
)
def test_a_forbidden_changeover(read, tables):
    instance = read(ORDERS, *tables)
    assert (instance.changeovers.forbidden, instance.setups[0, 3]) == ((("Blue", "Red"),), 30)


def test_forbidden_by_job_and_by_one_of_two_attributes(read):
    orders = "job,duration,due\nA,1,9\nB,1,9\n"
    assert read(orders, "from/to,A,B\nA,0,1\nB,forbidden,0\n").forbidden == ((1, 0),)
    instance = read(ORDERS, COLOURS, SIZES.replace("15", "forbidden"), combine_setups="longest")
    # L to S is forbidden, so J3 and J4 cannot come directly before J1.
    assert forbidden_arcs(instance)[:4, 0].tolist() == [False, False, True, True]


@pytest.mark.parametrize(
    "text", [COLOURS.replace("40", "X"), "from,to,min\nRed,Blue,30\nBlue,Red,x\n"]
)
def test_a_cross_is_asked_about(read, text):
    with refused("2.csv", "row 3", "--x-means forbidden or zero or missing"):
        read(ORDERS, text)
    assert read(ORDERS, text, x_means="forbidden").changeovers.forbidden == (("Blue", "Red"),)
    assert red_and_blue(read(ORDERS, text, x_means="zero")) == (30, 0)
    assert red_and_blue(read(ORDERS, text, x_means="missing", default_setup=7)) == (30, 7)
