"""The rules in each export, the printouts, and several machines in one file."""

import csv
import io
import json
import re
from html import unescape

import openpyxl
import pytest

import solver
from solver.formats.native.result_json import SearchRecord
from solver.formats.native.saved_schedule import read_schedule
from solver.model.edits import changed, subset
from solver.model.notes import Note
from solver.reports.export import export, export_plans
from solver.reports.report_contents import Contents
from tests import night_shift
from tests.two_lines import LINE_1, LINE_2, LINES, monday

# tests/two_lines.py works out the times of both machines by hand.
PLANS = [
    Contents(plan, machine=name, warnings=[Note.of_text("All."), Note.of_text(name)])
    for name, plan in LINES.items()
]
SOME_RUN = SearchRecord(
    seconds=1,
    stopped="time",
    iterations=1,
    seed=1,
    threads=1,
    lower_bound=0,
    optimal=False,
    params={},
)


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def rows(data):
    found = re.findall("<tr.*?</tr>", data.decode().replace('<span class="box">', "☐"), re.S)
    return list(map(words, found))


def test_the_csv_and_the_json_carry_the_rules():
    table = list(csv.DictReader(io.StringIO(export(".csv", LINE_1).decode())))
    assert [row["idle"] for row in table] == ["0", "1.5", "0", "0"]
    assert (table[1]["release"], table[1]["release_date"]) == ("4", str(monday(10)))
    assert (table[3]["hard_deadline"], table[3]["hard_deadline_date"]) == ("11", str(monday(18)))
    assert [row["predecessors"] for row in table] == ["", "", "D", ""]
    assert [row["broken_rules"] for row in table] == ["", "", "precedence", "forbidden; deadline"]
    result = json.loads(export(".json", LINE_1, lower_bound=1))
    assert (result["feasible"], result["optimal"]) == (False, False)
    assert [(v["rule"], v["jobs"], v["amount"]) for v in result["violations"]] == [
        ("precedence", ["D", "C"], 1),
        ("forbidden", ["C", "D"], 1),
        ("deadline", ["D"], 1),
    ]
    assert "Mon 15 Mar 18:00" in result["violations"][2]["message"]


@pytest.mark.parametrize("printout", [None, "operator", "manager"])
@pytest.mark.parametrize("plans", [PLANS, PLANS[:1]])
def test_a_broken_rule_comes_straight_after_the_title(printout, plans):
    html = export_plans(".html", plans, printout).decode()
    assert re.match(r'<div class="broken".*?3 rules.*?D', html[html.index("<div") :])
    assert "<table" not in html[: html.index("<div")]
    assert "<b></" not in html and "<i>/" not in html


def test_only_a_proof_says_that_no_plan_can():
    run = SOME_RUN
    proof = run._replace(proven_infeasible=True)
    given, searched, proven = (Contents(LINE_1, run=how).verdict for how in (None, run, proof))
    assert "No plan can" in proven and "none was found" in searched
    assert "No plan" not in searched + given and "found" not in given
    assert Contents(LINE_2, run=run).verdict == ""


def test_proven_optimal_says_whether_it_covers_setup_time():
    def quality(plan, **proofs):
        run = SOME_RUN._replace(lower_bound=plan.cost, optimal=True, **proofs)
        return dict(Contents(plan, run=run).facts).get("Quality")

    assert "no proof for setup time" in quality(night_shift.PLAN)
    assert "setup time included" in quality(night_shift.PLAN, setup_optimal=True)
    assert quality(solver.evaluate(changed(night_shift.INSTANCE, due=None))) is None
    assert quality(LINE_1, setup_optimal=True) is None


