import itertools

import pytest

from solver import Colony, Params
from solver.search.compiling import ensure_ready
from solver.search.limits import Limits
from solver.search.params import SPECS
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.driver import Driver
from tests import naive
from tests.instances import random_instance

AT_RANDOM = Params(alpha=0, beta=0, q0=0, local_search=False)


@pytest.mark.parametrize("preset", ["paper", "classroom", "best"])
def test_omicron_keeps_distinct_members_ranked(preset):
    instance, params = random_instance(30), Params.preset(preset, m=6, restart=0)
    colony = Colony(instance, params, seed=1)
    for _ in range(10):
        colony.step()
        snapshot = colony.snapshot()
        merits = [naive.merit(instance, member) for member in snapshot.population]
        assert 1 <= len(set(map(tuple, snapshot.population))) == len(merits) <= 6
        assert merits == sorted(merits)
        assert snapshot.population_costs == [merit[-2] for merit in merits]
        assert snapshot.population_costs[0] == snapshot.cost


@pytest.mark.parametrize("weights", [[3, 1, 4, 2], [0] * 4], ids=["by cost", "by setup time"])
def test_omicron_ends_with_the_m_best_of_all_sequences(weights):
    instance = random_instance(4, weights=weights)
    colony = Colony(instance, AT_RANDOM.replace(m=5), seed=1)
    colony.step(20)
    ranking = sorted(
        naive.merit(instance, sequence) for sequence in itertools.permutations(range(4))
    )
    assert [naive.merit(instance, member) for member in colony.snapshot().population] == ranking[:5]


@pytest.mark.parametrize("m", [15, SPECS["m"].high])
@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_m_may_exceed_the_number_of_sequences(jobs, m):
    colony = Colony(random_instance(jobs), AT_RANDOM.replace(m=m), seed=1)
    colony.step(3)
    every_sequence = [list(sequence) for sequence in itertools.permutations(range(jobs))]
    assert sorted(colony.snapshot().population) == every_sequence


def test_paco_queues_each_iterations_best_ant():
    colony = Colony(random_instance(12), Params(algorithm="paco", m=4, K=5), seed=1)
    winners = []
    for _ in range(12):
        colony.step()
        snapshot = colony.snapshot()
        winners.append(min(snapshot.ant_costs))
        assert snapshot.population_costs == winners[-4:]
    assert len(set(map(tuple, snapshot.population))) < 4


def test_a_restart_drops_the_population_and_keeps_the_best():
    colony = Colony(random_instance(20), AT_RANDOM.replace(restart=100), seed=1)
    colony.step(50)
    history = colony.snapshot().history
    assert (history.population_low > history.best).any()
    assert history.best.tolist() == sorted(history.best, reverse=True)


@pytest.mark.parametrize(("m", "restart"), [(15, 1), (15, 5), (1000, 100)])
def test_restarts_that_come_sooner_than_an_initial_population_do_not_stall_the_run(m, restart):
    ensure_ready()
    params = Params(m=m, restart=restart, local_search=False)
    driver = Driver(ProblemData(random_instance(10)), params, seed=1)
    # Each of the 5 iterations may follow a restart, whose first population takes up to 3m ants.
    most_ants = 5 * (3 * m + params.K)
    while driver.iteration < 5 and driver.ants <= most_ants:
        driver.advance(Limits(iterations=5))
    assert driver.iteration == 5
    assert driver.ants <= most_ants
