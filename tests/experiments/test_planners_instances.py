"""Dates, shifts, missing due dates and frozen jobs, checked against every possible sequence."""

import csv
from datetime import date, datetime
from itertools import permutations

import pytest

import solver
from solver import tuning
from solver.cli.main import main
from solver.formats.native import project_file
from solver.model.plans.project import Project


def week(first):
    return solver.Instance(
        [6, 1 / 3, 4.5, 2, 7, 3],
        [date(2027, 3, 23), datetime(2027, 3, 19, 7), None, date(2027, 3, 1), 9, date(2027, 3, 19)],
        [1, 4, 2, 0.5, 3, 2],
        [[(3 * i + j) % 4 / 2 for j in range(6)] for i in range(6)],
        unit="h",
        calendar=solver.Calendar("2027-03-19 06:00", "Mon-Fri 06:00-14:00", ["2027-03-22"]),
        first=first,
    )


def optimum(instance):
    free = set(range(len(instance))) - set(instance.first)
    return min(solver.evaluate(instance, [*instance.first, *o]).cost for o in permutations(free))


FROZEN = pytest.mark.parametrize("first", [(), (2, 4), (5, 4, 3, 2, 1, 0)])


@FROZEN
def test_a_benchmark_and_cpsat_reach_the_optimum(first, tmp_path):
    instance, folder = week(first), tmp_path / "in"
    folder.mkdir()
    (folder / "week.antplan").write_bytes(project_file.render(Project.of(instance)))
    assert main(["benchmark", str(folder), "--cpsat", "--seeds=1", f"--output={tmp_path}"]) == 0
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        costs = {run["method"]: float(run["cost"]) for run in csv.DictReader(file)}
    assert costs == pytest.approx(dict.fromkeys(["best", "cpsat"], optimum(instance)))


@FROZEN
def test_a_study_counts_the_whole_cost(first):
    instance = week(first)
    report = tuning.compare(instance, ["best", "paper,algorithm=given"], ants=200, seeds=1)
    assert report.runs.cost.tolist() == [optimum(instance), solver.evaluate(instance).cost]
    alikes = tuning.look_alikes(instance, 2)
    assert tuning.search([instance, *alikes], "classroom", trials=2, ants=5).winner
