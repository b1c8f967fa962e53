"""Tracks what the store has of one workspace, and restores a workspace from the store."""

import logging
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from pages.state.saving.saved_records import RECORDS
from pages.state.workspace import Workspace
from solver.model.display.number_text import count
from solver.model.edits import version
from solver.runtime.store.record_decoder import decode_parts
from solver.runtime.store.record_encoder import Encoder
from solver.runtime.store.store_file import SCHEMA_VERSION
from solver.runtime.store.work_database import Saved, Summary, compress

PART_NAMES = {
    "loaded": "the data and their plans",
    "set_aside": "the data that were set aside",
    "uploads": "the uploaded files",
    "run": "the run",
    "past": "the earlier runs",
    "learning": "the lesson",
    "tuning": "the studies",
}
"""What a message calls each part of a workspace. Any other part is "some settings"."""
OLD_PART_NAMES = {
    "active": "the instance",
    "editing": "the edits",
    "planning": "the plans",
    "machines": "the other machines",
    "own_machines": "the other machines",
}
"""The parts that only version 1 had, or that held more than settings then."""
EVERYTHING = "all that this tab had"

_LOG = logging.getLogger(__name__)


class UnsavedChanges(NamedTuple):
    """What has changed in a workspace since the last save."""

    text: str
    blobs: set[str]
    """The names of all blobs that the text needs."""
    new_blobs: dict[str, bytes]


class SavedWork:
    """What the store has of one workspace.

    Work is kept from the first change that a person makes. Looking at a page is no change.
    """

    def __init__(self, kept: bool = False) -> None:
        self.kept = kept
        self.revision = 0
        self.problem = ""
        """Why the last save failed."""
        self.looked_at = 0.0
        """When the saver last looked for changes, by `time.monotonic`."""
        self._encoder = Encoder(RECORDS)
        self._text = ""
        """The workspace's JSON at the last save or opening, or before any change to unkept work."""
        self._blobs: set[str] = set()
        """The names of the blobs that the store has."""
        self._page = ""
        self._lock = threading.Lock()

    @staticmethod
    def of(saved: Saved, workspace: Workspace) -> "SavedWork":
        """Return the state for a workspace that has just been restored.

        A row in an earlier format stays as it is until the workspace changes.
        """
        work = SavedWork(kept=True)
        work.revision = saved.revision
        work._blobs = set(saved.blobs)
        if saved.format == SCHEMA_VERSION:
            work._text = zlib.decompress(saved.parts).decode()
        else:
            work._text = work._encode(workspace)
        return work

    @property
    def left_out(self) -> str:
        """The parts that could not be saved, in words."""
        return in_words(self._encoder.failures)

    @contextmanager
    def drawing(self, page: str, workspace: Workspace) -> Iterator[None]:
        """Draw a page. What it sets up as it opens, or takes from a link, is no change."""
        if not self.kept and page != self._page:
            with self._lock:
                self.kept = bool(self._text) and self._encode(workspace) != self._text
                self._text = ""
        if self.kept or page == self._page:
            yield
            return
        try:
            yield
            self._page = page
        finally:
            with self._lock:
                self._text = self._encode(workspace)

    def changes(self, workspace: Workspace) -> UnsavedChanges | None:
        """Return what there is to write, or None if there is nothing."""
        with self._lock:
            if not (self.kept or self._text) or (text := self._encode(workspace)) == self._text:
                return None
            if not self.kept:
                self.kept = True
                self._text = ""
            blobs, made = self._encoder.blobs, self._encoder.new_blobs
            new = {name: compress(data) for name, data in made.items() if name not in self._blobs}
            return UnsavedChanges(text, blobs, new)

    def written(self, changes: UnsavedChanges) -> None:
        """Note that the store now has these changes."""
        self._text = changes.text
        self._blobs = changes.blobs
        self.problem = ""
        self.revision += 1
        self._encoder.written()

    def write_all_again(self) -> None:
        """Make the next save write everything, since the store may have lost some of it."""
        if self.kept:
            self._encoder = Encoder(RECORDS)
            self._text = ""
            self._blobs = set()
            self.looked_at = 0

    def _encode(self, workspace: Workspace) -> str:
        known = set(self._encoder.failures)
        text = self._encoder.encode(workspace)
        for part in self._encoder.failures.keys() - known:
            _LOG.error("Cannot save %s", part, exc_info=self._encoder.failures[part])
        if text == self._text and self._encoder.blobs <= self._blobs:  # as after a restart
            self._encoder.written()
        return text


def restore(saved: Saved) -> tuple[Workspace, str]:
    """Return as much of the work as can be restored, and in words the parts that cannot."""
    if not 1 <= saved.format <= SCHEMA_VERSION:
        return Workspace.with_sample(), EVERYTHING
    read = _read_version_1 if saved.format == 1 else _read
    try:
        text = zlib.decompress(saved.parts).decode()
        workspace, failures = read(text, lambda name: zlib.decompress(saved.blobs[name]))
    except (zlib.error, ValueError):
        return Workspace.with_sample(), EVERYTHING
    for part, error in failures.items():
        _LOG.warning("Cannot restore %s: %r", part, error)
    if workspace.run and version(workspace.run.instance) != workspace.active.key:
        if failures:
            workspace.run = None  # or its schedule would pass for one of these jobs
        else:
            workspace.end_outdated_run()
    return workspace, in_words(failures, PART_NAMES | (OLD_PART_NAMES if saved.format == 1 else {}))


def _read(text: str, read_blob: Callable[[str], bytes]) -> tuple[Workspace, dict[str, Exception]]:
    record_type = RECORDS["Workspace"]
    parts, failures = decode_parts(text, read_blob, RECORDS.build)
    for name in parts.keys() - record_type.names_in_code.keys():
        failures[name] = ValueError(f"Workspace has no saved field {name!r}")
        del parts[name]
    if "loaded" not in parts:
        parts["loaded"] = Workspace.with_sample().loaded
        failures.setdefault("loaded", ValueError("it was never saved"))
    return record_type.build(parts), failures


def _read_version_1(
    text: str, read_blob: Callable[[str], bytes]
) -> tuple[Workspace, dict[str, Exception]]:
    # Few starts of the dashboard need these modules.
    from pages.state.saving.version1.conversion import converted
    from pages.state.saving.version1.old_records import OldRecord

    parts, unread = decode_parts(text, read_blob, OldRecord)
    workspace, unconverted = converted(parts)
    return workspace, unread | unconverted


def summary(workspace: Workspace) -> Summary:
    loaded = workspace.loaded
    machines = workspace.loaded.plan.machines
    scenarios = sum(len(each.planner.history.scenarios) for each in (loaded, *workspace.set_aside))
    runs = len(workspace.earlier) + (workspace.run is not None)
    amounts = {
        "job": sum(len(each.sequence) for each in machines.values()),
        "machine": len(machines) if len(machines) > 1 else 0,
        "scenario": scenarios,
        "run": runs,
    }
    held = [count(number, noun) for noun, number in amounts.items() if number]
    studying = workspace.tuning.under_way is not None
    if studying or workspace.tuning.results:
        held.append("a study under way" if studying else "a study")
    return Summary(loaded.title, ", ".join(held), scenarios > 0, studying)


def in_words(parts: Iterable[str], names: Mapping[str, str] = PART_NAMES) -> str:
    """List parts of a workspace for a message, such as "the run and the studies"."""
    *first, last = [*dict.fromkeys(names.get(part, "some settings") for part in parts)] or [""]
    return f"{', '.join(first)} and {last}" if first else last