def test_the_operators_list_goes_by_day_and_shift():
    page = export_plans(".html", PLANS, "operator")
    assert rows(page) == [
        "Done Start End No. Job Family Qty Customer Takes",
        "Mon 15 Mar 2027, 06:00–14:00 · Line 1",
        "☐ 06:00 08:00 1 A frozen White 10 Ash 2 h",
        "08:00 09:30 Wait: B is not released yet",
        "☐ 09:30 10:00 Changeover White → Navy 30 min",
        "10:00 … 2 B Navy 20 <b> Not before Mon 15 Mar 10:00 4 h",
        "12:00 13:00 Machine down",
        "Mon 15 Mar 2027, 14:00–22:00 · Line 1",
        "☐ … 15:00 2 B Navy 20 <b> Not before Mon 15 Mar 10:00 continued",
        "☐ 15:00 15:00 3 C Navy 0 Ash Only after D 0 h",
        "☐ 15:00 16:00 Changeover Navy → White 60 min",
        "☐ 16:00 19:00 4 D White 1200 Elm Must end by Mon 15 Mar 18:00 3 h",
        "Done Start End No. Job Family Qty Customer Takes",
        "Mon 15 Mar 2027, 08:00–12:00 · <i>/2",
        "08:00 … 1 E Navy 5 Oak 6 h",
        "Tue 16 Mar 2027, 08:00–12:00 · <i>/2",
        "☐ … 10:00 1 E Navy 5 Oak continued",
    ]
    assert re.search(r"Printed \w{3} \d+ \w{3} 20\d\d", page.decode())


def test_a_night_shift_stays_under_the_day_on_which_it_begins():
    lines = rows(export_plans(".html", [Contents(night_shift.PLAN)], "operator"))
    assert [line for line in lines if "–" in line] == [
        f"{day} Mar 2027, 22:00–06:00" for day in ("Thu 18", "Fri 19", "Mon 22")
    ]
    assert sum(line.startswith("☐") for line in lines) == 4 + 2  # jobs and changeovers


def test_the_managers_page_has_customers_and_what_changed():
    instance = changed(night_shift.INSTANCE, extras={"Kunde": ["Ash", "Elm", "Oak", "Yew"]})
    before = solver.evaluate(subset(instance, [0, 2, 1]))
    now = solver.evaluate(instance, night_shift.PLAN.order)
    page = export_plans(".html", [Contents(now, previous=before)], "manager")
    assert rows(page)[1:3] == [
        "D Ash Sun 21 Mar Tue 23 Mar 01:30 2 days (3 h 30 min)",
        "007 Oak Fri 19 Mar 00:30 Fri 19 Mar 01:00 30 min",
    ]
    assert rows(page)[4:] == [
        "D Ash Newly late Fri 19 Mar 00:00, on time Tue 23 Mar 01:30, 2 days late"
    ]
    assert "New (1): <b>" in words(page.decode()) and "Less late (1): 007" in words(page.decode())


def test_one_workbook_has_the_broken_rules_the_totals_and_each_run_list():
    twin = Contents(LINE_2, machine="line 1")
    book = openpyxl.load_workbook(io.BytesIO(export_plans(".xlsx", [*PLANS, twin])))
    assert book.sheetnames == ["Broken rules", "Machines", "Line 1", "<i> 2", "line 1 (2)"]
    assert "Line 1" in book.active["A1"].value and book.active.max_row == 4
    total = list(book["Machines"].values)[6]
    # Line 1 has 4 orders and 0.5 + 1 h of setups. Line 2's order counts twice, and is 2 h late.
    assert total == ("All machines", 6, 2, 4, 2, 1.5, 2, monday(10).replace(day=16))
    columns = {title: cells for title, *cells in book["Line 1"].iter_cols(values_only=True)}
    assert columns["Release"] == [None, monday(10), None, None]
    assert columns["Waiting (h)"] == [0, 1.5, 0, 0] and columns["Qty"] == [10, 20, 0, 1200]


def test_the_json_of_every_machine_has_the_totals():
    result = json.loads(export_plans(".json", PLANS))
    assert (result["cost"], result["setup_time"], result["late_jobs"]) == (2, 1.5, 1)
    assert (result["finish"], result["finish_date"]) == (6, "2027-03-16 10:00:00")
    assert not result["feasible"] and {v["machine"] for v in result["violations"]} == {"Line 1"}
    assert result["warnings"] == ["All.", "Line 1: Line 1", "<i>/2: <i>/2"]
    assert {name: one["sequence"] for name, one in result["machines"].items()} == {
        name: plan.sequence for name, plan in LINES.items()
    }


@pytest.mark.parametrize("extension", [".csv", ".json"])
def test_each_machine_reads_its_own_sequence_back(extension):
    for plan in LINES.values():
        found, _ = read_schedule(io.BytesIO(export_plans(extension, PLANS)), plan.instance)
        assert found.order == plan.order
