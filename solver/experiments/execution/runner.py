"""Hands runs to threads or to a cluster, and writes each to the journal as it ends."""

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

WAIT_SECONDS = 0.1  # the longest that `collect` waits for a run to end


R = TypeVar("R", bound=RunRequest)


class Runner(Generic[R]):
    """A queue of runs, which workers start in the order of their submission.

    A run that is in the journal or under way is not performed again. With `keep_failures`, a failed
    run is written to the journal too, and so is not retried when the study resumes.
    """

    def __init__(
        self,
        threads: int,
        scheduler: str | None = None,
        journal: Journal | MemoryJournal | None = None,
        keep_failures: bool = False,
    ) -> None:
        self.journal = journal
        self._keep_failures = keep_failures
        self.reused = 0
        """The number of runs that were answered from the journal."""
        self.performed = 0
        """The number of runs that the workers have finished."""
        self._waiting: dict[str, list[R]] = {}
        """The unfinished requests by key. Requests with the same key share one run."""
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
        """Return whether any run had to go to the workers because the journal lacked it."""
        return bool(self._waiting or self.performed)

    def submit(self, request: R, only_stored: bool = False) -> None:
        """Queue a run, whose outcome `collect` will return.

        An outcome in the journal is reused. With `only_stored`, any other request is dropped.
        """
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
        """Return the requests that have ended since the last call, each with its outcome or error.

        While runs are under way, it waits up to `WAIT_SECONDS` for the first. An error that ends
        all runs, such as a lost cluster, is raised once no outcomes are left to return.
        """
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
        """Write a run's outcome to the journal, and queue it for every request with this key.

        The caller holds the lock.
        """
        if isinstance(outcome, Dismissed | ClusterError):
            return self._abort(outcome)
        try:
            if self.journal and isinstance(outcome, RunOutcome):
                self.journal.add(outcome)
            elif self.journal and self._keep_failures and isinstance(outcome, Exception):
                self.journal.add(RunOutcome(key, [], 0, 0, error=error_text(outcome)))
        except OSError as error:
            return self._abort(error)
        for request in self._waiting[key]:
            self._ended.put((request, outcome))
        del self._waiting[key]
        self.performed += 1

    def _abort(self, error: Exception) -> None:
        """Give up all unfinished runs, and keep the error for `collect` to raise."""
        self._fatal = error
        self._waiting.clear()


def error_text(error: Exception) -> str:
    """Return an error's message, with its type in front unless it is an `InputError`."""
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
