import numpy as np
import pytest

from solver import Instance, Params, generate
from solver.search import compiling
from solver.search.colonies import COLONIES
from solver.search.limits import Limits
from solver.search.params import unused_parameters
from solver.search.preparation.problem_data import ProblemData
from solver.search.trace import TracingDriver


def after_iterations(instance, params, iterations):
    compiling.ensure_ready(instance)
    driver = TracingDriver(ProblemData(instance), params, seed=1)
    while driver.iteration < iterations:
        driver.advance(Limits(), iterations, may_finish=False)
    return driver


@pytest.mark.parametrize("algorithm", COLONIES)
def test_the_chances_are_those_of_the_choice_rule(algorithm):
    instance = generate(8, seed=1)
    params = Params(algorithm=algorithm, alpha=1, beta=2, q0=0.5, visibility="setup")
    driver = after_iterations(instance, params, 3)
    tau = driver.snapshot().pheromone
    setups = np.vstack([instance.setups, instance.initial_setups])
    q0 = 0 if "q0" in unused_parameters(algorithm) else params.q0
    assert driver.send_ant()
    placed = ()
    for position in range(8):
        choice = driver.choose()
        assert (choice.placed, choice.choices_left) == (placed, 7 - position)
        last = placed[-1] if placed else 8
        jobs = list(choice.chances)
        row = position if algorithm == "acs" else last
        scores = tau[row, jobs] / (setups[last, jobs] + instance.durations[jobs]) ** 2
        expected = (1 - q0) * scores / scores.sum()
        expected[scores.argmax()] += q0
        assert list(choice.chances.values()) == pytest.approx(expected)
        placed += (choice.job,)
    assert sorted(placed) == list(range(8))


def test_frozen_jobs_are_placed_and_a_job_that_awaits_its_predecessor_has_no_chance():
    instance = Instance([1, 2, 3, 4], [1, 1, 1, 1], first=[2], precedences=[(3, 0)])
    driver = after_iterations(instance, Params(), 1)
    assert driver.send_ant()
    choice = driver.choose()
    assert choice.placed == (2,) and choice.chances.keys() == {0, 1, 3}
    assert choice.chances[0] == 0 and sum(choice.chances.values()) == pytest.approx(1)
