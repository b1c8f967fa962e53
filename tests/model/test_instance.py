import math

import numpy as np
import pytest

from solver import InputError, Instance
from solver.model.instance import MAX_JOBS, fingerprint, time_span
from tests import naive
from tests.instances import EDGE_CASES, random_instance

FIELDS = ("durations", "due", "weights", "setups", "initial_setups")


def test_only_durations_and_due_dates_are_needed():
    instance = Instance([3, 4], [5, -6])
    assert len(instance) == 2
    assert instance.names == ("1", "2")
    assert instance.weights.tolist() == [1, 1]
    assert instance.setups.tolist() == [[0, 0], [0, 0]]
    assert instance.initial_setups.tolist() == [0, 0]


@pytest.mark.parametrize("field", FIELDS)
def test_arrays_are_read_only_copies(field):
    mine = np.ones((3, 3) if field == "setups" else 3)
    held = getattr(random_instance(3, **{field: mine}), field)
    assert mine.all()
    mine += 1
    assert held.max() == 1
    with pytest.raises(ValueError, match="read-only"):
        held[0] = 5


def test_the_setup_from_a_job_to_itself_is_ignored():
    instance = Instance([1, 1], [1, 1], setups=[[math.nan, 2], [3, -1]])
    assert instance.setups.tolist() == [[0, 2], [3, 0]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"durations": []}, "no jobs"),
        ({"durations": 5}, "durations must be a flat list"),
        ({"durations": [[1, 2]]}, "durations must be a flat list"),
        ({"durations": [1] * (MAX_JOBS + 1)}, "the limit is 5,000"),
        ({"durations": [1, "long"]}, "durations must hold only numbers"),
        ({"durations": [1, -2]}, "durations, job 'b': -2 cannot be negative"),
        ({"durations": [1, 10**400]}, "durations must hold only numbers"),
        ({"due": [1]}, r"due has shape \(1,\), but 2 jobs need \(2,\)"),
        ({"due": [math.nan, 1]}, "due, job 'a': nan must be a finite number"),
        ({"weights": [1, math.inf]}, "weights, job 'b': inf must be a finite number"),
        ({"weights": [-1, 1]}, "weights, job 'a': -1 cannot be negative"),
        ({"setups": [[0, 1], [1]]}, "setups must hold only numbers, in equal rows"),
        ({"setups": [1, 2]}, "setups has shape"),
        ({"setups": [[0, 1], [-3, 0]]}, "setups, job 'b' to job 'a': -3 cannot be negative"),
        ({"initial_setups": [0, -1]}, "initial_setups, job 'b'"),
        ({"names": ["a", "a"]}, "more than once: 'a'"),
        ({"names": "abc"}, "3 names for 2 jobs"),
        ({"families": ["F"]}, "1 families for 2 jobs"),
        ({"durations": [1e308, 1e308]}, "so large"),
        ({"due": [-1e12, 0], "weights": [1e9, 1]}, "so large"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        Instance(**{"durations": [1, 2], "due": [3, 4], "names": "ab"} | changes)


@pytest.mark.parametrize("case", EDGE_CASES)
def test_time_span_bounds_every_lateness(case):
    instance, rng = EDGE_CASES[case], np.random.default_rng(1)
    for _ in range(20):
        order = rng.permutation(len(instance)).tolist()
        for job, finish in zip(order, naive.finishes(instance, order), strict=True):
            assert abs(finish - instance.due[job]) <= time_span(instance)


def test_the_fingerprint_ignores_names_and_the_sign_of_zero():
    named = Instance([1, 2], [-0.0, 3], names="ab", title="Named")
    assert fingerprint(named) == fingerprint(Instance([1.0, 2.0], [0, 3]))


@pytest.mark.parametrize("field", FIELDS)
def test_the_fingerprint_sees_every_array(field):
    instance = random_instance(4)
    changed = random_instance(4, **{field: getattr(instance, field) + 1})
    assert fingerprint(changed) != fingerprint(instance)
