"""Records finished runs, so that an interrupted benchmark or study can resume."""

import hashlib
import json
import threading
from pathlib import Path
from typing import NamedTuple

from solver.experiments.benchmark.cases import os_errors_as_input
from solver.model.errors import InputError
from solver.search.version import SOLVER_VERSION

FORMAT_VERSION = 1


def run_key(*parts: object) -> str:
    """Return a hash that identifies a run, from the `repr` of `parts` and the solver's version."""
    return hashlib.sha256(repr((*parts, SOLVER_VERSION)).encode()).hexdigest()[:24]


class RunOutcome(NamedTuple):
    """The result of one run, as the journal stores it."""

    key: str
    """The `run_key` of the instance, the settings, the seed and the budget."""
    order: list[int]
    """The best sequence that the run found, as job indices."""
    seconds: float
    ants: int
    curve: list[list[float]] | None = None
    """The ants, the seconds and the best cost at each improvement, as three lists.

    Only the runs of a study have a curve.
    """
    error: str | None = None
    """The reason why the run failed, or None if it succeeded."""


class Journal:
    """A file of run outcomes, with one line of JSON for each, that are looked up by key."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._outcomes: dict[str, RunOutcome] = {}
        self._lock = threading.Lock()
        text = path.read_text(encoding="utf-8-sig", errors="replace") if path.exists() else ""
        if text.startswith("\ufffd"):  # UTF-16's byte-order mark
            raise InputError(f"{path} is not UTF-8. Save it as UTF-8, or pick another --output.")
        self._needs_newline = not text.endswith("\n") and bool(text)
        for line in text.splitlines():
            try:
                entry = json.loads(line)
                if entry["format_version"] > FORMAT_VERSION:
                    raise InputError(
                        f"{path} is from a newer antplan. Upgrade, or pick another --output."
                    )
                outcome = RunOutcome(
                    key=str(entry["key"]),
                    order=[int(job) for job in entry["order"]],
                    seconds=float(entry["seconds"]),
                    ants=int(entry["ants"]),
                    curve=entry.get("curve"),
                    error=entry.get("error"),
                )
            except InputError:
                raise
            except (ValueError, KeyError, TypeError):  # cut short by a crash: that run is repeated
                continue
            self._outcomes[outcome.key] = outcome

    @staticmethod
    def in_folder(folder: Path) -> "Journal":
        """Open the journal in a folder, and create both if they are missing.

        A folder that cannot be written thus raises `InputError` before any run starts.
        """
        with os_errors_as_input():
            folder.mkdir(parents=True, exist_ok=True)
            journal = Journal(folder / "journal.jsonl")
            journal.path.touch()
        return journal

    def get(self, key: str) -> RunOutcome | None:
        """Return the recorded outcome of the run with this key, or None if it is still to do."""
        return self._outcomes.get(key)

    def add(self, outcome: RunOutcome) -> None:
        fields = {name: value for name, value in outcome._asdict().items() if value is not None}
        line = json.dumps({"format_version": FORMAT_VERSION, **fields})
        with self._lock, self.path.open("a", encoding="utf-8") as file:
            if self._needs_newline:  # a crash left the last line unfinished
                file.write("\n")
            file.write(line + "\n")
            self._needs_newline = False
            self._outcomes[outcome.key] = outcome


class JournalPage(NamedTuple):
    """A batch of up to `MemoryJournal.PAGE` outcomes, which the store saves as one record."""

    outcomes: tuple[RunOutcome, ...]


class MemoryJournal:
    """A journal in memory, which the dashboard's store saves with the workspace.

    The outcomes are kept in pages. A full page never changes, so the store writes it only once.
    """

    PAGE = 50

    def __init__(self, pages: tuple[JournalPage, ...] = ()) -> None:
        self._pages = pages
        self._outcomes = {outcome.key: outcome for page in pages for outcome in page.outcomes}

    def get(self, key: str) -> RunOutcome | None:
        """Return the recorded outcome of the run with this key, or None if it is still to do."""
        return self._outcomes.get(key)

    def add(self, outcome: RunOutcome) -> None:
        """Append an outcome to the last page, or start a new page if that one is full."""
        pages = self._pages
        last_page: tuple[RunOutcome, ...] = ()
        if pages and len(pages[-1].outcomes) < self.PAGE:
            last_page = pages[-1].outcomes
            pages = pages[:-1]
        self._pages = (*pages, JournalPage((*last_page, outcome)))
        self._outcomes[outcome.key] = outcome

    def saved(self) -> tuple[JournalPage, ...]:
        """Return the pages for the store to save. `restored` makes a journal of them again."""
        return self._pages

    @classmethod
    def restored(cls, saved: tuple[JournalPage, ...]) -> "MemoryJournal":
        return cls(saved)
