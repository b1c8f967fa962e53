"""Days that depart from the ordinary week. `exports.py` has the times of Monday's plan."""

import json
from datetime import date, datetime

import pytest

import solver
from solver import Job
from solver.formats.writers import instance_csv
from solver.model.calendar import changed_calendar
from solver.planning.differences import compare, customers_to_call
from tests.messages import assert_facts, refused
from tests.paths import DATA
from tests.planning.exports import (
    MONDAY,
    SHIFTS,
    TUESDAY,
    WEDNESDAY,
    changeovers,
    decided,
    decision,
    edit,
    export,
    export_on,
    export_with,
    file,
    frozen,
    instance,
    job,
    monday,
    note,
    only_machine,
    reopened,
    rolled,
    saved,
    schedule,
    two_machines,
)


@pytest.mark.parametrize("case", ["next-day", "next-day-with-a-cancelled-order"])
def test_the_recorded_tuesdays(case):
    folder = DATA / "week" / case
    expected = json.loads((folder / "expected.json").read_text())
    planner = solver.Planner.open(folder / "monday.antplan", folder / "tuesday.csv", start=TUESDAY)
    assert_facts(" ".join(planner.warnings), *expected["warning_mentions"])
    planner.optimise(seconds=60, seed=1)  # which ends as soon as the optimum is proven
    assert sorted(each.name for each in planner.shop.jobs) == expected["jobs"]
    assert planner.plan.cost == expected["cost"]


@pytest.mark.parametrize("said_by", ["the export", "the planner"])
def test_a_cancelled_order_does_not_set_the_machine_up(said_by):
    if said_by == "the export":
        planner = rolled(monday(), export_with("Status", C="Cancelled", D="Open", E="Open"))
    else:
        planner = rolled(monday(), export("DE"), cancelled=["C"])
    assert planner.state.arrivals.names("done") == ["A", "B"]
    assert planner.state.arrivals.names("cancelled") == ["C"]
    assert schedule(planner).slots[0].setup == 60 / 60  # from B's Red to D's White


def test_an_order_that_is_gone_out_of_turn_does_not_set_the_machine_up():
    planner = rolled(monday(), export("CE"))
    assert instance(planner).current == "Red"  # of B, since D was planned after C
    assert_facts(note(planner, "gone_out_of_turn"), "'D'")


def test_only_an_order_that_is_gone_can_be_cancelled():
    with refused("'D'", "'Z'"):
        rolled(monday(), export("DE"), cancelled=["C", "D", "Z"])


def test_an_order_that_moves_to_another_machine_keeps_its_pin_and_its_weight():
    planner = two_machines()
    planner.pin("C", on_time=True)
    planner.change("C", weight=9)
    planner = rolled(planner, export_on(Jet="B", Beam="CDE"))
    for each in (planner, reopened(planner)):
        moved = job(each, "C")
        assert (moved.machines, moved.weight, moved.deadline) == (("Beam",), 9, date(2027, 3, 17))
        events = each.state.arrivals.events
        assert events == (("done", "Jet", "A", ""), ("moved", "Jet", "C", "Beam"))
        assert not each.state.arrivals.changes
        assert instance(each, "Jet").current == "White"  # of A, and not of C


def test_a_precedence_between_orders_that_are_now_apart_is_dropped_by_name():
    planner = two_machines()
    planner.pin("B", before="C")
    planner = rolled(planner, export_on(Jet="B", Beam="CDE"))
    assert not planner.decisions
    assert_facts(" ".join(planner.warnings), "B before C", "different machines")


def test_a_machine_that_finishes_all_its_orders_has_them_named_as_done():
    planner = rolled(two_machines(), export_on(Jet="BC"))
    assert planner.plan.sequences == {"Beam": [], "Jet": ["B", "C"]}
    assert reopened(planner).state.arrivals.of("Beam").names("done") == ["D", "E"]
    assert any(each.startswith("Beam") and "2 done: D, E" in each for each in planner.warnings)


def test_a_reopened_project_is_optimised_only_if_it_was():
    def status_after_reopening():
        return reopened(planner).state.plan.machines[only_machine(planner)].status

    planner = monday()
    assert status_after_reopening() == "as_given"
    planner.optimise(seconds=60, seed=1)
    assert status_after_reopening() == "optimised"
    planner.move(schedule(planner).sequence[-1], 1)
    assert status_after_reopening() == "trial"
    planner.optimise(seconds=60, seed=1)
    planner = rolled(planner, export("CDE"))
    assert status_after_reopening() == "trial"


