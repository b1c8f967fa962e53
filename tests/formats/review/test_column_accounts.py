"""Every column is used, carried along or unused, and one that may matter is never silent.

All tables here are made up.
"""

import json
import random

import pytest

import solver
from solver.formats.read_files import read_each_machine, read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source, load
from solver.planning.interactive_planner import InteractivePlanner
from solver.reports.export import export_plans
from solver.reports.report_contents import Contents
from tests.formats.facts import assert_warns, has
from tests.paths import ROOT

START = "2027-03-15 06:00"
SHOP = {
    "orders.csv": "order,product,line,qty (kg),due,weight\n"
    "A-1,Oak,North,100,2027-03-16,1\nA-2,Elm,North,200,2027-03-17,2\nA-3,Oak,South,50,2027-03-17,1",
    "products.csv": "product,family,rate (kg/h)\nOak,Dark,50\nElm,Pale,100",
    "machines.csv": "line,current\nNorth,Dark\nSouth,Pale",
    "changeovers.csv": "from,to,setup (min)\nDark,Pale,30\nPale,Dark,45",
    "downtime.csv": "line,from,to\nNorth,2027-03-15 10:00,2027-03-15 11:00\n"
    "South,2027-03-16 10:00,2027-03-16 11:00",
    "shifts.csv": "weekday,start,end\nMon-Thu,06:00,22:00\nFri,06:00,14:00",
    "forbidden.csv": "from,to\nElm,Oak\nOak,Pine",
    "precedences.csv": "predecessor,successor\nA-1,A-2\nA-1,A-2",
}
MATRIX = "from/to (min),Dark,Pale\nDark,0,30\nPale,45,0"
MATTERS = {
    "times": ["30 min", "1:15", "2 h"],
    "dates": ["2027-04-01", "2027-04-02"],
    "rates": ["40 kg/h", "55 kg/h"],
    "shares": ["85%", "90%"],
    "flags": ["yes", "no"],
    "machines": ["North|South", "South"],
    "products": ["Oak / Elm", "Elm"],
}
REMARKS = ["see drawing", "call first", "as before"]


def with_column(table, header, cells, at=None):
    rows = [line.split(",") for line in table.split("\n")]
    for number, row in enumerate(rows):
        cell = cells[(number - 1) % len(cells)] if number else header
        row.insert(len(row) if at is None else at, cell)
    return "\n".join(map(",".join, rows))


def reading(tables, **options):
    sources = [Source(name, text) for name, text in tables.items()]
    return read_files(sources, ReadOptions(start=START, machine="North", **options))


def column(result, file, header):
    (found,) = (c for t in result.tables for c in t.columns if (t.file, c.header) == (file, header))
    return found


@pytest.mark.parametrize("seed", range(120))
def test_an_unknown_column_in_any_table_is_accounted_for(seed):
    rng = random.Random(seed)
    tables = SHOP | ({"changeovers.csv": MATRIX} if seed % 3 == 0 else {})
    file = rng.choice(sorted(tables))
    header = "Z" + "".join(rng.choices("bcfgjkqvxz", k=5))
    content = rng.choice([*MATTERS, "remarks"])
    at = rng.randint(1, tables[file].split("\n")[0].count(",") + 1)
    changed = tables | {file: with_column(tables[file], header, MATTERS.get(content, REMARKS), at)}
    result = reading(changed)
    added = column(result, file, header)
    if result.instance is None:
        assert any(file in str(each) for each in (*result.problems, *result.questions))
        return
    if added.use == "used" or content != "remarks":
        assert_warns(result, file, f"'{header}'")
    else:
        assert added.use == ("carried" if file == "orders.csv" else "unused")
        assert result.warnings == reading(tables).warnings
    assert reading(changed, columns=(("none", header),)).warnings == reading(tables).warnings


