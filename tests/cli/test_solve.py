import errno
import json
import sys

import pytest

import solver
from solver.cli.terminal import progress_bar
from solver.formats.benchmarks import cicirello
from solver.model.edits import subset
from solver.planning import searches
from solver.runtime import warm_up
from solver.search import compiling
from solver.search.params import ALGORITHMS
from solver.search.solve import usual_threads
from tests.messages import assert_facts
from tests.paths import SAMPLES

SOLVE = "solve orders.csv changeovers.csv --preset paper --seed 1"
QUICK = f"{SOLVE} --iterations 20"
# These orders have their optimum, 25.5, in tests/data/v1/result.json. It has 3 late jobs and 2.5
# of setups.


def test_the_summary(antplan):
    summary = antplan(QUICK).summary
    assert float(summary.pop("Seconds")) < 5
    assert_facts(summary.pop("Guarantee"), "proven optimal", "setup time")
    assert summary == {
        "Instance": "orders (7 jobs)",
        "Cost": "25.5",
        "Late jobs": "3",
        "Setup time": "2.5",
        "Stopped": "all iterations are done (20 iterations)",
        "Seed": "1",
        "Sequence": "A-104, A-101, A-106, A-103, A-107, A-102, A-105",
    }


def test_json_keeps_every_key_of_version_1(antplan, folder):
    result, old = antplan(QUICK, "--json").json, json.loads((folder / "result.json").read_text())
    assert result.keys() >= old.keys() and result["params"].keys() >= old["params"].keys()
    for key in ("cost", "late_jobs", "setup_time", "stopped", "iterations", "seed", "warnings"):
        assert result[key] == old[key]


def test_a_poor_sequence_gets_an_honest_guarantee(antplan):
    """The earliest due date first costs 46.5, which is 21 / 25.5 = 82.4 % above the optimum."""
    result = antplan(f"{SOLVE} --algorithm edd --json").json
    assert (result["cost"], result["lower_bound"], result["optimal"]) == (46.5, 25.5, False)
    assert antplan(f"{SOLVE} --algorithm edd").summary["Guarantee"].startswith("at most 82.4 %")


def test_all_cores_are_used_unless_there_is_a_seed(antplan):
    cores = usual_threads(solver.read("orders.csv"))
    assert antplan("solve orders.csv --json").json["threads"] == cores
    assert antplan("solve orders.csv --json --seed 1").json["threads"] == 1


def test_every_flag_reaches_the_solver(antplan, folder):
    instance = solver.generate(30, seed=1)
    (folder / "a.instance").write_text(cicirello.render(instance))
    result = antplan(
        "solve a.instance --preset paper --alpha 2 --beta 3 --rho 0.2 --q0 0.3 -m 4 -K 5 -O 6 "
        "--visibility atcs --no-local-search --iterations 7 --seed 8 --json"
    ).json
    changes = {"alpha": 2, "beta": 3, "rho": 0.2, "q0": 0.3, "m": 4, "K": 5, "O": 6}
    params = solver.Params.preset("paper", visibility="atcs", local_search=False, **changes)
    assert solver.Params(**result["params"]) == params
    assert result["sequence"] == solver.solve(instance, params, seed=8, iterations=7).sequence


@pytest.fixture
def saved_cost(antplan):
    """Save a good plan of 60 jobs as good.antplan, and return its cost."""
    line = "solve --seed 1 --iterations 100 --json --output good.antplan"
    return antplan(line, SAMPLES / "moderate_60.instance").json["cost"]


def test_a_project_never_gets_a_worse_plan(antplan, saved_cost):
    weak = "solve --preset classroom --iterations 1 --seed 2 --json"
    assert antplan(weak, SAMPLES / "moderate_60.instance").json["cost"] > saved_cost
    assert antplan(f"{weak} good.antplan --output next.antplan").json["cost"] <= saved_cost
    assert antplan("evaluate next.antplan --json").json["cost"] <= saved_cost


def test_a_dispatch_rule_warns_that_the_saved_plan_is_better(antplan, saved_cost):
    outcome = antplan("solve good.antplan --algorithm edd --json")
    assert outcome.json["cost"] > saved_cost
    assert_facts(outcome.err, "edd", "worse", "--algorithm")


def test_files_are_searched_afresh_even_if_they_have_a_good_sequence(antplan, folder):
    """The result is that of `solver.solve`, so that a seed repeats a published run."""
    instance = solver.generate(30, seed=1)
    good = solver.solve(instance, seed=1, iterations=100)
    (folder / "a.instance").write_text(cicirello.render(subset(instance, good.schedule.order)))
    params = solver.Params.preset("classroom")
    expected = solver.solve(solver.read("a.instance"), params, seed=2, iterations=1)
    result = antplan("solve a.instance --preset classroom --iterations 1 --seed 2 --json").json
    assert result["sequence"] == expected.sequence
    assert result["cost"] > result["baseline"]["cost"] == good.cost


def test_all_machines_go_to_one_search_with_one_time_limit(antplan, monkeypatch):
    limits = []
    optimise = searches.optimise

    def recorded(plan, search):
        limits.append(search.limits.time_limit)
        return optimise(plan, search)

    monkeypatch.setattr(searches, "optimise", recorded)
    files = sorted(SAMPLES.glob("two_extruders*"))
    result = antplan("solve --all-machines --time-limit 0.25 --seed 1 --json", *files).json
    assert limits == [0.25]
    assert [each["seed"] for each in result["machines"].values()] == [1, 1]


