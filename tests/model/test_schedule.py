import numpy as np
import pytest

from solver import InputError, Instance, Slot, evaluate
from tests import naive
from tests.instances import EDGE_CASES, random_instance

THREE = Instance(
    durations=[4, 3, 5],
    due=[10, 20, 4],
    weights=[2, 1, 3],
    setups=[[0, 1, 9], [7, 0, 8], [2, 6, 0]],
    initial_setups=[5, 4, 1],
    names="abc",
)


def test_a_schedule_worked_by_hand():
    schedule = evaluate(THREE, [2, 0, 1])
    assert schedule.slots == (
        # job, name, setup start, setup, start, duration, finish, due, lateness, weight, cost
        Slot(2, "c", 0, 1, 1, 5, 6, 4, 2, 3, 6),
        Slot(0, "a", 6, 2, 8, 4, 12, 10, 2, 2, 4),
        Slot(1, "b", 12, 1, 13, 3, 16, 20, 0, 1, 0),
    )
    assert (schedule.cost, schedule.setup_time) == (10, 4)
    assert (schedule.late_jobs, schedule.finish) == (2, 16)
    assert (schedule.order, schedule.sequence) == ([2, 0, 1], ["c", "a", "b"])
    assert type(schedule.cost) is int


@pytest.mark.parametrize(
    "instance", [*EDGE_CASES.values(), random_instance(40)], ids=[*EDGE_CASES, "random"]
)
def test_costs_and_times_match_the_twin(instance):
    rng = np.random.default_rng(1)
    for _ in range(10):
        order = rng.permutation(len(instance)).tolist()
        schedule = evaluate(instance, order)
        assert float(schedule.cost) == float(naive.cost(instance, order))
        assert schedule.setup_time == float(naive.setup_time(instance, order))
        assert schedule.finish == float(naive.finishes(instance, order)[-1])


def test_an_order_may_be_names_or_an_array_or_absent():
    assert evaluate(THREE, ["c", "a", "b"]) == evaluate(THREE, np.array([2, 0, 1]))
    assert evaluate(THREE).order == [0, 1, 2]


def test_decimals_add_up_as_on_paper():
    schedule = evaluate(Instance([0.1, 0.2], [0.1, 0.3]))
    assert (schedule.cost, schedule.late_jobs) == (0, 0)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([0, 1], "leaves out 'c'"),
        ([], "leaves out 'a', 'b', 'c'"),
        ([0, 1, 1], "job 'b' twice"),
        (["a", 0, 1], "job 'a' twice"),
        ([0, 1, 3], "from 0 to 2, not '3'"),
        ([0, 1, -1], "from 0 to 2, not '-1'"),
        ([0, 1, 1.5], "whole number"),
        (["a", "b", "z"], "No job is named 'z'"),
    ],
)
def test_a_bad_order_is_explained(order, message):
    with pytest.raises(InputError, match=message):
        evaluate(THREE, order)
