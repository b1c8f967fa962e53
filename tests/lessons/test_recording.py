import math
from itertools import combinations, permutations

import numpy as np
import pytest

from solver import Instance
from solver.lessons import recording, stagnation, worked_choice
from solver.lessons.move_names import name_move
from solver.model.edits import changed
from tests import naive
from tests.instances import random_instance
from tests.messages import refused

INSTANCE = random_instance(5, 2)


@pytest.fixture(scope="module")
def run():
    return recording.record(INSTANCE, seed=3)


def test_verdicts_follow_the_rule(run):
    for ant in run.traces:
        before, sequence = list(map(list, ant.members_before)), list(ant.orders[-1])
        after = naive.admit(INSTANCE, before, sequence, run.params.m)
        assert list(map(list, ant.members)) == after
        expected = (
            "duplicate" if sequence in before else "accepted" if sequence in after else "too poor"
        )
        assert recording.verdict(ant) == expected
    # The run has all three verdicts.
    assert len(set(map(recording.verdict, run.traces))) == 3


def test_the_dispatch_rules_and_the_optimum(run):
    assert run.proven
    assert run.optimum.cost == naive.optimum(INSTANCE)
    for rule, schedule in run.rules.items():
        assert schedule.order == naive.dispatch(INSTANCE, rule)


def test_diversity_and_entropy(run):
    last = run.traces[-1]
    distances = [naive.distance(*pair) for pair in combinations(last.members, 2)]
    assert run.diversity[-1] == pytest.approx(np.mean(distances) / 5)
    assert math.isnan(run.diversity[0])
    # At first all trails are equal: the entropy is 1, and each of 5 jobs has 4 open successors.
    assert (run.entropy[0], run.branching[0]) == pytest.approx((1, 4))
    rows = [np.delete(last.tau_rebuilt[job], job) for job in range(5)]
    entropies = [-sum(x * math.log(x, 4) for x in row / row.sum()) for row in rows]
    assert run.entropy[-1] == pytest.approx(np.mean(entropies))


def test_stagnation_is_all_ants_building_one_sequence(run):
    one, other = (0, 1), (1, 0)
    # Stagnation takes 20 equal sequences in a row, which begin at the index 2 here.
    assert stagnation.stagnated_since([one, other] + [one] * 20) == 2
    assert stagnation.stagnated_since([one] * 20) == 0
    assert stagnation.stagnated_since([other] + [one] * 19) is None
    assert stagnation.stagnated_since([one] * 19) is None
    assert run.last_gain < len(run.traces) - 100  # The cost has long stood still.
    assert stagnation.stagnated_since(run.built) is None


def test_the_moments_follow_the_flow_chart(run):
    path = "".join(moment.stage[0] for moment in run.moments())
    initial = len(run.ants_of(0))
    assert path == "s" + "ba" * initial + ("ba" * run.params.K + "r") * recording.ITERATIONS + "e"


def test_frozen_jobs_are_not_chosen():
    instance = changed(INSTANCE, first=[3, 0])
    run = recording.record(instance, recording.PARAMS.replace(K=1))
    ant = run.traces[-1]
    assert [situation.placed[:2] for situation in ant.situations] == [(3, 0)] * 3
    for arc in ((i, j) for i in (0, 1, 2, 4) for j in (1, 2, 4)):
        users = sum(arc in run.arcs(member) for member in ant.members)
        assert ant.tau_rebuilt[arc] == 1 + users * run.params.O / run.params.m


def test_too_many_jobs_are_refused():
    # The message has the limit and the number of jobs.
    with refused(12, 13):
        recording.record(random_instance(13))


def test_shifted_due_dates_are_shown_as_used():
    run = recording.record(Instance([2, 4], [-1.5, 3]))
    worked = worked_choice.work_out(run.data, run.traces[0].situations[0], run.params)
    # Adding 4.5 moves the earliest due date, -1.5, to the mean duration of 3. Then η is 1/3 and
    # 1/7.5.
    assert [one.inputs[0] for one in worked.candidates] == pytest.approx([3, 7.5])
    assert [worked_choice.from_log(one.log_eta) for one in worked.candidates] == [
        "0.33333",
        "0.13333",
    ]
    assert "4.5" in worked_choice.visibility_notes(run.data, "edd")[0]


def test_numbers_beyond_a_float_are_still_written():
    assert worked_choice.from_log(math.log(2.5) - 4000 * math.log(10)) == "2.5000e-4000"


def test_a_move_is_named_so_that_it_can_be_redone():
    before = list(range(6))
    for i, j, k in combinations(range(7), 3):
        after = naive.exchange(before, i, j, k)
        move = name_move(tuple(before), tuple(after))
        pair = move.moved + move.other if move.kind == "earlier" else move.other + move.moved
        assert tuple(after[i:k]) == pair
    for i, j in permutations(range(6), 2):
        move = name_move(tuple(before), tuple(naive.swap(before, i, j)))
        assert (move.kind, set(move.jobs)) == ("swap", {i, j})