def test_what_each_column_of_a_clean_shop_is_used_as():
    result = reading(SHOP)
    assert {c.use for table in result.tables for c in table.columns} == {"used"}
    assert column(result, "orders.csv", "due").used_as == "due date"
    assert not any(c.may_matter for table in result.tables for c in table.columns)


@pytest.mark.parametrize(
    ("file", "header", "cells"),
    [
        ("products.csv", "Reinigung", ["30", "45"]),
        ("products.csv", "Abrüstzeit", ["30", "45"]),
        ("products.csv", "Temps de séchage (h)", ["2", "3"]),
        ("products.csv", "Líneas posibles", ["North | South", "North"]),
        ("products.csv", "South", ["x", ""]),
        ("products.csv", "capable", ["1", "0"]),
        ("products.csv", "MinBatchQty", ["500", "250"]),
        ("products.csv", "Min batch", ["3000", "1000"]),
        ("products.csv", "Min batch (kg)", ["2000", "2000"]),
        ("products.csv", "Batch", ["500 kg", "2 t"]),
        ("products.csv", "Max weight (kg)", ["500", "250"]),
        ("products.csv", "No of operators", ["2", "3"]),
        ("products.csv", "Approved press", ["Big", "Small"]),
        ("products.csv", "Qualified", ["Press 1", "Press 2"]),
        ("machines.csv", "Feeds", ["Oven A", "Oven B"]),
        ("machines.csv", "Crew per shift", ["2", "3"]),
        ("machines.csv", "Rendement", ["0.85", "0.9"]),
        ("machines.csv", "Makes", ["Oak|Elm", "Oak"]),
        ("machines.csv", "speed (kg/h)", ["70", "80"]),  # the products have the rates
        ("machines.csv", "Dostępna od", ["2027-03-20", "2027-03-22"]),
        ("machines.csv", "Actief", ["ja", "nee"]),
        ("changeovers.csv", "Spülen [min]", ["10", "15"]),
        ("changeovers.csv", "Operators", ["1", "2"]),
        ("shifts.csv", "Pause (min)", ["30", "30"]),
        ("downtime.csv", "Bestätigt", ["ja", "nein"]),
        ("orders.csv", "Queue Time", ["4", "8"]),
        ("orders.csv", "Liegezeit", ["4", "8"]),
        ("orders.csv", "QC hold hrs", ["24", "0"]),
        ("orders.csv", "Alt. resources", ["South|North", "South"]),
        ("orders.csv", "Splittable", ["TRUE", "FALSE"]),
        ("orders.csv", "Parent", ["A-3", "A-1"]),
        ("orders.csv", "Data kontroli", ["20.03.2027", "21.03.2027"]),
        ("orders.csv", "Confirmed quantity", ["5", "0"]),
        ("orders.csv", "alternative lines", ["East", ""]),
        ("machines.csv", "Allowed formats", ["Jar", "Tube"]),
        ("orders.csv", "Scrap Qty", ["5", "0"]),
    ],
)
def test_an_unused_column_that_may_matter_gets_a_warning(file, header, cells):
    result = reading(SHOP | {file: with_column(SHOP[file], header, cells)})
    assert_warns(result, file, f"'{header}'")
    assert column(result, file, header).may_matter


@pytest.mark.parametrize(
    ("file", "header", "cells"),
    [
        ("products.csv", "Price (EUR)", ["3.5", "4"]),
        ("products.csv", "Supplier", ["Acme", "Brill"]),
        ("products.csv", "Net weight (kg)", ["0.5", "2"]),
        ("products.csv", "EAN", ["4000000000013", "4000000000020"]),
        ("products.csv", "Drawing no", ["4711", "4712"]),
        ("machines.csv", "Description", ["Press 1", "Press 2"]),
        ("machines.csv", "Built", ["2011", "2019"]),
        ("changeovers.csv", "Cost", ["120", "80"]),
        ("downtime.csv", "Reason", ["Inspection", "New belt"]),
        ("orders.csv", "Customer", ["Acme", "Brill"]),
        ("orders.csv", "Entered", ["2027-03-01", "2027-03-02"]),  # before the start
        ("orders.csv", "Zip", ["10115", "80331"]),
    ],
)
def test_one_that_cannot_matter_is_only_listed(file, header, cells):
    result = reading(SHOP | {file: with_column(SHOP[file], header, cells)})
    assert result.warnings == reading(SHOP).warnings
    assert column(result, file, header).use != "used"


