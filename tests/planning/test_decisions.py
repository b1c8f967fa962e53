"""What each of a planner's decisions does to the plan, and which ones are refused."""

import math
from dataclasses import replace
from datetime import date, datetime

import pytest

from solver import Calendar, Changeovers, Instance, Job, evaluate
from solver.model.calendar import changed_calendar
from solver.model.edits import changed
from solver.model.plans.decisions import OnTime
from solver.planning.decision_words import summary
from solver.planning.differences import compare, customers_to_call
from solver.planning.interactive_planner import InteractivePlanner
from solver.planning.rush_orders import order_extras, time_for
from tests.instances import random_instance
from tests.messages import assert_facts, refused
from tests.planning.exports import (
    decided,
    decision,
    edit,
    frozen,
    instance,
    job,
    note,
    only_machine,
    schedule,
    two_machines,
)

NIGHTS = Calendar("2027-03-19 22:00", "Mon-Fri 22:00-06:00")  # a Friday


def dye_house(**changes):
    table = Changeovers(["White", "Navy", "Red"], [[0, 1, 1], [3, 0, 2], [2, 1, 0]])
    given = {
        "durations": [4, 3, 5, 2],
        "due": [datetime(2027, 3, 20, 4), 8, date(2027, 3, 23), None],
        "weights": [1, 2, 3, 1],
        "names": "ABCD",
        "families": ["White", "Navy", "White", "Navy"],
        "extras": {"Customer": "wxyz"},
    }
    settings = {"unit": "h", "calendar": NIGHTS, "changeovers": table, "current": "White"}
    return InteractivePlanner(Instance(**given | settings | changes))


def test_a_move_across_the_weekend():
    planner = dye_house()
    planner.move("C", position=1)
    moved = schedule(planner)
    assert moved.sequence == list("CABD")
    # C runs 22:00-03:00. A has 3 h until Saturday 06:00, and its last on Monday night.
    assert [dates.finish for dates in moved.dates[:3]] == [
        datetime(2027, 3, 20, 3),
        datetime(2027, 3, 22, 23),
        datetime(2027, 3, 23, 3),
    ]
    assert planner.plan.cost == 1 * 3 + 2 * 5  # A is 3 h late, and B 5 h


@pytest.mark.parametrize(
    ("action", "facts"),
    [
        (lambda planner: planner.move("A", 3), ["'A'", "frozen"]),
        (lambda planner: planner.move("C", 1), [1, 2, "frozen"]),
        (lambda planner: planner.move("C", 5), [1, 4, 5]),
        (lambda planner: planner.move("E", 2), ["'E'"]),
        (lambda planner: planner.move("C", 2, machine="Jet"), ["'Jet'"]),
        (lambda planner: planner.mark_done(["A", "B"]), ["name", "text"]),
        (lambda planner: planner.freeze(5), [0, 4, 5]),
        (lambda planner: planner.add_order(Job("B", 1, family="Red")), ["'B'"]),
        (lambda planner: planner.add_order(Job(" ", 1, family="Red")), ["name"]),
        (lambda planner: planner.add_order(Job("R", 1)), ["family"]),
        (lambda planner: planner.add_order(Job("R", 1, family="Teal")), ["'Teal'"]),
        (lambda planner: planner.add_order(Job("R", -1, family="Red")), ["duration", -1]),
        (lambda planner: planner.add_order(Job("R", 1), like="Z"), ["'Z'"]),
        (lambda planner: planner.add_order("R"), ["Job", "'R'"]),
        (lambda planner: planner.pin("D", on_time=True), ["'D'", "due"]),
        (lambda planner: planner.pin("D"), ["on_time"]),
        (lambda planner: planner.pin("B", before="A"), ["'A'", "'B'", "frozen"]),
        (lambda planner: planner.pin("C", before="B"), ["'B'", "circle"]),
        (lambda planner: planner.pin("C", before="C"), ["'C'", "circle"]),
        (lambda planner: planner.change("C", colour="Red"), ["'colour'", "'family'"]),
        (lambda planner: planner.change("C", weight=-2), ["weight", -2]),
        (lambda planner: planner.change("C", due="soon"), ["due date", "'soon'"]),
        (lambda planner: planner.mark_done(*"ABCD"), ["no jobs"]),
        (lambda planner: planner.mark_done(), ["done"]),
        (lambda planner: planner.mark_done("A", start="noon"), ["'noon'"]),
        (lambda planner: planner.add_stop("2027-03-24", "2027-03-22"), ["2027-03-24"]),
        (lambda planner: planner.set_running("B", time_left=1, quantity_left=1), ["both"]),
        (lambda planner: planner.set_running("B", quantity_left=1), ["'B'", "quantity"]),
        (lambda planner: planner.remove(OnTime("Machine", ("C",))), ["decisions"]),
        (lambda planner: planner.optimise(seconds=-1), ["seconds", -1]),
        (lambda planner: planner.optimise(seconds=None), ["seconds"]),
    ],
)
def test_a_refusal_names_the_cause_and_changes_nothing(action, facts):
    planner = dye_house()
    planner.freeze(1)
    planner.pin("B", before="C")
    history = planner.history
    with refused(*facts):
        action(planner)
    assert planner.history is history


