"""Measures the time of a parameter search, so that a resumed one gets only the time left."""

import time
from typing import Self

from solver.experiments.execution.journal import Journal, MemoryJournal, RunOutcome


class SearchClock:
    """A stopwatch with an optional limit in seconds.

    If the journal is a file, the elapsed time is saved under `key` in `clock.jsonl` beside it.
    """

    def __init__(
        self, limit: float | None, key: str, journal: Journal | MemoryJournal | None
    ) -> None:
        self._limit = limit
        self._key = key
        self._last_tick = time.monotonic()
        self._file = None
        if isinstance(journal, Journal):
            self._file = Journal(journal.path.with_name("clock.jsonl"))
        stored = self._file.get(key) if self._file else None
        self._stored_seconds = self._seconds = stored.seconds if stored else 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._store()

    @property
    def is_up(self) -> bool:
        return self._limit is not None and self._seconds >= self._limit

    def tick(self, counts: bool) -> float:
        """Add the time since the last tick if `counts` is true, and return the total seconds.

        The caller passes False while it only replays runs from the journal.
        """
        now = time.monotonic()
        if counts:
            self._seconds += now - self._last_tick
        self._last_tick = now
        if self._seconds > self._stored_seconds + 1 or self.is_up:
            self._store()
        return self._seconds

    def _store(self) -> None:
        if self._file and self._seconds > self._stored_seconds:
            self._stored_seconds = self._seconds
            self._file.add(RunOutcome(self._key, [], self._seconds, 0))
