"""The ants of `best`, which rework sequences."""

import numba
import numpy as np
import pytest

from solver import Colony, Instance, Params, generate, solve
from solver.search.kernels.aco import operators
from solver.search.kernels.aco.choice_rule import new_ant
from solver.search.kernels.rng import new_rng
from solver.search.kernels.sequence import timed_sequence
from solver.search.limits import Limits
from solver.search.params import DISPATCH_RULES
from solver.search.preparation.problem_data import ProblemData
from solver.search.running import driver
from tests import naive
from tests.instances import random_instance

BEST = Params.preset("best")
SHAPES = {
    "population": generate(40, seed=1),
    "population, families": generate(40, families=4, severity=1, seed=1),
    "one solution": generate(130, seed=1),
    "one solution, families": generate(130, families=6, severity=1, seed=1),
    "one solution, no setups": generate(130, severity=0, seed=1),
    "one solution, all alike": Instance([7] * 110, [10] * 110),
}

crossover = numba.njit(lambda *arguments: operators.crossover(*arguments))
merge = numba.njit(lambda *arguments: operators.merge(*arguments))


def after(instance, params, iterations=12):
    colony = Colony(instance, params, seed=1)
    colony.step(iterations)
    return colony.snapshot()


def test_a_crossover_is_a_run_of_the_donor_among_the_other_jobs_in_their_sequence():
    data, rng = ProblemData(random_instance(12)), np.random.default_rng(1)
    ant = new_ant(12, data.visibility, new_rng(1))
    for _ in range(200):
        parent, donor = rng.permutation(12).tolist(), rng.permutation(12).tolist()
        sequence = timed_sequence(data.problem, parent)
        crossover(sequence, ant, timed_sequence(data.problem, donor).job, 6)
        possible = []
        # A donated segment has from 3 jobs, the shortest, to 6, the window.
        for run in (donor[at : at + size] for size in range(3, 7) for at in range(13 - size)):
            rest = [job for job in parent if job not in run]
            possible += [rest[:at] + run + rest[at:] for at in range(len(rest) + 1)]
        assert sequence.job[1:-1].tolist() in possible


def test_a_merge_takes_the_better_sequence_of_each_stretch():
    problem = ProblemData(Instance([1] * 6, [1, 2, 3, 4, 5, 6])).problem
    sequence = timed_sequence(problem, [1, 0, 2, 3, 4, 5])
    merge(problem, sequence, timed_sequence(problem, [0, 1, 2, 5, 3, 4]).job)
    # Every job is on time only in ascending sequence. The other sequence has that for the first two
    # positions, and this one for the last three.
    assert sequence.job[1:-1].tolist() == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    "changes",
    [{}, {"local_search": False}, {"window": 1, "restart": 40}, {"window": 5000, "q0": 1}],
)
def test_members_are_whole_sequences_with_the_right_cost(shape, changes):
    instance = SHAPES[shape]
    snapshot = after(instance, BEST.replace(**changes))
    for member, cost in zip(snapshot.population, snapshot.population_costs, strict=True):
        assert sorted(member) == list(range(len(instance)))
        assert cost == naive.cost(instance, member)


@pytest.mark.parametrize("shape", ["population, families", "one solution, families"])
def test_a_restart_leaves_its_sequence_to_the_elite_and_heats_a_single_solution(shape):
    instance = SHAPES[shape]
    colony = driver.Driver(ProblemData(instance), BEST.replace(restart=60), 1)
    state = colony._state
    while not state.elite.head.count:
        colony.advance(Limits(), colony.iteration + 1)
    assert naive.cost(instance, state.elite.jobs[0, 1:-1].tolist()) == state.elite.merit[0].cost
    assert (state.counts.cooled_at_ant > colony.ants) == state.is_large


@pytest.mark.parametrize("shape", SHAPES)
def test_how_the_work_is_cut_changes_nothing(shape, monkeypatch):
    whole = after(SHAPES[shape], BEST, 4)
    monkeypatch.setattr(driver, "SLICE", 3000)
    cut = after(SHAPES[shape], BEST, 4)
    assert (cut.population, cut.ant_costs) == (whole.population, whole.ant_costs)


@pytest.mark.parametrize("shape", SHAPES)
def test_best_is_never_worse_than_a_dispatch_rule_even_with_no_time(shape):
    rules = (solve(SHAPES[shape], Params(algorithm=rule)).cost for rule in DISPATCH_RULES)
    assert solve(SHAPES[shape], BEST, time_limit=0).cost <= min(rules)


@pytest.mark.parametrize("shape", ["population", "one solution"])
@pytest.mark.parametrize("change", ["alpha", "beta", "rho", "m", "K", "O"])
def test_each_of_the_papers_parameters_acts_in_best(shape, change):
    other = BEST.replace(**{change: {"rho": 1, "m": 2, "K": 7}.get(change, 0)})
    usual, changed = (after(SHAPES[shape], params).history for params in (BEST, other))
    assert usual.ants_mean.tolist() != changed.ants_mean.tolist()


@pytest.mark.parametrize("shape", ["population", "one solution"])
def test_a_colony_takes_up_what_another_offers(shape):
    data, params = ProblemData(SHAPES[shape]), BEST.replace(restart=0, prove=False)
    ahead = driver.Driver(data, params, 1)
    behind = driver.Driver(data, params.replace(local_search=False), 2)
    for colony in (ahead, behind):
        while colony.iteration < 20:
            colony.advance(Limits(iterations=20))
    before = behind.cost
    behind.receive(ahead.offer())
    behind.advance(Limits(iterations=21))
    assert behind.cost - ahead.cost < (before - ahead.cost) / 4


@pytest.mark.parametrize("shape", ["population", "one solution"])
def test_presets_can_be_switched_during_a_run(shape):
    colony = Colony(SHAPES[shape], Params.preset("classroom"), seed=1)
    for name in ("classroom", "best", "classroom", "best"):
        colony.params = Params.preset(name, K=5)
        colony.step(2)
    assert np.all(np.diff(colony.snapshot().history.best) <= 0)
    assert colony.snapshot().cost <= solve(SHAPES[shape], Params(algorithm="atcs")).cost
