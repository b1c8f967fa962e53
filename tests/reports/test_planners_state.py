"""What the reports take from a planner's state, on two days of a made-up shop."""

import io
import json
import re
from dataclasses import replace
from html import unescape

import openpyxl
import pytest

from solver import Job
from solver.planning.interactive_planner import InteractivePlanner
from solver.reports.export import export_plans
from solver.reports.report_contents import Contents
from tests.messages import assert_facts

# Each row has the order, its machine, its hours and its due day. The machines never stop.
MONDAY = ["A,Saw,30,15", "B,Mill,2,20", "C,Mill,2,20", "D,Mill,2,20", "E,Mill,2,20", "F,Drill,2,20"]
# A and B are done, C is cancelled, D takes longer, E has moved and G is new. The saw is idle.
TUESDAY = ["D,Mill,3,20", "E,Drill,2,20", "F,Drill,2,20", "G,Mill,2,15"]


def export_file(folder, rows):
    lines = (f"{row[:-2]}2027-03-{row[-2:]}" for row in rows)
    (folder / "orders.csv").write_text("\n".join(["Order,Machine,Hours,Due", *lines]))
    return folder / "orders.csv"


@pytest.fixture
def monday(tmp_path):
    file = export_file(tmp_path, MONDAY)
    return InteractivePlanner.open(file, start="2027-03-15 06:00", all_machines=True)


@pytest.fixture
def tuesday(monday, tmp_path):
    monday.roll_forward(export_file(tmp_path, TUESDAY), start="2027-03-17 06:00", cancelled=["C"])
    return monday


def summary(plans):
    """Return the first line under "Since" on the manager's page, and the lists by heading."""
    html = export_plans(".html", plans, "manager").decode().partition("<h2>Since")[2]
    first, *lines = map(unescape, re.findall("<li>(.*?)</li>", html))
    return first, dict(re.fullmatch(r"(.*) \(\d+\): (.*)", line).groups() for line in lines)


def test_a_machine_gets_its_own_decisions_and_proofs(monday):
    monday.pin("B", on_time=True)
    assert not Contents.of_plan(monday.state, "Saw").searched
    monday.optimise(seconds=1, seed=1)
    saw, mill = (Contents.of_plan(monday.state, name, name="Mine") for name in ("Saw", "Mill"))
    # A runs for 30 h from Monday 06:00, and so ends 12 h after Monday's end.
    assert saw.schedule.cost == saw.lower_bound == 12
    assert saw.searched and saw.setup_optimal and not saw.decisions
    (pin,) = mill.decisions
    assert_facts(pin, "B", "on time")
    assert_facts(mill.title, "Mine", "Mill")
    assert "machines" not in json.loads(export_plans(".json", [mill]))


def test_the_managers_page_says_what_became_of_each_order(tuesday):
    tuesday.add_order(Job("Rush", 1), machine="Drill")
    plans = Contents.of_shop(tuesday.state)
    assert [plan.machine for plan in plans] == ["Drill", "Mill"]
    first, lists = summary(plans)
    assert_facts(first, "1 late order")  # A, on the saw
    assert lists == {
        "Done": "B, A",
        "Cancelled": "C",
        "New": "G, Rush",
        "New and late": "G",
        "Changed in the export": "D",
        "On another machine": "E",
    }


def test_one_machines_page_leaves_out_the_other_machines_orders(tuesday):
    _, lists = summary([Contents.of_plan(tuesday.state, "Drill")])
    assert lists == {"On another machine": "E"}


def test_a_plan_that_was_handed_out_is_not_told_the_export_again(tuesday):
    tuesday.hand_out()
    tuesday.mark_done("D", "G")
    first, lists = summary(Contents.of_shop(tuesday.state))
    assert_facts(first, "1 late order")  # G, on the mill, which is now idle
    assert {title: sorted(names.split(", ")) for title, names in lists.items()} == {
        "Done or taken out": ["D", "G"]
    }


def test_a_comparison_with_another_plan_leaves_out_the_export(tuesday):
    plans = Contents.of_shop(tuesday.state, arrivals=None)
    first, lists = summary([replace(plan, previous=plan.schedule) for plan in plans])
    assert_facts(first, "1 late order")  # G, and not A from the floor's plan for the saw
    assert lists == {}


@pytest.mark.parametrize("rows", [TUESDAY, TUESDAY[:1]], ids=["two busy", "one busy"])
def test_every_file_has_the_notes_of_an_idle_machine(monday, tmp_path, rows):
    monday.roll_forward(export_file(tmp_path, rows), start="2027-03-17 06:00", new_plan=False)
    notes = [text for text in monday.warnings if text.startswith("Saw: ")]
    assert_facts(" ".join(notes), "A", "no orders")
    plans = Contents.of_shop(monday.state)
    book = openpyxl.load_workbook(io.BytesIO(export_plans(".xlsx", plans)))
    cells = [value for sheet in book for row in sheet.values for value in row]
    html = unescape(export_plans(".html", plans).decode())
    warnings = json.loads(export_plans(".json", plans))["warnings"]
    for note in notes:
        assert note in cells and note in html and note in warnings
