"""Under rules, the ants, the dispatch rules and the local search against their plain twins."""

import itertools

import numpy as np
import pytest

from solver import Colony, Instance, Params, solve
from solver.search import trace
from solver.search.preparation.problem_data import ProblemData
from solver.search.solve import by_dispatch_rule
from tests import naive
from tests.instances import instance_with_rules, made_from_a_plan

# The five bits of a seed select the rules, so these are all mixes but the empty one.
MIXES = range(1, 32)


@pytest.mark.parametrize("algorithm", ["omicron", "paco"])
def test_ants_choose_among_the_same_jobs(algorithm):
    params = Params(algorithm=algorithm, alpha=1, q0=0.2, m=2, K=3, O=5, visibility="setup")
    params = params.replace(local_search=False)
    for seed in MIXES:
        instance = instance_with_rules(8, seed)
        colony, twin = Colony(instance, params, seed), naive.Colony(instance, params, seed)
        for _ in range(2):
            colony.step()
            costs = [naive.cost(instance, ant) for ant in twin.step()]
            assert colony.snapshot().ant_costs == costs, seed
        assert colony.snapshot().population == twin.population, seed


def test_no_job_is_excluded_that_could_come_next_in_a_plan_that_keeps_the_rules():
    plans = 0
    for seed in MIXES:
        instance = instance_with_rules(4, seed)
        for sequence in map(list, itertools.permutations(range(4))):
            if not any(naive.breach(instance, sequence)):
                plans += 1
                assert all(sequence[x] in naive.eligible(instance, sequence[:x]) for x in range(4))
    # Enough sequences must keep the rules for the check to mean something.
    assert plans > 100


def test_a_dispatch_rule_runs_its_first_eligible_job():
    for seed in MIXES:
        instance, sequence = instance_with_rules(9, seed), []
        for _ in range(9):
            eligible = naive.eligible(instance, sequence, avoid_idling=True)
            sequence.append(min(eligible, key=lambda job: instance.durations[job]))
        assert by_dispatch_rule(instance, "spt").order == sequence, seed


def test_the_given_sequence_only_waits_for_predecessors():
    instance = Instance([1] * 4, release=[0, 9, 0, 0], precedences=[(2, 0)], forbidden=[(1, 2)])
    # Job 0 is postponed behind job 2. The release and the forbidden changeover change nothing.
    assert by_dispatch_rule(instance, "given").order == [1, 2, 0, 3]


def test_every_move_helps_and_the_last_leaves_no_shift_or_swap_that_would():
    for seed in range(1, 64):
        instance = instance_with_rules(8, seed, **({"due": None} if seed > 32 else {}))
        sequences = trace.improve(ProblemData(instance), by_dispatch_rule(instance, "given").order)
        merits = [naive.merit(instance, sequence) for sequence in sequences]
        assert all(after < before for before, after in itertools.pairwise(merits)), seed
        last = list(sequences[-1])
        cuts = itertools.combinations(range(9), 3)
        moved = [naive.exchange(last, i, j, k) for i, j, k in cuts if 1 in (j - i, k - j)]
        moved += [naive.swap(last, *pair) for pair in itertools.combinations(range(8), 2)]
        assert min(naive.merit(instance, sequence) for sequence in moved) >= merits[-1], seed


@pytest.mark.parametrize(("jobs", "families", "threads"), [(60, 10, 1), (150, 0, 2), (150, 20, 1)])
def test_a_large_instance_with_every_rule_gets_a_plan_that_keeps_them(jobs, families, threads):
    instance = made_from_a_plan(jobs, seed=1, slack=3, families=families)
    result = solve(instance, seed=1, iterations=500, target=1e12, threads=threads)
    assert (result.feasible, result.stopped) == (True, "target")


def test_a_run_under_rules_does_not_depend_on_how_it_is_cut(monkeypatch):
    instance, sequences = made_from_a_plan(110, seed=2, slack=1, families=20), []
    for size in (997, 10**9):
        monkeypatch.setattr("solver.search.running.driver.SLICE", size)
        colony = Colony(instance, seed=1)
        colony.step(3)
        sequences.append(colony.snapshot().order)
    assert np.array_equal(*sequences)
