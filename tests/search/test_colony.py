"""Stepping, looking and retuning, and what keeps a run repeatable."""

import dataclasses
import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from solver import Colony, Params, evaluate, solve
from solver.search.colonies import COLONIES
from solver.search.limits import Limits
from solver.search.params import unused_parameters
from solver.search.preparation.problem_data import ProblemData
from solver.search.running import driver
from tests import naive
from tests.instances import random_instance
from tests.messages import refused

INSTANCE = random_instance(25)
CLASSROOM = Params.preset("classroom", m=6, K=5)
SETTINGS = {
    **{algorithm: Params(algorithm=algorithm, m=4, K=5) for algorithm in COLONIES},
    "classroom": CLASSROOM,
    "best": Params.preset("best"),
    "restarts": CLASSROOM.replace(window=6, spacing=3, restart=10, local_search=True),
}


def facts(snapshot):
    """Everything in a snapshot but the clock, in a form that `==` compares."""
    arrays = (snapshot.pheromone, *dataclasses.astuple(snapshot.history))
    lists = (snapshot.order, snapshot.population, snapshot.population_costs, snapshot.ant_costs)
    return snapshot.iteration, snapshot.ants, repr(lists), [array.tobytes() for array in arrays]


def stepped(params, *steps, seed=1):
    colony = Colony(INSTANCE, params, seed)
    for iterations in steps:
        colony.step(iterations)
        colony.snapshot()
    return colony


@pytest.mark.parametrize("name", SETTINGS)
def test_how_steps_are_cut_does_not_matter(name):
    whole = stepped(SETTINGS[name], 12).snapshot()
    assert whole.iteration == 12
    for steps in ([1] * 12, [0, 5, 0, 7]):
        assert facts(stepped(SETTINGS[name], *steps).snapshot()) == facts(whole)


@pytest.mark.parametrize("size", [40, 10**12])
@pytest.mark.parametrize("name", SETTINGS)
def test_the_size_of_a_slice_does_not_matter(name, size, monkeypatch):
    usual = stepped(SETTINGS[name], 4).snapshot()
    monkeypatch.setattr(driver, "SLICE", size)
    assert facts(stepped(SETTINGS[name], 4).snapshot()) == facts(usual)


def test_colonies_in_other_threads_do_not_matter():
    def run(params):
        return facts(stepped(params, *[2] * 10).snapshot())

    settings = [*SETTINGS.values()] * 2
    alone = [run(params) for params in settings]
    with ThreadPoolExecutor(len(settings)) as pool:
        assert list(pool.map(run, settings)) == alone


@pytest.mark.parametrize("name", SETTINGS)
def test_solve_is_the_same_run(name):
    result = solve(INSTANCE, SETTINGS[name], seed=1, iterations=6)
    snapshot = stepped(SETTINGS[name], 6).snapshot()
    assert (result.order, result.ants) == (snapshot.order, snapshot.ants)


def test_a_drawn_seed_can_repeat_the_run_and_another_seed_does_not():
    first = stepped(CLASSROOM, 3, seed=None)
    assert facts(stepped(CLASSROOM, 3, seed=first.seed).snapshot()) == facts(first.snapshot())
    assert facts(stepped(CLASSROOM, 3, seed=first.seed + 1).snapshot()) != facts(first.snapshot())


def test_before_the_first_step_there_is_the_given_sequence():
    snapshot = stepped(Params()).snapshot()
    assert snapshot.schedule == evaluate(INSTANCE)
    assert (snapshot.iteration, snapshot.ants, len(snapshot.history)) == (0, 0, 0)
    assert snapshot.population == snapshot.ant_costs == []


def test_a_snapshot_does_not_follow_the_colony():
    colony = stepped(CLASSROOM, 2)
    snapshot = colony.snapshot()
    before = facts(snapshot)
    colony.step(5)
    assert facts(snapshot) == before


def test_changing_a_snapshot_leaves_the_colony_alone():
    colony = stepped(CLASSROOM, 2)
    snapshot = colony.snapshot()
    before = facts(snapshot)
    snapshot.pheromone[:] = snapshot.history.best[:] = 0
    for values in (snapshot.population[0], snapshot.population_costs, snapshot.ant_costs):
        values.clear()
    assert facts(colony.snapshot()) == before


def test_steps_go_on_at_cost_0():
    colony = Colony(random_instance(5, weights=[0] * 5), seed=1)
    colony.step(7)
    assert (colony.snapshot().iteration, colony.snapshot().cost) == (7, 0)


@pytest.mark.parametrize("algorithm", [name for name in COLONIES if unused_parameters(name)])
def test_ignored_parameters_have_no_effect(algorithm):
    params = CLASSROOM.replace(algorithm=algorithm)
    changed = params.replace(**dict.fromkeys(unused_parameters(algorithm), 1))
    assert facts(stepped(changed, 5).snapshot()) == facts(stepped(params, 5).snapshot())


