import io
import json
import re
import zipfile
from xml.etree import ElementTree

import pandas as pd
import pytest

import solver
from solver import tuning
from solver.charts.studies import svg_figure
from solver.cli.main import main
from solver.experiments.analysis.printed_tables import Best, PrintedTable
from solver.experiments.exports import latex_table

AWKWARD = "_a&b <i>$x$ 5% \\{#}"
SMALL = {"ants": 30, "reference_ants": 50}
SOME = [solver.generate(12, seed=seed) for seed in range(4)]
SOME[0].title = "../<b>$é"


@pytest.fixture(scope="module")
def report():
    compared = {AWKWARD: "classroom", "blind": "classroom,alpha=0", "rule": "paper,algorithm=edd"}
    return tuning.compare(SOME[:2], compared, seeds=3, **SMALL)


@pytest.fixture(scope="module")
def packed(report, tmp_path_factory):
    report.export(path := tmp_path_factory.mktemp("export") / "study.zip")
    return zipfile.ZipFile(io.BytesIO(path.read_bytes()))


def test_the_table_by_instance_follows_from_the_runs(report):
    costs = report.runs.groupby(["instance", "setting"]).cost
    table = report.by_instance.set_index(["instance", "setting"]).sort_index()
    for column, wanted in (("best_cost", "min"), ("mean_cost", "mean"), ("cost_deviation", "std")):
        assert table[column].tolist() == pytest.approx(costs.agg(wanted).tolist(), abs=1e-3)
    ranks = report.runs.pivot(index=["instance", "seed"], columns="setting", values="cost")
    assert report.mean_ranks == pytest.approx(ranks.rank(axis=1).mean().to_dict())


def test_the_figures_are_svg_with_the_names_as_text(report, packed):
    for name in report.charts:
        texts = ElementTree.fromstring(packed.read(f"figures/{name}.svg")).itertext()
        assert any(AWKWARD in text for text in texts), name


def test_latex_has_the_figures_and_no_command_of_the_users(report, packed):
    row = packed.read("tables/summary.tex").decode().split("\\midrule\n")[1].splitlines()[0]
    name, runs, gap, *_ = row.split(" & ")
    assert name == r"\_a\&b \textless{}i\textgreater{}\$x\$ 5\% \textbackslash{}\{\#\}"
    # The setting ran on two instances with three seeds each.
    assert (runs, float(gap)) == ("6", pytest.approx(report.summary.mean_gap_percent[0], abs=0.01))
    assert packed.read("tables/mean_ranks.tex").isascii()
    long = latex_table.render(PrintedTable(["a", "b"], [["[1]", Best("−2")]] * 50, "c"), "d")
    assert "\\endhead" in long and r"{[}1{]} & \textbf{$-$2} \\" in long


def test_iohanalyzer_gets_each_run(report, packed):
    inner, found = zipfile.ZipFile(io.BytesIO(packed.read("iohanalyzer.zip"))), {}
    for path in (path for path in inner.namelist() if path.endswith(".json")):
        about = json.loads(inner.read(path))
        (scenario,) = about["scenarios"]
        data = inner.read(f"{path.split('/')[0]}/{scenario['path']}").decode()
        blocks = data.split("evaluations raw_y\n")[1:]
        for run, block in zip(scenario["runs"], blocks, strict=True):
            ants, costs = zip(
                *(map(float, line.split()) for line in block.splitlines()), strict=True
            )
            assert (ants[0], ants[-1], list(ants)) == (1, run["evals"], sorted(set(ants)))
            assert costs[-1] == min(costs) == run["best"]["y"]
            found.setdefault((about["algorithm"]["name"], about["function_name"]), []).append(
                costs[-1]
            )
    assert found == report.runs.groupby(["setting", "instance"]).cost.agg(list).to_dict()


@pytest.mark.parametrize("kind", ["compare", "grid", "search"])
def test_the_command_repeats_the_study(kind, report, tmp_path, monkeypatch, capsys):
    start = solver.Params.preset("classroom", alpha=0.1 + 0.2, beta=0, time_limit=7)
    if kind == "grid":
        report = tuning.grid(SOME[0], start, {"beta": [0, 2], "local_search": None}, **SMALL)
    elif kind == "search":
        vary = {"beta": (0.5, 4), "O": [2, 50], "visibility": None}
        report = tuning.search(SOME[::-1], start, vary, trials=12, seed=5, **SMALL)
    if kind == "compare":  # whose figures are looked at above
        monkeypatch.setattr(svg_figure, "render", lambda _: b"")
    monkeypatch.chdir(tmp_path)
    report.export("study.zip")
    with zipfile.ZipFile("study.zip") as packed:
        assert not [name for name in packed.namelist() if ".." in name]
        packed.extractall()
    assert report.command in (tmp_path / "README.txt").read_text("utf-8")
    assert re.fullmatch(r"[\w .,:=-]+", report.command, re.ASCII)
    assert main([*report.command.split()[1:], "--output", "again"]) == 0, capsys.readouterr().err
    same = ["stage", "instance", "seed", "cost", "best_known", "ants", "alpha", "beta"]
    first, again = (pd.read_csv(f"{name}/runs.csv")[same] for name in ("tables", "again"))
    assert first.equals(again)
    assert tuning.read_params("again/settings.json") == report.winner
