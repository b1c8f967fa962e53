"""Opens an uploaded project, and gives it new changeovers, although it has no files to join."""

from dataclasses import replace

from pages.state.loaded_shop import LoadedShop
from pages.state.upload_set import UploadSet
from pages.state.workspace import Workspace
from solver.formats.native import project_file
from solver.formats.read_files import read_files
from solver.formats.source import Source, prefixing_errors
from solver.formats.writers import instance_csv
from solver.model.errors import InputError, listing
from solver.model.instance import Instance
from solver.model.shops.workload import Workload
from solver.planning import opening
from solver.planning.interactive_planner import InteractivePlanner
from solver.search.params import PRESETS


def open_project(workspace: Workspace, source: Source) -> None:
    """Load a project's plan, scenarios and parameters. An `InputError` leaves all as it was."""
    project = source.cached(project_file.parse)
    if project.params:
        with prefixing_errors(f"{source.name} cannot be opened, because of its 'params'"):
            params = PRESETS["paper"].params.replace(**project.params)
        same = (name for name, preset in PRESETS.items() if preset.params == params)
        workspace.use_preset(next(same, workspace.preset))
        workspace.params = params
    planner = InteractivePlanner.restored(opening.of_project(project))
    workspace.load(LoadedShop(planner, project_name=source.name))


def use_changeovers(workspace: Workspace, new: UploadSet) -> None:
    """Give every machine the uploaded changeovers, or raise `InputError` and change none."""
    plan = workspace.loaded.plan
    edits = {name: _with_changeovers(plan.data.in_use(name), new) for name in plan.busy_machines}
    workspace.planner.edit_machines(edits)
    workspace.uploads.note = f"{listing(new.names)} now gives the project's changeovers."
    workspace.end_outdated_run()


def _with_changeovers(workload: Workload, new: UploadSet) -> Instance:
    """Read the changeovers together with tables that are written from the machine's data."""
    tables = instance_csv.files(workload.instance)
    own = [
        Source(f"the project's {kind}", tables[kind]) for kind in tables if kind != "changeovers"
    ]
    result = read_files([*own, *new.sources])
    if result.instance is None:
        causes = [*map(str, result.problems), *(asked.message for asked in result.questions)]
        raise InputError(
            f"{listing(new.names)} cannot be used with the project's orders. "
            f"{' '.join(causes[:3])} Correct the file, or upload it together with the next export."
        )
    read = Workload.of(workload.machine.name, result.instance)
    changed = workload.with_machine(
        changeovers=read.machine.changeovers, current=read.machine.current
    )
    return replace(changed, job_setups=read.job_setups).instance
