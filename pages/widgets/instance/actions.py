"""Every way in which the instance in use is replaced or edited. None draws anything."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict

import solver
from pages.widgets import samples
from pages.widgets.instance.desk import Edits
from pages.widgets.instance.draft import Draft
from pages.widgets.plan.projects import open_project
from pages.widgets.subject import Subject
from pages.widgets.workspace import Workspace
from solver.formats.choices import Choices
from solver.formats.source import File
from solver.model.errors import InputError

OWN_FILES = "own files"  # in place of a sample's label


def edits(workspace: Workspace) -> Edits:
    return workspace.editing.follow(workspace.subject)


def shows_files(workspace: Workspace) -> bool:
    """Did the instance in use come from the inbox's files?"""
    return workspace.inbox.used.reading.instance is edits(workspace).origin.instance


def use_sample(workspace: Workspace, label: str | None) -> None:
    inbox, desk = workspace.inbox, workspace.editing
    if label == OWN_FILES:
        inbox.unshelve()
        if instance := inbox.used.reading.instance:
            workspace.use(Subject(instance))
    elif label:
        inbox.clear()
        workspace.use(Subject(samples.load(label), label))
        desk.section = "glance" if desk.section == "files" else desk.section


def generate(workspace: Workspace) -> None:
    desk, recipe = workspace.editing, workspace.editing.recipe
    given = asdict(recipe)
    given["families"] = recipe.families or None
    try:
        instance = solver.generate(**given)
    except InputError as error:
        desk.recipe_error = str(error)
        return
    instance.title += f", seed {recipe.seed}"
    desk.recipe_error, desk.section = "", "glance"
    workspace.inbox.clear()
    workspace.use(Subject(instance))


def upload(workspace: Workspace, files: Sequence[File]) -> None:
    with _reading(workspace):
        workspace.inbox.receive(files)
    workspace.editing.section = "files"


def choose(workspace: Workspace, choices: Choices) -> None:
    with _reading(workspace):
        workspace.inbox.choose(choices)


def remove(workspace: Workspace, name: str) -> None:
    with _reading(workspace):
        workspace.inbox.remove(name)


def edit(workspace: Workspace, draft: Draft) -> None:
    edits(workspace).add(draft)
    _use_edits(workspace)


def go_to(workspace: Workspace, step: int) -> None:
    """Undo or redo. Step 0 is the instance as it was loaded."""
    edits(workspace).go_to(step)
    workspace.editing.note = ""
    _use_edits(workspace)


def bring_back(workspace: Workspace) -> None:
    workspace.editing.bring_back()
    _use_edits(workspace)


@contextmanager
def _reading(workspace: Workspace) -> Iterator[None]:
    """If the files then make an instance, use it."""
    inbox, before, was_shown = workspace.inbox, workspace.inbox.used, shows_files(workspace)
    yield
    reading = inbox.used.reading
    if inbox.used is before or reading.instance is None:
        return
    same_orders = [*map(id, before.orders)] == [*map(id, inbox.used.orders)]
    if reading.project:
        try:
            open_project(workspace, reading.project)
        except InputError as error:
            inbox.used = inbox.tray = before
            inbox.error = str(error)
    elif was_shown and same_orders:
        workspace.editing.reread(Subject(reading.instance))
        _use_edits(workspace)
    else:
        workspace.use(Subject(reading.instance))


def _use_edits(workspace: Workspace) -> None:
    current = workspace.editing.edits
    if current and current.subject is not workspace.subject:
        workspace.use(current.subject)
