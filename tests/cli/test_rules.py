"""What the commands say about broken rules, and about every machine."""

import json

import pytest

import solver
from tests.messages import assert_facts
from tests.paths import SAMPLES

# A must end by 4 and B by 2.5, but together they take 5. So one rule is always broken.
CLASH = "job,duration,due,hard_deadline\nA,3,9,4\nB,2,9,2.5\nC,1,9,\n"


@pytest.mark.parametrize("command", ["solve --algorithm edd", "evaluate"])
def test_a_broken_rule_is_said_first_and_the_plan_is_still_given(antplan, folder, command):
    (folder / "clash.csv").write_text(CLASH)
    code, out, _ = antplan(f"{command} clash.csv --output plan.html --printout operator")
    assert code == 3 and "1 rule" in out.splitlines()[0] and "Sequence" in out
    assert "1 rule" in (folder / "plan.html").read_text()
    code, out, err = antplan(f"{command} clash.csv --json")
    result = json.loads(out)
    assert (code, result["feasible"], len(result["violations"])) == (3, False, 1)
    assert not result.get("optimal") and "1 rule" in err
    assert ("No plan can" in err) == result.get("proven_infeasible", False)


@pytest.mark.parametrize(
    ("flags", "facts"),
    [("--printout manager", [".html"]), ("--printout boss --output a.html", ["boss", "manager"])],
)
def test_a_printout_is_checked_before_the_run(antplan, flags, facts):
    code, out, err = antplan(f"solve orders.csv {flags}")
    assert (code, out) == (2, "")
    assert_facts(err, *facts)


def test_every_machine_is_solved_saved_and_evaluated_again(antplan):
    files = sorted(SAMPLES.glob("two_extruders*"))
    assert_facts(antplan("solve", *files).err, "Extruder 2", "--machine", "--all-machines")
    solved = antplan(
        "solve --all-machines --algorithm exact --json --output w.antplan", *files
    ).json
    sequences = {name: one["sequence"] for name, one in solved["machines"].items()}
    # The sample assigns 12 of its 20 orders to the first extruder.
    assert [len(each) for each in sequences.values()] == [12, 8] and solved["optimal"]
    assert solved["cost"] == pytest.approx(sum(one["cost"] for one in solved["machines"].values()))

    assert antplan("evaluate w.antplan --json --output w.csv").json["cost"] == solved["cost"]
    again = antplan("evaluate --all-machines --schedule w.csv --json", *files).json
    assert {name: one["sequence"] for name, one in again["machines"].items()} == sequences
    second = antplan("evaluate w.antplan --json --machine", "Extruder 2").json
    assert (second["sequence"], second["warnings"]) == (sequences["Extruder 2"], [])

    code, out, _ = antplan("evaluate --all-machines", *files)
    assert code == 3 and out.startswith("Extruder 2") and "EX-403" in out.splitlines()[1]

    saved = solver.read_machines("w.antplan")
    assert {name: sorted(one.names) for name, one in saved.items()} == {
        name: sorted(sequence) for name, sequence in sequences.items()
    }
    assert solver.read("w.antplan", machine="extruder 2").names == saved["Extruder 2"].names
    with pytest.raises(solver.InputError, match=r"Extruder 1.*Extruder 2"):
        solver.read("w.antplan")
