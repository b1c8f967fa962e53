import math
from datetime import date

import pytest

from solver import Calendar, Changeovers, Instance, evaluate
from solver.model.edits import changed, subset, version
from tests.messages import refused

TABLE = Changeovers(["White", "Navy", "Red"], [[0.5, 1, 2], [3, 0, 2], [4, math.nan, 0]], [1, 2, 3])


@pytest.fixture
def plant():
    return Instance(
        [2, 3, 4],
        [date(2027, 3, 15), None, 5],
        names="abc",
        families=["white", "Navy ", "White"],
        unit="h",
        calendar=Calendar("2027-03-15 06:00"),
        changeovers=TABLE,
        own_setups=[0, 0, 10],
        first=["c"],
        extras={"Customer": "xyz"},
    )


def test_setups_follow_from_families_and_own_setups(plant):
    # The jobs are White, Navy and White. Each setup is from TABLE, plus c's own setup of 10.
    assert plant.setups.tolist() == [[0, 1, 10.5], [3, 0, 13], [0.5, 1, 0]]
    assert plant.initial_setups.tolist() == [1, 2, 11]
    assert changed(plant, current="NAVY").initial_setups.tolist() == [3, 0, 13]


@pytest.mark.parametrize(
    ("changes", "facts"),
    [
        ({"current": "Red"}, ["from 'Red'", "to 'Navy '"]),
        ({"current": "Teal"}, ["'Teal'"]),
        ({"families": None}, ["family"]),
        ({"setups": [[0] * 3] * 3}, ["setups", "changeovers"]),
        ({"own_setups": [0, -1, 0]}, ["own_setups", "'b'", -1]),
        ({"first": ["a", 0]}, ["frozen", "'a'"]),
        ({"first": ["z"]}, ["'z'"]),
        ({"extras": {"Customer": "xy"}}, [2, "'Customer'", 3]),
    ],
)
def test_bad_changes_are_named(plant, changes, facts):
    with refused(*facts):
        changed(plant, **changes)


def test_due_dates_stay_put_when_the_start_moves(plant):
    # Job a is due at the end of 15 March: 18 h after the first start, 6 h before the second.
    assert plant.due.tolist() == [18, math.inf, 5]
    assert changed(plant, calendar=Calendar("2027-03-16 06:00")).due.tolist() == [-6, math.inf, 5]


def test_a_subset_keeps_what_belongs_to_each_job(plant):
    part = subset(plant, [2, 1])
    assert (part.names, part.first, part.extras) == (("c", "b"), (0,), {"Customer": ("z", "y")})
    assert part.setups.tolist() == [[0, 1], [13, 0]]  # Navy to White is 3, plus c's own 10


def test_frozen_jobs_lead_every_sequence(plant):
    assert evaluate(plant).sequence == ["c", "a", "b"]
    with refused("frozen", "'c'"):
        evaluate(plant, "abc")


def test_the_version_sees_more_than_numbers(plant):
    changes = [{}, {"names": "abd", "first": [2]}, {"first": []}, {"extras": {}}, {"title": "x"}]
    versions = [version(changed(plant, **change)) for change in changes]
    assert len(set(versions)) == len(changes) - 1  # only the title makes no difference
    assert versions[0] == versions[-1] == version(plant)


def test_minutes_given_in_hours_add_up_exactly():
    schedule = evaluate(Instance([50 / 60, 10 / 60], [50 / 60, 1]))
    assert (schedule.late_jobs, schedule.finish) == (0, 1)
