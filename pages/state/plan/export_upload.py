"""Orders that are uploaded while there is a plan: the next export, which rolls the plan forward.

The export waits in `Uploads.next_export` until its start is given and its questions are answered.
"""

from dataclasses import replace
from typing import Any

from pages.state.upload_set import WHOLE, UploadSet, differing
from pages.state.workspace import Workspace
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import Problem, Question
from solver.planning.rolling import next_export
from solver.planning.rolling.next_export import NextExport, Preview
from solver.planning.rolling.related_orders import hardly_match

ASKS_START = Question("start", "When does the new plan start? The old start is never reused.")
ASKS_IF_NEW = Problem("Hardly any of these orders are in your plan. Say on Plan what they are.")


def receive(workspace: Workspace, new: UploadSet) -> bool:
    """Take files as the next export, or as a part of it. Return False if they are neither."""
    uploads = workspace.uploads
    if waiting := uploads.next_export:
        if new.kinds() & WHOLE or not new.kinds():
            return False
        old = UploadSet.read(waiting.files)
        others = (file for file in old.sources if file.name not in new.names)
        files = (*new.sources, *(file for file in others if not old.kinds(file) & new.kinds()))
        is_correction = "orders" not in new.kinds() or {f.name for f in old.orders} <= {*new.names}
        export = replace(waiting, files=files, is_new=None) if is_correction else NextExport(files)
        _update(workspace, export)
        return True
    if "orders" not in new.kinds() or not _has_plan(workspace, new):
        return False
    early = uploads.waiting.sources if uploads.waiting and uploads.waiting.lacks_orders else ()
    export = NextExport((*new.sources, *(file for file in early if file.name not in new.names)))
    if workspace.loaded.sample and _is_in_doubt(_preview_of(workspace, export)):
        return False  # nobody means their own orders to follow on from a sample's
    _update(workspace, export)
    return True


def choose(workspace: Workspace, options: ReadOptions) -> None:
    """Take those options as the user's answers that differ from the options on show."""
    answer(workspace, **differing(options, files_on_show(workspace).options))


def answer(workspace: Workspace, **options: Any) -> None:
    """Give the waiting export these read options. It rolls the plan on if none is missing."""
    if waiting := workspace.uploads.next_export:
        _update(workspace, replace(waiting, given=replace(waiting.given, **options)))


def say_if_new(workspace: Workspace, is_new: bool) -> None:
    """Answer whether the waiting export begins a new plan."""
    if waiting := workspace.uploads.next_export:
        _update(workspace, replace(waiting, is_new=is_new))


def say_cancelled(workspace: Workspace, orders: list[str]) -> None:
    """Say which of the orders that the waiting export lacks were never made."""
    if waiting := workspace.uploads.next_export:
        _update(workspace, replace(waiting, cancelled=tuple(orders)))


def remove(workspace: Workspace, name: str) -> None:
    """Take a file out of the waiting export. Removing its orders discards the export."""
    uploads = workspace.uploads
    assert uploads.next_export
    files = tuple(file for file in uploads.next_export.files if file.name != name)
    if name in (file.name for file in files_on_show(workspace).orders) or not files:
        uploads.discard()
    elif files != uploads.next_export.files:
        _update(workspace, replace(uploads.next_export, files=files))
    else:
        uploads.note = f"{name} is part of your plant. To replace it, upload a new one."


def preview(workspace: Workspace) -> Preview | None:
    """Return what the waiting export would bring, if one waits."""
    waiting = workspace.uploads.next_export
    return None if waiting is None else _preview_of(workspace, waiting)


def files_on_show(workspace: Workspace) -> UploadSet:
    """Return the waiting export with the plant's files, and with the question that holds it up."""
    waiting = workspace.uploads.next_export
    assert waiting
    found = _preview_of(workspace, waiting)
    reading = found.files.reading.result(workspace.loaded.shown_machine)
    if reading.instance and found.may_be_new:
        reading = replace(reading, instance=None, problems=(ASKS_IF_NEW,))
    elif reading.instance:
        reading = replace(reading, instance=None, questions=(ASKS_START,))
    options = replace(found.files.options, start=waiting.given.start)
    return UploadSet(replace(found.files, options=options)).showing(reading)


def _preview_of(workspace: Workspace, export: NextExport) -> Preview:
    state = workspace.planner.state
    return workspace.planning.memo(
        "next export", (export, state), lambda: next_export.preview(state, export)
    )


def _has_plan(workspace: Workspace, new: UploadSet) -> bool:
    """Return whether there is a plan that new orders could follow on from.

    Shifts and a start are worth keeping even before anything was planned.
    """
    loaded = workspace.loaded
    if not (loaded.sample or loaded.project_name or "orders" in loaded.files.kinds()):
        return False
    if loaded.planner.is_planned or loaded.planner.state.previous:
        return True
    is_undated = new.reading.instance is not None and new.reading.instance.calendar is None
    return (
        loaded.plan.start is not None
        and not hardly_match(loaded.plan, new.reading.names)
        and not is_undated
        and "changeovers" not in new.kinds()
    )


def _is_in_doubt(found: Preview) -> bool:
    """Return whether an export may have nothing to do with the plan."""
    has_orders = any(order.status == "open" for order in found.files.reading.result().listed)
    return found.may_be_new or not has_orders


def _update(workspace: Workspace, export: NextExport) -> None:
    """Roll the plan forward if the export leaves no question open, and otherwise let it wait."""
    uploads = workspace.uploads
    uploads.waiting = uploads.earlier_options = None
    uploads.dismissed = False
    uploads.next_export = export
    if rolled := _preview_of(workspace, export).state:
        uploads.discard()
        workspace.planner.take_export(rolled)
        workspace.planning.begin_anew()
        workspace.end_outdated_run()