@pytest.mark.parametrize(
    "changes",
    [{"alpha": 3}, {"beta": 0}, {"rho": 0.9}, {"q0": 0}, {"visibility": "edd"}, {"K": 9}],
    ids=str,
)
def test_a_change_applies_from_the_next_iteration(changes):
    colony, twin = Colony(INSTANCE, CLASSROOM, 1), naive.Colony(INSTANCE, CLASSROOM, 1)
    colony.step()
    twin.step()
    colony.params = twin.params = CLASSROOM.replace(**changes)
    colony.step()
    assert colony.snapshot().ant_costs == [naive.cost(INSTANCE, ant) for ant in twin.step()]


@pytest.mark.parametrize("changes", [{"m": 2}, {"m": 9}, {"O": 0}, {"O": 5, "m": 1}], ids=str)
@pytest.mark.parametrize("algorithm", ["omicron", "paco"])
def test_a_new_m_or_O_lays_the_pheromone_anew_at_once(algorithm, changes):
    instance, params = random_instance(8), CLASSROOM.replace(algorithm=algorithm, q0=0)
    colony, twin = Colony(instance, params, 1), naive.Colony(instance, params, 1)
    colony.step(7)
    for _ in range(7):
        twin.step()
    colony.params = twin.params = new = params.replace(**changes)
    twin.population = twin.population[-new.m :] if algorithm == "paco" else twin.population[: new.m]
    twin.tau = naive.rebuild(8, twin.population, new.m, new.O)
    for _ in range(4):
        colony.step()
        ants, snapshot = twin.step(), colony.snapshot()
        assert snapshot.ant_costs == [naive.cost(instance, ant) for ant in ants]
        assert snapshot.population == twin.population
        np.testing.assert_allclose(snapshot.pheromone, twin.tau)


@pytest.mark.parametrize(("old", "new"), list(itertools.permutations(SETTINGS, 2)))
def test_any_settings_can_take_over_from_any_other(old, new):
    colony, params = stepped(SETTINGS[old], 3), SETTINGS[new]
    before = colony.snapshot()
    colony.params = params
    colony.step(2)
    after = colony.snapshot()
    # There were 3 iterations before the change, and 2 after it.
    assert (after.algorithm, after.iteration, len(after.history)) == (params.algorithm, 5, 5)
    assert after.cost <= before.cost
    assert len(after.ant_costs) == params.K
    assert after.population_costs == [naive.cost(INSTANCE, member) for member in after.population]
    if params.algorithm not in ("omicron", "paco"):
        # The instance has 25 jobs. τ on arcs has one more row, for the start state.
        rows = 25 if params.algorithm == "acs" else 26
        assert (after.pheromone.shape, after.population) == ((rows, 25), [])
    else:
        expected = naive.rebuild(25, after.population, params.m, params.O)
        np.testing.assert_allclose(after.pheromone, expected)


@pytest.mark.parametrize("changes", [{"m": 2}, {"m": 30}, {"algorithm": "acs"}], ids=str)
def test_a_change_before_the_first_step_is_like_starting_with_it(changes):
    colony = stepped(CLASSROOM)
    colony.params = CLASSROOM.replace(**changes)
    colony.step(3)
    assert facts(colony.snapshot()) == facts(stepped(colony.params, 3).snapshot())


def test_a_change_in_the_middle_of_an_iteration_waits_for_its_end(monkeypatch):
    colony, new = stepped(CLASSROOM, 1), CLASSROOM.replace(K=2, m=2)
    colony.params = new
    colony.step(2)

    monkeypatch.setattr(driver, "SLICE", 500)
    sliced = driver.Driver(ProblemData(INSTANCE), CLASSROOM, seed=1)
    sliced.advance(Limits())
    assert not sliced.between_iterations
    sliced.next_params = new
    while sliced.iteration < 3:
        sliced.advance(Limits(iterations=3))
    assert facts(sliced.snapshot()) == facts(colony.snapshot())


@pytest.mark.parametrize("name", SETTINGS)
def test_looking_while_an_ant_is_under_way_shows_the_best_and_changes_nothing(name, monkeypatch):
    usual = stepped(SETTINGS[name], 2).snapshot()
    monkeypatch.setattr(driver, "SLICE", 2000)
    watched, costs = driver.Driver(ProblemData(INSTANCE), SETTINGS[name], seed=1), []
    while watched.iteration < 2:
        watched.advance(Limits(iterations=2))
        if watched.ants:
            costs.append(watched.snapshot().cost)
            assert costs[-1] <= watched.cost
    assert costs == sorted(costs, reverse=True)
    assert facts(watched.snapshot()) == facts(usual)


def test_a_dispatch_rule_is_not_a_colony():
    with refused("edd", "omicron"):
        Colony(INSTANCE, Params(algorithm="edd"))
    colony = stepped(CLASSROOM)
    with refused("spt", "omicron"):
        colony.params = Params(algorithm="spt")
    assert colony.params == CLASSROOM


@pytest.mark.parametrize("iterations", [-1, 1.5, None])
def test_a_bad_step_is_refused(iterations):
    with refused("iterations"):
        stepped(CLASSROOM, iterations)
