import numpy as np
import pytest

from solver import Instance, Slot, evaluate
from solver.model.edits import changed
from solver.model.timing import finish_if_next, float_times, insertions
from tests import naive
from tests.instances import EDGE_CASES, random_instance
from tests.messages import refused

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
        # job, name, setup start, setup, start, duration, finish, due, tardiness, weight, cost
        Slot(2, "c", 0, 1, 1, 5, 6, 4, 2, 3, 6),
        Slot(0, "a", 6, 2, 8, 4, 12, 10, 2, 2, 4),
        Slot(1, "b", 12, 1, 13, 3, 16, 20, 0, 1, 0),
    )
    assert (schedule.cost, schedule.setup_time) == (6 + 4 + 0, 1 + 2 + 1)
    assert (schedule.late_jobs, schedule.finish) == (2, 16)
    assert (schedule.order, schedule.sequence) == ([2, 0, 1], ["c", "a", "b"])
    assert type(schedule.cost) is int


@pytest.mark.parametrize(
    "instance", [*EDGE_CASES.values(), random_instance(40)], ids=[*EDGE_CASES, "random"]
)
def test_costs_and_times_match_the_twin(instance):
    rng = np.random.default_rng(1)
    for _ in range(10):
        sequence = rng.permutation(len(instance)).tolist()
        schedule = evaluate(instance, sequence)
        assert float(schedule.cost) == float(naive.cost(instance, sequence))
        assert schedule.setup_time == float(naive.setup_time(instance, sequence))
        assert schedule.finish == float(naive.finishes(instance, sequence)[-1])


FOR_FLOATS = EDGE_CASES | {
    "no deadline": random_instance(4, due=[None, 50, None, 9], weights=[0, 1, 2, 3]),
    "frozen jobs": changed(random_instance(12), first=[7, 2]),
}


def close_to(exact):
    return pytest.approx(exact, rel=1e-9, abs=0)


@pytest.mark.parametrize("case", FOR_FLOATS)
def test_the_times_in_floats_are_those_of_the_evaluator(case):
    instance = FOR_FLOATS[case]
    schedule = evaluate(instance)
    for name, values in float_times(instance, schedule.order)._asdict().items():
        assert values.tolist() == close_to([getattr(slot, name) for slot in schedule.slots])
    last, time = None, 0
    for slot in schedule.slots:
        assert finish_if_next(instance, last, time)[slot.job] == close_to(slot.finish)
        last, time = slot.job, slot.finish


@pytest.mark.parametrize("case", FOR_FLOATS)
def test_each_insertion_costs_what_the_evaluator_says(case):
    instance = FOR_FLOATS[case]
    sequence = evaluate(instance).order
    frozen = len(instance.first)
    for job in sequence[frozen:]:
        options = insertions(instance, sequence, job)
        others = [other for other in sequence if other != job]
        assert np.isinf(options.cost[:frozen]).all()
        for at in range(frozen, len(sequence)):
            schedule = evaluate(instance, [*others[:at], job, *others[at:]])
            assert options.cost[at] == close_to(schedule.cost)
            assert options.finish[at] == close_to(schedule.slots[at].finish)


def test_a_sequence_may_be_names_or_an_array_or_absent():
    assert evaluate(THREE, ["c", "a", "b"]) == evaluate(THREE, np.array([2, 0, 1]))
    assert evaluate(THREE).order == [0, 1, 2]


def test_decimals_add_up_as_on_paper():
    schedule = evaluate(Instance([0.1, 0.2], [0.1, 0.3]))
    assert (schedule.cost, schedule.late_jobs) == (0, 0)


@pytest.mark.parametrize(
    ("sequence", "facts"),
    [
        ([0, 1], ["'c'"]),
        ([], ["'a'", "'b'", "'c'"]),
        ([0, 1, 1], ["'b'"]),
        (["a", 0, 1], ["'a'"]),
        ([0, 1, 3], [0, 2, 3]),  # the indices run from 0 to 2
        ([0, 1, -1], [0, 2, -1]),
        ([0, 1, 1.5], [1.5]),
        (["a", "b", "z"], ["'z'"]),
    ],
)
def test_a_bad_sequence_is_explained(sequence, facts):
    with refused(*facts):
        evaluate(THREE, sequence)
