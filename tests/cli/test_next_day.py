"""The flags with which `antplan solve` rolls a project forward to the next export."""

import json
import shutil

import pytest

from tests import week
from tests.messages import assert_facts
from tests.paths import DATA

SOLVE = "solve --json --algorithm exact"
START = ["--start", "2027-03-16 06:00"]


@pytest.mark.parametrize("case", sorted((DATA / "week").iterdir()), ids=lambda case: case.name)
def test_the_expected_answer(antplan, monkeypatch, case):
    monkeypatch.chdir(case)
    expected = json.loads((case / "expected.json").read_text())
    outcome = antplan(SOLVE, *expected["args"])
    if "error_mentions" in expected:
        assert (outcome.code, outcome.out) == (2, "")
        assert_facts(outcome.err, *expected["error_mentions"])
        return
    assert (outcome.json["cost"], sorted(outcome.json["sequence"])) == (
        expected["cost"],
        expected["jobs"],
    )
    for warnings in (" ".join(outcome.json["warnings"]), outcome.err):
        assert_facts(warnings, *expected["warning_mentions"], "A-101", "A-108")  # done, and new


@pytest.fixture
def without_the_cancelled_row(folder):
    """Return the arguments of the case with a cancelled order, whose export now lacks that row."""
    case = DATA / "week/next-day-with-a-cancelled-order"
    rows = (case / "tuesday.csv").read_text().splitlines()
    (folder / "tuesday.csv").write_text("\n".join(row for row in rows if "Cancelled" not in row))
    return [case / "monday.antplan", "tuesday.csv", *START]


def test_the_flag_cancels_an_order_as_the_exports_status_does(antplan, without_the_cancelled_row):
    expected = DATA / "week/next-day-with-a-cancelled-order/expected.json"
    outcome = antplan(SOLVE, *without_the_cancelled_row, "--cancelled", "A-106")
    assert outcome.json["cost"] == json.loads(expected.read_text())["cost"]
    assert_facts(outcome.err, "cancelled: A-106")
    assert "cancelled:" not in antplan(SOLVE, *without_the_cancelled_row).err


@pytest.mark.parametrize(
    "flags", ["--cancelled A-106,A-102", "--cancelled A-106 --cancelled A-102"]
)
def test_several_orders_are_cancelled(antplan, without_the_cancelled_row, flags):
    outcome = antplan(f"{SOLVE} {flags}", *without_the_cancelled_row)
    assert_facts(outcome.err, "1 done: A-101", "2 cancelled")


@pytest.mark.parametrize("name", ["A-108", "A-999"], ids=["still open", "unknown"])
def test_only_an_order_that_has_left_can_be_cancelled(antplan, without_the_cancelled_row, name):
    code, out, err = antplan(SOLVE, *without_the_cancelled_row, "--cancelled", name)
    assert (code, out) == (2, "")
    assert_facts(err, name)


@pytest.mark.parametrize("flag", ["--cancelled A-101", "--new-plan", "--same-plan"])
def test_a_flag_for_the_next_export_needs_a_project(antplan, flag):
    code, out, err = antplan(f"{SOLVE} orders.csv {flag}")
    assert (code, out) == (2, "")
    assert_facts(err, flag.split()[0], "project")


def test_three_days_with_the_flags_given_once(antplan, folder):
    def write(orders):
        (folder / "export.csv").write_bytes(week.export(orders).replace(b"Weight", b"Clout"))

    write(week.MONDAY)
    (folder / "times.csv").write_bytes(week.changeovers())
    flags = ["--shifts", week.SHIFTS, "--column", "weight=Clout", "--start", "2027-03-15 06:00"]
    plan = week.best(week.MONDAY, 0)
    assert (
        antplan(SOLVE, "export.csv", "times.csv", *flags, "--output", "0.antplan").json["cost"]
        == plan.cost
    )
    assert antplan(SOLVE, "0.antplan", "--output", "again.antplan").json["cost"] == plan.cost
    shutil.move(folder / "again.antplan", folder / "0.antplan")
    for day in (1, 2):
        write(orders := plan.left_after(day - 1) + week.NEW[day])
        plan = week.best(orders, day, plan.colour_after(day - 1))
        start = ["--start", f"2027-03-{15 + day} 06:00", "--output", f"{day}.antplan"]
        assert (
            antplan(SOLVE, "export.csv", f"{day - 1}.antplan", *start).json["sequence"]
            == plan.names
        )


def test_other_names_are_asked_about(antplan, folder):
    project = DATA / "week/next-day/monday.antplan"
    (folder / "new.csv").write_bytes(week.export(week.NEW[1]))
    asked = antplan(SOLVE, project, "new.csv", *START)
    assert asked.code == 2
    assert_facts(asked.err, "new plan", "--new-plan", "--same-plan")
    # White to Red takes 0.5 h. The same plan adds 3 h to clean out its last order's Navy.
    for flag, setup_time in (("--new-plan", 0.5), ("--same-plan", 3.5)):
        assert antplan(SOLVE, project, "new.csv", *START, flag).json["setup_time"] == setup_time


def write_jets(folder, *names):
    """Write a made-up export in which each order's first digit is the number of its machine."""
    rows = (f"{name},Jet {name[0]},2,2027-03-16" for name in names)
    (folder / "jets.csv").write_text("\n".join(["Order,Machine,Hours,Due", *rows]))


@pytest.fixture
def jets(antplan, folder):
    write_jets(folder, "1a", "1b", "2a", "2b")
    flags = ["--start", "2027-03-15", "--all-machines", "--output", "jets.antplan"]
    assert antplan(SOLVE, "jets.csv", *flags).code == 0


def test_a_project_of_every_machine_needs_no_flag(antplan, folder, jets):
    assert list(antplan(SOLVE, "jets.antplan").json["machines"]) == ["Jet 1", "Jet 2"]
    write_jets(folder, "1b", "2a", "2b", "3a")
    rolled = antplan(SOLVE, "jets.antplan", "jets.csv", *START, "--first", "2b").json
    sequences = {name: each["sequence"] for name, each in rolled["machines"].items()}
    assert sequences == {"Jet 1": ["1b"], "Jet 2": ["2b", "2a"], "Jet 3": ["3a"]}


@pytest.mark.parametrize("export", [[], ["jets.csv", *START]], ids=["alone", "with an export"])
def test_one_machine_of_a_project_gives_the_json_of_one(antplan, jets, export):
    result = antplan(SOLVE, "jets.antplan", *export, "--machine", "jet 2").json
    assert sorted(result["sequence"]) == ["2a", "2b"] and "machines" not in result


def test_a_machine_that_is_now_idle_is_named_with_its_done_orders(antplan, folder, jets):
    write_jets(folder, "2a", "2b")
    outcome = antplan(SOLVE, "jets.antplan", "jets.csv", *START)
    assert list(outcome.json["machines"]) == ["Jet 2"]
    assert_facts(outcome.err, "Jet 1", "1a", "1b")
    assert outcome.err == "".join(f"Warning: {text}\n" for text in outcome.json["warnings"])
