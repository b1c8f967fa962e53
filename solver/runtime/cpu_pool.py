"""Shares one server's cores fairly among the people who use it.

Solver work comes in slices of about 10 ms, and each slice waits for a core. A free core goes to the
person who has waited longest since their last one, however many threads they have. Work that nobody
owns, such as a script's, never waits.

The work of someone who is away stands still, unless it is meant to go on unattended. Then it gets
only the cores that nobody who is present has lately used.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from solver.search.cpu_share import cores

RESERVED_SECONDS = 0.25  # For this long after its slice, a thread is expected to want another.

_UNATTENDED = ContextVar("unattended", default=False)


def go_on_unattended() -> None:
    """Mark the work of this thread, and of those it starts, as able to go on without its owner."""
    _UNATTENDED.set(True)


class Dismissed(Exception):
    """The error that ends the work of an owner who will not come back."""


class CpuPool:
    """The free cores of a server, and the queues of the owners who wait for one."""

    def __init__(self, size: int) -> None:
        self.free = size
        self.lock = threading.Lock()
        self.queue: deque[Owner] = deque()
        """The owners who are present and have work waiting."""
        self.absent: deque[Owner] = deque()
        """The owners who are away and have work waiting that may go on unattended."""
        self.reserved: dict[int, float] = {}
        """The time until which a core is kept free for each thread that is between two slices.

        Only threads of present owners have an entry, and it holds off only unattended work.
        """

    def assign(self) -> None:
        """Hand out the free cores, first to the owners who are present.

        The caller holds the lock.
        """
        while self.free and self.queue:
            owner = self.queue.popleft()
            self.free -= 1
            owner.waiting.popleft().give()
            if owner.waiting:
                self.queue.append(owner)
        now = time.monotonic()
        self.reserved = {thread: until for thread, until in self.reserved.items() if until > now}
        while self.free > len(self.reserved) and self.absent:
            owner = self.absent.popleft()
            self.free -= 1
            ticket, *more = (ticket for ticket in owner.waiting if ticket.unattended)
            owner.waiting.remove(ticket)
            ticket.give()
            if more:
                self.absent.append(owner)


class _Ticket(threading.Event):
    """One thread's request for a core. It is set when the thread gets one or is dismissed."""

    has_core = False

    def __init__(self) -> None:
        super().__init__()
        self.unattended = _UNATTENDED.get()

    def give(self) -> None:
        """Grant the core, and wake the thread that waits for it."""
        self.has_core = True
        self.set()


POOL = CpuPool(cores())


class Owner:
    """One person, whose threads together get one fair share of the cores."""

    def __init__(self, pool: CpuPool = POOL) -> None:
        self.waiting: deque[_Ticket] = deque()
        self._pool = pool
        self._away = self._dismissed = self._unattended = False
        self.worked_at = 0.0
        """The time at which the owner's last slice ended, by `time.monotonic`."""

    def leave(self, unattended: bool = False) -> None:
        """Suspend the owner's work. With `unattended`, work that is marked as such goes on."""
        with self._pool.lock:
            self._away = True
            self._unattended = unattended
            self._update_queues()

    def arrive(self) -> None:
        """Let the owner's work go on after `leave`."""
        with self._pool.lock:
            self._away = False
            self._update_queues()

    def dismiss(self) -> None:
        """End all the owner's work, present and future, by raising `Dismissed` in it."""
        with self._pool.lock:
            self._dismissed = True
            self._update_queues()

    @contextmanager
    def core(self) -> Iterator[None]:
        """Wait for a core, and hold it for the `with` block. Raise `Dismissed` after `dismiss`."""
        ticket = _Ticket()
        pool = self._pool
        thread = threading.get_ident()
        with pool.lock:
            pool.reserved.pop(thread, None)
            self.waiting.append(ticket)
            self._update_queues()
        while not ticket.wait(RESERVED_SECONDS if ticket.unattended else None):
            with pool.lock:  # No other thread notices when a reservation runs out.
                pool.assign()
        if not ticket.has_core:
            raise Dismissed
        try:
            yield
        finally:
            with pool.lock:
                self.worked_at = time.monotonic()
                if not self._away:
                    pool.reserved[thread] = self.worked_at + RESERVED_SECONDS
                pool.free += 1
                pool.assign()

    def _update_queues(self) -> None:
        """Put the owner into the right queue of the pool, or into none, and hand out free cores.

        A dismissed owner's waiting threads are woken without a core. The caller holds the lock.
        """
        while self._dismissed and self.waiting:
            self.waiting.popleft().set()
        goes_on = self._unattended and any(ticket.unattended for ticket in self.waiting)
        for queue, belongs in (
            (self._pool.queue, bool(self.waiting) and not self._away),
            (self._pool.absent, goes_on and self._away),
        ):
            if belongs and self not in queue:
                queue.append(self)
            elif not belongs and self in queue:
                queue.remove(self)
        self._pool.assign()
