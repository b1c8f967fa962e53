"""With every mix of rules, the search and the proofs agree with trying every sequence."""

import functools
import itertools

import numpy as np
import pytest

from solver import Changeovers, InputError, Instance, Params, evaluate, solve
from solver.model.edits import changed
from solver.model.schedule import ranking_key
from solver.search.colonies import COLONIES
from solver.search.params import DISPATCH_RULES
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs import exact_method
from solver.search.proofs.prover import Prover
from tests import naive
from tests.instances import instance_with_rules

SEEDS = range(96)  # each mix three times: as it is, with no due dates, and with frozen jobs


@functools.cache
def case(seed):
    """Return an instance, and the merit of its best sequence.

    A merit is (broken precedences, forbidden changeovers, time past deadlines, cost, setup time).
    """
    instance = instance_with_rules(4 + seed % 3, seed, **({"due": None} if seed // 32 == 1 else {}))
    for first in itertools.permutations(range(4), 2) if seed // 32 == 2 else ():
        try:
            instance = changed(instance, first=first)
            break
        except InputError:
            continue
    free = [job for job in range(len(instance)) if job not in instance.first]
    sequences = ([*instance.first, *sequence] for sequence in itertools.permutations(free))
    return instance, min(naive.merit(instance, sequence) for sequence in sequences)


def test_the_cases_include_impossible_ones_of_each_kind():
    merits = [case(seed)[1] for seed in SEEDS]
    assert any(merit[1] for merit in merits)
    assert any(merit[2] and not merit[1] for merit in merits)


@pytest.mark.parametrize(
    "params", [Params(algorithm="exact"), Params.preset("best")], ids=["exact", "best"]
)
def test_the_best_plan_is_found_and_proven(params):
    for seed in SEEDS:
        instance, best = case(seed)
        result, is_possible = solve(instance, params, seed=seed), not any(best[:3])
        assert ranking_key(result.schedule) == best, seed
        assert result.feasible == result.optimal == result.setup_optimal == is_possible, seed
        assert result.proven_infeasible == (result.stopped == "infeasible") != is_possible, seed


@pytest.mark.parametrize("algorithm", COLONIES)
def test_each_colony_finds_it_without_the_proof(algorithm):
    params = Params(algorithm=algorithm, q0=0, K=20, m=4, O=5, rho=0.05)
    for seed in SEEDS:
        instance, best = case(seed)
        assert ranking_key(solve(instance, params, seed=seed, iterations=3).schedule) == best, seed


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", [*DISPATCH_RULES, "as", "paco"])
def test_a_poor_plan_keeps_the_precedences_and_claims_nothing_false(algorithm):
    params = Params(algorithm=algorithm, local_search=False, K=1)
    for seed in SEEDS:
        instance, best = case(seed)
        result, is_possible = solve(instance, params, seed=seed, iterations=1), not any(best[:3])
        merit = ranking_key(result.schedule)
        assert merit[0] == 0, seed
        assert not (is_possible and (result.proven_infeasible or result.lower_bound > best[3])), (
            seed
        )
        assert not result.optimal or merit[:4] == best[:4], seed
        assert not result.setup_optimal or merit == best, seed


def test_the_exact_method_is_still_exact_when_the_network_prunes(monkeypatch):
    monkeypatch.setattr("solver.search.proofs.prover.FEW_LABELS", 0)
    monkeypatch.setattr("solver.search.proofs.capacity_relaxation.ROUNDS", 10)
    for seed in SEEDS:
        instance, best = case(seed)
        data = ProblemData(instance)
        sequence = list(range(data.problem.n))
        for _ in ("the given order", "an optimal one"):
            prover = Prover(data.problem)
            prover.work_up_to(1000, sequence)
            sequence = prover.optimum.job[1:-1].tolist()
            assert naive.merit(instance, data.unfrozen.with_frozen(sequence)) == best, seed


def test_the_bounds_for_large_instances_hold_too(monkeypatch):
    monkeypatch.setattr(exact_method, "MOST_JOBS", 0)
    overloaded = 0
    for seed in SEEDS:
        instance, best = case(seed)
        data = ProblemData(instance)
        overloaded += data.is_overloaded
        if not any(best[:3]):
            prover = Prover(data.problem)
            worst = list(range(data.problem.n))
            prover.work_up_to(4 if seed % 4 == 1 else 1, worst)
            assert data.cost(prover.bound) <= best[3], seed
            assert data.setup_time(data.least_setup_time) <= best[4], seed
            assert not data.is_overloaded, seed
    assert overloaded


def test_an_overload_is_proven_at_any_size_and_a_mere_failure_is_not():
    # Three jobs of 2 with two setups of 1 between them take 8. That fits from 50 to 58, not to 57.
    release, deadlines = [None] * 27 + [50] * 3, [None] * 27 + [58] * 3
    setups = np.ones((30, 30))
    fits = Instance(
        [2] * 30, setups=setups, initial_setups=setups[0], release=release, deadlines=deadlines
    )
    assert solve(fits, seed=1, iterations=5).feasible
    assert solve(
        changed(fits, deadlines=[d and 57 for d in deadlines]), seed=1, iterations=5
    ).proven_infeasible
    apart = Changeovers("AB", np.zeros((2, 2)), forbidden=[("A", "B"), ("B", "A")])
    result = solve(Instance([1] * 30, families="AB" * 15, changeovers=apart), seed=1, iterations=5)
    # Families A and B must meet once, but no quick proof sees that.
    assert (len(result.violations), result.proven_infeasible) == (1, False)


def test_times_with_endless_decimals_never_make_a_false_proof():
    durations = np.array([1000 / 37, 500 / 13, 700 / 11, 90 / 7])
    finish = evaluate(Instance(durations), [3, 2, 1, 0]).slots[2].finish
    instance = Instance(
        durations,
        [0] * 4,
        deadlines=[None, np.nextafter(finish, 1e9), None, None],
        precedences=[(3, 1), (2, 1)],
        weights=[9, 1, 1, 1],
    )
    result = solve(instance, seed=1)
    # Job 1 keeps its deadline only as the third job, behind 3 and 2, so job 0 comes last.
    assert (result.feasible, result.optimal, result.order[-1]) == (True, True, 0)
