"""Tests the times that rules give, the violations of rules, and contradictions between them."""

from datetime import date, datetime

import numpy as np
import pytest

from solver import Calendar, Changeovers, Instance, Violation, evaluate
from solver.model.edits import changed, subset
from solver.model.instance import fingerprint
from solver.model.rules import breach, has_rules
from solver.model.schedule import rank
from solver.model.timing import float_times, insertions
from tests import naive
from tests.instances import instance_with_rules
from tests.messages import assert_facts, refused

ABC = Instance([2, 3, 1], [4, 9, 5], names="ABC", setups=np.full((3, 3), 1), unit="h")
PAINTS = Changeovers(["Red", "White"], [[0, np.nan], [1, 0]], forbidden=[("red", "White")])


def test_a_job_waits_for_its_release_and_is_set_up_meanwhile():
    slots = evaluate(changed(ABC, release=[None, 7, 3])).slots
    times = [(slot.idle, slot.setup_start, slot.start, slot.finish) for slot in slots]
    # A ends at 2. B is released at 7, so the machine waits 4 h and does B's 1 h setup from 6.
    assert times == [(0, 0, 0, 2), (4, 6, 7, 10), (0, 10, 11, 12)]


def test_a_release_date_is_the_start_of_that_day_and_a_deadline_its_end():
    calendar, day = Calendar("2027-03-15 06:00", "Mon-Fri 06:00-14:00"), date(2027, 3, 16)
    instance = Instance([0], unit="h", calendar=calendar, release=[day], deadlines=[day])
    # Tuesday begins after Monday's 8 working hours, and ends after 8 more.
    assert (instance.release[0], instance.deadlines[0]) == (8, 16)
    assert evaluate(instance).dates[0].start == datetime(2027, 3, 16, 6)


def test_setup_time_costs_its_weight():
    # C ends at 2 + 1 + 3 + 1 + 1 = 8, which is 3 h late. The two setups cost 0.1 each.
    assert evaluate(changed(ABC, setup_weight=0.1)).cost == 3.2


def test_without_due_dates_every_sequence_costs_nothing():
    assert evaluate(Instance([1, 2])).cost == 0


def test_each_broken_rule_is_listed_with_its_jobs_and_amount():
    rules = {"deadlines": [None, 5.5, 8], "precedences": [("C", 0)], "forbidden": [("B", "C")]}
    schedule = evaluate(changed(ABC, **rules))
    assert not schedule.feasible
    assert schedule.violations == (
        Violation("precedence", ("C", "A"), 1),
        Violation("forbidden", ("B", "C"), 1),
        Violation("deadline", ("B",), 0.5),  # B ends at 2 + 1 + 3 = 6
    )
    assert_facts(str(schedule.violations[2]), "B", "0.5 h")


def test_a_family_may_not_follow_the_one_on_the_machine():
    instance = Instance([1, 1], families=["White", "Red"], changeovers=PAINTS, current="Red")
    assert [each.jobs for each in evaluate(instance).violations] == [("1",)]
    assert [each.jobs for each in evaluate(instance, [1, 0]).violations] == [("2", "1")]
    assert evaluate(changed(instance, current=None)).feasible


@pytest.mark.parametrize(
    ("rules", "facts"),
    [
        ({"precedences": ["AB", "BC"]}, ["pairs", "AB"]),
        ({"forbidden": [("A", "Z")]}, ["Z"]),
        ({"setup_weight": -1}, ["setup_weight", "-1"]),
        ({"precedences": [(0, 1), (1, 2), (2, 0)]}, ["circle", "A", "B", "C"]),
        ({"precedences": [("B", "B")]}, ["circle", "B"]),
        ({"release": [0, 4, 0], "deadlines": [2, 6.5, None]}, ["B", "3 h", "2.5 h", "release"]),
        ({"deadlines": [None, None, -2]}, ["C", "before"]),
        ({"first": ["B"], "precedences": [("C", "B")]}, ["frozen", "B", "C"]),
        ({"first": ["B", "A"], "forbidden": [("B", "A")]}, ["frozen", "A", "B"]),
        # A ends at 3 + 1 + 2 = 6, which is 1 h after its hard deadline.
        ({"first": ["B", "A"], "deadlines": [5, None, None]}, ["frozen", "A", "1 h"]),
    ],
)
def test_what_cannot_be_is_refused_by_name(rules, facts):
    with refused(*facts):
        changed(ABC, **rules)


@pytest.mark.parametrize(
    ("duration", "deadline", "unit", "facts"),
    [
        (3.25, -1 / 3, "h", ["3.25 h", "0.3333 h", "before"]),
        (2, 1, "day", ["2 days", "1 day"]),
        (3, 2.99999, None, [3, 2.99999]),  # four decimals would show 3 for both
    ],
)
def test_a_job_that_cannot_fit_is_refused_with_readable_times(duration, deadline, unit, facts):
    with refused(*facts):
        Instance([duration], deadlines=[deadline], unit=unit)


def test_a_window_that_just_fits_is_no_contradiction():
    assert evaluate(Instance([0.2], release=[0.1], deadlines=[0.3])).feasible


def test_rules_between_jobs_follow_them_into_a_subset():
    part = subset(changed(ABC, precedences=[(0, 1), (0, 2)], forbidden=[(2, 0)]), [2, 0])
    assert (part.precedences, part.forbidden) == (((1, 0),), ((0, 1),))


def test_each_rule_makes_another_problem_and_blanks_are_no_rules():
    others = [{}, {"precedences": [(0, 1)]}, {"forbidden": [(0, 1)]}, {"setup_weight": 1}]
    assert len({fingerprint(changed(ABC, **rules)) for rules in others}) == len(others)
    assert not has_rules(changed(ABC, release=[None] * 3, deadlines=[None] * 3))


@pytest.mark.parametrize("seed", range(32))
def test_every_form_of_the_timing_agrees_with_the_twin(seed):
    instance = instance_with_rules(6, seed)
    sequence = np.random.default_rng(seed).permutation(6).tolist()
    schedule = evaluate(instance, sequence)
    times = float_times(instance, sequence)
    assert rank(schedule) == naive.merit(instance, sequence)
    assert (times.finish.tolist(), times.cost.sum()) == (
        naive.finishes(instance, sequence),
        schedule.cost,
    )

    job, others = sequence[0], sequence[1:]
    tried = [evaluate(instance, [*others[:at], job, *others[at:]]) for at in range(6)]
    options = insertions(instance, sequence, job)
    assert options.cost.tolist() == [each.cost for each in tried]
    assert rank(tried[options.best])[:-1] == min(rank(each)[:-1] for each in tried)
    assert options.breach[:, 1:].tolist() == [list(breach(each.violations)[1:]) for each in tried]
