"""Planners' files: each folder of tests/data/inputs says what it must give."""

import json
from pathlib import Path

import pytest

CASES = sorted((Path(__file__).parents[1] / "data/inputs").iterdir())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_expected_answer(antplan, monkeypatch, case):
    monkeypatch.chdir(case)
    expected = json.loads((case / "expected.json").read_text(encoding="utf-8"))
    outcome = antplan("solve --json --algorithm exact", *expected["args"])
    if "error_mentions" in expected:
        assert (outcome.code, outcome.out) == (2, "")
        assert [word for word in expected["error_mentions"] if word not in outcome.err] == []
        return
    result = outcome.json
    assert result["cost"] == expected["cost"]
    assert sorted(result["sequence"]) == sorted(expected["jobs"])
    for word in expected.get("warning_mentions", []):
        assert word in " ".join(result["warnings"])
