import json
import math

import numpy as np
import pytest

from solver import Instance
from solver.model.instance import MAX_JOBS, fingerprint, time_span
from tests import naive
from tests.instances import EDGE_CASES, random_instance
from tests.messages import refused
from tests.night_shift import INSTANCE
from tests.paths import DATA

ARRAYS = ("durations", "due", "weights", "setups", "initial_setups")


def test_only_durations_and_due_dates_are_needed():
    instance = Instance([3, 4], [5, -6])
    assert len(instance) == 2
    assert instance.names == ("1", "2")
    assert instance.weights.tolist() == [1, 1]
    assert instance.setups.tolist() == [[0, 0], [0, 0]]
    assert instance.initial_setups.tolist() == [0, 0]


def test_the_setup_from_a_job_to_itself_is_ignored():
    instance = Instance([1, 1], [1, 1], setups=[[math.nan, 2], [3, -1]])
    assert instance.setups.tolist() == [[0, 2], [3, 0]]


@pytest.mark.parametrize(
    ("changes", "facts"),
    [
        ({"durations": []}, ["no jobs"]),
        ({"durations": 5}, ["durations", "list"]),
        ({"durations": [[1, 2]]}, ["durations", "list"]),
        ({"durations": [1] * (MAX_JOBS + 1)}, ["5,001", "5,000"]),
        ({"durations": [1, "long"]}, ["durations", "numbers"]),
        ({"durations": [1, -2]}, ["durations", "'b'", -2]),
        ({"durations": [1, 10**400]}, ["durations", "numbers"]),
        ({"due": [1]}, ["due", 1, 2]),
        ({"due": [math.nan, 1]}, ["due", "'a'", "nan"]),
        ({"due": [-math.inf, 1]}, ["due", "'a'", "-inf"]),
        ({"weights": [1, math.inf]}, ["weights", "'b'", "inf"]),
        ({"weights": [-1, 1]}, ["weights", "'a'", -1]),
        ({"setups": [[0, 1], [1]]}, ["setups", "rows"]),
        ({"setups": [1, 2]}, ["setups", "(2,)", "(2, 2)"]),
        ({"setups": [[0, 1], [-3, 0]]}, ["setups", "'b' to job 'a'", -3]),
        ({"initial_setups": [0, -1]}, ["initial_setups", "'b'", -1]),
        ({"names": ["a", "a"]}, ["names", "'a'"]),
        ({"names": "abc"}, [3, "names", 2]),
        ({"families": ["F"]}, [1, "families", 2]),
        ({"durations": [1e308, 1e308]}, ["64 bits"]),
        ({"due": [-1e12, 0], "weights": [1e9, 1]}, ["64 bits"]),
    ],
)
def test_bad_input_is_named(changes, facts):
    with refused(*facts):
        Instance(**{"durations": [1, 2], "due": [3, 4], "names": "ab"} | changes)


@pytest.mark.parametrize("case", EDGE_CASES)
def test_time_span_bounds_every_lateness(case):
    instance = EDGE_CASES[case]
    rng = np.random.default_rng(1)
    for _ in range(20):
        sequence = rng.permutation(len(instance)).tolist()
        for job, finish in zip(sequence, naive.finishes(instance, sequence), strict=True):
            assert abs(finish - instance.due[job]) <= time_span(instance)


def test_the_fingerprint_stays_what_saved_projects_hold():
    saved = json.loads((DATA / "v1/project.antplan").read_text())
    assert fingerprint(INSTANCE) == saved["plan"]["fingerprint"]


def test_the_fingerprint_ignores_names_and_the_sign_of_zero():
    named = Instance([1, 2], [-0.0, 3], names="ab", title="Named")
    assert fingerprint(named) == fingerprint(Instance([1.0, 2.0], [0, 3]))


@pytest.mark.parametrize("field", ARRAYS)
def test_the_fingerprint_sees_every_array(field):
    instance = random_instance(4)
    changed = random_instance(4, **{field: getattr(instance, field) + 1})
    assert fingerprint(changed) != fingerprint(instance)
