"""The ways in which data are loaded: a sample, a generated instance, files or a project."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from typing import Any

import solver
from pages.state.instance import joining_files, project_upload
from pages.state.loaded_shop import LoadedShop
from pages.state.plan import export_upload
from pages.state.upload_set import UploadSet, differing
from pages.state.workspace import Workspace
from solver.formats.native import project_file
from solver.formats.read_options import ReadOptions
from solver.formats.source import File
from solver.model.errors import InputError
from solver.planning import opening
from solver.planning.interactive_planner import InteractivePlanner

_SELECTING_OPTIONS = ("index", "jobs", "machine")  # another value gives other jobs


def files_on_show(workspace: Workspace) -> UploadSet:
    """Return the files that wait for an answer or a correction, or else those in use."""
    if workspace.uploads.next_export:
        return export_upload.files_on_show(workspace)
    return workspace.uploads.waiting or workspace.loaded.files


def use_sample(workspace: Workspace, label: str) -> None:
    workspace.uploads.discard()
    workspace.load_sample(label)
    if workspace.editing.section == "files":
        workspace.editing.section = "glance"


def generate(workspace: Workspace) -> None:
    """Load a made-up instance with the values of the generator's form."""
    state, recipe = workspace.editing, workspace.editing.recipe
    keywords = asdict(recipe)
    keywords["families"] = recipe.families or None
    try:
        instance = solver.generate(**keywords)
    except InputError as error:
        state.recipe_error = str(error)
        return
    instance.title += f", seed {recipe.seed}"
    state.recipe_error = ""
    state.section = "glance"
    workspace.load(LoadedShop.of(instance))


def upload(workspace: Workspace, files: Sequence[File]) -> None:
    """Take uploaded files. A project among them is opened first."""
    uploads = workspace.uploads
    sources = uploads.load(files)
    workspace.editing.section = "files"
    try:
        if project := opening.project_among(sources):
            project_upload.open_project(workspace, project)
        elif any(map(project_file.recognise, sources)):
            raise InputError("These files have more than one project. Upload one at a time.")
        if others := [source for source in sources if source is not project]:
            new = UploadSet.read(others)
            if not export_upload.receive(workspace, new):
                _receive(workspace, new)
    except InputError as error:
        uploads.error = str(error)


def use_as_other_data(workspace: Workspace) -> None:
    """Read the waiting export alone, since it has nothing to do with the plan or its plant."""
    if waiting := workspace.uploads.next_export:
        workspace.uploads.discard()
        _use(workspace, UploadSet.read(waiting.files))


def can_plan_every_machine(workspace: Workspace) -> bool:
    """Return whether only one was chosen of the machines that the files in use have."""
    files = workspace.loaded.files
    return files.options.machine is not None and len(files.reading.assigned) > 1


def plan_every_machine(workspace: Workspace) -> None:
    """Read the files for all of their machines. A machine that was planned keeps its plan."""
    workspace.loaded.machine = workspace.loaded.shown_machine
    files = workspace.uploads.waiting or workspace.loaded.files
    options = replace(files.options, machine=None)
    if options.current and files.options.machine:
        options = replace(options, current=f"{files.options.machine}={options.current}")
    _use(workspace, files.changed(options=options, all_machines=True))


def choose(workspace: Workspace, options: ReadOptions, retyped: Collection[str] = ()) -> None:
    """Read the files on show with other options.

    An option that changes, or that `retyped` names, replaces what was typed for it under Settings.
    """
    if workspace.uploads.next_export:
        export_upload.choose(workspace, options)
        return
    files = files_on_show(workspace)
    changed = differing(options, workspace.loaded.files.options)
    _use(workspace, files.changed(options=options), {*changed, *retyped})


def set_option(workspace: Workspace, name: str, value: Any) -> None:
    """Read the files on show again, with another value for one option."""
    choose(workspace, replace(files_on_show(workspace).options, **{name: value}), [name])


def remove(workspace: Workspace, name: str) -> None:
    """Take a file out of the files on show, and read the rest again."""
    if workspace.uploads.next_export:
        export_upload.remove(workspace, name)
        return
    files = files_on_show(workspace)
    workspace.uploads.note = ""
    _use(workspace, files.changed(sources=tuple(f for f in files.sources if f.name != name)))


def _receive(workspace: Workspace, new: UploadSet) -> None:
    """Join uploaded files that are no next export to the files or the project on show."""
    loaded, uploads = workspace.loaded, workspace.uploads
    has_only_project = loaded.project_name and not files_on_show(workspace).sources
    if has_only_project and new.kinds() == {"changeovers"}:
        project_upload.use_changeovers(workspace, new)
        return
    joined = joining_files.joined(files_on_show(workspace), new, loaded.files)
    _use(workspace, joined.files)
    uploads.note = joined.note
    uploads.earlier_options = joined.dropped_options or uploads.earlier_options


def _use(workspace: Workspace, files: UploadSet, superseded: Collection[str] = ()) -> None:
    """Put the files in use if they can be read, and otherwise let them wait."""
    uploads, in_use = workspace.uploads, workspace.loaded.files
    uploads.error = ""
    uploads.dismissed = False
    uploads.next_export = None
    if not files.is_usable:
        uploads.waiting = files
    elif _have_same_jobs(files, in_use):
        uploads.waiting = None
        brought = (files.kinds(file) for file in files.sources if file not in in_use.sources)
        if any("changeovers" in kinds for kinds in brought):
            superseded = {*superseded, "changeovers"}
        workspace.planner.read_again(files.files, superseded)
        workspace.end_outdated_run()
    else:
        workspace.load(LoadedShop(InteractivePlanner.restored(opening.of_files(files.files))))


def _have_same_jobs(new: UploadSet, old: UploadSet) -> bool:
    """Return whether two sets of files give the same jobs, though perhaps read in another way."""
    if not old.orders or [*map(id, new.orders)] != [*map(id, old.orders)]:
        return False
    changed = differing(new.options, old.options)
    if new.files.all_machines:
        changed.pop("machine", None)
    return not any(name in changed for name in _SELECTING_OPTIONS)