def test_a_list_of_the_values_of_any_column_of_the_orders_is_known():
    orders = with_column(SHOP["orders.csv"], "Pack", ["PET 250", "Can"])
    machines = with_column(SHOP["machines.csv"], "Formats", ["PET 250|Can", "Can"])
    assert_warns(reading(SHOP | {"orders.csv": orders, "machines.csv": machines}), "'Formats'")


@pytest.mark.parametrize("name", ["dye_house", "food_line", "six_jobs", "two_extruders"])
def test_the_samples_have_no_column_in_doubt(name):
    sources = [*map(load, sorted((ROOT / "sample_instances").glob(f"{name}*.csv")))]
    for result in read_each_machine(sources).values():
        assert result.instance
        assert not result.doubts
        assert not any(c.may_matter for table in result.tables for c in table.columns)


def test_the_plant_keeps_the_answers_for_the_next_export(file, tmp_path):
    def export(day):
        orders = "order,product,hours,due,Class,cleanup (min)\nA,Oak,1,9,Gold,5\nB,Oak,2,9,Tin,5\n"
        products = "product,setup (min),cleanup (min),drying (h)\nOak,10,20,1\n"
        return file(orders, f"orders {day}.csv"), file(products, f"products {day}.csv")

    answers = {
        "column": ["priority=Class", "none=products monday.csv!C", "none=drying (h)"],
        "word": {"Gold": 5, "Tin": 1},
    }
    monday = solver.Planner.open(*export("monday"), start=START, **answers)
    monday.save(tmp_path / "monday.antplan")
    planner = solver.Planner.open(tmp_path / "monday.antplan")
    planner.roll_forward(*export("tuesday"), start="2027-03-16 06:00")
    assert [job.weight for job in planner.shop.jobs] == [5, 1]
    # Only the products' cleanup was set aside, so that of the orders is still mentioned.
    (warning,) = (each for each in planner.warnings if "cleanup" in each or "drying" in each)
    assert has(warning, "orders tuesday.csv")


def test_the_json_lists_every_column(file):
    orders = file("job,hours,due,Customer\nA,1,9,Acme\n", "orders.csv")
    state = InteractivePlanner.open(orders).state
    contents = Contents.of_plan(state, *state.plan.machines)
    result = json.loads(export_plans(".json", [contents]))
    assert [(each["column"], each["use"], each["used_as"]) for each in result["columns"]] == [
        ("job", "used", "job"),
        ("hours", "used", "duration"),
        ("due", "used", "due date"),
        ("Customer", "carried", None),
    ]
    assert has(result["read_back"][0], "A", "1 h", "9 h")


@pytest.mark.parametrize(
    ("header", "cells", "content"),
    [
        ("Cavities", ["4", "2"], "numbers"),
        ("OEE", ["65%", "80%"], "percentages"),
        ("Yield %", ["95", "90"], "percentages"),
    ],
)
def test_a_warning_says_truly_what_a_column_holds(header, cells, content):
    result = reading(SHOP | {"products.csv": with_column(SHOP["products.csv"], header, cells)})
    assert_warns(result, f"'{header}'", content)


def test_only_a_file_with_a_family_column_is_said_to_have_families(read):
    orders = "order,product,hours,due\nA,Oak,1,9\nB,Elm,2,9"
    (warning,) = read(orders).warnings
    assert has(warning, "1.csv", "products")
    assert not has(warning, "families")
    assert_warns(read(orders, "product,family\nOak,Dark\nElm,Pale"), "2.csv", "families")