def test_the_json_has_machines_whenever_all_are_planned(antplan):
    assert "machines" not in antplan(QUICK, "--json").json
    assert list(antplan(QUICK, "--json", "--all-machines").json["machines"]) == ["orders"]


def test_each_problem_in_a_file_gets_a_line(antplan, folder):
    (folder / "bad.csv").write_text("job,duration,due\nA,tbd,1\nB,1,soon\nC,1,2\nD,1,2\n")
    for command in ("solve", "evaluate", "tune grid --vary m --unit h"):
        code, _, err = antplan(f"{command} bad.csv")
        lines = err.splitlines()
        assert code == 2 and all(line.startswith("Error: ") for line in lines)
        assert [("tbd" in line, "soon" in line) for line in lines[-2:]] == [
            (True, False),
            (False, True),
        ]


def test_a_drawn_seed_repeats_the_run(antplan):
    antplan("generate --seed 1 --output a.instance")
    line = "solve a.instance --preset classroom --iterations 2 --threads 1 --json"
    first = antplan(line).json
    assert antplan(line, "--seed", first["seed"]).json["sequence"] == first["sequence"]


@pytest.mark.parametrize(
    ("flags", "stopped"),
    [
        ("--time-limit 0.05", "time"),
        ("--target 30", "target"),
        ("--target 30 --threads 2", "target"),
        ("--patience 3", "patience"),
        ("--algorithm edd", "rule"),
        ("--algorithm exact", "optimal"),
        ("--preset best", "optimal"),
    ],
)
def test_why_it_stopped(antplan, flags, stopped):
    assert antplan(f"{SOLVE} {flags} --json").json["stopped"] == stopped


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_reports_the_cost_of_its_sequence(antplan, algorithm):
    summary = antplan(QUICK, "--algorithm", algorithm).summary
    instance = solver.read("orders.csv", "changeovers.csv")
    assert float(summary["Cost"]) == solver.evaluate(instance, summary["Sequence"].split(", ")).cost


def test_an_ignored_flag_warns(antplan):
    outcome = antplan(f"{QUICK} --algorithm acs -m 3 --alpha 1 --json")
    (warning,) = outcome.json["warnings"]
    assert_facts(warning, "-m", "acs")
    assert "Warning: -m has no effect" in outcome.err
    assert "m" not in outcome.json["params"]


def test_an_or_library_file(antplan, folder):
    (folder / "two.txt").write_text("1 1 1 1 9 9\n4 2 1 5 0 0\n")
    result = antplan("solve two.txt --jobs 2 --index 2 --iterations 5 --json").json
    # In the second instance both jobs are due at 0. Job 2 costs 5 × 2, and then job 1 costs 1 × 6.
    assert (result["cost"], result["sequence"]) == (16, ["2", "1"])


def test_progress_and_the_compile_notice_stay_off_standard_output(antplan, monkeypatch):
    compiling.ensure_ready()
    monkeypatch.setattr(progress_bar, "SECONDS_PER_LINE", 0)
    monkeypatch.setattr(compiling, "is_cached", lambda *_: False)
    outcome = antplan(QUICK, "--json")
    assert outcome.json["cost"] == 25.5
    assert warm_up.NOTICE in outcome.err and "iteration 20, best cost 25.5" in outcome.err
    assert "\x1b" not in outcome.err


def test_a_terminal_gets_a_bar(antplan, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    outcome = antplan(QUICK, "--json")
    assert outcome.json["cost"] == 25.5
    assert "100%" in outcome.err


def test_output_by_extension(antplan, folder):
    printed = antplan(f"{QUICK} --json --output out.JSON").json
    assert json.loads((folder / "out.JSON").read_text()) == printed
    assert antplan(f"{QUICK} --output out.csv").summary["Cost"] == "25.5"
    assert (folder / "out.csv").read_text() == (folder / "schedule.csv").read_text()


def test_a_failing_write_loses_neither_the_result_nor_the_old_file(antplan, folder, monkeypatch):
    def fill_the_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {path: path.read_bytes() for path in folder.iterdir()}
    monkeypatch.setattr("os.fsync", fill_the_disk)
    code, out, err = antplan(f"{QUICK} --json --output schedule.csv")
    assert (code, json.loads(out)["cost"]) == (1, 25.5)
    assert_facts(err, "schedule.csv", "No space left on device")
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("flags", "facts"),
    [
        ("absent.csv", "absent.csv"),
        ("--preset fast", "preset fast best"),
        ("--algorithm bees", "algorithm bees omicron"),
        ("--alpha nan", "alpha nan"),
        ("--rho 2", "rho 0 1"),
        ("-K many", "-K integer"),
        ("--seed -1", "seed -1"),
        ("--threads 0", "threads 0"),
        ("--iterations 0", "iterations 0"),
        ("--time-limit -1", "time_limit 0"),
        ("--output plan.pdf", "plan.pdf .xlsx .html .csv .json .antplan"),
        ("--output absent/plan.csv", "folder absent"),
        ("--output folder.csv", "folder.csv folder"),
        ("--output folder.csv/../orders.csv", "orders.csv input"),
    ],
)
def test_bad_input_is_refused_before_the_run(antplan, folder, monkeypatch, flags, facts):
    (folder / "folder.csv").mkdir()
    monkeypatch.setattr(compiling, "ensure_ready", lambda *_: pytest.fail("the run began"))
    code, out, err = antplan(f"{SOLVE} --json {flags}")
    assert (code, out) == (2, "")
    assert err.startswith("Error: ")
    assert_facts(err, *facts.split())
