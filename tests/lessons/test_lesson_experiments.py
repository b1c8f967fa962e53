import re

import pytest

from solver import Instance
from solver.lessons import claim_check
from solver.lessons.lesson_experiments import EXPERIMENTS, NO_DIFFERENCE, SEEDS, Outcome, conduct
from solver.model.edits import changed
from solver.search.running.budget import Spent
from tests import naive
from tests.instances import random_instance


def outcome(**costs):
    return Outcome(
        {setting: [Spent([], c, 0, 0, None) for c in row] for setting, row in costs.items()}
    )


def facts(outcome):
    """The settings and the numbers that its conclusion names."""
    return re.findall(r"\b[ABC]\b|\d+(?:\.\d+)?", outcome.conclusion)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_setting_gets_the_same_ants_and_its_own_parameters(name):
    experiment = EXPERIMENTS[name]._replace(ants=40 if name == "local" else 150)
    *_, last = conduct(random_instance(16), experiment, 1)
    assert {run.ants for runs in last.runs.values() for run in runs} == {experiment.ants}
    costs = [tuple(last.costs(setting)) for setting in experiment.settings]
    assert {len(row) for row in costs} == {SEEDS}
    assert len(set(costs)) == len(costs)


def test_the_conclusion_comes_from_the_numbers():
    low, high, mixed = range(76, 84), range(96, 104), [70, 110] * 4
    clear = outcome(A=high, B=low)
    # The medians of 76 to 83 and of 96 to 103 are 79.5 and 99.5, and 20 / 99.5 is 20 %.
    assert (clear.winner, facts(clear)) == ("B", ["B", "79.5", "99.5", "A", "20"])
    assert outcome(A=low, B=high, C=range(200, 208)).winner == "A"
    assert outcome(A=[0] * 8, B=[0] * 8).winner is None
    for unclear in (outcome(A=mixed, B=high), outcome(A=low, B=low, C=high)):
        assert NO_DIFFERENCE in unclear.conclusion and facts(unclear)[:2] == ["A", "B"]


def test_no_clear_winner_names_a_pair_that_is_unclear():
    close = outcome(A=range(10, 18), B=range(11, 19), C=[1, 1, 1, 30, 30, 30, 30, 30])
    # The pairs are A-B, A-C and B-C. A beats B on every seed, but C wins three and loses five.
    assert [verdict.winner for verdict in close.verdicts] == ["A", None, None]
    assert NO_DIFFERENCE in close.conclusion and facts(close)[:2] == ["A", "C"]


def test_a_stopped_experiment_gives_no_half_runs():
    assert not list(conduct(random_instance(8), EXPERIMENTS["m"], 1, lambda: True))


@pytest.mark.parametrize("instance", [random_instance(6), changed(random_instance(6), first=[2])])
def test_the_bound_exposes_the_bug(instance):
    check = claim_check.check(instance, 1)
    sequence = check.claimed.order
    assert check.reported == naive.cost(instance, sequence) - sum(
        s.cost for s in check.claimed.slots[:-1]
    )
    assert check.reported < check.lower_bound == check.found.cost < check.claimed.cost
    assert check.exposed


def test_a_claim_that_is_true_is_not_exposed():
    assert not claim_check.check(Instance([5], [1]), 1).exposed
