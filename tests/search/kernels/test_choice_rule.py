"""The choice rule, seen through the ants of an iteration."""

import itertools
from collections import Counter

import numpy as np
import pytest

from solver import Colony, Params
from solver.search.colonies import COLONIES
from solver.search.kernels.aco.operators import LOOK_AHEAD
from solver.search.params import SPECS
from tests import naive
from tests.instances import random_instance

PLAIN = Params(alpha=1, beta=1, rho=0, q0=0, local_search=False)


def ant_costs(instance, params, iterations=3):
    colony = Colony(instance, params, seed=1)
    colony.step(iterations)
    return colony.snapshot().ant_costs


@pytest.mark.parametrize(
    "changes",
    [
        {"alpha": 0, "beta": 0},
        {"alpha": 0.5, "beta": 2, "visibility": "setup"},
        {"alpha": 2, "beta": 0.5, "visibility": "atcs"},
        {"q0": 0.7},
    ],
    ids=str,
)
def test_sequences_are_built_as_often_as_the_rule_says(changes):
    instance = random_instance(4)
    params = PLAIN.replace(m=3, K=SPECS["K"].high, O=6, **changes)
    colony = Colony(instance, params, seed=1)
    colony.step()
    tau = colony.snapshot().pheromone
    colony.step()
    seen, expected = Counter(colony.snapshot().ant_costs), Counter()
    for sequence in itertools.permutations(range(4)):
        expected[naive.cost(instance, sequence)] += naive.chance_of(instance, sequence, tau, params)
    assert seen.total() == params.K
    for cost, chance in expected.items():
        spread = (chance * (1 - chance) / params.K) ** 0.5
        # A fair sample hardly ever lies 4.5 standard deviations from its mean.
        assert seen[cost] / params.K == pytest.approx(chance, abs=4.5 * spread)


@pytest.mark.parametrize("algorithm", ["omicron", "paco"])
def test_alpha_0_is_as_good_as_no_pheromone(algorithm):
    instance, params = random_instance(15), PLAIN.replace(algorithm=algorithm)
    blind = ant_costs(instance, params.replace(alpha=0))
    assert blind == ant_costs(instance, params.replace(O=0))
    assert blind != ant_costs(instance, params)


@pytest.mark.parametrize("algorithm", COLONIES)
def test_beta_0_ignores_the_visibility(algorithm):
    instance, params = random_instance(15), PLAIN.replace(algorithm=algorithm, beta=0)
    assert ant_costs(instance, params) == ant_costs(instance, params.replace(visibility="atcs"))


@pytest.mark.parametrize("rule", ["edd", "atcs"])
@pytest.mark.parametrize("algorithm", ["omicron", "acs", "paco"])
def test_q0_1_without_pheromone_is_a_dispatch_rule(algorithm, rule):
    instance = random_instance(15)
    params = PLAIN.replace(algorithm=algorithm, visibility=rule, alpha=0, q0=1)
    greedy = naive.cost(instance, naive.dispatch(instance, rule))
    assert ant_costs(instance, params) == [greedy] * params.K


def test_a_huge_alpha_makes_every_ant_follow_the_one_member():
    colony = Colony(random_instance(15), PLAIN.replace(alpha=1000, m=1), seed=1)
    colony.step(2)
    snapshot = colony.snapshot()
    assert set(snapshot.ant_costs) == set(snapshot.population_costs)


def test_rho_drives_ants_off_the_trail():
    instance, params = random_instance(15), PLAIN.replace(alpha=3, m=1)
    kinds = [len(set(ant_costs(instance, params.replace(rho=rho)))) for rho in (0, 0.2, 1)]
    assert kinds[0] == 1 < kinds[1] < kinds[2]


@pytest.mark.parametrize("window", [3, 8])
def test_an_ant_with_a_window_changes_only_it_and_the_jobs_just_after(window):
    colony = Colony(random_instance(40), PLAIN.replace(m=1, K=1, O=0), seed=1)
    colony.step()  # a poor member, which many windows improve
    colony.params = colony.params.replace(window=window)
    spans = []
    for _ in range(200):
        before = colony.snapshot().population[0]
        colony.step()
        moved = np.flatnonzero(np.not_equal(before, colony.snapshot().population[0]))
        spans.extend(moved[-1:] - moved[:1] + 1)
    assert window < max(spans) <= window + LOOK_AHEAD
