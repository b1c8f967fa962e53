"""Project files of versions 1 and 2 open whole, and can be rolled forward.

`tests/data/release-2793d4e/record.py` says how its projects and their facts were made.
"""

import json
import math
from datetime import timedelta

import numpy as np
import pytest

import solver
from solver.formats.native import project_file
from solver.formats.source import load
from solver.formats.writers import instance_csv
from solver.model.edits import changed, instance_arguments, subset
from solver.planning.interactive_planner import InteractivePlanner
from tests.messages import assert_facts
from tests.night_shift import GIVEN, INSTANCE, PLAN, WITH_RULES
from tests.paths import DATA
from tests.planning.exports import (
    MONDAY,
    TUESDAY,
    changeovers,
    decided,
    export,
    file,
    instance,
    job,
    reopened,
    saved,
)
from tests.planning.planner_machine import facts

RECORDED = DATA / "release-2793d4e"
FACTS = json.loads((RECORDED / "facts.json").read_text())
EARLIER = sorted(path for path in DATA.rglob("*.antplan") if path.parent.name != "v3")
PIN_KINDS = {"on_time": "on time", "precedence": "precedences"}


def figures(schedule):
    finishes = [str(each.finish) for each in schedule.dates or schedule.slots]
    return {"sequence": schedule.sequence, "cost": schedule.cost, "finishes": finishes}


@pytest.mark.parametrize("is_saved_again", [False, True])
@pytest.mark.parametrize("path", sorted(RECORDED.glob("*.antplan")), ids=lambda path: path.stem)
def test_a_project_of_the_last_release_has_its_recorded_facts(path, is_saved_again):
    planner = InteractivePlanner.open(path)
    planner = reopened(planner) if is_saved_again else planner
    plan, previous = planner.state.plan, planner.state.previous
    recorded = FACTS[path.stem]["machines"]
    for machine, expected in zip(plan.busy_machines, recorded.values(), strict=True):
        assert figures(plan.schedule(machine)).items() <= expected.items()
        pins = (each for each in planner.decisions if each.is_pin and each.machine == machine)
        assert sorted([PIN_KINDS[each.kind], *each.jobs] for each in pins) == expected["pins"]
        assert (previous and figures(previous.counterpart(machine, plan))) == expected["previous"]
        for name, kept in expected["scenarios"].items():
            assert figures(planner.scenario(name).plan.counterpart(machine, plan)) == kept
    scenarios = [name for each in recorded.values() for name in each["scenarios"]]
    assert [kept.name for kept in planner.history.scenarios] == scenarios


def test_what_the_planner_had_decided_becomes_decisions():
    planner = InteractivePlanner.open(RECORDED / "rolled.antplan")
    assert decided(planner) >= {("rush", "Rush 1"), ("field", "A-4"), ("field", "A-6"), ("stop",)}
    assert not planner.state.plan.data.conflicts  # the planner had upheld A-6's due date
    assert planner.state.arrivals.names("done") == ["A-1", "A-2"]
    planner = InteractivePlanner.open(RECORDED / "without_dates.antplan")
    assert decided(planner) == {("done", "E"), ("rush", "Rush 1"), ("field", "C"), ("frozen", "A")}


def test_the_orders_of_a_machine_that_went_idle_are_named_as_done():
    state = InteractivePlanner.open(RECORDED / "three_lines.antplan").state
    (idle,) = set(state.plan.machines) - set(state.plan.busy_machines)
    gone = {event.job for event in state.arrivals.of(idle).events}
    assert gone == set(state.previous.machines[idle].sequence) != set()


def test_an_idle_machine_keeps_its_shifts():
    planner = InteractivePlanner.open(RECORDED / "three_lines.antplan")
    rows = "A-7,White,4.5,2027-03-16,Line 1\nA-5,Red,2.5,2027-03-19,Line 2\nA-8,Red,2,,Line 3"
    orders = file("wednesday.csv", f"Order,Colour,Run time (h),Due,Machine\n{rows}")
    planner.roll_forward(orders, start="2027-03-17 06:00")
    shifts = [machine.calendar.shifts for machine in planner.shop.machines]
    assert shifts == ["Mon-Fri 06:00-14:00", "Mon-Fri 06:00-22:00", "Mon-Sat 08:00-20:00"]


def test_a_plan_that_is_older_than_its_project_says_so_and_redo_updates_it():
    planner = InteractivePlanner.open(RECORDED / "undone_export.antplan")
    assert_facts(" ".join(planner.warnings), "Redo")
    planner.redo()
    (expected,) = FACTS["undone_export"]["machines"][""]["redo"]
    assert planner.plan.sequences == {"Machine": expected}


