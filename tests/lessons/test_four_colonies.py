import re
from functools import cache

import numpy as np
import pytest

from pages.state import samples
from solver import Colony, evaluate
from solver.lessons import recording
from solver.lessons.four_colonies import NAMES, FourColonies, retrace
from solver.model.edits import changed
from solver.search import compiling
from solver.search.kernels.aco.main_loop import StopConditions, advance
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER
from tests.instances import EDGE_CASES, random_instance

CASES = {
    "the lesson": (samples.load("6 jobs, to work by hand"), {}),
    "frozen": (changed(random_instance(6), first=[3, 1]), {"K": 12}),
    "local search": (EDGE_CASES["decimals"], {"local_search": True}),
    "cost 0": (EDGE_CASES["never late"], {"K": 1}),
}


@cache
def recorded(case):
    instance, changes = CASES[case]
    return recording.record(instance, recording.PARAMS.replace(**changes))


@pytest.mark.parametrize("colony", ["as", "mmas", "acs"])
def test_retracing_a_real_colonys_ants_gives_its_pheromone(colony):
    compiling.ensure_ready()
    data, params = ProblemData(CASES["frozen"][0]), recording.PARAMS.replace(algorithm=colony)
    settings, sequences = to_settings(params), []
    state = new_state(data, settings, 7)
    for ant in range(1, 6 * params.K + 1):
        advance(state, state.descent, settings, StopConditions(NEVER, NEVER, -1, NEVER, ant))
        sequences.append(data.unfrozen.with_frozen(state.sequence.job[1:-1].tolist()))
    real = Colony(data.instance, params, seed=7)
    for tau in retrace(data, params, np.reshape(sequences, (6, params.K, -1)).tolist()):
        assert np.array_equal(tau, real.snapshot().pheromone)
        real.step()


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("rho", [0, 0.7])
def test_the_papers_colony_is_the_recorded_one_whatever_rho_is(case, rho):
    run = recorded(case)
    rebuilt = [run.traces[ant].tau_rebuilt for ant in run.rebuilds]
    assert np.array_equal(FourColonies(run, rho).replay("omicron", rho)[1:], rebuilt)


def test_the_first_iteration_by_the_textbook():
    four = FourColonies(run := recorded("the lesson"), 0.2)
    # The first iteration has the m = 4 ants of the first population and K = 5 more.
    costs = [evaluate(run.instance, sequence).cost for sequence in run.built[:9]]
    best, edd, atcs = run.built[np.argmin(costs)], run.rules["edd"].cost, run.rules["atcs"].cost
    # With ρ = 0.2, the share 0.8 of τ0 stays. τ0 is K / C for Ant System and 1 / (ρ C) for MAX-MIN,
    # so 5 / C for both. Row 6 is the start state.
    by_all, by_best = np.full((2, 7, 6), 0.8 * 5 / atcs)
    for sequence, cost in zip(run.built, costs, strict=False):
        by_all[(6, *sequence[:-1]), sequence] += 1 / cost
    by_best[(6, *best[:-1]), best] += 1 / min(costs)
    # ACS has τ0 = 1 / (n C), with n = 6.
    by_position = np.full((6, 6), 0.8 / (6 * edd))
    by_position[range(6), best] += 0.2 / min(costs)
    assert four.taus["as"][1] == pytest.approx(by_all)
    assert four.taus["mmas"][1] == pytest.approx(np.minimum(by_best, 1 / (0.2 * min(costs))))
    assert four.taus["acs"][1] == pytest.approx(by_position)
    assert (np.diff(four.replay("as", 0), axis=0) >= 0).all()


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("rho", [0, 0.35])
def test_each_printed_sum_gives_the_kernels_figure(case, rho):
    four = FourColonies(run := recorded(case), rho)
    for colony in NAMES:
        for job in run.data.unfrozen.jobs[:3]:
            for iteration, tau in enumerate(four.first_choice(colony, job)[1:13], 1):
                terms, *results = four.working(colony, iteration, job).split("Then ")[-1].split("=")
                first, *_, last = (float(re.match(r" [\d.e+-]+", x)[0]) for x in results * 2)
                terms = re.sub(r"\(from \d+ ants\)", "", terms)
                assert eval(terms.replace("×", "*").replace(",", "")) == pytest.approx(first, 2e-3)
                assert last == pytest.approx(tau, 1e-3)
