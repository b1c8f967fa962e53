"""Undo, Redo, scenarios, proposals and saving."""

from dataclasses import replace

import pytest

import solver
from solver import Instance, Job
from solver.planning import history, searches
from solver.planning.interactive_planner import KEEP_SCENARIOS, InteractivePlanner, is_comparable
from solver.search.limits import Limits
from tests.instances import random_instance
from tests.messages import refused
from tests.planning.exports import (
    TUESDAY,
    decided,
    export,
    job,
    monday,
    only_machine,
    reopened,
    schedule,
    two_machines,
)


def eight_jobs(seed=0):
    return InteractivePlanner(random_instance(8, seed))


def test_every_change_can_be_undone_and_redone():
    planner = eight_jobs()
    given = schedule(planner).instance
    actions = [
        lambda: planner.move("8", 1),
        lambda: planner.freeze(2),
        lambda: planner.change("3", due=None),
        lambda: planner.add_order(Job("rush", 5, due=60, weight=9), like="2"),
        lambda: planner.mark_done("8"),
        lambda: planner.remove(*planner.decisions),
    ]
    plans = [planner.plan]
    for action in actions:
        action()
        plans.append(planner.plan)
    assert not planner.decisions and schedule(planner).instance is given
    assert len(planner.history.states) == len(plans)
    for plan in reversed(plans):
        assert (planner.plan.sequences, planner.plan.cost) == (plan.sequences, plan.cost)
        planner.undo()
    for plan in plans:
        assert (planner.plan.sequences, planner.plan.cost) == (plan.sequences, plan.cost)
        planner.redo()


def test_one_undo_serves_all_machines():
    planner = two_machines()
    planner.move("C", 1)
    planner.move("E", 1)
    planner.undo()
    assert planner.plan.sequences == {"Beam": list("DE"), "Jet": list("CAB")}
    planner.undo()
    assert planner.plan.sequences == {"Beam": list("DE"), "Jet": list("ABC")}


def test_a_change_that_changes_nothing_is_no_step():
    planner = monday()
    planner.move("A", 1)
    planner.freeze(0)
    planner.change("A", weight=1)
    planner.remove()
    assert len(planner.history.states) == 1


def test_the_history_is_bounded_by_length_and_by_memory(monkeypatch):
    planner = monday()
    for step in range(history.KEEP_STEPS + 5):
        planner.move("A", 2 + step % 2)
    assert len(planner.history.states) == history.KEEP_STEPS
    monkeypatch.setattr(history, "KEEP_BYTES", 1)
    planner.freeze(1)
    assert len(planner.history.states) == 2  # one step can always be undone


def test_a_proposal_for_an_older_plan_is_refused():
    planner = eight_jobs()
    proposal = searches.optimise(planner.state.plan, searches.Search(Limits(iterations=1), seed=1))
    planner.move("8", 1)
    with refused("changed"):
        planner.accept(proposal)
    planner.undo()
    planner.accept(proposal)
    assert planner.plan.cost == proposal.plan.timed.cost < proposal.base.timed.cost


def test_sequences_from_elsewhere_keep_the_decisions_and_must_have_every_job():
    planner = monday()
    planner.change("C", weight=3)
    machine = only_machine(planner)
    known = planner.state.plan.machines[machine]
    with refused("'A'"):
        planner.take_sequences({machine: replace(known, sequence=tuple("EDCB"))}, "from_solve")
    planner.take_sequences({machine: replace(known, sequence=tuple("EDCBA"))}, "from_solve")
    assert schedule(planner).sequence == list("EDCBA") and decided(planner) == {("field", "C")}


def test_a_scenario_brings_back_its_sequence_and_decisions_and_outlasts_undo():
    planner = monday()
    planner.move("E", 1)
    planner.change("C", weight=3)
    planner.keep_scenario("Mine")
    planner.undo()
    planner.undo()
    planner = reopened(planner)
    planner.show_scenario("Mine")
    assert schedule(planner).sequence == list("EABCD") and job(planner, "C").weight == 3


def test_a_scenario_from_yesterday_is_shown_on_todays_export():
    planner = monday()
    planner.move("E", 3)
    planner.change("C", weight=3)
    planner.keep_scenario("Monday")
    planner.undo()
    planner.undo()
    planner.roll_forward(export("CDE"), start=TUESDAY)
    planner.show_scenario("Monday")
    assert schedule(planner).sequence == list("ECD") and job(planner, "C").weight == 3
    assert str(planner.state.plan.start).startswith(TUESDAY)


def test_scenarios_have_distinct_names_and_a_limit():
    planner = eight_jobs()
    planner.keep_scenario("Mine")
    with refused("'Mine'"):
        planner.keep_scenario(" Mine ")
    planner.remove_scenario("Mine")
    with refused("'Mine'"):
        planner.show_scenario("Mine")
    for _ in range(KEEP_SCENARIOS):
        planner.keep_scenario("")
    assert planner.history.scenarios[-1].name == f"Scenario {KEEP_SCENARIOS}"
    with refused("Remove"):
        planner.keep_scenario("One more")


def test_plans_that_share_only_a_rush_order_cannot_be_compared():
    one, other = eight_jobs(), InteractivePlanner(Instance([1, 2, 3, 4], [9] * 4, names="ABCD"))
    given = one.state.plan
    one.add_order(Job("rush", 5, due=60), like="2")
    other.add_order(Job("rush", 5, due=60))
    assert is_comparable(given, one.state.plan)
    assert not is_comparable(other.state.plan, one.state.plan)
    assert not is_comparable(given, eight_jobs(seed=1).state.plan)


def test_the_public_planner_saves_and_opens_a_project(tmp_path):
    planner = solver.Planner(random_instance(8))
    planner.optimise(seconds=0.1, seed=1)
    planner.pin("3", before="1")
    planner.save(tmp_path / "week.antplan")
    again = solver.Planner.open(tmp_path / "week.antplan")
    assert again.plan.sequences == planner.plan.sequences
    assert again.decisions == planner.decisions
    assert [path.name for path in tmp_path.iterdir()] == ["week.antplan"]
    with refused("week.antplan"):
        planner.save(tmp_path / "no such folder" / "week.antplan")


def test_bad_arguments_for_opening():
    with refused("Shop", "Instance"):
        solver.Planner("orders.csv")
    with refused("file"):
        solver.Planner.open()
    with refused("--machine"):
        solver.Planner.open(export("AB"), machine="Jet", all_machines=True)
    with refused("--cancelled"):
        solver.Planner.open(export("AB"), cancelled=["C"])
    with pytest.raises(TypeError, match="strat"):
        solver.Planner.open(export("AB"), strat=TUESDAY)
    with refused("file"):
        monday().roll_forward(start=TUESDAY)
