from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

import solver
from pages.state import samples
from pages.state.instance import edit_actions, instance_actions, pasting
from pages.state.instance.draft import draft_of
from pages.state.instance.draft_checks import check
from pages.state.workspace import Workspace
from pages.views.instance import changeovers_section, jobs_section
from pages.views.instance.editable_grid import GridChanges
from solver.formats.writers import template
from solver.model.edits import changed, version
from solver.planning.history import KEEP_STEPS
from tests.instances import EDGE_CASES, instance_with_rules
from tests.messages import assert_facts, refused
from tests.night_shift import WITH_RULES
from tests.pages.person import Person

SIX = "6 jobs, to work by hand"
DYES = template.example()
INSTANCES = EDGE_CASES | {
    "dates and families": changed(DYES, current="Dark", first=["Order 3", "Order 1"]),
    "own setups on top": changed(DYES, own_setups=[1, 0, 2, 0, 1 / 3]),
    "own setups alone": solver.Instance([1, 2], [None, 3], own_setups=[4, 5]),
    "families that explain a job matrix": solver.generate(20, families=3, seed=1),
    "every rule, by family": WITH_RULES,
    "every rule, by job": instance_with_rules(6, 31),
}


@pytest.fixture
def workspace():
    return Workspace.of(samples.load(SIX), SIX)


@pytest.fixture
def six():
    return draft_of(samples.load(SIX))


@pytest.fixture
def dyes():
    return draft_of(DYES)


def type_in(workspace, job, **cells):
    Person(workspace).edit(job, **cells)


@pytest.mark.parametrize("instance", INSTANCES.values(), ids=INSTANCES)
def test_a_draft_makes_the_instance_that_it_came_from(instance):
    assert version(check(draft_of(instance)).instance) == version(instance)


def test_a_renamed_job_keeps_its_setups_and_a_removed_one_takes_its_own(six):
    edited = jobs_section.apply(
        six, GridChanges({1: {"job": "Bee", "duration": "4,5"}}, [], [0, 2])
    )
    instance, kept = check(edited).instance, [1, 3, 4, 5]
    assert instance.names == ("Bee", "D", "E", "F")
    assert instance.durations[0] == 4.5
    assert np.array_equal(instance.setups, samples.load(SIX).setups[np.ix_(kept, kept)])


def test_a_cell_that_reads_as_before_keeps_all_its_digits():
    third = draft_of(solver.Instance([1 / 3], [1]))
    assert jobs_section.apply(third, GridChanges({0: {"duration": "0.33333333"}}, [], [])) == third


def test_a_new_job_in_a_job_matrix_warns_until_it_has_setups(six):
    added = six.with_rows([{"job": "G", "duration": "2", "due": "9"}, {"job": ""}])
    instance = check(added).instance
    assert (len(instance), instance.weights[-1]) == (7, 1)
    assert_facts(instance.warnings[0], 13, "start", "'G'")
    instance = check(replace(added, fill="3")).instance
    assert (instance.warnings, instance.setups[6].tolist()) == ((), [3] * 6 + [0])


def test_a_new_family_needs_its_changeovers(dyes):
    added = dyes.with_rows([{"job": "X", "family": "Pink", "duration": "1", "due": "2027-03-17"}])
    assert_facts(check(added).problems[0], "from 'Light'", "to 'Pink'")
    assert changeovers_section.texts(added, [None, "dark", "pink"], ["pink"]) == {
        "pink": ["0", "", "0"]
    }
    instance = check(replace(added, fill="0:30").with_setups({("dark", "pink"): "4"})).instance
    assert instance.setups[:2, -1].tolist() == [4, 0.5]
    assert instance.due_dates[-1] == date(2027, 3, 17)


