import numpy as np
import pytest

import solver
from solver import InputError, Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.budget import Budget, run_on_budget

DATA = ProblemData(solver.generate(30, seed=1))


@pytest.mark.parametrize("preset", ["classroom", "paper", "best"])
@pytest.mark.parametrize("changes", [{}, {"K": 1, "m": 1}, {"K": 500}, {"m": 400}])
def test_a_budget_in_ants_is_exact_and_repeats(preset, changes):
    params = Params.preset(preset, **changes)
    short, long, again = (run_on_budget(DATA, params, 3, Budget(ants=n)) for n in (37, 211, 211))
    assert (short.ants, long.ants) == (37, 211)
    assert (long.order, long.curve.ants.tolist()) == (again.order, again.curve.ants.tolist())
    assert long.curve.by_ants(np.array([0, 37, 211])).tolist() == [np.inf, short.cost, long.cost]
    assert (np.diff(long.curve.cost) < 0).all()
    assert (np.diff(long.curve.seconds) >= 0).all()
    assert long.cost == solver.evaluate(DATA.instance, long.order).cost


@pytest.mark.parametrize("algorithm", ["omicron", "acs", "paco"])
def test_it_is_the_same_search_as_solve(algorithm):
    params = Params.preset("classroom", algorithm=algorithm, K=2)
    result = solver.solve(DATA.instance, params, seed=5, iterations=600)
    assert run_on_budget(DATA, params, 5, Budget(ants=result.ants)).order == result.order


def test_a_budget_in_seconds_is_spent():
    run = run_on_budget(DATA, Params.preset("classroom"), 1, Budget(seconds=0.03))
    assert run.seconds >= 0.03
    assert run.curve.by_seconds(np.array([run.seconds]))[0] == run.cost


def test_dispatch_rules_and_cost_zero_end_at_once():
    rule = run_on_budget(DATA, Params(algorithm="edd"), 1, Budget(ants=50))
    assert (rule.ants, rule.curve.cost.tolist()) == (0, [rule.cost])
    easy = ProblemData(solver.Instance([1, 2], [9, 9]))
    assert run_on_budget(easy, Params(), 1, Budget(ants=10**9)).cost == 0


@pytest.mark.parametrize("given", [{}, {"ants": 5, "seconds": 1}, {"ants": 0}, {"seconds": -1}])
def test_bad_budgets(given):
    with pytest.raises(InputError):
        Budget(**given)
