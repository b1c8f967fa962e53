import pytest

from solver import Instance, Params, generate, solve
from solver.search.params import DISPATCH_RULES
from tests import naive
from tests.instances import WHOLE_EDGE_CASES, random_instance, rescaled

INSTANCES = WHOLE_EDGE_CASES | {
    "random": random_instance(30),
    "loose": generate(30, tightness=0.3, due_range=0.75, seed=1),
    "families": generate(30, families=4, severity=0.75, seed=1),
}


@pytest.mark.parametrize("case", INSTANCES)
@pytest.mark.parametrize("rule", DISPATCH_RULES)
def test_dispatch_rules_match_their_twins(rule, case):
    result = solve(INSTANCES[case], Params(algorithm=rule))
    assert result.order == naive.dispatch(INSTANCES[case], rule)
    assert (result.stopped, result.iterations, len(result.history)) == ("rule", 0, 0)


@pytest.mark.parametrize("rule", DISPATCH_RULES)
def test_units_do_not_matter(rule):
    instance, params = random_instance(30), Params(algorithm=rule)
    in_hours = rescaled(instance, time=0.125, weight=0.3)
    assert solve(in_hours, params).order == solve(instance, params).order


def test_wspt_is_optimal_without_setups_when_all_jobs_are_late():
    instance = Instance([5, 9, 2, 7, 4, 8], [0] * 6, [1, 6, 2, 9, 1, 3])
    assert solve(instance, Params(algorithm="wspt")).cost == naive.optimum(instance)
