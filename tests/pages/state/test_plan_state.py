"""What the Plan page adds to the Planner: refusals, baselines, sentences and searches."""

import re

from pages.state.instance import edit_actions
from pages.state.loaded_shop import LoadedShop
from pages.state.plan import baselines, plan_actions, plan_phrases, plan_searches, step_words
from pages.state.plan.plan_actions import OrderEntry
from pages.state.plan.plan_state import BestSoFar
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from solver import Changeovers, Instance
from solver.planning.searches import Proposal
from tests.instances import random_instance
from tests.pages.person import Person

LATE_FIRST = Instance([1, 2, 3, 4], [9, 9, 9, 4], names=list("ABCD"))  # D is 6 late, 1 if first


def shown_plan(instance=None):
    return ShownPlan.of(Workspace.of(instance or random_instance(8, 0)))


def test_a_refused_change_says_why_and_loses_nothing():
    shown = shown_plan()
    shown.planner.freeze(3)
    history = shown.planner.history
    plan_actions.on_machine(shown, shown.planner.move, "8", 2)
    assert "4" in re.findall(r"\d+", shown.page.error) and shown.planner.history is history


def test_scenarios_are_set_aside_with_their_data():
    workspace = Workspace.of(random_instance(8, 0))
    workspace.planner.keep_scenario("Mine")
    workspace.load(LoadedShop.of(random_instance(8, 1)))
    assert not workspace.planner.history.scenarios and workspace.editing.tells_of_set_aside
    workspace.undo()
    assert workspace.planner.scenario("Mine")


def test_a_removed_scenario_stops_being_the_baseline():
    shown = shown_plan()
    shown.planner.move("8", 1)
    shown.planner.keep_scenario("")
    shown.page.against = baselines.SCENARIO + "Scenario 1"
    assert baselines.chosen(shown).schedule is shown.schedule
    shown.planner.remove_scenario("Scenario 1")
    assert baselines.chosen(shown).schedule.order == list(range(8))


def test_a_rush_order_is_named_with_its_lateness():
    shown = shown_plan(LATE_FIRST)
    plan_actions.add_order(shown, OrderEntry("rush", 5, 2, 9))  # first, it ends at 5
    assert "rush" in step_words.last_step(shown) and "3 late" in step_words.last_step(shown)


def test_a_run_of_solve_has_the_decisions_and_becomes_the_plan():
    workspace = Workspace.of(random_instance(8, 0))
    shown = ShownPlan.of(workspace)
    plan_actions.add_order(shown, OrderEntry("rush", 5, 60, 9, like="2"))
    workspace.step()
    assert workspace.run.wait(120)
    workspace.reset()
    plan_actions.take_from_solve(workspace)
    assert "rush" in shown.schedule.sequence and shown.schedule.order == workspace.latest.order


def test_a_hand_move_that_optimise_takes_back_is_named():
    shown = shown_plan()
    before = shown.plan
    shown.planner.move("8", 2)
    assert not step_words.undone_move(shown)
    shown.planner.accept(Proposal(shown.plan, before))
    assert re.findall(r"\d+", step_words.undone_move(shown)) == ["8", "2", "8"]


def test_a_search_for_a_plan_that_has_changed_is_dropped():
    person = Person(Workspace.of(LATE_FIRST))
    plan_searches.optimise(person.workspace, [person.shown.machine])
    assert person.workspace.planning.search.task.wait(120)
    plan_searches.collect(person.edit("A", duration="9").workspace)
    assert person.shown.step.kind == "edited" and not person.shown.is_busy


def test_undo_on_plan_takes_back_an_invalid_entry_only_if_that_came_last():
    person = Person(Workspace.of(LATE_FIRST)).edit("A", duration="9").edit("B", duration="x")
    person.planner.move("D", 1)
    edit_actions.undo_on_plan(person.workspace)
    assert person.shown.schedule.sequence[0] == "A" and person.grids.problems
    edit_actions.undo_on_plan(person.workspace)
    assert person.instance.durations[0] == 9 and not person.grids.problems


def test_a_form_that_is_sent_again_after_it_was_emptied_changes_nothing():
    shown = shown_plan(LATE_FIRST)
    plan_actions.set_running(shown, "D", 1, None)
    plan_actions.keep_scenario(shown, "Mine")
    history = shown.planner.history
    plan_actions.set_running(shown, "D", None, None)
    plan_actions.keep_scenario(shown, "")
    assert shown.planner.history is history


def test_a_scenario_names_the_decisions_that_it_lacks():
    shown = shown_plan(LATE_FIRST)
    shown.planner.keep_scenario("Plain")
    shown.planner.pin("D", on_time=True)
    shown.planner.show_scenario("Plain")
    assert "Keep D on time" in str(shown.step.notes[-1])


def test_the_best_so_far_outlasts_a_restart():
    person = Person(Workspace.of(LATE_FIRST))
    found = {person.shown.machine: tuple("DABC")}
    person.workspace.planning.best_so_far = BestSoFar(person.shown.plan, found)
    plan_searches.collect(person.restart().workspace)
    assert (person.shown.step.kind, person.shown.schedule.cost) == ("cut_short", 1)


def test_the_line_of_assumptions_counts_the_rules():
    table = Changeovers(["a", "b"], [[0, 1], [1, 0]], forbidden=[("b", "a")])
    rules = {"release": [None, 2, 3], "deadlines": [9, None, None], "precedences": [(0, 1)]}
    instance = Instance([1, 1, 1], families=[*"aab"], changeovers=table, **rules)
    line = plan_phrases.assumptions(instance)
    assert all(n in line for n in ("2 release", "1 hard", "1 predecessor", "1 forbidden"))
