import csv
import json
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path

import plotly.io
import plotly.offline
import pytest

from solver.cli.main import main
from solver.experiments.benchmark import benchmark_runs, cases, methods
from solver.experiments.execution.journal import Journal
from solver.search.limits import Limits
from tests.paths import DATA, SAMPLES

V1 = DATA / "v1" / "journal.jsonl"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    for file in SAMPLES.glob("six_jobs*"):
        shutil.copy(file, "in")
    Path("in/wt2.txt").write_text("20 30 1 2 0 0\n40 50 3 4 0 0\n")
    Path("in/notes.txt").write_text("not an instance")
    return "in"


def table(name):
    with Path("antplan-benchmark", f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def files_fetched_by(html):
    """Return the `src` and `href` of every tag, wherever they stand among its attributes."""
    addresses = []

    class Collector(HTMLParser):
        def handle_starttag(self, tag, attrs):
            addresses.extend(value for name, value in attrs if name in ("src", "href"))

    Collector().feed(html)
    return addresses


def test_methods_are_compared_by_run_instance_and_group(folder, capsys):
    presets = ["--preset", "best", "--preset", "paper,algorithm=given"]
    assert main(["benchmark", folder, *presets, "--cpsat", "--seeds", "2", "--workers", "2"]) == 0
    assert "notes.txt" in capsys.readouterr().err
    assert len(table("runs")) == 3 * 3 * 2  # instances × methods × seeds
    # sample_instances/README.md works out the optimum, 46. The given sequence costs 144.
    six = {row["method"]: row for row in table("instances") if row["instance"] == "six_jobs"}
    assert [row["best_cost"] for row in six.values()] == ["46", "144", "46"]
    assert float(six["paper,algorithm=given"]["mean_gap_percent"]) == pytest.approx(
        100 * (144 - 46) / 46, abs=0.01
    )
    # The 2 small instances and 2 seeds make 4 runs. Neither instance is given in its best sequence.
    groups = {(row["group"], row["method"]): row["at_optimum"] for row in table("groups")}
    assert (groups["2 jobs", "best"], groups["2 jobs", "paper,algorithm=given"]) == ("4", "0")
    charts = Path("antplan-benchmark/charts.html").read_text("utf-8")
    assert files_fetched_by(charts) == []
    assert plotly.offline.get_plotlyjs() in charts


def test_the_check_for_fetched_files_sees_plotlys_own_link():
    linked = plotly.io.to_html({"data": []}, include_plotlyjs="cdn")
    (address,) = files_fetched_by(linked)
    assert "plotly" in address


def test_it_resumes_after_a_crash_and_reruns_other_settings(folder, capsys):
    main(["benchmark", folder, "--seeds", "1"])
    journal = Path("antplan-benchmark/journal.jsonl")
    journal.write_text(journal.read_text()[:-20])
    capsys.readouterr()
    assert main(["benchmark", folder, "--seeds", "2"]) == 0
    # The last of the 3 runs was cut off, so 2 are kept. With 2 seeds there are 6 runs.
    assert re.search(r"\b2\D+6\D+journal.jsonl", capsys.readouterr().err)
    main(["benchmark", folder, "--seeds", "2"])
    assert re.search(r"\b6\D+6\D+journal.jsonl", capsys.readouterr().err)
    main(["benchmark", folder, "--time-limit", "1"])
    assert "journal.jsonl" not in capsys.readouterr().err


def test_an_interrupted_run_is_not_recorded(tmp_path):
    found = cases.find_cases([SAMPLES / "tight_60.instance"], print)
    requests = benchmark_runs.requests_for(
        found, [methods.parse("best", Limits(time_limit=600), 1)], 2
    )
    ticks = []
    journal = Journal(tmp_path / "journal.jsonl")
    assert benchmark_runs.run(requests, journal, 1, lambda: len(ticks) > 1, ticks.append) == []


def test_a_wrong_claim_is_caught(folder, monkeypatch):
    monkeypatch.setattr(methods.Method, "run", lambda *_: methods.MethodResult([0, 1], 1, 0, 0))
    with pytest.raises(RuntimeError, match=r"best\D+1\D+wt2"):
        main(["benchmark", "in/wt2.txt"])


def test_a_version_1_journal_opens_and_a_newer_one_is_refused(folder, capsys):
    entry = json.loads(V1.read_text())
    assert Journal(V1).get(entry["key"]).order == [4, 3, 1, 2, 5, 0]
    Path("journal.jsonl").write_text(json.dumps(entry | {"format_version": 2}))
    assert main(["benchmark", folder, "--output", "."]) == 2
    assert re.search("journal.jsonl.*newer.*--output", capsys.readouterr().err)
    Path("journal.jsonl").write_text(json.dumps(entry), encoding="utf-16")
    assert main(["benchmark", folder, "--output", "."]) == 2
    assert re.search("journal.jsonl.*UTF-8", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing"], "missing"),
        (["."], "instances"),
        (["in", "--preset", "best,alpha"], "'alpha'"),
        (["in", "--preset", "best,alfa=1"], "'alfa'"),
        (["in", "--seeds", "0"], "--seeds"),
        (["in", "--paper"], "--paper.*41.*120"),
        (["in", "--cpsat", "--iterations", "5"], "--cpsat.*--time-limit"),
        (["in", "--output", "in/wt2.txt"], "wt2.txt"),
    ],
)
def test_bad_input_names_its_cause(folder, capsys, arguments, cause):
    assert main(["benchmark", *arguments]) == 2
    assert re.search(cause, capsys.readouterr().err)


@pytest.mark.slow
def test_the_papers_table_is_rebuilt(folder, benchmarks, capsys):
    files = [str(benchmarks / "wtsds" / f"wt_sds_{number}.instance") for number in (42, 1, 41)]
    assert main(["benchmark", *files, "--paper", "--iterations", "20"]) == 0
    first, second = table("table_1")
    printed = [first[name] for name in ("row", "cicirello_2003", "paper_proposed", "optimum")]
    # The first row of the paper's Table 1, and the published optimum of instance 41.
    assert (printed, second["row"]) == (["1", "73176", "4853", "69102"], "2")
    assert 69102 <= int(first["antplan_best"]) < 73176
    assert re.search(r"^paper_proposed\D+2\D+2\b", capsys.readouterr().out, re.MULTILINE)


def test_a_file_with_open_questions_is_refused_without_naming_flags_that_it_lacks(folder, capsys):
    Path("in/dated.csv").write_text("job,duration (h),due\na,4,2027-03-20\n")
    for path, code in (("in", 0), ("in/dated.csv", 2)):
        assert main(["benchmark", path, "--seeds", "1"]) == code
        err = capsys.readouterr().err
        assert re.search("start.*dashboard", err)
        assert "--start" not in err
