import itertools

import numpy as np
import pytest

from solver import generate
from solver.model.factors import measure_factors
from solver.model.instance import fingerprint
from tests.messages import refused


@pytest.mark.parametrize("tightness", [0.3, 0.6, 0.9])
def test_factors_come_out_as_asked(tightness):
    for due_range, severity in itertools.product([0, 0.25, 0.75, 1], [0, 0.25, 0.75, 5]):
        instance = generate(
            1000, tightness=tightness, due_range=due_range, severity=severity, seed=1
        )
        asked = (tightness, due_range, severity)
        assert measure_factors(instance) == pytest.approx(asked, abs=0.04, rel=0.04)


@pytest.mark.parametrize("tightness", [0, 1])
def test_the_ends_of_tightness_leave_no_room_for_a_range(tightness):
    factors = measure_factors(generate(1000, tightness=tightness, due_range=0.75, seed=1))
    assert factors.tightness == pytest.approx(tightness, abs=0.04)
    assert factors.due_range == 0


def test_the_seed_fixes_the_instance():
    first, again, other = (fingerprint(generate(20, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert fingerprint(generate(20)) != fingerprint(generate(20))


@pytest.mark.parametrize("jobs", [1, 2, 60])
def test_jobs_are_whole_numbers_and_named_from_0(jobs):
    instance = generate(jobs, seed=1)
    assert instance.names == tuple(map(str, range(jobs)))
    for values in (instance.durations, instance.due, instance.weights, instance.setups):
        assert np.array_equal(values, values.round())


def test_setups_depend_only_on_the_families():
    instance = generate(30, families=4, seed=1)
    assert len(set(instance.families)) == 4
    between = {}
    for (i, before), (j, after) in itertools.product(enumerate(instance.families), repeat=2):
        between.setdefault((before, after), set()).add(instance.setups[i, j])
    assert all(len(times) == 1 for times in between.values())
    assert all(between[family, family] == {0} for family in instance.families)
    assert instance.setups.any()


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"jobs": 0}, "jobs"),
        ({"jobs": 10**9}, "jobs"),
        ({"jobs": 2.5}, "jobs"),
        ({"tightness": 1.1}, "tightness"),
        ({"due_range": -0.1}, "range"),
        ({"severity": float("nan")}, "severity"),
        ({"families": 0}, "families"),
        ({"jobs": 3, "families": 4}, "families"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_settings_are_named(settings, name):
    with refused(name):
        generate(**settings)
