"""What a runner and its workers exchange, and the workers that are threads of this process."""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol, Self

from solver.experiments.benchmark.cases import Case
from solver.experiments.execution.journal import RunOutcome
from solver.model.errors import InputError
from solver.runtime.task import in_background


class ClusterError(InputError):
    """The cluster cannot be used. That is no fault of any one run."""


class RunRequest(Protocol):
    """A named tuple that says all about one run."""

    @property
    def case(self) -> Case: ...
    @property
    def key(self) -> str: ...
    def perform(self, stop: Callable[[], bool]) -> RunOutcome: ...
    def _replace(self, *, case: Any) -> Self: ...


class Submission(NamedTuple):
    """A run as the workers get it, with the way back to the runner."""

    request: RunRequest
    abandoned: Callable[[], bool]
    deliver: Callable[[RunOutcome | Exception], None]


class Workers(Protocol):
    size: int
    """Runs at a time."""

    def send(self, submission: Submission) -> None: ...
    def poll(self) -> None: ...
    def close(self) -> None: ...


class ThreadWorkers:
    """The kernels release the GIL, so threads use all cores. They use their owner's CPU share."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._queue: SimpleQueue[Submission | None] = SimpleQueue()
        self._exited = threading.Semaphore(0)
        for _ in range(size):
            in_background(self._work)

    def send(self, submission: Submission) -> None:
        self._queue.put(submission)

    def poll(self) -> None:
        """Threads fetch their own work."""

    def close(self) -> None:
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
    try:
        return request.perform(stop)
    except Exception as error:
        return error
