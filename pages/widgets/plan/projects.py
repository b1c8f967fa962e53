"""Between a workspace and a project file."""

from dataclasses import asdict, replace

from pages.widgets.plan.desk import KEEP_SCENARIOS
from pages.widgets.subject import Subject
from pages.widgets.workspace import Workspace
from solver.formats.source import blaming
from solver.model.edits import version
from solver.model.errors import listing
from solver.model.project import Project, Scenario
from solver.planning import begin
from solver.search.params import PRESETS


def to_project(workspace: Workspace) -> Project:
    desk = workspace.planning
    desk.follow(workspace.subject)
    return Project(workspace.subject.instance, asdict(workspace.params), desk.plan, desk.scenarios)


def open_project(workspace: Workspace, project: Project) -> None:
    """Take its instance, parameters, plan and scenarios. An InputError leaves all as it was."""
    with blaming("The project cannot be opened, because of its 'params'"):
        params = PRESETS["paper"].params.replace(**project.params) if project.params else None
    desk = workspace.planning
    workspace.use(Subject(project.instance))
    if params:
        same = (name for name, preset in PRESETS.items() if preset.params == params)
        workspace.use_preset(next(same, workspace.preset))
        workspace.params = params
    label = "The plan from the project file." if project.plan else ""
    desk.restart(workspace.subject, project.plan or begin(project.instance), label)

    earlier = [
        kept for kept in desk.scenarios if not any(_same(kept, s) for s in project.scenarios)
    ]
    room = max(2 * KEEP_SCENARIOS - len(project.scenarios), 0)
    earlier, dropped = earlier[:room], earlier[room:]
    desk.scenarios = ()
    for kept in (*project.scenarios, *earlier):
        clash = desk.scenario(kept.name) is not None
        desk.scenarios += (replace(kept, name=desk.free_name(kept.name)) if clash else kept,)
    if dropped:
        desk.note = f"There was no room left for {listing([kept.name for kept in dropped])}."
    elif earlier:
        desk.note = "The scenarios that you kept before are still there, after the project's own."


def _same(one: Scenario, other: Scenario) -> bool:
    if (one.name, one.schedule.order) != (other.name, other.schedule.order):
        return False
    return version(one.schedule.instance) == version(other.schedule.instance)