def test_the_machine_must_be_named_only_where_several_could_be_meant():
    planner = two_machines()
    planner.move("E", 1)
    with refused("'Jet'", "'Beam'"):
        planner.freeze(1)
    with refused("'A'", "'D'", "machine"):
        planner.pin("A", before="D")
    planner.freeze(1, machine="Beam")
    planner.add_order(Job("R", 1, family="Red", machines=["Jet"]))
    planner.add_order(Job("S", 1, family="Red", machines="Jet"))
    planner.add_order(Job("T", {"Beam": 1}, family="Red"))
    with refused("'U'", "'Beam'", "'Jet'"):
        planner.add_order(Job("U", 1, family="Red", machines=["Jet"]), machine="Beam")
    assert frozen(planner, "Beam") == ["E"]
    assert [job(planner, name).machines for name in "RST"] == [("Jet",), ("Jet",), ("Beam",)]


def test_done_jobs_move_the_start_and_leave_the_machine_set_up():
    planner = dye_house()
    planner.freeze(3)
    before = schedule(planner)
    planner.mark_done("B", "A")
    after = instance(planner)
    assert after.calendar.start == datetime(2027, 3, 22, 22)  # 4 + 1 + 3 h fill Friday's shift
    assert (after.current, frozen(planner)) == ("Navy", ["C"])
    assert schedule(planner).dates == before.dates[2:]
    assert after.extras == {"Customer": ("y", "z")}


def test_due_dates_stay_put_when_the_start_moves():
    planner = dye_house()
    before = schedule(planner)
    planner.mark_done(start=datetime(2027, 3, 23, 0))  # 10 working hours later
    assert [each.due for each in schedule(planner).dates] == [each.due for each in before.dates]
    assert instance(planner).due.tolist() == [6 - 10, 8 - 10, 18 - 10, math.inf]


@pytest.mark.parametrize("seed", range(5))
def test_the_rest_keeps_its_tardiness_without_a_calendar(seed):
    planner = InteractivePlanner(random_instance(9, seed))
    planner.move("8", 2)
    before = schedule(planner)
    planner.mark_done(*before.sequence[:3])
    old, new = (
        [(slot.name, slot.setup, slot.tardiness) for slot in each.slots[-6:]]
        for each in (before, schedule(planner))
    )
    assert old == new


def test_done_jobs_took_their_waiting_too_and_rules_stay_on_their_dates():
    planner = dye_house()
    planner.change("A", release=2)
    planner.change("C", release=16, deadline=30)
    planner.pin("B", before="C")
    before = schedule(planner)
    planner.mark_done("A")  # which waits 2 h and runs 4 h
    assert schedule(planner).dates == before.dates[1:]
    assert planner.shop.precedences == (("B", "C"),)
    assert instance(planner).deadlines[1] == 30 - 6


