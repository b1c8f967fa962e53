from dataclasses import replace

import pytest

from pages.widgets.plan import actions, baselines, phrases
from pages.widgets.plan import desk as desks
from pages.widgets.plan.projects import open_project, to_project
from pages.widgets.subject import Subject
from pages.widgets.workspace import Workspace
from solver import InputError, Instance, Params
from solver.formats import project
from solver.formats.source import Source
from solver.model.project import Project
from tests.instances import random_instance


def workspace_for(seed):
    workspace = Workspace(Subject(random_instance(8, seed)))
    workspace.planning.follow(workspace.subject)
    return workspace


def test_every_what_if_can_be_undone_and_leaves_the_loaded_data_alone():
    workspace = workspace_for(0)
    desk, loaded = workspace.planning, workspace.subject.instance
    changes = [
        lambda: actions.move(desk, "8", 1),
        lambda: actions.freeze(desk, 2),
        lambda: actions.set_due(desk, "3", None),
        lambda: actions.add_job(desk, "rush", 5, 60, 9, None, "2"),
        lambda: actions.mark_done(desk, ["8"], None),
        lambda: actions.back_to(desk, loaded),
    ]
    plans = [desk.plan]
    for change in changes:
        change()
        assert not desk.error and desk.plan is not plans[-1]
        plans.append(desk.plan)
    assert workspace.subject.instance is loaded is desk.plan.schedule.instance
    for plan in reversed(plans):
        assert desk.plan is plan
        desk.undo()
    for plan in plans:
        assert desk.plan is plan
        desk.redo()


def test_a_refused_change_says_why_and_loses_nothing():
    desk = workspace_for(0).planning
    actions.freeze(desk, 3)
    steps = desk.steps
    actions.move(desk, "8", 2)
    assert "first free one is 4" in desk.error and desk.steps == steps


def test_the_undo_list_is_bounded_by_length_and_by_memory(monkeypatch):
    desk = workspace_for(0).planning
    for step in range(desks.KEEP_STEPS + 5):
        actions.move(desk, "1", 2 + step % 2)
    assert len(desk.steps) == desks.KEEP_STEPS
    monkeypatch.setattr(desks, "KEEP_BYTES", 1)
    actions.freeze(desk, 1)
    assert len(desk.steps) == 2 and desk.steps[0].before is None


def test_new_data_start_a_new_plan_and_keep_the_scenarios():
    workspace = workspace_for(0)
    desk, first = workspace.planning, workspace.subject
    actions.move(desk, "8", 1)
    worked = desk.plan
    actions.keep(desk, "Mine")
    actions.keep(desk, " Mine ")
    assert "already a scenario" in desk.error

    workspace.use(Subject(random_instance(8, 1)))
    desk.follow(workspace.subject)
    assert desk.plan.schedule.instance is workspace.subject.instance and len(desk.steps) == 1
    assert [kept.name for kept in desk.scenarios] == ["Mine"] and "Scenarios" in desk.note
    assert desk.data_changes(workspace.subject.instance, first.instance) == "other jobs"
    desk.follow(first)
    assert desk.plan is worked
    actions.show_scenario(desk, "Mine")
    assert desk.step.label == "This is the scenario Mine."
    actions.set_due(desk, "8", 1234)
    actions.show_scenario(desk, "Mine")
    assert desk.step.label.endswith("which has other data (1 due date changed).")


def test_a_removed_scenario_stops_being_the_baseline():
    desk = workspace_for(0).planning
    actions.move(desk, "8", 1)
    actions.keep(desk, "")
    desk.baseline = baselines.KEPT + "Scenario 1"
    assert baselines.chosen(desk).schedule is desk.plan.schedule
    desk.discard("Scenario 1")
    assert baselines.chosen(desk).schedule.order == list(range(8))


def test_a_project_comes_back_whole_beside_what_was_kept():
    saved, other = workspace_for(0), workspace_for(1)
    saved.use_preset("best")
    actions.add_job(saved.planning, "rush", 5, 60, 9, None, "2")
    for workspace in (saved, other):
        actions.keep(workspace.planning, "A")
    file = Source("a.antplan", project.render(to_project(saved)))
    open_project(other, project.parse(file))
    other.planning.follow(other.subject)
    assert (other.preset, other.params) == ("best", Params.preset("best"))
    assert other.subject.key == saved.subject.key
    assert other.planning.plan.schedule.slots == saved.planning.plan.schedule.slots
    open_project(other, project.parse(file))
    assert [kept.name for kept in other.planning.scenarios] == ["A", "A 1"]


@pytest.mark.parametrize("name", ["rho", "visibility", "speed"])
def test_a_project_with_bad_parameters_changes_nothing(name):
    workspace = workspace_for(0)
    subject = workspace.subject
    with pytest.raises(InputError, match=f"project cannot be opened.*{name}"):
        open_project(workspace, Project(random_instance(3), {name: 7}))
    assert workspace.subject is subject


def test_a_guarantee_lasts_only_while_its_bound_holds():
    desk = workspace_for(0).planning
    desk.confirm(replace(desk.plan, lower_bound=desk.plan.schedule.cost))
    assert phrases.quality(desk.plan) == "proven optimal"
    actions.set_due(desk, "8", None)
    assert phrases.quality(desk.plan) == ""


def test_a_scenario_that_shares_only_a_rush_order_is_no_baseline():
    desk = workspace_for(0).planning
    actions.add_job(desk, "rush", 5, 60, 9, None, "2")
    actions.keep(desk, "Last week")
    assert baselines.KEPT + "Last week" in baselines.choices(desk)
    desk.follow(Subject(Instance([1, 2, 3, 4], [9] * 4, names=list("ABCD"))))
    actions.add_job(desk, "rush", 5, 2, 9, None, None)
    assert desk.step.label.endswith("There it is 3 late.")
    assert baselines.KEPT + "Last week" not in baselines.choices(desk)


def test_the_schedule_from_solve_says_which_what_ifs_it_lacks():
    workspace = workspace_for(0)
    desk = workspace.planning
    workspace.step()
    workspace.run.wait(120)
    workspace.reset()
    actions.add_job(desk, "rush", 5, 60, 9, None, "2")
    actions.take_from_solve(workspace)
    assert "lacks your what-ifs (1 job added)" in desk.note
    desk.undo()
    assert "rush" in desk.plan.schedule.sequence and not desk.note
