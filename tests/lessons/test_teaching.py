"""A student's own functions. Given the built-in formulas, they send the built-in colony's ants."""

import math

import numpy as np
import pytest

from pages.state import samples
from solver import Colony, Params, evaluate
from solver.model.edits import changed
from solver.teaching import Variant, compare, run
from tests.instances import instance_with_rules, random_instance, rescaled
from tests.messages import refused

JOBS, AS = random_instance(8), Params.preset("as", K=6)
ETA = {"edd": lambda slot: 1 / slot.due, "setup": lambda s: 1 / (s.idle + s.setup + s.duration)}


def ant_system(tau, iteration):
    tau *= 0.5  # The preset has ρ = 0.5.
    for ant in iteration.ants:
        tau[ant.trails] += ant.quality
    return tau


def acs(tau, iteration):
    tau *= 0.5
    tau[iteration.best.trails] += 0.5 * iteration.best.quality
    return tau


def rebuild(tau, iteration):
    tau = np.ones_like(tau)
    for member in iteration.population:
        tau[member.trails] += AS.O / AS.m
    return tau


UPDATES = {"as": ant_system, "acs": acs, "omicron": rebuild, "paco": rebuild}
INSTANCES = {
    "ties": samples.load("6 jobs, to work by hand"),
    "frozen": changed(rescaled(JOBS, time=0.5), first=[4, 2]),
    "rules": instance_with_rules(7, 31),
}


@pytest.mark.parametrize("jobs", INSTANCES)
@pytest.mark.parametrize("algorithm", UPDATES)
def test_the_built_in_formulas_send_the_same_ants(algorithm, jobs):
    instance, eta = INSTANCES[jobs], "edd" if jobs == "ties" else "setup"
    params = AS.replace(algorithm=algorithm, visibility=eta, q0=0.3, local_search=jobs == "frozen")
    variant = Variant(
        params.replace(visibility="atcs"), visibility=ETA[eta], update=UPDATES[algorithm]
    )
    mine, colony = run(instance, variant, seed=3, iterations=8), Colony(instance, params, 3)
    colony.step(8)
    theirs = colony.snapshot()
    assert np.array_equal(mine.history.ants_mean, theirs.history.ants_mean)
    for name in ("ants", "ant_costs", "order", "population"):
        assert getattr(mine, name) == getattr(theirs, name)
    assert mine.pheromone == pytest.approx(theirs.pheromone)


def test_the_functions_get_what_the_evaluator_says():
    instance, slots, seen = changed(instance_with_rules(5, 1), first=[2]), [], []

    def by_name(slot):
        slots.append(slot)
        return slot.name == "5"

    def keep(tau, iteration):
        seen.append(iteration)
        return 0 * tau

    best = run(instance, Variant(AS, visibility=by_name, update=keep), iterations=2)
    # There are two iterations of K = 6 ants.
    assert [(one.number, len(one.ants)) for one in seen] == [(1, 6), (2, 6)]
    assert seen[-1].best.order == best.order
    for ant in seen[1].ants:
        schedule = evaluate(instance, ant.order)
        # The job at index 2 is frozen, and only the job named "5", at index 4, has an η above 0.
        assert (ant.order[:2], ant.cost) == ([2, 4], schedule.cost)
        assert set(schedule.slots[1:-1]) <= set(slots)


def test_a_comparison():
    colonies = {"mine": Variant(AS, update=ant_system), "as": AS, "blind": AS.replace(beta=0)}
    found = compare(random_instance(15), colonies, ants=50, seeds=8)
    assert found.costs["mine"].tolist() == found.costs["as"].tolist()
    assert list(found.costs.index) == list(range(1, 9))
    # Three colonies make three pairs.
    assert (found.costs["blind"] > found.costs["as"]).all() and len(found.verdicts) == 3
    medians = {line.name: line.y for line in found.chart.data if line.name}
    assert medians["mine"] == medians["as"]
    assert medians["blind"][-1] == found.costs["blind"].median()


@pytest.mark.parametrize(
    ("functions", "facts"),
    [
        ({"visibility": lambda slot: -2}, ["visibility", "'-2'", "job '1'"]),
        ({"visibility": lambda slot: None}, ["visibility", "None"]),
        ({"visibility": lambda slot: math.nan}, ["nan"]),
        ({"visibility": "edd"}, ["visibility", "function", "'edd'"]),
        ({"update": lambda tau, _: None}, ["update", "return", "None"]),
        ({"update": lambda tau, _: tau.T}, ["(9, 8)", "(8, 9)"]),
        ({"update": lambda tau, _: -tau}, ["tau[0, 0]", "iteration 1"]),
        ({"update": lambda tau, _: tau + math.inf}, ["inf"]),
    ],
)
def test_a_function_that_returns_nonsense_is_named(functions, facts):
    with refused(*facts):
        run(JOBS, Variant(AS, **functions))


def test_what_cannot_be_compared_is_refused():
    with refused("window"):
        Variant(Params.preset("best"))
    with refused("'mine'", "Variant"):
        compare(JOBS, {"mine": ant_system, "as": AS})
    with refused("two"):
        compare(JOBS, {"as": AS})
    with refused("due dates"):
        compare(changed(JOBS, due=None), {"one": AS, "other": AS})