@pytest.mark.parametrize("seed", range(5))
def test_a_rush_order_sets_up_like_another_job_and_goes_where_it_costs_least(seed):
    planner = InteractivePlanner(random_instance(7, seed))
    planner.freeze(2)
    with refused("setups", "like"):
        planner.add_order(Job("rush", 20, due=200))
    planner.add_order(Job("rush", 20, due=200, weight=5), like="4")
    setups = instance(planner).setups
    assert (setups[7, :7] == setups[3, :7]).all() and (setups[:7, 7] == setups[:7, 3]).all()
    sequences = ([*range(at), 7, *range(at, 7)] for at in range(2, 8))
    assert planner.plan.cost == min(evaluate(instance(planner), each).cost for each in sequences)


def test_a_rush_order_may_bring_a_new_family():
    planner = dye_house()
    planner.add_order(Job("R", 1, due=datetime(2027, 3, 20), weight=50, family="red"))
    first, second, *_ = schedule(planner).slots
    assert (first.name, first.setup, second.setup) == ("R", 1, 2)  # White to Red, and back


def test_a_rush_order_takes_a_customer_and_a_quantity():
    planner = dye_house(extras={"Qty": [400, 600, 500, 100]})
    data = instance(planner)
    assert time_for(data, 250, "White", None) == 250 * 4 / 400
    assert time_for(data, 250, None, "B") == 250 * 3 / 600
    with refused("'Navy'", "rate"):
        time_for(data, 250, "Navy", None)
    planner.add_order(Job("R", 2.5, family="White", extras=order_extras(data, "Ash", 250)))
    assert job(planner, "R").extras == {"Qty": "250", "Customer": "Ash"}


def test_a_quantity_gives_a_duration_where_orders_have_a_fixed_time_and_a_rate():
    def orders(*durations):
        return Instance(durations, extras={"Qty": ["200", "400", "1200"]})

    assert time_for(orders(0.75, 1.25, 3.25), 800, None, None) == 0.25 + 800 / 400
    with refused("rate"):
        time_for(orders(0.75, 2, 3.25), 800, None, None)


def test_removing_a_rush_order_removes_the_decisions_about_it():
    planner = dye_house()
    planner.add_order(Job("R", 1, due=20, family="Red"))
    planner.pin("R", on_time=True, before="D")
    planner.remove(decision(planner, "rush"))
    assert not planner.state.plan.data.decisions
    assert schedule(planner).sequence == list("ABCD")


def test_a_running_order_is_first_and_has_no_setup():
    planner = dye_house(own_setups=[0, 2, 0, 0])
    planner.freeze(1)
    planner.set_running("B", time_left=0.5)
    first, second, *_ = schedule(planner).slots
    assert frozen(planner) == ["B", "A"]
    assert (first.finish, second.setup) == (0.5, 3)  # from Navy to White


def test_a_running_order_stays_first_until_that_decision_is_removed():
    planner = dye_house()
    planner.set_running("B")
    with refused("'B'", "running"):
        planner.freeze(0)
    planner.freeze(2)
    planner.set_running("C")  # only one job can be on the machine
    assert decided(planner) == {("frozen", "B", "A"), ("running", "C")}
    assert frozen(planner) == ["C", "B", "A"]


def test_a_pin_follows_the_due_date():
    planner = dye_house()
    planner.pin("B", on_time=True)
    planner.change("B", due=20)
    assert instance(planner).deadlines[1] == 20
    planner.change("B", due=None)
    assert job(planner, "B").deadline is None


def test_setting_a_value_back_to_the_exports_leaves_no_decision():
    planner = dye_house()
    planner.change("B", weight=9, due=12)
    planner.change("B", weight=2, due=8)
    assert not planner.decisions


def test_of_two_equal_decisions_the_one_that_is_named_is_removed():
    planner = dye_house(calendar=None, due=None)
    planner.mark_done(start=1)
    planner.freeze(1)
    planner.mark_done(start=1)
    planner.remove(planner.decisions[0])
    assert [each.kind for each in planner.decisions] == ["frozen", "done"]


