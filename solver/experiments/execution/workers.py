"""Defines what a runner and its workers exchange, and workers that are local threads."""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol, Self

from solver.experiments.benchmark.cases import Case
from solver.experiments.execution.journal import RunOutcome
from solver.model.errors import InputError
from solver.runtime.task import in_background


class ClusterError(InputError):
    """An error of the cluster as a whole, which is not the fault of any one run."""


class RunRequest(Protocol):
    """A named tuple that holds everything needed to perform one run."""

    @property
    def case(self) -> Case: ...
    @property
    def key(self) -> str: ...
    def perform(self, stop: Callable[[], bool]) -> RunOutcome: ...
    def _replace(self, *, case: Any) -> Self: ...


class Submission(NamedTuple):
    """A run request with two callbacks to the runner.

    `abandoned` says whether the run is no longer wanted, and `deliver` takes its outcome.
    """

    request: RunRequest
    abandoned: Callable[[], bool]
    deliver: Callable[[RunOutcome | Exception], None]


class Workers(Protocol):
    """The threads or the cluster that perform a runner's submissions."""

    size: int
    """The number of runs that can be under way at once."""

    def send(self, submission: Submission) -> None: ...
    def poll(self) -> None: ...
    def close(self) -> None: ...


class ThreadWorkers:
    """`Workers` that are threads of this process.

    The kernels release the GIL, so the threads can use all cores. In the dashboard they draw on the
    CPU share of the person who started them.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self._queue: SimpleQueue[Submission | None] = SimpleQueue()
        self._exited = threading.Semaphore(0)
        for _ in range(size):
            in_background(self._work)

    def send(self, submission: Submission) -> None:
        self._queue.put(submission)

    def poll(self) -> None:
        """Do nothing, because the threads fetch their own work from the queue."""

    def close(self) -> None:
        """Tell each thread to exit when the queue is empty, and wait until all have done so."""
        for _ in range(self.size):
            self._queue.put(None)
        for _ in range(self.size):
            self._exited.acquire()

    def _work(self) -> None:
        try:
            while submission := self._queue.get():
                if not submission.abandoned():
                    submission.deliver(attempt(submission.request, submission.abandoned))
        finally:
            self._exited.release()


def attempt(request: RunRequest, stop: Callable[[], bool]) -> RunOutcome | Exception:
    """Perform a run and return its outcome, or the exception that it raised."""
    try:
        return request.perform(stop)
    except Exception as error:
        return error
