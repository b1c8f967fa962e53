"""Converts a workspace of version 1 to today's."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from pages.state.active_instance import ActiveInstance
from pages.state.instance.instance_state import InstanceState
from pages.state.loaded_shop import LoadedShop
from pages.state.plan.plan_state import PlanState
from pages.state.saving.version1.old_records import OldRecord, Rebuilder
from pages.state.saving.version1.old_shops import old_shops
from pages.state.saving.version1.shop_history import loaded_shop
from pages.state.upload_set import UploadSet
from pages.state.uploaded_files import Uploads
from pages.state.workspace import EarlierData, Workspace
from solver.formats.native.earlier_plans import WRITTEN_CHANGEOVERS
from solver.model.notes.saved_notes import note_of_saved_text
from solver.planning.input_files import InputFiles

_UNCHANGED_PARTS = (
    *("preset", "params", "seed", "target", "patience", "speed", "speed_was_chosen"),
    *("by_sequence", "x_axis", "diagnostics", "run", "past", "learning", "tuning"),
)
_CONVERTED_PARTS = ("active", "uploads", "editing", "planning", "machines", "own_machines")
_PLAN_VIEW = (
    *("searches", "taken_from_solve", "selected", "note", "against", "seconds", "overview"),
    *("view", "rows", "rows_beside", "colour", "page", "beside", "skip_days_off", "late_only"),
)
_INSTANCE_VIEW = (
    *("section", "recipe", "recipe_error", "paste_error", "shows_rules", "top", "left"),
    *("setups_unit", "setups_by"),
)
_SEARCH_SECONDS = (5, 20, 60)  # the choices of version 1; the page cannot show any other
_EDITED_PREFIX = "Before your edits: "  # version 1 put it before an edited instance's warnings


def converted(saved: Mapping[str, Any]) -> tuple[Workspace, dict[str, Exception]]:
    """Return the workspace for the parts of version 1, and the error of each part that failed.

    The parts hold `OldRecord`s, and are left as they are. A part that fails costs no other.
    """
    rebuilder = Rebuilder()
    parts: dict[str, Any] = {}
    failures: dict[str, Exception] = {}
    for name, part in saved.items():
        with _noting_failure(name, failures):
            if name not in (*_UNCHANGED_PARTS, *_CONVERTED_PARTS):
                raise ValueError(f"Workspace has no saved field {name!r}")
            parts[name] = rebuilder.value(part)
    if "active" not in parts:
        parts["active"] = Workspace.with_sample().active
    old = OldRecord("Workspace", parts)
    workspace = Workspace.of(old.active.instance, old.active.sample, **old.some(*_UNCHANGED_PARTS))
    with _noting_failure("planning", failures):
        shops = old_shops(old)
        for shop in shops.set_aside:
            with _noting_failure("set_aside", failures):
                aside = loaded_shop(shop)
                if aside.is_worked_on or not aside.sample:
                    workspace.set_aside += (aside,)
        workspace.loaded = loaded_shop(shops.in_use)
    with _noting_failure("uploads", failures):
        _add_uploads(old, workspace)
    with _noting_failure("editing", failures):
        _add_views(old, workspace)
    if workspace.active.key != old.active.key and _has_results(workspace, old.active):
        loaded = workspace.loaded
        workspace.earlier_data = EarlierData(old.active, loaded.plan.data, loaded.shown_machine)
    return workspace, failures


@contextmanager
def _noting_failure(part: str, failures: dict[str, Exception]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        failures[part] = error


def _add_uploads(old: OldRecord, workspace: Workspace) -> None:
    if uploads := old.get("uploads"):
        same = uploads.some(
            "next_export", "earlier_options", "error", "note", "dismissed", "uploads"
        )
        workspace.uploads = Uploads(_waiting_files(uploads, workspace.loaded), **same)


def _waiting_files(uploads: OldRecord, loaded: LoadedShop) -> UploadSet | None:
    """Return the files that needed an answer or a correction, unless they were the next export."""
    waiting = uploads.current_set
    if uploads.next_export or waiting is uploads.used or waiting.reading.instance:
        return None
    in_use = loaded.files
    options = waiting.options
    files = InputFiles(waiting.sources, options, uploads.every_machine)
    if any(source in waiting.sources for source in in_use.orders):
        sources = tuple(each for each in waiting.sources if each.name != WRITTEN_CHANGEOVERS)
        all_machines = files.all_machines or in_use.files.all_machines
        files = InputFiles(sources, options, all_machines, in_use.files.known)
    if files.all_machines:
        files = replace(files, options=replace(options, machine=None))
    return UploadSet(files, in_use.machine)


def _add_views(old: OldRecord, workspace: Workspace) -> None:
    if planning := old.get("planning"):
        workspace.planning = PlanState(**planning.some(*_PLAN_VIEW))
        if workspace.planning.seconds not in _SEARCH_SECONDS:
            workspace.planning.seconds = PlanState.seconds
    if editing := old.get("editing"):
        texts = (text.removeprefix(_EDITED_PREFIX) for text in editing.hidden_warnings)
        hidden = tuple(map(note_of_saved_text, texts))
        workspace.editing = InstanceState(hidden_warnings=hidden, **editing.some(*_INSTANCE_VIEW))


def _has_results(workspace: Workspace, active: ActiveInstance) -> bool:
    """Return whether Solve, Learn or Tune has anything that is about this instance."""
    tuning, learning = workspace.tuning, workspace.learning
    keys = {*workspace.past, *(shown.active for shown in tuning.results.values())}
    if tuning.under_way:
        keys.add(tuning.under_way.active.key)
    is_in_lesson = learning.worked_on and learning.worked_on == learning.lesson(active).key
    return bool(workspace.run or active.key in keys or is_in_lesson)
