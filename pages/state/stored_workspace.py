"""A workspace as the server holds it: whose it is, whether they are there, and what is saved."""

import secrets
import threading
import time
from dataclasses import dataclass, field

from pages.state.memory_size import footprint
from pages.state.saving.saved_work import SavedWork
from pages.state.workspace import Workspace
from solver.runtime.cpu_pool import Owner

MB = 2**20
MOST_BYTES = 2048 * MB  # in one workspace; a run on 5,000 jobs takes about half


@dataclass(eq=False)
class StoredWorkspace:
    workspace: Workspace
    token: str = field(default_factory=secrets.token_urlsafe)
    browser: str = ""
    """The hash of the key of the browser whose work it is."""
    saved: SavedWork = field(default_factory=SavedWork)
    study_seconds: float = 0
    """The time for which a study goes on after the tab has gone."""
    news: str = ""
    """A message about saved work that could not be restored."""
    dismissed: set[str] = field(default_factory=set)
    """The notices about the store that the person has read."""
    restored_from: float | None = None
    """The time at which the restored work was saved. It is None once a tab has shown it."""
    dropped: bool = False
    """Whether the workspace has left the memory or been deleted, and so is not saved again."""
    connection: object | None = None
    """An object that stands for the connection that is using the workspace, if any."""
    left_at: float = field(default_factory=time.monotonic)
    used_at: float = field(default_factory=time.monotonic)
    """The last time at which a page may have changed the workspace."""
    owner: Owner = field(default_factory=Owner)
    size: int = 0
    """The workspace's size in bytes, when it was last measured."""
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def too_large(self) -> bool:
        return self.size > MOST_BYTES

    @property
    def away_seconds(self) -> float:
        return 0 if self.connection else time.monotonic() - self.left_at

    @property
    def studies_unattended(self) -> bool:
        return self.workspace.tuning.busy and self.away_seconds < self.study_seconds

    def touch(self) -> None:
        self.used_at = time.monotonic()

    def connect(self) -> object:
        with self._lock:
            self.connection = connection = object()
        self.pause_or_resume()
        return connection

    def disconnect(self, connection: object) -> None:
        with self._lock:
            if connection is self.connection:  # after a reload, the old one may close last
                self.connection = None
                self.left_at = time.monotonic()
        self.pause_or_resume()

    def measure(self) -> None:
        self.size = footprint(self.workspace)
        self.pause_or_resume()

    def pause_or_resume(self) -> None:
        """Let the solver work for this workspace only while its tab or a study allows that."""
        with self._lock:
            if self.too_large:
                self.owner.leave()
            elif self.connection is None:
                self.owner.leave(unattended=self.away_seconds < self.study_seconds)
            else:
                self.owner.arrive()
