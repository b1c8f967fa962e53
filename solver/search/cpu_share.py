"""Lets the search wait for a core. A server decides who gets one, and a script never waits."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Protocol


class CoreOwner(Protocol):
    """A person whose work shares the cores with that of others."""

    def core(self) -> AbstractContextManager[None]:
        """Wait for a core, and hold it until the `with` block ends."""


OWNER: ContextVar[CoreOwner | None] = ContextVar("owner", default=None)
"""The owner of the current work. A new thread inherits it only through `copy_context()`."""


def cores() -> int:
    """Return how many cores this process may use."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1


class _ThreadState(threading.local):
    """Whether the current thread holds a core, and for how many seconds it has waited in all."""

    has_core = False
    waited = 0.0


_thread = _ThreadState()


def act_for(owner: CoreOwner) -> None:
    """Mark the current thread as one that serves a page for `owner`.

    Work that it starts in other threads belongs to `owner`. The thread itself never waits for a
    core, since it must answer at once and must not stand still while it holds a lock.
    """
    OWNER.set(owner)
    _thread.has_core = True


@contextmanager
def holding_core() -> Iterator[None]:
    """Wait for a core, and hold it for one short piece of work.

    Work that has no owner does not wait, and neither does a thread that already holds a core.
    """
    owner = OWNER.get()
    if owner is None or _thread.has_core:
        yield
        return
    asked = time.perf_counter()
    with owner.core():
        _thread.has_core = True
        _thread.waited += time.perf_counter() - asked
        try:
            yield
        finally:
            _thread.has_core = False


def clock() -> float:
    """Return a time in seconds that stands still while this thread waits for a core.

    Time limits use this clock, so that a run gets its full time on a busy server.
    """
    return time.perf_counter() - _thread.waited