def test_a_decision_that_cannot_hold_without_a_removed_one_goes_too_and_is_named():
    planner = dye_house()
    planner.change("C", duration=1)
    planner.change("C", deadline=2)  # too soon for the export's 5 h
    planner.remove(planner.decisions[0])
    assert not planner.decisions
    assert_facts(note(planner, "deadline_dropped"), "C", "deadline")


def with_search_results():
    planner = dye_house()
    planner.move("C", 1)
    machine = only_machine(planner)
    known = replace(planner.state.plan.machines[machine], lower_bound=2, population=((3, 2, 1, 0),))
    planner.take_sequences({machine: replace(known, status="optimised")}, "from_solve")
    return planner


def after(*actions):
    planner = with_search_results()
    for action in actions:
        action(planner)
    return planner.state.plan.machines[only_machine(planner)]


def test_the_population_follows_the_jobs():
    assert after(lambda p: p.freeze(1)).population == ((2, 3, 1, 0),)  # C is frozen
    assert after(lambda p: p.mark_done("C")).population == ((2, 1, 0),)
    (member,) = after(lambda p: p.add_order(Job("R", 1), like="B")).population
    assert [at for at in member if at != 4] == [3, 2, 1, 0]


def test_the_lower_bound_lasts_only_while_it_holds():
    holiday = changed_calendar(NIGHTS, holidays=["2027-12-24"])
    assert after(lambda p: p.move("A", 4)).lower_bound == 2
    assert after(lambda p: p.freeze(1)).lower_bound == 2
    assert after(lambda p: edit(p, calendar=holiday)).lower_bound == 2
    assert after(lambda p: p.freeze(1), lambda p: p.freeze(0)).lower_bound == 0
    assert after(lambda p: p.add_order(Job("R", 1), like="B")).lower_bound == 0
    assert after(lambda p: p.change("A", due=None)).lower_bound == 0
    assert after(lambda p: p.mark_done("C")).lower_bound == 0
    assert after(lambda p: edit(p, weights=[1, 1, 2, 1])).lower_bound == 0


def test_an_edit_becomes_decisions_and_keeps_the_sequence():
    planner = dye_house()
    planner.move("D", 1)
    edited = changed(instance(planner), names="AXCD", weights=[1, 2, 7, 1], precedences=[(0, 2)])
    planner.edit(only_machine(planner), edited, new_names={"B": "X"})
    assert schedule(planner).sequence == list("DAXC")
    assert decided(planner) == {("renamed", "X"), ("field", "C"), ("precedence", "A", "C")}
    assert summary(planner.decisions) == "1 job renamed, 1 weight changed, 1 predecessor changed"
    planner.remove(*planner.decisions)
    assert schedule(planner).sequence == list("DABC")


def test_only_what_really_moved_is_listed():
    planner = InteractivePlanner(random_instance(30))
    before = schedule(planner)
    planner.move("30", 1)
    assert [each[:3] for each in compare(before, schedule(planner)).moved] == [("30", 30, 1)]
    planner.undo()
    planner.move("5", 6)
    for picked in "56":
        assert [each.name for each in compare(before, schedule(planner), picked).moved] == [picked]
    planner.undo()
    planner.mark_done("1", "2")
    planner.add_order(Job("rush", 5, due=0, weight=99), like="9")
    changes = compare(before, schedule(planner))
    assert (changes.moved, changes.added, changes.removed) == ((), ("rush",), ("1", "2"))


def test_a_stop_moves_no_due_date_and_is_compared_in_real_dates():
    planner = dye_house(due=[datetime(2027, 3, 20, 1), 8, date(2027, 3, 23), None])
    before = schedule(planner)
    planner.add_stop(datetime(2027, 3, 20, 1), datetime(2027, 3, 20, 5))
    down = schedule(planner)
    assert [dates.due for dates in down.dates] == [dates.due for dates in before.dates]
    # A still has an hour to go at its due time, but now does it at 05:00.
    changes = compare(before, down)
    late = {s.name: (s.old.tardiness, s.new.tardiness, s.new_finish) for s in changes.slipped}
    assert late["A"] == (1, 1, datetime(2027, 3, 20, 6)) and not changes.gained
    assert [*customers_to_call(changes, down)] == ["x", "y", "w"]  # the newly late come first