def test_all_mistakes_are_listed_at_once(dyes):
    cells = {
        "Order 1": {"duration": "-1", "weight": "x"},
        "Order 2": {"job": "Order 1", "family": " "},
        "Order 3": {"job": "", "duration": "", "due": "soon"},
    }
    bad = dyes.with_cells(cells).with_setups({("light", "dark"): "nan"}).with_settings(shifts="6")
    places = [
        ("row 1", "'Order 1'", "Duration", "'-1'"),
        ("row 1", "'Order 1'", "Weight", "'x'"),
        ("row 2", "'Order 1'", "Job"),
        ("row 2", "'Order 1'", "Family"),
        ("row 3", "Job"),
        ("row 3", "Duration"),
        ("row 3", "Due", "'soon'"),
        ("Changeovers", "from 'Light'", "to 'Dark'", "'nan'"),
        ("Settings", "'6'"),
    ]
    for problem, facts in zip(check(bad).problems, places, strict=True):
        assert_facts(problem, *facts)


@pytest.mark.parametrize(
    ("edit", "facts"),
    [
        (lambda six: six.without(six.rows), ["no jobs"]),
        (lambda six: six.with_rows([{"job": "x"}] * 5000), ["5,006", "5,000"]),
        (lambda six: six.with_cells({"A": {"duration": "1e30"}}), ["64 bits"]),
        (lambda six: six.with_cells({"A": {"due": "2027-03-15"}}), ["row 1", "Due", "start"]),
        (lambda six: six.with_settings(shifts="6-14"), ["Settings", "shifts", "start"]),
        (lambda six: six.with_settings(start=datetime(2027, 3, 15)), ["Settings", "unit"]),
        (lambda six: six.with_setups({("A", "A"): "1"}), ["from 'A'", "to 'A'"]),
    ],
)
def test_refusals(six, edit, facts):
    instance, problems = check(edit(six))
    assert instance is None
    assert_facts(problems[0], *facts)


def test_settings_move_the_working_time_and_leave_the_dates(dyes):
    later = dyes.with_settings(holidays="16.3.2027", current="Dark", first=("Order 4", "Order 2"))
    instance = check(later.without(["Order 2"])).instance
    assert (instance.due[0], instance.due_dates[0]) == (8, date(2027, 3, 16))
    assert solver.evaluate(instance).slots[0].name == "Order 4"
    assert solver.evaluate(instance).slots[0].setup == 2


def test_changeovers_go_from_families_to_jobs_and_back():
    instance = changed(DYES, current="Dark")
    by_job = draft_of(instance).with_setups_by("job", instance)
    spread = check(by_job).instance
    back = check(by_job.with_setups_by("family", spread)).instance
    assert (spread.changeovers, len(back.changeovers.families)) == (None, 3)
    assert {solver.evaluate(each).cost for each in (spread, back)} == {
        solver.evaluate(instance).cost
    }


def test_pasted_rows_change_the_jobs_that_they_name_and_add_the_rest(six):
    instance = check(pasting.paste(six, "B\t1,5\t7\r\nG\t2\t9\r\n")).instance
    assert (instance.durations[1], instance.weights[1], instance.due[-1]) == (1.5, 4, 9)
    assert check(pasting.paste(six, "Weight;job\n8;A")).instance.weights[0] == 8


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("job\tduration\tcleanup (min)\nX\t5\t5", ["'cleanup (min)'"]),
        ("job\tduration\nX\t1.500", ["'1.500'"]),
        ("\n", ["no rows"]),
        ("1," * 9, [9, 7]),
    ],
)
def test_a_paste_that_does_not_fit(dyes, text, facts):
    with refused(*facts):
        pasting.paste(dyes, text)


def test_an_invalid_edit_keeps_both_the_text_and_the_instance(workspace):
    type_in(workspace, "A", duration="9")
    valid = workspace.active
    type_in(workspace, "B", duration="soon")
    type_in(workspace, "C", duration="1")
    assert workspace.active is valid
    assert edit_actions.grids(workspace.fork()).draft.rows["B"]["duration"] == "soon"
    type_in(workspace, "B", duration="2")
    assert workspace.active.instance.durations[:3].tolist() == [9, 2, 1]


