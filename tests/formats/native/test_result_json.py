import json

import pytest

import solver
from solver.formats.native import result_json
from solver.formats.native.saved_schedule import read_schedule
from tests.messages import refused


def test_a_version_1_file_opens_and_its_keys_are_still_written(data, clean):
    old = json.loads((data / "v1/result.json").read_text())
    schedule, warnings = read_schedule(data / "v1/result.json", clean)
    assert (schedule.cost, schedule.sequence, warnings) == (25.5, old["sequence"], [])
    run = result_json.SearchRecord(
        *(old[key] for key in result_json.SearchRecord._fields if key in old)
    )
    assert result_json.of_schedule(schedule, [], run).items() >= old.items()


def test_names_are_exact_and_the_text_is_ascii(file):
    names = ["=1+1", "日本", "\x1b[31m", " a "]
    instance = solver.Instance([1] * 4, [0] * 4, names=sorted(names))
    text = result_json.render(
        result_json.of_schedule(solver.evaluate(instance, names), ["Mind the gap."])
    )
    assert text.isascii() and "\x1b" not in text
    result = json.loads(text)
    assert (result["cost"], result["seconds"], result["warnings"]) == (10, 0, ["Mind the gap."])
    assert read_schedule(file(text, "any.name"), instance)[0].sequence == names


def test_the_cost_is_worked_out_anew_and_unknown_keys_are_passed_over(file):
    saved = file('{"format_version": 1, "cost": 0, "new": true, "sequence": ["2", "1"]}')
    assert read_schedule(saved, solver.Instance([1, 5], [0, 0]))[0].cost == 11


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ('{"format_version": 2, "sequence": 5}', ["version", 2, 1]),
        ('{"format_version": "1"}', ["format_version"]),
        ('{"format_version": NaN}', ["format_version"]),
        ('{"format_version": 1}', ["'sequence'"]),
        ('{"sequence": [1, 2]}', ["'sequence'", "quotes"]),
        ('{"sequence": ["1", "2"], "sequence": ["2", "1"]}', ["'sequence'"]),
        ('{\n"sequence": ["1",', ["line 2", "JSON"]),
        ('["1", "2"]', ["JSON", "'sequence'"]),
        pytest.param("[" * 100_000, ["JSON"], id="deep"),
    ],
)
def test_refusals(file, text, facts):
    with refused("saved.json", *facts):
        read_schedule(file(text, "saved.json"), solver.Instance([1, 5], [0, 0]))