def test_a_reopened_project_does_not_ask_again_what_was_answered():
    planner = monday()
    planner.change("C", weight=5)
    planner = rolled(planner, export("CDE", C="Navy,2,2027-03-17,2"))
    (conflict,) = reopened(planner).state.plan.data.conflicts
    planner.uphold(conflict)
    assert not reopened(planner).state.plan.data.conflicts
    planner = rolled(planner, export("CE", C="Navy,2,2027-03-17,2"), start=WEDNESDAY)
    assert job(planner, "C").weight == 5 and not planner.state.plan.data.conflicts


def orders_to_call(planner):
    now = schedule(planner)
    before = planner.state.floor.counterpart(only_machine(planner), planner.state.plan)
    by_customer = customers_to_call(compare(before, now), now)
    return sorted(slot.name for slots in by_customer.values() for slot in slots)


def test_a_corrected_export_does_not_replace_the_plan_that_the_floor_has():
    # C and D now take all of Tuesday and Wednesday, and with their setups both cannot be on time.
    longer = {"C": "Navy,17,2027-03-17,1", "D": "White,8,2027-03-17,1"}
    planner = rolled(monday(), export("CDE", **longer))
    assert orders_to_call(planner) == ["C", "D", "E"]
    planner = rolled(planner, export("CDE", **longer, E="Red,2,2027-03-18,1"))
    assert planner.state.step.kind == "corrected"
    assert orders_to_call(planner) == ["C", "D", "E"]
    assert planner.state.arrivals.names("done") == ["A", "B"]
    assert instance(planner).current == "Red"


def test_an_export_is_the_next_days_even_if_done_jobs_had_moved_the_start_past_its_own():
    planner = monday()
    planner.mark_done("A", "B", "C")  # which end on Tuesday at 07:45
    planner = rolled(planner, export("DE"))
    assert planner.state.step.kind == "rolled_forward"
    assert instance(planner).calendar.start == datetime(2027, 3, 16, 6)
    assert instance(planner).current == "Navy"  # of C


def test_other_shifts_do_not_move_the_end_of_jobs_that_are_done():
    def type_shifts(shifts):
        edit(planner, calendar=changed_calendar(instance(planner).calendar, shifts=shifts))

    planner = monday(shifts=None)
    type_shifts("Mon-Fri 08:00-16:00")
    planner.mark_done("A")
    type_shifts(SHIFTS)
    assert instance(planner).calendar.start == datetime(2027, 3, 15, 8 + 3)
    assert len(rolled(planner, export("BC")).decisions) == 1


def test_a_plan_that_is_handed_out_is_the_floors_until_the_next_day():
    planner = rolled(monday(), export("CDE"))
    planner.move("E", 1)
    planner.hand_out()
    planner = rolled(planner, export("CDE", E="Red,2,2027-03-18,1"))
    assert planner.state.floor.timed.sequences == {"Machine": list("ECD")}
    planner.move("D", 2)
    planner = rolled(planner, export("CD"), start=WEDNESDAY)
    assert planner.state.floor.timed.sequences == {"Machine": list("EDC")}


def test_a_correction_brings_back_an_order_that_was_left_out_with_its_decisions():
    planner = monday()
    planner.change("E", weight=9, due=date(2027, 3, 15))  # so E would be cheapest in first place
    planner.freeze(2)
    planner = rolled(rolled(planner, export("CD")), export("BCDE"))
    assert job(planner, "E").weight == 9 and frozen(planner) == ["B"]
    assert planner.state.arrivals.events == (("done", "Machine", "A", ""),)
    assert instance(planner).current == "White"
    assert schedule(planner).sequence == list("BCDE")


def test_removing_a_done_decision_restores_the_start_and_the_family():
    planner = monday(current="Navy")
    before = schedule(planner)
    planner.mark_done("A", "B")
    planner.change("E", weight=1.5)  # a later decision, which stays
    planner = reopened(planner)
    planner.remove(decision(planner, "done"))
    assert instance(planner).current == "Navy"
    assert schedule(planner).dates == before.dates
    assert decided(planner) == {("field", "E")}


def test_marking_yesterdays_rush_order_done_takes_none_of_this_morning():
    planner = monday()
    planner.add_order(Job("R", 3, due=datetime(2027, 3, 15, 9), weight=99, family="White"))
    assert schedule(planner).sequence[0] == "R"
    planner = rolled(planner, export("CDE"))
    planner.mark_done("R")
    assert instance(planner).calendar.start == datetime(2027, 3, 16, 6)
    assert instance(planner).current == "Red"  # of B, which ran after R
    planner = rolled(planner, export("DE"), start=WEDNESDAY)
    assert schedule(planner).sequence == ["D", "E"]


