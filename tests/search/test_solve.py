"""Whole runs: what they find, and why they stop."""

import itertools

import numpy as np
import pytest

from solver import Params, solve
from solver.search.colonies import COLONIES
from solver.search.limits import Limits
from solver.search.params import PRESETS
from solver.search.running import driver
from solver.search.solve import run
from tests import naive
from tests.instances import EDGE_CASES, random_instance, rescaled
from tests.messages import refused

INSTANCE = random_instance(20)
CLASSROOM = Params.preset("classroom")
SMALL = EDGE_CASES | {f"random {seed}": random_instance(7, seed) for seed in range(5)}


@pytest.mark.parametrize("case", SMALL)
def test_small_instances_reach_the_optimum(case):
    instance = SMALL[case]
    optimum = naive.optimum(instance)
    for params in (Params.preset("best"), *(Params(algorithm=name) for name in COLONIES)):
        result = solve(instance, params, seed=1, iterations=30)
        assert naive.cost(instance, result.order) == optimum, params
        assert float(result.cost) == float(optimum)


def test_of_equal_costs_the_least_setup_time_wins():
    # Only the first job is ever late, so all sequences that start with it cost the same.
    instance = random_instance(5, due=[0] + [10**4] * 4, initial_setups=[0] * 5)
    sequences = [[0, *rest] for rest in itertools.permutations(range(1, 5))]
    result = solve(instance, Params(), seed=1, iterations=10)
    assert naive.merit(instance, result.order) == min(naive.merit(instance, o) for o in sequences)


def test_a_result_describes_its_schedule():
    instance = random_instance(4, names="abcd")
    result = solve(instance, seed=7, iterations=3)
    assert result.sequence == ["abcd"[job] for job in result.order]
    assert result.cost == result.history.best[-1] == naive.cost(instance, result.order)
    assert result.seed == 7


def test_params_default_to_best():
    default = solve(INSTANCE, seed=1, iterations=3).history
    best = solve(INSTANCE, Params.preset("best"), seed=1, iterations=3).history
    assert np.array_equal(default.ants_mean, best.ants_mean)


@pytest.mark.parametrize("iterations", [1, 5, 600])
def test_stops_after_the_iterations(iterations):
    result = solve(INSTANCE, CLASSROOM.replace(K=2), seed=1, iterations=iterations)
    assert (result.stopped, result.iterations) == ("iterations", iterations)
    assert result.history.iteration.tolist() == list(range(1, iterations + 1))


def test_without_limits_the_length_in_params_applies():
    assert solve(INSTANCE, CLASSROOM.replace(iterations=4), seed=1).iterations == 4
    endless = CLASSROOM.replace(iterations=10**30, time_limit=0)
    assert solve(INSTANCE, endless, seed=1).stopped == "time"
    assert solve(INSTANCE, endless, seed=1, iterations=300).iterations == 300


def test_stops_when_the_time_is_up_however_short_the_presets_run():
    result = solve(INSTANCE, CLASSROOM.replace(iterations=1), seed=1, time_limit=0.05)
    assert result.stopped == "time"


@pytest.mark.parametrize("size", [1, 3000, 6000])
@pytest.mark.parametrize("preset", PRESETS)
def test_a_run_that_stops_before_its_first_ant_is_done_has_a_schedule(preset, size, monkeypatch):
    monkeypatch.setattr(driver, "SLICE", size)
    result = solve(INSTANCE, Params.preset(preset), seed=1, time_limit=0)
    assert (result.stopped, result.iterations) == ("time", 0)
    assert result.cost == naive.cost(INSTANCE, result.order)


@pytest.mark.parametrize("time", [1, 0.01])
def test_stops_in_the_iteration_that_meets_the_target(time):
    instance = rescaled(INSTANCE, time=time)
    best = solve(instance, CLASSROOM, seed=1, iterations=40).history.best
    reached_in = int(best.argmin()) + 1
    assert reached_in > 1
    result = solve(instance, CLASSROOM, seed=1, iterations=100, target=best[-1])
    assert (result.stopped, result.cost) == ("target", best[-1])
    assert result.iterations in (reached_in - 1, reached_in)  # a slice may end part way through
    just_short = solve(instance, CLASSROOM, seed=1, iterations=40, target=best[-1] - time / 2)
    assert just_short.stopped == "iterations"


@pytest.mark.parametrize("patience", [1, 10])
def test_stops_when_patience_runs_out(patience):
    result = solve(INSTANCE, CLASSROOM, seed=1, patience=patience)
    assert result.stopped == "patience"
    assert result.iterations == result.history.best.argmin() + 1 + patience


@pytest.mark.parametrize("algorithm", COLONIES)
def test_cost_0_ends_a_run_only_with_a_target_or_the_least_setup_time(algorithm):
    params, never_late = Params(algorithm=algorithm, K=2), random_instance(30, due=None)
    ended = solve(never_late, params, seed=1, target=0)
    assert (ended.stopped, ended.cost, ended.iterations) == ("zero", 0, 1)
    assert (ended.optimal, ended.setup_optimal) == (True, False)
    longer = solve(never_late, params, seed=1, iterations=3)
    assert longer.iterations == 3
    assert longer.setup_history.best[-1] == longer.schedule.setup_time
    least = solve(random_instance(30, due=None, setups=None), params, seed=1)
    assert (least.stopped, least.setup_optimal) == ("zero", True)


@pytest.mark.parametrize("jobs", [12, 60, 150])
def test_without_due_dates_a_hidden_chain_of_short_setups_is_found_and_proven(jobs):
    rng = np.random.default_rng(jobs)
    chain, setups = rng.permutation(jobs), rng.integers(4, 50, (jobs + 1, jobs))
    # The chain's setups are 3 and all others at least 4, so no other sequence is as good.
    setups[[jobs, *chain[:-1]], chain] = 3
    instance = random_instance(jobs, due=None, setups=setups[:-1], initial_setups=setups[-1])
    result = solve(instance, seed=1, iterations=3000)
    assert (result.order, result.stopped, result.setup_optimal) == (chain.tolist(), "zero", True)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_watcher_can_interrupt(threads):
    costs = []

    def watcher(iteration, seconds, cost):
        costs.append(cost)
        return len(costs) == 3

    result = run(INSTANCE, CLASSROOM, 1, Limits(), threads, watcher)
    assert result.stopped == "interrupted"
    assert result.cost <= costs[2] <= costs[1] <= costs[0]


def test_threads_add_other_colonies_and_the_best_wins():
    instance = random_instance(40)
    gains = []
    for seed in range(5):
        one, four = (solve(instance, CLASSROOM, seed, iterations=2, threads=n) for n in (1, 4))
        # Four colonies do two iterations each.
        assert four.ants >= 4 * 2 * CLASSROOM.K
        gains.append(one.cost - four.cost)
    assert min(gains) >= 0 < max(gains)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("seed", -1),
        ("seed", "lucky"),
        ("time_limit", -1),
        ("time_limit", float("nan")),
        ("iterations", 0),
        ("iterations", 2.5),
        ("target", -1),
        ("threads", 0),
        ("patience", 0),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with refused(name):
        solve(INSTANCE, **{name: value})
