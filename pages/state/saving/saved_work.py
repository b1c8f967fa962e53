"""One workspace and what the store has of it."""

import logging
import threading
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pages.state.saving.saved_records import RECORDS
from pages.state.workspace import Workspace
from solver.model.display.number_text import count
from solver.model.edits import version
from solver.runtime.store.record_decoder import decode_parts
from solver.runtime.store.record_encoder import Encoder
from solver.runtime.store.work_database import Saved, Summary, compress

PART_NAMES = {
    "active": "the instance",
    "uploads": "the uploaded files",
    "editing": "the edits",
    "planning": "the plans",
    "machines": "the other machines",
    "run": "the run",
    "past": "the earlier runs",
    "learning": "the lesson",
    "tuning": "the studies",
}

_LOG = logging.getLogger(__name__)


class Changes(NamedTuple):
    """Since the last save."""

    text: str
    blobs: set[str]
    """All that the text needs."""
    new_blobs: dict[str, bytes]
    old_blobs: set[str]


class SavedWork:
    """Work is kept from the first change that a person makes. To look at a page is none."""

    def __init__(self, kept: bool = False) -> None:
        self.kept = kept
        self.revision = 0
        self.problem = ""
        """Why the last save failed."""
        self.looked_at = 0.0
        """When the saver last did, by `time.monotonic`."""
        self._encoder = Encoder(RECORDS)
        self._text = ""
        """As it is in the store. If it is not kept, as it was when only looked at."""
        self._blobs: set[str] = set()
        self._page = ""
        self._lock = threading.Lock()

    @staticmethod
    def of(saved: Saved) -> "SavedWork":
        work = SavedWork(kept=True)
        work.revision, work._blobs = saved.revision, set(saved.blobs)
        work._text = zlib.decompress(saved.parts).decode()
        return work

    @property
    def left_out(self) -> str:
        """The parts that could not be saved, in words."""
        return in_words(self._encoder.failures)

    @contextmanager
    def drawing(self, page: str, workspace: Workspace) -> Iterator[None]:
        """What a page sets up as it opens, or takes from a link, does not count as a change."""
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

    def changes(self, workspace: Workspace) -> Changes | None:
        with self._lock:
            if not (self.kept or self._text) or (text := self._encode(workspace)) == self._text:
                return None
            if not self.kept:
                self.kept, self._text = True, ""
            blobs, made = self._encoder.blobs, self._encoder.new_blobs
            new = {name: compress(data) for name, data in made.items() if name not in self._blobs}
            return Changes(text, blobs, new, self._blobs - blobs)

    def written(self, changes: Changes) -> None:
        self._text, self._blobs, self.problem = changes.text, changes.blobs, ""
        self.revision += 1
        self._encoder.written()

    def write_all_again(self) -> None:
        """For when the store may have lost some of it."""
        if self.kept:
            self._encoder, self._text, self._blobs, self.looked_at = Encoder(RECORDS), "", set(), 0

    def _encode(self, workspace: Workspace) -> str:
        known = set(self._encoder.failures)
        text = self._encoder.encode(workspace)
        for part in self._encoder.failures.keys() - known:
            _LOG.error("Cannot save %s", part, exc_info=self._encoder.failures[part])
        if self.kept and text == self._text:  # as after a restart: the store has all of them
            self._encoder.written()
        return text


def restore(saved: Saved) -> tuple[Workspace, str]:
    """As much of it as can be, and in words the parts that cannot."""
    try:
        text = zlib.decompress(saved.parts).decode()
        parts, failures = decode_parts(
            text, lambda n: zlib.decompress(saved.blobs[n]), RECORDS.build
        )
    except (zlib.error, ValueError):
        return Workspace.with_sample(), "all that this tab had"
    for part, error in failures.items():
        _LOG.warning("Cannot restore %s: %r", part, error)
    if "loaded" not in parts:
        parts["loaded"] = Workspace.with_sample().loaded
    workspace = Workspace(**parts)
    if workspace.run and version(workspace.run.instance) != workspace.active.key:
        workspace.run = None  # or its schedule would pass for one of these jobs
    return workspace, in_words(failures)


def summary(workspace: Workspace) -> Summary:
    loaded, machines = workspace.loaded, workspace.loaded.plan.machines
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


def in_words(parts: Iterable[str]) -> str:
    *first, last = [*dict.fromkeys(PART_NAMES.get(part, "some settings") for part in parts)] or [""]
    return f"{', '.join(first)} and {last}" if first else last