def test_results_belong_to_one_version_of_the_data(workspace):
    workspace.step()
    assert workspace.run.wait(120)
    type_in(workspace, "A", due="13")
    assert (workspace.run, workspace.earlier, workspace.snapshot.iteration) == (None, (), 0)
    edit_actions.undo(workspace)
    assert (workspace.active.sample, len(workspace.earlier)) == (SIX, 1)


def test_undo_all_reaches_what_was_loaded_from_beyond_the_history(workspace):
    for duration in range(KEEP_STEPS + 5):
        type_in(workspace, "A", duration=str(duration))
    edit_actions.undo_all(workspace)
    assert workspace.active.instance is samples.load(SIX)
    edit_actions.undo(workspace)
    assert workspace.active.instance.durations[0] == KEEP_STEPS + 4


@pytest.mark.parametrize("instance", INSTANCES.values(), ids=INSTANCES)
def test_one_edited_cell_is_one_decision(instance):
    person = Person(Workspace.of(instance)).edit(instance.names[0], weight="77")
    (decision,) = person.planner.decisions
    assert (decision.jobs, decision.field, decision.value) == (instance.names[:1], "weight", 77)


def test_undo_takes_back_invalid_entries_one_by_one_and_then_valid_ones(workspace):
    person = Person(workspace).edit("A", duration="9").edit("B", duration="x").edit("C", due="y")
    for problems in (2, 1, 0):
        assert (len(person.grids.problems), person.instance.durations[0]) == (problems, 9)
        edit_actions.undo(workspace)
    assert person.instance is samples.load(SIX)


def test_invalid_cells_stay_while_the_plan_changes_under_them(workspace):
    person = Person(workspace).edit("A", job="Ay").edit("Ay", duration="soon").edit("C", weight="8")
    person.planner.mark_done("B")
    person.planner.change("D", weight=6)
    rows = person.restart().grids.draft.rows
    assert ("B" in rows, rows["Ay"]["duration"], rows["D"]["weight"]) == (False, "soon", 6)
    person.edit("Ay", duration="2")
    jobs = {job.name: job for job in person.planner.shop.jobs}
    assert (jobs["Ay"].duration, jobs["C"].weight, jobs["D"].weight) == (2, 8, 6)


def test_the_grid_shows_a_deadline_that_has_followed_its_due_date(workspace):
    person = Person(workspace)
    person.planner.pin("A", on_time=True)
    person.edit("A", due="20").edit("B", weight="9")
    assert person.grids.draft.rows["A"]["hard_deadline"] == person.instance.deadlines[0] == 20
    assert [each.kind for each in person.planner.decisions] == ["on_time", "field", "field"]


def test_edits_can_be_brought_back_after_another_instance(workspace):
    type_in(workspace, "A", duration="9")
    instance_actions.generate(workspace)
    assert len(edit_actions.grids(workspace).draft.rows) == 60
    edit_actions.undo(workspace)
    assert workspace.active.instance.durations[0] == 9


def test_the_generator_refuses_more_families_than_jobs(workspace):
    workspace.editing.recipe.families = 61
    instance_actions.generate(workspace)
    assert_facts(workspace.editing.recipe_error, "families", 60, 61)
    assert workspace.active.sample == SIX


def test_a_short_pasted_row_keeps_the_other_cells(six):
    instance = check(pasting.paste(six, "G\t2\t9\t5\nB\t7\t8\n")).instance
    assert (instance.durations[1], instance.weights[1], instance.weights[-1]) == (7, 4, 5)


@pytest.mark.parametrize(
    ("text", "minutes"), [("25", "25"), ("1,5", "1.5"), ("1.125", "1.125"), ("2 h", "120")]
)
def test_changeovers_can_be_typed_in_minutes_beside_hours(dyes, text, minutes):
    edited = dyes.with_setups(
        {("dark", "light"): changeovers_section.as_entered(dyes, text, "min")}
    )
    assert changeovers_section.texts(edited, ["dark"], ["light"], "min") == {"light": [minutes]}
    table = check(edited).instance.changeovers
    dark, light = map(table.families.index, ("Dark", "Light"))
    assert table.times[dark, light] == pytest.approx(float(minutes) / 60)
