"""Passes what is typed on the Instance page to the Planner, which makes decisions of it."""

from dataclasses import replace

from pages.state.instance.draft import Draft, draft_of
from pages.state.instance.draft_checks import check
from pages.state.instance.grid_edits import GridEdits
from pages.state.instance.reapply_edits import reapply
from pages.state.workspace import Workspace
from solver.model.edits import version
from solver.model.errors import InputError
from solver.model.instance import notes_of
from solver.model.notes import Note
from solver.model.plans.decisions import CALENDAR_SETTINGS

KEEP_INVALID = 100  # drafts that Undo can go back through

_SHARED_ALWAYS = ("unit", "setup_weight")  # costs are added up over the machines


def grids(workspace: Workspace) -> GridEdits:
    """Return what the shown machine's grids have: the data in use, and any invalid cells."""
    loaded = workspace.loaded
    machine = loaded.shown_machine
    old = loaded.grids.get(machine)
    if old is None or old.data is not loaded.plan.data:
        fresh = loaded.grids[machine] = GridEdits(loaded.plan.data, draft_of(loaded.instance))
        if old and old.invalid:
            edit(workspace, reapply(old.valid, old.draft, fresh.valid))
    return loaded.grids[machine]


def has_invalid_cells(workspace: Workspace) -> bool:
    return any(each.problems for each in workspace.loaded.grids.values())


def notes_on_data(workspace: Workspace, machine: str) -> list[Note]:
    """Return the warnings about a machine's files, and about empty cells in its grids."""
    loaded = workspace.loaded
    grid = loaded.grids.get(machine)
    on_cells = grid.notes if grid and grid.data is loaded.plan.data else ()
    return [*notes_of(loaded.plan.instance(machine)), *on_cells]


def edit(workspace: Workspace, draft: Draft) -> None:
    """Put a draft into the grids. If it is valid, its data are in use at once."""
    loaded, old = workspace.loaded, grids(workspace)
    if draft == old.draft:
        return
    machine = loaded.shown_machine
    instance, problems = check(draft)
    if instance is not None:
        try:
            workspace.planner.edit(
                machine,
                instance,
                _new_names(old.valid, draft),
                _shared_settings(workspace),
            )
        except InputError as error:
            problems = (str(error),)
    if instance is None or problems:
        invalid = (*old.invalid, draft)[-KEEP_INVALID:]
        loaded.grids[machine] = replace(
            old, invalid=invalid, problems=problems, typed_at=workspace.planner.state
        )
        return
    # A decision can do more than the cell says: a pinned job's deadline follows its due date.
    if version(instance) != workspace.in_use.key:
        draft = draft_of(loaded.instance)
    loaded.grids[machine] = GridEdits(loaded.plan.data, draft, notes=notes_of(instance))
    workspace.end_outdated_run()


def undo(workspace: Workspace) -> None:
    """Take back the last invalid entry, or else the Planner's last step."""
    old = grids(workspace)
    if not old.invalid:
        workspace.undo()
        return
    workspace.loaded.grids[workspace.loaded.shown_machine] = replace(old, invalid=(), problems=())
    if earlier := old.invalid[:-1]:
        edit(workspace, earlier[-1])
        machine = workspace.loaded.shown_machine
        if (now := workspace.loaded.grids[machine]).invalid:
            workspace.loaded.grids[machine] = replace(now, invalid=earlier)


def undo_on_plan(workspace: Workspace) -> None:
    """Take back the last thing that the person did, even if that was an invalid entry."""
    loaded = workspace.loaded
    for machine, grid in loaded.grids.items():
        if grid.invalid and grid.typed_at is workspace.planner.state:
            shown = loaded.machine
            loaded.machine = machine
            undo(workspace)
            loaded.machine = shown
            return
    workspace.undo()


def undo_all(workspace: Workspace) -> None:
    """Remove the shown machine's invalid entries and all its decisions, in one step."""
    loaded = workspace.loaded
    loaded.grids.pop(loaded.shown_machine, None)
    try:
        workspace.planner.remove(*loaded.plan.data.decisions_of[loaded.shown_machine])
    except InputError as error:
        workspace.uploads.error = str(error)
    workspace.end_outdated_run()


def _new_names(before: Draft, after: Draft) -> dict[str, str]:
    """Return the new name of each job that was renamed, by its old name."""
    old, new = before.names, after.names
    pairs = ((old[key].strip(), new[key].strip()) for key in old.keys() & new.keys())
    return {was: now for was, now in pairs if was != now}


def _shared_settings(workspace: Workspace) -> tuple[str, ...]:
    """Return the names of the settings that an edit gives to every machine."""
    if workspace.editing.sets_every_machine:
        return (*_SHARED_ALWAYS, *CALENDAR_SETTINGS)
    return _SHARED_ALWAYS
