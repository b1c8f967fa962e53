"""`antplan tune`, also when it is killed, and on a real Dask cluster on loopback."""

import csv
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from solver import Params, tuning
from solver.experiments.execution import cluster
from solver.search import compiling
from tests.paths import ROOT, SAMPLES
from tests.server import free_port

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
SIXTY = [SAMPLES / f"{name}_60.instance" for name in ("tight", "moderate")]
SHORT = "--ants 200 --reference-ants 9"
COMPARE = f"tune compare --preset classroom --preset classroom,beta=0 --seeds 25 {SHORT}"
GRID = f"tune grid --preset classroom,beta=0 --vary beta --vary m=2,9 {SHORT}"
SEARCH = f"tune search --preset classroom,beta=0 --trials 14 {SHORT}"
SIX = "orders.csv changeovers.csv"


def runs(folder):
    """Without the columns that depend on the clock."""
    with Path(folder, "runs.csv").open(encoding="utf-8-sig") as file:
        return [{k: v for k, v in r.items() if "seconds" not in k} for r in csv.DictReader(file)]


def journal(folder):
    path = Path(folder, "journal.jsonl")
    return path.read_text().split("\n")[:-1] if path.exists() else []


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_compare_reports_in_words_files_and_json(antplan):
    line = f"tune compare {SIX} --preset best --preset paper,algorithm=given --ants 40 --seeds 7"
    code, out, err = antplan(line)
    assert code == 0
    assert re.search(r"14 runs\D+2 settings\D+1 instance\D+7 seeds", err)
    # best wins on all 7 seeds. By chance, one side would do that with p = 2 / 2**7 = 0.016.
    assert re.search(r"best\D+7\D+7\D+paper,algorithm=given\D+0\.016", out)
    assert tuning.read_params("antplan-compare/settings.json") == Params.preset("best")
    assert len(runs("antplan-compare")) == 14
    again = antplan(f"{line} --json --export")
    assert zipfile.is_zipfile("antplan-compare/export.zip")
    assert again.json["verdicts"][0]["interval_high"] < 0 < again.json["verdicts"][0]["effect_size"]
    assert re.search(r"14\D+14\D+antplan-compare", again.err)
    assert (again.json["winner"], again.json["verdicts"][0]["wins"]) == ("best", 7)


def test_solve_takes_a_settings_file_and_flags_on_top(antplan):
    line = f"solve {SIX} --iterations 1 --json --params"
    used = antplan(f"{line} settings.json --beta 2").json["params"]
    # beta is the flag's. The other values are those of tests/data/v1/settings.json.
    assert (used["alpha"], used["beta"], used["K"], used["local_search"]) == (0.5, 2, 10, False)
    for text, cause in [
        ("alpha = 1", "JSON"),
        ('{"alpha": 1}', '"params"'),
        ('{"params": {"rho": 7}}', "rho.*'7'"),
        ('{"params": {"alfa": 1}}', "'alfa'"),
        ('{"params": {"algorithm": [1], "m": {}}}', "algorithm"),
        ('{"format_version": 2, "params": {}}', "version '2'"),
        ('{"format_version": true, "params": {}}', "format_version"),
    ]:
        Path("bad.json").write_text(text)
        code, _, err = antplan(f"{line} bad.json")
        assert code == 2
        assert re.search(f"bad.json.*{cause}", err)


def test_a_grid_in_time_on_look_alikes(antplan):
    line = "tune grid --vary m=2:6:3 --seconds 0.005 --look-alikes 2 --seeds 1 --reference-ants 9"
    assert antplan(line, SIXTY[0]).code == 0
    grid = [(run["m"], run["instance"]) for run in runs("antplan-grid") if run["stage"] == "grid"]
    # 3 values of m run on the given instance and its 2 look-alikes.
    assert (len(set(grid)), {m for m, _ in grid}) == (9, {"2", "4", "6"})


def test_flags_for_reading_apply(antplan):
    Path("wt2.txt").write_text("20 30 1 2 0 0\n40 50 3 4 0 0\n")
    line = "tune compare wt2.txt --preset best --preset paper --ants 9 --seeds 1 --json"
    # 2 settings run on both of the file's instances, or on the one that --index picks.
    assert (antplan(line).json["runs"], antplan(f"{line} --index 2").json["runs"]) == (4, 2)