def test_after_a_roll_forward_the_shop_and_its_export_are_the_plans_data():
    planner = monday()
    planner.add_order(Job("R", 1.5, family="Red"))
    planner = rolled(planner, export("CDE"))
    planner.set_running("C", time_left=0.5)
    shown = planner.shop.instance(only_machine(planner))
    assert shown is instance(planner)
    written = (file(name, text) for name, text in instance_csv.files(shown).items())
    for data in (solver.read(*written), solver.read(saved(planner))):
        durations = dict(zip(data.names, data.durations, strict=True))
        assert durations == {"C": 0.5, "D": 2, "E": 1, "R": 1.5}


def test_shifts_have_one_value_and_those_for_the_plant_reach_every_machine():
    def type_shifts(machine, shifts, **keywords):
        calendar = changed_calendar(instance(planner, machine).calendar, shifts=shifts)
        edit(planner, machine, calendar=calendar, **keywords)

    def shifts():
        return {machine.name: machine.calendar.shifts for machine in planner.shop.machines}

    planner = two_machines(shifts=None)
    type_shifts("Jet", "Mon-Sat 08:00-20:00")
    assert shifts() == {"Beam": "", "Jet": "Mon-Sat 08:00-20:00"}
    type_shifts("Beam", SHIFTS, for_every_machine=["shifts"])
    assert shifts() == {"Beam": SHIFTS, "Jet": SHIFTS}
    planner = rolled(planner, export_on(Jet="B", Beam="E", Winch="C"))
    assert shifts() == dict.fromkeys(["Beam", "Jet", "Winch"], SHIFTS)
    later = "Mon-Fri 06:00-22:00"
    planner = rolled(planner, export_on(Jet="B", Winch="C"), start=WEDNESDAY, shifts=later)
    assert shifts() == dict.fromkeys(["Beam", "Jet", "Winch"], later)


def test_no_edit_is_lost_when_two_other_sets_of_orders_follow():
    planner = monday()
    edit(planner, weights=[7, 1, 1, 1, 1])
    planner.roll_forward(export("X", X="Red,1,,1"), start=TUESDAY, new_plan=True)
    edit(planner, weights=[8])
    planner.roll_forward(export("Y", Y="Red,1,,1"), start=TUESDAY, new_plan=True)
    planner.undo()
    assert job(planner, "X").weight == 8
    planner.undo()
    planner.undo()
    assert job(planner, "A").weight == 7


def test_undo_after_a_wrong_export_restores_the_title_the_start_and_the_machines():
    planner = two_machines()
    before = saved(planner).getvalue()
    wrong = file("other plant.csv", export_on(Kiln="AB", Oven="C").getvalue())
    planner.roll_forward(wrong, start="2027-06-01 06:00", holidays="2027-06-02")
    assert "Kiln" in planner.plan.sequences
    planner.undo()
    assert [machine.name for machine in planner.shop.machines] == ["Beam", "Jet"]
    assert "other plant" not in instance(planner, "Jet").title
    assert str(planner.state.plan.start).startswith(MONDAY)
    assert saved(planner).getvalue() == before


def test_a_changed_quantity_or_customer_is_named_as_changed():
    columns = "Qty,Customer"
    planner = monday(export_with(columns, C="200,Ash", D="200,Elm", E="100,Oak"), changeovers())
    planner = rolled(planner, export_with(columns, C="250,Ash", D="200,Yew", E="100.0,Oak"))
    assert [change[1:] for change in planner.state.arrivals.changes] == [
        ("C", "extra:Qty", "200", "250"),
        ("D", "extra:Customer", "Elm", "Yew"),
    ]
    assert_facts(" ".join(planner.warnings), "2 changed: C, D")


@pytest.mark.parametrize("amount", [{"time_left": 1}, {"quantity_left": 100}])
def test_a_running_order_has_only_the_quantity_that_is_left(amount):
    planner = monday(export_with("Qty", A="300", B="400"), changeovers())
    planner.set_running("B", time_left=3)
    planner.set_running("B", **amount)  # a quarter of its 400 pieces and 4 h
    assert (job(planner, "B").duration, job(planner, "B").extras["Qty"]) == (1, "100")
    planner.remove(decision(planner, "running"))
    assert job(planner, "B").extras["Qty"] == "400"
    assert schedule(planner).sequence == ["A", "B"]


def test_an_edit_is_a_step_whose_lateness_can_be_compared_with_that_before_it():
    planner = monday()
    edit(planner, durations=[3, 6, 2, 2, 1])
    assert planner.state.step.kind == "edited"
    assert planner.history.before.timed.cost == 0
    assert planner.plan.cost == 3 + 0.5 + 6 - 8  # B now ends on Tuesday
