import itertools

import numpy as np
import pytest

import solver
from solver.search import solve
from solver.search.limits import Limits
from solver.search.preparation.scaling import to_problem
from solver.search.result import last_population
from tests.instances import random_instance


def least(instance):
    free = [job for job in range(len(instance)) if job not in instance.first]
    sequences = ([*instance.first, *rest] for rest in itertools.permutations(free))
    return min(solver.evaluate(instance, sequence).cost for sequence in sequences)


@pytest.mark.parametrize("first", [[3], [5, 0], [1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]])
@pytest.mark.parametrize("scale", [1, 1 / 60])
def test_frozen_jobs_stay_first_and_the_rest_is_optimal(first, scale):
    due = [90 * scale, None, 20 * scale, 150 * scale, 200 * scale, 0]
    durations = np.array([7, 20, 50, 11, 40, 25]) * scale
    instance = random_instance(6, len(first), first=first, due=due, durations=durations)
    result = solver.solve(instance, seed=1)
    assert result.order[: len(first)] == first
    assert result.cost == result.lower_bound == least(instance)


@pytest.mark.parametrize("algorithm", ["omicron", "acs", "paco"])
def test_a_snapshot_speaks_of_the_whole_instance(algorithm):
    instance = random_instance(7, first=[4, 1])
    colony = solver.Colony(instance, solver.Params(algorithm=algorithm, m=3), seed=1)
    colony.step(3)
    snapshot = colony.snapshot()
    assert snapshot.history.best[-1] == snapshot.cost <= min(snapshot.ant_costs)
    costs = [solver.evaluate(instance, sequence).cost for sequence in snapshot.population]
    assert costs == snapshot.population_costs
    # τ on arcs has an extra row for the start state.
    assert snapshot.pheromone.shape == (7 + (algorithm != "acs"), 7)
    for sequence in snapshot.population:
        assert all(snapshot.pheromone[i, j] > 1 for i, j in itertools.pairwise(sequence[1:]))


@pytest.mark.parametrize("rule", ["given", "edd", "spt", "wspt", "atcs"])
def test_dispatch_rules_keep_frozen_jobs_first(rule):
    assert solve.by_dispatch_rule(random_instance(7, first=[4, 1]), rule).order[:2] == [4, 1]


def test_a_target_counts_the_frozen_jobs_cost():
    instance = random_instance(30, first=range(15), due=[0] * 30)
    params = solver.Params.preset("classroom")
    cost = solver.solve(instance, params, seed=1, iterations=1).cost
    assert solver.solve(instance, params, 1, iterations=3, target=cost).stopped == "target"
    assert solver.solve(instance, params, 1, iterations=1, target=cost - 1).stopped == "iterations"


@pytest.mark.parametrize("jobs", [40, 150])
def test_a_run_goes_on_from_a_population(jobs):
    instance = random_instance(jobs, first=[3])
    good = solver.solve(instance, seed=1, iterations=5)
    blind = solver.Params(alpha=0, beta=0, q0=0, local_search=False, m=3)
    start = (good.order, *last_population(good))
    later = solve.run(instance, blind, 2, Limits(1), 1, lambda *_: False, start_from=start)
    assert later.order == good.order
    assert last_population(later)[0] == tuple(good.order)


def test_minutes_given_in_hours_are_searched_exactly():
    problem = to_problem(solver.Instance([20 / 60, 50 / 60], [1, 70 / 60]))
    # Scaled by 60, the hours are whole minutes, so nothing is rounded.
    assert (problem.p[:2].tolist(), problem.time_scale, problem.rounding) == ([20, 50], 60, 0)
