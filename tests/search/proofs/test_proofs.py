"""The exact method and the bounds, against brute force and against CP-SAT."""

import functools
import itertools
import pickle

import numpy as np
import pytest

from solver import Instance, Params, evaluate, generate, read, solve
from solver.experiments.benchmark import cpsat
from solver.published import optimum
from solver.search.kernels.bounds.time_indexed_network import shortest_path
from solver.search.kernels.sequence import timed_sequence
from solver.search.limits import Limits
from solver.search.preparation.scaling import to_problem
from solver.search.proofs import (
    capacity_relaxation,
    exact_method,
    network_setup,
    prover,
    r_algorithm,
)
from solver.search.proofs.quick_proofs import least_setup_time
from tests import naive
from tests.instances import EDGE_CASES, WHOLE_EDGE_CASES, random_instance
from tests.messages import refused
from tests.paths import ROOT

EXACT = Params(algorithm="exact")


def awkward(seed):
    """Small numbers, so that ties, zeros and setups that break the triangle rule are common."""
    rng = np.random.default_rng(seed)
    n, longest, dearest = rng.integers(1, 7), rng.choice([3, 10, 60]), rng.choice([1, 4, 40])
    return Instance(
        durations=rng.integers(seed % 2, longest, n),
        due=rng.integers(-5, n * (longest + dearest) // 2, n),
        weights=rng.integers(0, 5, n),
        setups=rng.integers(0, dearest, (n, n)),
        initial_setups=rng.integers(0, dearest, n),
    )


def by_family(seed):
    """Every other one has a setup within each family, and every third is loose."""
    rng = np.random.default_rng(seed)
    family, table = rng.integers(0, 3, 6), rng.integers(0, 30, (4, 3))
    np.fill_diagonal(table, table.diagonal() * (seed % 2) // 3)
    return Instance(
        durations=rng.integers(4, 30, 6),
        due=rng.integers(1, 4, 6) * (70 if seed % 3 == 0 else 30),
        weights=rng.integers(0, 4, 6),
        setups=table[np.ix_(family, family)],
        initial_setups=table[-1, family],
    )


SMALL = [*WHOLE_EDGE_CASES.values(), *map(awkward, range(80)), *map(by_family, range(18))]


@pytest.fixture(scope="module")
def solved():
    """Each small instance, with its lowest cost and then setup time."""
    return [
        (case, min(naive.merit(case, list(o)) for o in itertools.permutations(range(len(case)))))
        for case in SMALL
    ]


def network_for(instance):
    problem = to_problem(instance)
    steps = network_setup.build_network(problem, timed_sequence(problem, list(range(problem.n))))
    with pytest.raises(StopIteration) as end:
        while True:
            next(steps)
    return end.value.value


@pytest.mark.parametrize(
    ("few_labels", "most_ticks"), [(10**6, 20_000), (0, 20_000), (0, 45)], ids=str
)
def test_the_exact_method_matches_brute_force_from_any_sequence(
    solved, monkeypatch, few_labels, most_ticks
):
    """Without the network, with it, and with ticks of several units."""
    monkeypatch.setattr(prover, "FEW_LABELS", few_labels)
    monkeypatch.setattr(network_setup, "MOST_TICKS", most_ticks)
    monkeypatch.setattr(network_setup, "COARSEST", 1)
    monkeypatch.setattr(capacity_relaxation, "ROUNDS", 10)
    for instance, best in solved:
        sequence = list(range(len(instance)))
        for _ in ("the given order", "an optimal one"):
            proof = prover.Prover(to_problem(instance))
            while not proof.is_finished:
                proof.work(sequence)
                assert proof.bound <= best[-2]
            sequence = proof.optimum.job[1:-1].tolist()
            assert naive.merit(instance, sequence) == best


def test_no_bound_exceeds_the_optimum_and_most_are_close(solved, monkeypatch):
    monkeypatch.setattr(exact_method, "MOST_JOBS", 0)
    shares = []
    for instance, (*_, best, _) in solved:
        proof = prover.Prover(to_problem(instance))
        proof.work_up_to(100, list(range(len(instance))))
        shares.append(proof.bound / best if best else 1 + proof.bound)
    # A share is the bound over the optimum, so one above 1 would be a false bound.
    assert max(shares) == 1
    assert np.median(shares) > 0.95


def test_the_bound_on_setup_time_holds_and_counts_each_family():
    for instance in map(by_family, range(12)):
        setups = np.vstack([instance.setups, instance.initial_setups])
        sequences = np.array(list(itertools.permutations(range(6))))
        least = (
            setups[6, sequences[:, 0]] + setups[sequences[:, :-1], sequences[:, 1:]].sum(axis=1)
        ).min()
        assert least_setup_time(to_problem(instance)) <= least
    family = np.arange(30) % 3
    setups = np.where(family[:, None] == family, 1, 10)
    instance = Instance([5] * 30, setups=setups, initial_setups=[10] * 30)
    # Each of the 3 families is entered once, at 10, and the other 27 jobs take 1 each.
    assert least_setup_time(to_problem(instance)) == 3 * 10 + 27


def test_the_shortest_path_matches_its_plain_twin():
    for instance in (random_instance(5, durations=[30, 45, 60, 35, 50]), *map(by_family, (1, 3))):
        network, n = network_for(instance), len(instance)
        network.multipliers[:] = np.random.default_rng(n).uniform(0, network.node_costs.max(), n)
        found = shortest_path(network, np.zeros(n, np.int64))
        assert found == pytest.approx(plain_shortest_path(network))


def plain_shortest_path(network):
    costs = network.node_costs - network.multipliers[:, None]
    n, ticks = len(costs), costs.shape[1] - 1

    @functools.cache
    def cheapest(last, t):
        if t >= ticks:
            return sum(min(costs[job, ticks], 0) for job in range(n) if job != last)
        ways = [0 if t >= network.least_makespan else np.inf]
        for job in range(n):
            end = min(t + network.steps[last, job], ticks)
            if network.opens[last, job] <= end < network.closes[last, job]:
                ways.append(network.arc_costs[last, job] + costs[job, end] + cheapest(job, end))
        return min(ways)

    return cheapest(n, 0)


def test_the_r_algorithm_climbs_a_narrow_ridge():
    steepness = 10.0 ** np.arange(4)

    def ridge(point):
        return -steepness @ abs(point - 3), -steepness * np.sign(point - 3)

    tries = itertools.islice(r_algorithm.maximise(ridge, np.zeros(4), 1.0), 300)
    # The ridge has its top where every coordinate is 3.
    assert max(tries, key=lambda tried: tried[0])[1] == pytest.approx([3] * 4, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_exact_method_agrees_with_cp_sat(seed):
    instance = generate(8, tightness=0.3 + seed / 6, severity=seed / 2, seed=seed)
    _, cost, _ = cpsat.solve(instance, 1, Limits(), 1, lambda: False)
    result = solve(instance, EXACT)
    assert (result.cost, result.lower_bound, result.optimal) == (cost, cost, True)


@pytest.mark.parametrize("case", EDGE_CASES)
@pytest.mark.parametrize("params", [EXACT, Params.preset("best")])
def test_a_small_instance_is_proven_at_once(case, params):
    instance = EDGE_CASES[case]
    lowest = min(evaluate(instance, o).cost for o in itertools.permutations(range(len(instance))))
    result = solve(instance, params, seed=1)
    assert result.cost == pytest.approx(lowest, rel=1e-9)
    assert result.optimal
    assert result.stopped in ("optimal", "zero")


@pytest.mark.parametrize("case", ["decimals", "endless decimals", "some zero weights"])
def test_a_poor_sequence_is_not_called_optimal(case):
    result = solve(EDGE_CASES[case], Params(algorithm="given"))
    assert not result.optimal
    assert result.lower_bound == pytest.approx(solve(EDGE_CASES[case], EXACT).cost)


@pytest.mark.parametrize("families", [None, 5])
def test_thirty_jobs_are_proven(families):
    result = solve(generate(30, severity=0.75, families=families, seed=1), seed=1, time_limit=300)
    assert (result.stopped, result.setup_optimal) == ("optimal", True)


# These are the samples' optima as the exact method proved them, pinned against any change.
@pytest.mark.parametrize(("name", "cost"), [("dye_house", 14), ("food_line", 300)])
def test_the_plant_samples_are_proven(name, cost):
    result = solve(read(*ROOT.glob(f"sample_instances/{name}*.csv")), EXACT)
    assert (result.cost, result.stopped) == (cost, "optimal")


def test_the_exact_method_refuses_sixty_one_jobs():
    with refused(60, 61):
        solve(generate(61, seed=1), EXACT)


def test_a_proof_that_runs_out_of_memory_says_so(monkeypatch):
    monkeypatch.setattr(prover, "FEW_LABELS", 10)
    monkeypatch.setattr(exact_method, "MOST_LABELS", 10)
    result = solve(generate(16, tightness=0.3, severity=2, seed=1), EXACT)
    assert result.stopped == "unproven"


def test_a_result_keeps_its_bound_through_pickle():
    result = pickle.loads(pickle.dumps(solve(generate(200, seed=1), seed=1, iterations=5)))
    assert 0.7 * result.cost < result.lower_bound < result.cost
    assert not result.optimal


@pytest.mark.slow
@pytest.mark.parametrize("number", [11, 51, 95])
def test_the_bound_is_close_below_a_published_optimum(benchmarks, number):
    instance = read(benchmarks / "wtsds" / f"wt_sds_{number}.instance")
    bound = solve(instance, seed=1, iterations=300).lower_bound
    # Instances 1 to 40 have loose due dates, for which the bound is weaker.
    assert (0.6 if number < 41 else 0.9) * optimum(instance) < bound <= optimum(instance)
