import pytest

import solver
from tests.messages import assert_facts

EVALUATE = "evaluate orders.csv changeovers.csv"
BEST = "A-104,A-101,A-106,A-103,A-107,A-102,A-105"  # costs 25.5; see tests/data/v1/result.json


def test_the_given_sequence_by_default(antplan):
    result = antplan(EVALUATE, "--json").json
    assert result["sequence"] == [f"A-10{i}" for i in range(1, 8)]
    # Each job adds its changeover (0, 0.5, 2.5, 1, 0.5, 1.5, 1.5) and its duration.
    # are late, and cost 1 × 11 + 2 × 0.5 + 3 × 16.5 + 1 × 17.
    assert [row["finish"] for row in result["schedule"]] == [3.5, 6, 12.5, 15, 20.5, 24.5, 29]
    assert (result["cost"], result["late_jobs"], result["setup_time"]) == (78.5, 4, 7.5)


@pytest.mark.parametrize(
    "flags", [f"--sequence {BEST}", "--schedule schedule.csv", "--schedule result.json"]
)
def test_a_sequence_from_a_flag_or_a_file(antplan, folder, flags):
    assert antplan(f"{EVALUATE} {flags} --output out.csv").summary["Cost"] == "25.5"
    assert (folder / "out.csv").read_text() == (folder / "schedule.csv").read_text()


def test_a_project_is_saved_with_the_sequence_that_was_evaluated(antplan):
    assert antplan(f"{EVALUATE} --sequence {BEST} --output a.antplan").code == 0
    assert antplan("evaluate a.antplan --json").json["sequence"] == BEST.split(",")


def test_a_printed_sequence_can_be_given_back(antplan, folder):
    (folder / "a.csv").write_text('job,duration,due\n"a, b",1,0\n"5"" pipe",2,0\n[red]c[/],3,0\n')
    printed = antplan("evaluate a.csv").summary["Sequence"]
    assert printed == '"a, b", "5"" pipe", [red]c[/]'
    result = antplan("evaluate a.csv --json --sequence", printed).json
    assert result["sequence"] == ["a, b", '5" pipe', "[red]c[/]"]


def test_control_codes_in_names_are_spelled_out(antplan, folder):
    (folder / "a.csv").write_bytes('job,duration,due\n"a\x9b2J\u202eb\nc",1,0\n'.encode())
    assert antplan("evaluate a.csv").summary["Sequence"] == r"a\x9b2J\u202eb\nc"
    assert r"\x1b[2J.csv" in antplan("evaluate \x1b[2J.csv").err


def test_warnings_of_the_instance_and_the_schedule(antplan, folder):
    (folder / "mine.csv").write_text("job\n" + BEST.lower().replace(",", "\n"))
    outcome = antplan("evaluate orders.csv --schedule mine.csv --json")
    families, names = outcome.json["warnings"]
    assert "all setups are 0" in families and "spelt differently" in names
    assert outcome.err == f"Warning: {families}\nWarning: {names}\n"


def test_the_gap_to_a_known_optimum(antplan, benchmarks):
    summary = antplan("evaluate", benchmarks / "wtsds/wt_sds_41.instance").summary
    # 69,102 is the published optimum, and (431,724 − 69,102) / 69,102 is 524.76 %.
    assert (summary["Cost"], summary["Known optimum"]) == ("431,724", "69,102 (gap 524.76%)")


@pytest.mark.parametrize(
    ("flags", "facts"),
    [
        ("--sequence A-101", "--sequence A-102"),
        ("--sequence=", "A-101"),
        (f"--sequence {BEST},B", "'B'"),
        (f"--sequence {BEST} --schedule result.json", "--sequence --schedule"),
        ("--schedule absent.csv", "absent.csv"),
        ("--schedule schedule.csv --output schedule.csv", "schedule.csv input"),
    ],
)
def test_refusals(antplan, flags, facts):
    code, out, err = antplan(f"{EVALUATE} {flags}")
    assert (code, out) == (2, "")
    assert_facts(err, *facts.split())


def test_a_project_gives_its_plan_with_the_decisions(antplan, folder):
    loaded = solver.Instance([1, 2, 3], [9, 9, 0], names=["A", "B", "C"])
    planner = solver.Planner(loaded)
    planner.mark_done("A")
    planner.move("C", 1)
    planner.save(folder / "week.antplan")
    # A has used up 1 of the time, so C ends at 1 + 3 and is 4 late. After B it is 2 later still.
    for command in ("evaluate", "solve --iterations 1"):
        result = antplan(f"{command} week.antplan --json").json
        assert (result["sequence"], result["cost"]) == (["C", "B"], 4)
        assert_facts(result["warnings"][0], "week.antplan", "decisions")
    assert antplan("evaluate week.antplan --first B --json").json["cost"] == 6


def test_orders_are_read_back_beside_a_warning(antplan, folder):
    (folder / "odd.csv").write_text("job,Setup,hours,due\nA,30,3,5\n")
    (line,) = (each for each in antplan("evaluate odd.csv").err.splitlines() if "Order A" in each)
    assert "3 h" in line and "30 h" in line
