"""Runs a piece of solver work in a thread of its own, for a page to watch."""

import logging
import threading
from collections.abc import Callable
from contextvars import copy_context
from dataclasses import dataclass
from typing import Generic, TypeVar

from solver.model.errors import InputError
from solver.runtime.cpu_pool import Dismissed

T = TypeVar("T")

INTERRUPTED = "the server stopped before the end"


def in_background(work: Callable[[], object]) -> None:
    """Do `work` in a new thread, which shares the cores as the work of the caller's owner."""
    run = copy_context().run
    threading.Thread(target=run, args=(work,), name="antplan-work", daemon=True).start()


def failure(error: Exception) -> str:
    """Return the message for the owner of work that failed, and log the error if it is a bug."""
    if isinstance(error, InputError):
        return str(error)
    if not isinstance(error, Dismissed):
        logging.getLogger(__name__).error("Solver work failed", exc_info=error)
    return f"{type(error).__name__}: {error}"


@dataclass
class SavedTask(Generic[T]):
    """The state of a `Task` that the store keeps."""

    result: T | None
    progress: float
    error: str
    cancelled: bool


class Task(Generic[T]):
    """A function that runs in the background, from the moment that the task is made.

    `work` is called with the task, so that it can report its progress and look at `cancelled`.
    """

    def __init__(self, work: Callable[["Task[T]"], T]) -> None:
        self.progress = 0.0
        """The share of the work that is done, from 0 to 1."""
        self.result: T | None = None
        """The value that the work returned.

        It may put a partial one here, which outlasts a failure.
        """
        self.error = ""
        self.cancelled = False
        self._done = threading.Event()
        in_background(lambda: self._run(work))

    @property
    def busy(self) -> bool:
        return not self._done.is_set()

    def cancel(self) -> None:
        """Ask the work to stop. It does so only if it looks at `cancelled`."""
        self.cancelled = True

    def wait(self, seconds: float) -> bool:
        """Wait up to `seconds` for the work to end, and return whether it has."""
        return self._done.wait(seconds)

    def saved(self) -> SavedTask[T]:
        """Return the state for the store. A task that is still at work is saved as interrupted."""
        error = INTERRUPTED if self.busy else self.error
        return SavedTask(self.result, self.progress, error, self.cancelled)

    @classmethod
    def restored(cls, saved: SavedTask[T]) -> "Task[T]":
        """Return a task that has ended, with the saved result, progress and error."""
        task = cls.__new__(cls)
        vars(task).update(vars(saved), _done=threading.Event())
        task._done.set()
        return task

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        """Do the work, store its result or its error, and mark the task as ended."""
        try:
            self.result = work(self)
        except Exception as error:
            self.error = failure(error)
        finally:
            self._done.set()