def assert_same_data(one, other):
    given = (instance_arguments(each) | {"changeovers": each.changeovers} for each in (one, other))
    tables = (each | {"changeovers": vars(each["changeovers"])} for each in given)
    np.testing.assert_equal(*tables)


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_night_shift_opens_whole(version):
    project = project_file.parse(load(DATA / version / "project.antplan"))
    machine = project.plan.busy_machines[0]
    assert project.plan.schedule(machine).slots == PLAN.slots
    assert project.plan.machines[machine].lower_bound == 10  # as the file has it
    assert_same_data(project.plan.instance(machine), INSTANCE)
    assert project.params["alpha"] == 0.5
    later, by_job = (kept.plan for kept in project.scenarios)
    table = [[0, 1, math.nan], [2.5, 0, 4], [1, 1, 0]]
    a_day_later = changed(
        INSTANCE,
        calendar=solver.Calendar("2027-03-19 22:00", "Mon-Fri 22:00-06:00", ["2027-03-22"]),
        changeovers=solver.Changeovers(["White", "Navy", "Rosé"], table, [1, 2, 3]),
        own_setups=[0, 0.25, 0, 0],
        first=["<b>"],
    )
    assert figures(later.schedule(machine)) == figures(solver.evaluate(a_day_later))
    assert later.machines[machine].population == ((3, 0, 1, 2), (3, 2, 1, 0))
    assert by_job.schedule(machine).sequence == ["3", "1", "2"]
    assert by_job.instance(machine).durations.tolist() == [1 / 3, 0.1, 2]
    if version == "v2":
        assert project.plan.busy_machines == ["Jet 1", "Jet 2"]
        assert project.previous.schedule(machine).slots == GIVEN.slots
        assert project.plan.data.export[machine].instance.weights.tolist() == [1, 1, 1, 1]
        assert [each.name for each in project.plant.files] == ["products.csv", "a.ods"]


def test_every_rule_is_kept():
    assert_same_data(instance(solver.Planner.open(DATA / "v2/rules.antplan")), WITH_RULES)


@pytest.mark.parametrize("path", EARLIER, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_earlier_project_can_be_saved_again_and_rolled_forward(path):
    planner = InteractivePlanner.open(path)
    assert facts(reopened(planner)) == facts(planner)

    # The next export of its first machine lacks the first of that machine's orders.
    machine = planner.state.plan.busy_machines[0]
    planner = InteractivePlanner.open(path, machine=machine)
    plan = planner.state.plan
    exported = plan.data.export[machine].instance
    done, *others = (name for name in plan.machines[machine].sequence if name in exported.names)
    left = subset(exported, [exported.names.index(name) for name in others], first=())
    left = changed(left, release=None, deadlines=None)  # which may be numbers among dates
    orders = next(iter(instance_csv.files(left).values()))
    start = plan.start and plan.start + timedelta(days=1)
    planner.roll_forward(file("orders.csv", orders), start=start, new_plan=False)
    assert planner.state.arrivals.names("done") == [done]
    assert planner.plan.sequences[machine] == [
        n for n in plan.timed.sequences[machine] if n != done
    ]
    before, after = plan.instance(machine), instance(planner)
    # The next job has the setup that it would have had behind that one
    row = dict(zip(before.names, before.setups[before.names.index(done)], strict=True))
    assert after.initial_setups.tolist() == [row[name] for name in after.names]


def test_a_version_1_project_rolls_with_its_changed_values_and_changeovers():
    planner = InteractivePlanner.open(export("ABCDE"), changeovers(), start=MONDAY)
    (exported,) = json.load(saved(planner))["instances"]
    plan = {"name": "Plan", "instance": 1, "sequence": list("ABCDE"), "fingerprint": ""}
    document = json.loads((DATA / "v1/project.antplan").read_text()) | {
        "instances": [exported, exported | {"weights": [1, 1, 7, 1, 1]}],
        "instance": 0,
        "plan": plan,
        "scenarios": [],
    }
    planner = InteractivePlanner.open(file("old.antplan", json.dumps(document)))
    planner.roll_forward(export("CDE"), start=TUESDAY, decimal="comma")
    assert decided(planner) == {("field", "C")} and job(planner, "C").weight == 7
    assert instance(planner).changeovers.times.tolist()[2] == [90 / 60, 75 / 60, 0]
