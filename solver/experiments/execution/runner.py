"""Does many runs, in threads or on a cluster, and writes each to the journal as it ends."""

import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Generic, Self, TypeVar

from solver.experiments.execution.cluster import Cluster
from solver.experiments.execution.journal import Journal, MemoryJournal, RunOutcome
from solver.experiments.execution.workers import ClusterError as ClusterError
from solver.experiments.execution.workers import RunRequest, Submission, ThreadWorkers, Workers
from solver.model.errors import InputError
from solver.runtime.cpu_pool import Dismissed

WAIT_SECONDS = 0.1  # in `collect`


R = TypeVar("R", bound=RunRequest)


class Runner(Generic[R]):
    """Runs start as they were submitted. One that is in the journal, or under way, is skipped.

    With `keep_failures`, a failed run is written down as well, and so stays failed.
    """

    def __init__(
        self,
        threads: int,
        scheduler: str | None = None,
        journal: Journal | MemoryJournal | None = None,
        keep_failures: bool = False,
    ) -> None:
        self.journal, self._keep_failures = journal, keep_failures
        self.reused = self.performed = 0
        """Runs that were found in the journal, and those that were done."""
        self._waiting: dict[str, list[R]] = {}
        self._ended: SimpleQueue[tuple[R, RunOutcome | Exception]] = SimpleQueue()
        self._lock = threading.Lock()
        self._fatal: Exception | None = None
        self.workers: Workers
        if scheduler is None:
            self.workers = ThreadWorkers(threads)
        else:
            self.workers = Cluster(scheduler)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.abandon()
        self.workers.close()

    @property
    def has_worked(self) -> bool:
        """Has there been a run that was not in the journal?"""
        return bool(self._waiting or self.performed)

    def submit(self, request: R, only_stored: bool = False) -> None:
        key = request.key
        with self._lock:
            stored = self.journal.get(key) if self.journal else None
            if stored and (stored.error is None or self._keep_failures):
                self.reused += 1
                self._ended.put((request, stored))
                return
            if only_stored:
                return
            same_runs = self._waiting.setdefault(key, [])
            same_runs.append(request)
            if len(same_runs) > 1:
                return

        def abandoned() -> bool:
            return self._waiting.get(key) is not same_runs

        def deliver(outcome: RunOutcome | Exception) -> None:
            with self._lock:
                if not abandoned():  # a run that was cut short would spoil the figures
                    self._finish(key, outcome)

        self.workers.send(Submission(request, abandoned, deliver))

    def collect(self) -> list[tuple[R, RunOutcome | Exception]]:
        """The runs that have ended since the last call. It waits a moment for the first."""
        ended = []
        if self._waiting:
            self.workers.poll()
        with suppress(Empty):
            ended.append(self._ended.get(bool(self._waiting), WAIT_SECONDS))
            while True:
                ended.append(self._ended.get_nowait())
        if self._fatal and not ended:
            raise self._fatal
        return ended

    def abandon(self) -> None:
        """Give up all the runs that have not ended."""
        with self._lock:
            self._waiting.clear()

    def _finish(self, key: str, outcome: RunOutcome | Exception) -> None:
        if isinstance(outcome, Dismissed | ClusterError):
            return self._fail(outcome)
        try:
            if self.journal and isinstance(outcome, RunOutcome):
                self.journal.add(outcome)
            elif self.journal and self._keep_failures and isinstance(outcome, Exception):
                self.journal.add(RunOutcome(key, [], 0, 0, error=error_text(outcome)))
        except OSError as error:
            return self._fail(error)
        for request in self._waiting[key]:
            self._ended.put((request, outcome))
        del self._waiting[key]
        self.performed += 1

    def _fail(self, error: Exception) -> None:
        self._fatal = error
        self._waiting.clear()


def error_text(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