def test_even_instances_or_named_ones_are_held_out(antplan, benchmarks):
    files = [benchmarks / "wtsds" / f"wt_sds_{number}.instance" for number in (41, 42, 43)]
    for which in ("even", files[1], benchmarks / "wtsds" / "*_42.instance"):
        line = "tune search --preset classroom,beta=0 --trials 2 --ants 5 --hold-out"
        assert antplan(line, which, *files).code == 0
        checked = {(r["instance"], r["stage"]) for r in runs("antplan-search")}
        assert checked == {("wt_sds_41", "search"), ("wt_sds_42", "check"), ("wt_sds_43", "search")}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compare --preset best", "2.*30.*1"),
        ("compare --preset best --preset none.json", "none.json"),
        ("compare --preset best --preset paper --ants 5 --seconds 1", "ants.*seconds"),
        ("grid --vary alfa", "'alfa'"),
        ("grid --vary alpha=1,x", "alpha.*'x'"),
        ("grid --vary alpha=1", "alpha.* 2 "),
        ("grid --vary m=1.5,2", r"\bm\b.*'1.5'"),
        ("grid --vary m --vary K --vary O", "grid.* 3"),
        ("grid --vary m --preset paper,algorithm=acs", r"\bm\b.*acs"),
        ("search --preset paper,algorithm=edd", "edd"),
        ("search --hold-out 1", "held out"),
        ("search --trials 0", "trials.*'0'"),
        ("search --workers 0", "workers.*'0'"),
        ("search --workers 1 --scheduler=", "--workers.*--scheduler"),
        ("search --preset settings.json --output .", "settings.json.*--output"),
        ("search --output orders.csv", "orders.csv"),
    ],
)
def test_bad_input_names_its_cause(antplan, line, cause):
    code, _, err = antplan(f"tune {line} {SIX}")
    assert code == 2
    assert re.search(cause, err)


@pytest.mark.slow
@pytest.mark.parametrize("line", [COMPARE, GRID, SEARCH], ids=["compare", "grid", "search"])
def test_a_killed_study_resumes_with_no_run_lost_or_repeated(antplan, line):
    assert antplan(f"{line} --output whole", *SIXTY).code == 0
    line += " --output cut"
    command = [sys.executable, "-m", "solver.cli", *line.split(), "--workers", "1", *SIXTY]
    with subprocess.Popen(command, env=ENVIRONMENT) as process:
        try:
            wait_for(lambda: len(journal("cut")) >= 30)
        finally:
            process.kill()
    kept = journal("cut")
    assert len(kept) < len(journal("whole"))
    assert antplan(line, *SIXTY).code == 0
    assert journal("cut")[: len(kept)] == kept
    keys = [sorted(json.loads(run)["key"] for run in journal(f)) for f in ("cut", "whole")]
    assert keys[0] == keys[1]
    assert runs("cut") == runs("whole")


def test_no_dask_and_no_scheduler_are_said_plainly(antplan, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:  # it holds the port, and accepts nothing
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        code, _, err = antplan(f"tune search {SIX} --scheduler {address}")
        assert (code, address in err, "dask scheduler" in err) == (2, True, True)
        monkeypatch.setitem(sys.modules, "distributed", None)
        code, _, err = antplan(f"benchmark orders.csv --scheduler {address}")
        assert (code, "dask[distributed]" in err) == (2, True)


@pytest.fixture
def dask(tmp_path):
    """Yields the address, the scheduler's process and those of two workers."""
    from distributed import Client

    compiling.ensure_ready()  # fills the cache for the workers
    port, started = free_port(), []
    address = f"tcp://127.0.0.1:{port}"
    # Even with no dashboard there is an HTTP server, which would listen on every interface.
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
    try:
        for words in (["scheduler", "--port", str(port)], worker, worker):
            command = [sys.executable, "-m", "dask", *words, *local]
            started.append(subprocess.Popen(command, env=ENVIRONMENT, cwd=tmp_path))
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            client.run(compiling.ensure_ready)
        yield address, started[0], started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="it kills processes as POSIX does")
def test_a_cluster_gives_the_local_results_even_if_a_worker_is_killed(antplan, dask):
    address, scheduler, workers = dask

    def killing(process, folder, after, line):
        def kill():
            wait_for(lambda: len(journal(folder)) >= after)
            process.kill()
            return len(journal(folder))

        with ThreadPoolExecutor(1) as pool:
            killed = pool.submit(kill)
            outcome = antplan(f"{line} --scheduler {address} --output {folder}", *SIXTY)
            return outcome, killed.result()

    benchmark = "benchmark --preset classroom --preset best --iterations 5"
    assert antplan(f"{benchmark} --output here", *SIXTY).code == 0
    assert antplan(f"{benchmark} --output there --scheduler {address}", *SIXTY).code == 0
    assert runs("here") == runs("there")

    assert antplan(f"{SEARCH} --output local", *SIXTY).code == 0
    outcome, done_at_kill = killing(workers[0], "remote", 15, SEARCH)
    assert outcome.code == 0
    assert 15 <= done_at_kill < len(journal("remote")) == len(journal("local"))
    assert runs("remote") == runs("local")

    outcome, _ = killing(scheduler, "cut", 5, SEARCH)
    assert (outcome.code, address in outcome.err) == (1, True)
    assert not any(run["error"] for run in runs("cut"))
    assert antplan(f"{SEARCH} --output cut", *SIXTY).code == 0
    assert runs("cut") == runs("local")
