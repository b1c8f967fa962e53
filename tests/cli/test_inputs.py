"""Planners' files: each folder of tests/data/inputs, reading, rules and columns has its answer."""

import json
import re

import pytest

from tests.paths import DATA

CASES = [
    case
    for kind in ("inputs", "reading", "rules", "columns")
    for case in sorted((DATA / kind).iterdir())
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_expected_answer(antplan, monkeypatch, case):
    monkeypatch.chdir(case)
    expected = json.loads((case / "expected.json").read_text(encoding="utf-8"))
    outcome = antplan("solve --json --algorithm exact", *expected["args"])
    if "error_mentions" in expected:
        assert (outcome.code, outcome.out) == (2, "")
        assert [word for word in expected["error_mentions"] if word not in outcome.err] == []
        return
    if outcome.code == 2 and "or_asks" in expected:
        assert [word for word in expected["or_asks"] if word not in outcome.err] == []
        return
    assert outcome.code == (3 if "violations" in expected else 0), outcome.err
    result = json.loads(outcome.out)
    plans = result.get("machines", [result])
    plans = plans.values() if isinstance(plans, dict) else plans
    assert sorted(job for plan in plans for job in plan["sequence"]) == sorted(expected["jobs"])
    assert len(result.get("violations", ())) == expected.get("violations", 0)
    for key in expected.keys() & {"cost", "setup_time"}:
        assert result[key] == expected[key]
    for word in expected.get("warning_mentions", []):
        assert word in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("changes", "code", "message"),
    [
        ({}, 0, ""),
        ({"params": {"alpha": -1}}, 0, "plan.antplan .*alpha"),
        ({"params": {"gamma": 1}}, 0, "plan.antplan .*'gamma'"),
        ({"params": {"self": 1}}, 2, "'self'"),
        ({"params": {"alpha": []}}, 2, "plan.antplan .*alpha"),
        ({"format_version": 4}, 2, "plan.antplan .*version.*4"),
        ({"instances": []}, 2, "plan.antplan .*'instances'"),
    ],
)
def test_a_project(antplan, tmp_path, changes, code, message):
    saved = json.loads((DATA / "v1/project.antplan").read_text())
    (tmp_path / "plan.antplan").write_text(json.dumps(saved | changes))
    outcome = antplan("evaluate", tmp_path / "plan.antplan")
    assert outcome.code == code
    assert re.search(message, outcome.err)
    assert ("Cost" in outcome.out) == (code == 0)
