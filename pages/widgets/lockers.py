"""The server's workspaces, each under a token that only its own tab knows."""

import secrets
import threading
import time
from dataclasses import dataclass, field

from pages.widgets.workspace import Workspace
from solver.search.turns import Owner

KEEP_SECONDS = 12 * 3600
KEEP_MOST = 20  # workspaces whose tab has gone


@dataclass
class Locker:
    workspace: Workspace
    token: str = field(default_factory=secrets.token_urlsafe)
    ticket: object | None = None
    """Held by the connection that is using the workspace."""
    left_at: float = field(default_factory=time.monotonic)
    owner: Owner = field(default_factory=Owner)

    def arrive(self) -> object:
        self.ticket = object()
        self.owner.arrive()
        return self.ticket

    def leave(self, ticket: object) -> None:
        if ticket is not self.ticket:  # after a reload, the old connection may be the last to speak
            return
        self.ticket, self.left_at = None, time.monotonic()
        self.owner.leave()


class Lockers:
    def __init__(self) -> None:
        self._lockers: dict[str, Locker] = {}
        self._lock = threading.Lock()

    def claim(self, token: str, maybe_copied: bool) -> Locker:
        """The token's locker, or a new one. A duplicated tab gets a copy of its own."""
        with self._lock:
            locker = self._lockers.get(token)
            if locker is None:
                locker = Locker(Workspace.with_sample())
            elif maybe_copied and locker.ticket is not None:
                locker = Locker(locker.workspace.fork())
            locker.left_at = time.monotonic()
            self._lockers[locker.token] = locker
            self._forget_old()
            return locker

    def _forget_old(self) -> None:
        unused = [locker for locker in self._lockers.values() if locker.ticket is None]
        unused.sort(key=lambda locker: locker.left_at, reverse=True)
        for rank, locker in enumerate(unused):
            if rank >= KEEP_MOST or time.monotonic() - locker.left_at > KEEP_SECONDS:
                self._lockers.pop(locker.token).owner.dismiss()
