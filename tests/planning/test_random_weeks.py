"""Random weeks of a planner's work. `planner_machine.py` has the steps and the checks."""

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.planning.planner_machine import PlannerMachine

SETTINGS = settings(
    max_examples=30,
    stateful_step_count=25,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@pytest.mark.slow
def test_random_weeks():
    run_state_machine_as_test(PlannerMachine, settings=SETTINGS)
