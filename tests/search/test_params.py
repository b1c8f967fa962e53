import math

import numpy as np
import pytest

from solver import Params
from solver.search.params import ALGORITHMS, DISPATCH_RULES, PRESETS, SPECS, unused_parameters
from tests.messages import refused


def test_the_paper_preset_has_the_published_settings():
    paper = Params.preset("paper")
    # The values are those at the end of the paper's section 4, which prints K = 30 as a second m.
    assert (paper.alpha, paper.beta, paper.rho, paper.q0) == (0.1, 0.5, 0.1, 0.9)
    assert (paper.m, paper.K, paper.O, paper.iterations) == (15, 30, 600, 1000)
    assert (paper.algorithm, paper.visibility, paper.local_search) == ("omicron", "edd", True)
    assert (paper.window, paper.spacing, paper.restart) == (0, 0, 0)


def test_a_preset_takes_changes_and_stays_as_it_was():
    changed = Params.preset("classroom", alpha=4)
    assert (changed.alpha, changed.local_search) == (4, False)
    assert Params.preset("classroom").alpha != 4


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_fit_on_the_sliders(preset):
    for name, spec in SPECS.items():
        assert spec.low <= getattr(Params.preset(preset), name) <= spec.usual_high <= spec.high


@pytest.mark.parametrize("name", SPECS)
def test_the_ends_of_a_range_are_allowed_and_nothing_beyond(name):
    spec = SPECS[name]
    for value in (spec.low, spec.high):
        assert getattr(Params(**{name: value}), name) == value
    for value in (spec.low - spec.step, spec.high + spec.step, math.nan, "1", None):
        with refused(name, f"{spec.high:,}", value):
            Params(**{name: value})


def test_each_field_has_one_type():
    params = Params(alpha=1, O=np.float32(2), m=3.0, K=np.int16(4), local_search=np.False_)
    values = (params.alpha, params.O, params.m, params.K, params.local_search)
    assert [type(value) for value in values] == [float, float, int, int, bool]


@pytest.mark.parametrize(
    ("changes", "facts"),
    [
        ({"algorithm": "bees"}, "algorithm omicron bees"),
        ({"visibility": "spt"}, "visibility edd setup atcs spt"),
        ({"local_search": "no"}, "local_search True no"),
        ({"m": 2.5}, "m 2.5"),
        ({"iterations": 0}, "iterations 0"),
        ({"time_limit": -1}, "time_limit -1"),
        ({"gamma": 1}, "alpha gamma"),
    ],
)
def test_a_bad_setting_is_named(changes, facts):
    with refused(*facts.split()):
        Params.preset("paper", **changes)


def test_an_unknown_preset_lists_the_known():
    with refused("paper", "classroom", "best", "fast"):
        Params.preset("fast")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_only_dispatch_rules_and_the_exact_method_ignore_the_choice_rule(algorithm):
    for name in ("alpha", "beta", "K", "visibility", "local_search"):
        assert (name in unused_parameters(algorithm)) == (algorithm in (*DISPATCH_RULES, "exact"))
