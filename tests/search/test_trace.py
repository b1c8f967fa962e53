"""The trace against plain Python, and against a colony that nobody watches."""

from collections import Counter
from itertools import islice, pairwise

import numpy as np
import pytest

from solver import Colony, InputError, Params, evaluate
from solver.model.edits import changed
from solver.search import trace
from solver.search.kernels.rng import new_rng
from solver.search.preparation.problem_data import ProblemData
from tests import naive
from tests.instances import EDGE_CASES, WHOLE_EDGE_CASES, random_instance, rescaled

PARAMS = Params(alpha=1.5, beta=2, rho=0.2, q0=0.4, m=3, K=4, O=9, local_search=False)
FROZEN = changed(random_instance(7), first=[4, 1])
INSTANCES = EDGE_CASES | {
    "twelve": random_instance(12),
    "frozen": FROZEN,
    "all frozen": changed(random_instance(3), first=[2, 0, 1]),
    "no deadline": random_instance(4, due=[None, 50, None, 90]),
}


def first_traces(instance, params, count, seed=5):
    return list(islice(trace.traces(ProblemData(instance), params, seed), count))


@pytest.mark.parametrize("local_search", [False, True])
@pytest.mark.parametrize("name", INSTANCES)
def test_tracing_does_not_change_a_run(name, local_search):
    instance, params = INSTANCES[name], PARAMS.replace(local_search=local_search)
    colony, costs = Colony(instance, params, seed=5), []
    for ants, ant_trace in enumerate(first_traces(instance, params, 22), 1):
        costs.append(evaluate(instance, ant_trace.orders[-1]).cost)
        if ant_trace.tau_rebuilt is not None:
            colony.step()
            seen = colony.snapshot()
            assert (seen.iteration, seen.ants) == (ant_trace.iteration, ants)
            assert seen.population == [list(member) for member in ant_trace.members]
            assert np.array_equal(seen.pheromone, ant_trace.tau_rebuilt)
            assert seen.ant_costs == pytest.approx(costs[-params.K :])
    assert colony.snapshot().iteration >= 3


@pytest.mark.parametrize("visibility", naive.ETA)
@pytest.mark.parametrize("name", [*WHOLE_EDGE_CASES, "other units"])
def test_the_numbers_are_those_of_the_formulas(name, visibility):
    instance = WHOLE_EDGE_CASES.get(name) or rescaled(random_instance(5, 1), time=2.5, weight=1.5)
    data, params, n = ProblemData(instance), PARAMS.replace(visibility=visibility), len(instance)
    ant_trace = first_traces(instance, params, 16)[-1]
    built = ant_trace.orders[0]
    clocks = [0, *map(float, naive.finishes(instance, built))]
    for position, situation in enumerate(ant_trace.situations):
        last = (n, *built)[position]
        if name == "other units" and visibility == "setup":  # the twin takes whole numbers
            times = [
                naive.setup(instance, last, j) + instance.durations[j] for j in situation.waiting
            ]
            etas = [1 / naive.Decimal(time) for time in times]
        else:
            eta = naive.ETA[visibility]
            etas = [eta(instance, last, job, clocks[position]) for job in situation.waiting]
        assert situation.tau == tuple(ant_trace.tau_before[last, situation.waiting])
        assert trace.weigh(data, situation, params).job == built[position]
        assert ant_trace.tau_updated[last, built[position]] == pytest.approx(
            naive.local_update(ant_trace.tau_before[last, built[position]], params.rho, 1)
        )
        for alpha, beta in ((params.alpha, params.beta), (0, 7)):
            choice = trace.weigh(data, situation, params.replace(alpha=alpha, beta=beta))
            logs = np.array([float(value.ln()) for value in etas])
            assert choice.log_eta == pytest.approx(logs)
            assert choice.log_eta_beta == pytest.approx(beta * logs)
            assert np.exp(choice.log_tau_alpha) == pytest.approx(np.power(situation.tau, alpha))
            shares = naive.shares(situation.tau, etas, alpha, beta)
            assert choice.probability == pytest.approx(shares)
            numbers = naive.splitmix64(situation.random_state)
            assert choice.q == next(numbers)
            assert choice.drawn == (None if choice.q < params.q0 else next(numbers))
            taken = naive.choose(shares, params.q0, iter((choice.q, choice.drawn)).__next__)
            assert choice.job == situation.waiting[taken]


def test_many_draws_follow_the_probabilities():
    data, draws = ProblemData(FROZEN), 1000
    params = PARAMS.replace(alpha=0.5, beta=1)
    situation = first_traces(FROZEN, params, 16)[-1].situations[0]
    assert len(set(situation.tau)) > 1
    shown = trace.weigh(data, situation, params).probability
    chances = (1 - params.q0) * shown + params.q0 * (shown == shown.max())
    taken = Counter(
        trace.weigh(data, situation._replace(random_state=int(new_rng(seed)[0])), params).job
        for seed in range(draws)
    )
    for job, chance in zip(situation.waiting, chances, strict=True):
        # Each count must lie within 3.5 standard deviations of its mean.
        assert abs(taken[job] - draws * chance) <= 3.5 * (draws * chance * (1 - chance)) ** 0.5


@pytest.mark.parametrize("seed", range(4))
def test_each_step_of_the_local_search_is_one_move_that_helps(seed):
    instance = random_instance(8, seed)
    sequences = first_traces(instance, PARAMS.replace(local_search=True, q0=0), 1)[0].orders
    assert len(sequences) > 1
    assert trace.improve(ProblemData(instance), sequences[0]) == sequences
    for before, after in pairwise(map(list, sequences)):
        cuts = [(i, j, k) for k in range(9) for j in range(k) for i in range(j)]
        moves = [naive.exchange(before, *cut) for cut in cuts]
        assert after in moves + [naive.swap(before, i, j) for i, j, _ in cuts]
        assert naive.merit(instance, after) < naive.merit(instance, before)


@pytest.mark.parametrize("params", [Params.preset("best"), Params(algorithm="acs")])
def test_other_colonies_are_refused(params):
    with pytest.raises(InputError, match="omicron"):
        first_traces(FROZEN, params, 1)
