import io
import os
import re
import sys
from pathlib import Path

import openpyxl
import pytest

import solver
from solver.cli.main import main
from solver.formats.native import project_file
from solver.formats.source import load
from solver.model.plans.project import Project
from solver.reports import excel_report
from tests.messages import assert_facts
from tests.night_shift import INSTANCE, PLAN

SOLVE = "solve orders.csv changeovers.csv --algorithm edd --output"
EVALUATE = "evaluate orders.csv changeovers.csv"


def test_solve_writes_each_kind(antplan, folder):
    cost = antplan(f"{SOLVE} plan.XLSX --json").json["cost"]
    figures = list(openpyxl.load_workbook(folder / "plan.XLSX")["Figures"].values)
    assert figures[4][:3] == ("Weighted lateness", cost, antplan(f"{EVALUATE} --json").json["cost"])
    assert antplan(f"{SOLVE} plan.html").code == antplan(f"{SOLVE} plan.antplan").code == 0
    assert f"<b>{cost:g}</b>" in (folder / "plan.html").read_text("utf-8")
    opened = project_file.parse(load(folder / "plan.antplan"))
    assert opened.plan.timed.cost == cost
    assert solver.Params(**opened.params).algorithm == "edd"


@pytest.mark.parametrize(("owner", "step"), [(excel_report, "render"), (os, "fsync")])
def test_a_failure_keeps_the_old_file_and_prints_the_result(
    antplan, folder, monkeypatch, owner, step
):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(owner, step, fail)
    (folder / "plan.xlsx").write_text("old")
    code, out, err = antplan(f"{EVALUATE} --output plan.xlsx")
    assert code == 1 and "Sequence" in out
    assert_facts(err, "plan.xlsx", "No space left on device")
    assert (folder / "plan.xlsx").read_text() == "old" and not list(folder.glob(".antplan*"))


@pytest.mark.parametrize(("opened", "exit_code"), [("before", 2), ("meanwhile", 1)])
def test_a_file_that_is_open_in_excel(antplan, folder, monkeypatch, opened, exit_code):
    """Windows then refuses both to open it for writing and to replace it."""
    (folder / "plan.xlsx").write_text("old")
    real_open = Path.open

    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    def unless_locked(path, mode="r", *rest, **options):
        locked = path.name == "plan.xlsx" and mode != "r"
        return refuse() if locked else real_open(path, mode, *rest, **options)

    def lock(*_):
        monkeypatch.setattr(Path, "open", unless_locked)
        monkeypatch.setattr(Path, "replace", refuse)

    if opened == "before":
        lock()
    else:
        monkeypatch.setattr(os, "fsync", lock)
    code, out, err = antplan(f"{EVALUATE} --output plan.xlsx")
    assert (code, "Sequence" in out) == (exit_code, opened == "meanwhile")
    assert_facts(err, "plan.xlsx", "Excel")
    assert (folder / "plan.xlsx").read_text() == "old" and not list(folder.glob(".antplan*"))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_narrow_console_spells_out_symbols_and_escapes_only_words(folder, monkeypatch, encoding):
    (folder / "a.csv").write_bytes("job,duration,due\n日,1,0\nτα,1,0\n".encode())

    def printed(line):
        monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding))
        assert main(line.split()) == 0
        sys.stdout.flush()
        return sys.stdout.buffer.getvalue().decode(encoding)

    shown = printed("solve --help")
    assert "\\u" not in shown and re.search(r"\btau\b", shown)
    assert r"\u65e5, \u03c4\u03b1" in printed("evaluate a.csv")


def test_the_summary_has_units_and_the_finish_date(antplan, folder):
    """tests/night_shift.py works these figures out by hand."""
    (folder / "night.antplan").write_bytes(project_file.render(Project.of(INSTANCE)))
    outcome = antplan("evaluate night.antplan --sequence", ",".join(PLAN.sequence))
    assert outcome.out.splitlines()[1:5] == [
        "Cost           11.5 (weight x h)",
        "Late jobs      2",
        "Setup time     3 h 30 min",
        "Finish         Tue 23 Mar 2027 01:30",
    ]
