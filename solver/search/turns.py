"""One server's cores, shared in fair turns.

Solver work comes in slices of about 10 ms, and each waits for a turn. A free core goes to the
person who has waited longest since their last one, however many threads they have. Work that
nobody owns, such as a script's, takes no turns.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Dismissed(Exception):
    """Raised in the work of an owner who will not come back."""


def cores() -> int:
    """How many this process may use."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1


class Pool:
    def __init__(self, seats: int) -> None:
        self.free = seats
        self.lock = threading.Lock()
        self.line: deque[Owner] = deque()
        """Those who are present and have work waiting."""

    def deal(self) -> None:
        """Hand out the free seats. The caller holds the lock."""
        while self.free and self.line:
            owner = self.line.popleft()
            self.free -= 1
            owner.waiting.popleft().give()
            if owner.waiting:
                self.line.append(owner)


class _Ticket(threading.Event):
    has_seat = False

    def give(self) -> None:
        self.has_seat = True
        self.set()


POOL = Pool(cores())


class Owner:
    """One person. While they are away, all their work stands still."""

    def __init__(self, pool: Pool = POOL) -> None:
        self.waiting: deque[_Ticket] = deque()
        self._pool = pool
        self._away = self._dismissed = False

    def leave(self) -> None:
        with self._pool.lock:
            self._away = True
            self._queue()

    def arrive(self) -> None:
        with self._pool.lock:
            self._away = False
            self._queue()

    def dismiss(self) -> None:
        """End all their work, now and from now on."""
        with self._pool.lock:
            self._dismissed = True
            self._queue()

    @contextmanager
    def seat(self) -> Iterator[None]:
        ticket = _Ticket()
        with self._pool.lock:
            self.waiting.append(ticket)
            self._queue()
        ticket.wait()
        if not ticket.has_seat:
            raise Dismissed
        try:
            yield
        finally:
            with self._pool.lock:
                self._pool.free += 1
                self._pool.deal()

    def _queue(self) -> None:
        while self._dismissed and self.waiting:
            self.waiting.popleft().set()
        line, belongs = self._pool.line, bool(self.waiting) and not self._away
        if belongs and self not in line:
            line.append(self)
        elif not belongs and self in line:
            line.remove(self)
        self._pool.deal()


OWNER: ContextVar[Owner | None] = ContextVar("owner", default=None)
"""Whose work this is. A new thread must run in a `contextvars.copy_context()` to inherit it."""


class _Thread(threading.local):
    seated = False
    waited = 0.0


_thread = _Thread()


def act_for(owner: Owner) -> None:
    """For a thread that serves a page. The work that it starts in other threads is `owner`'s.

    It takes no turns itself: it must answer at once, and must not stand still holding a lock.
    """
    OWNER.set(owner)
    _thread.seated = True


@contextmanager
def turn() -> Iterator[None]:
    """Hold a core for one short piece of work."""
    owner = OWNER.get()
    if owner is None or _thread.seated:
        yield
        return
    asked = time.perf_counter()
    with owner.seat():
        _thread.seated = True
        _thread.waited += time.perf_counter() - asked
        try:
            yield
        finally:
            _thread.seated = False


def clock() -> float:
    """Seconds that stand still while this thread waits for a turn, so budgets stay equal."""
    return time.perf_counter() - _thread.waited
