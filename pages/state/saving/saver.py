"""Writes what has changed to the store, in a thread of its own, so that no page waits for it."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterable

from pages.state.saving.saved_work import Changes, summary
from pages.state.stored_workspace import StoredWorkspace
from solver.runtime.store.store_faults import StoreError
from solver.runtime.store.work_database import Outdated, Update, WorkDatabase, compress

TICK_SECONDS = 0.25
WORKING_SECONDS = 1.0  # between saves, while only the solver changes anything
SETTLING_SECONDS = 2.0  # after a click or a slice of work, its results may still come in
IDLE_SECONDS = 30.0
RETRY_SECONDS = 3.0
EXPIRY_SECONDS = 3600.0

_LOG = logging.getLogger(__name__)


class Saver:
    def __init__(
        self, database: WorkDatabase, workspaces: Callable[[], list[StoredWorkspace]]
    ) -> None:
        self.database = database
        self._workspaces = workspaces
        self.problem = ""
        """Why the store cannot be written at all."""
        self.has_other_server = False
        self.lock = threading.RLock()
        """The lock that is held during a save."""
        self._damaged_copy = database.file.damaged_copy
        self._next_check = 0.0

    def keep_saving(self) -> None:
        def forever() -> None:
            while True:
                time.sleep(TICK_SECONDS)
                try:
                    self.tick()
                except Exception:  # a fault of ours must not end all saving
                    _LOG.exception("Saving failed")
                    self.problem = "of an error in antplan"
                    time.sleep(RETRY_SECONDS)

        threading.Thread(target=forever, name="antplan-save", daemon=True).start()

    def tick(self) -> None:
        """Save the workspaces that are due, and check the store if that is due."""
        now = time.monotonic()
        if self.has_other_server:
            self.has_other_server = self.database.file.has_other_server()
        if now >= self._next_check:
            self.check()
        self.save(stored for stored in self._workspaces() if _is_due(stored, now))

    def check(self) -> None:
        """Remove what has expired. That is a write, so a fault shows before anyone has worked."""
        self.has_other_server = self.database.file.has_other_server()
        try:
            self.database.expire([one.token for one in self._workspaces() if one.connection])
            self._report("")
        except StoreError as error:
            self._report(str(error))
        self._next_check = time.monotonic() + (RETRY_SECONDS if self.problem else EXPIRY_SECONDS)

    def save(self, some: Iterable[StoredWorkspace]) -> None:
        with self.lock:
            if self._damaged_copy != self.database.file.damaged_copy:
                self._damaged_copy = self.database.file.damaged_copy
                for stored in self._workspaces():
                    stored.saved.write_all_again()
            changed = []
            for stored in some:
                stored.saved.looked_at = time.monotonic()
                if not stored.dropped and (changes := stored.saved.changes(stored.workspace)):
                    changed.append((stored, changes))
                else:
                    stored.saved.problem = ""
            if changed:
                self._write(changed)

    def _write(self, changed: list[tuple[StoredWorkspace, Changes]]) -> None:
        in_use = [stored.token for stored in self._workspaces() if stored.connection]
        try:
            refused = self.database.save([_update(*one) for one in changed], in_use)
        except StoreError as error:
            if len(changed) > 1:  # one may be too large for the disk, and the others fit
                for one in changed:
                    self._write([one])
                return
            refused = {changed[0][0].token: error}
        for stored, changes in changed:
            refusal = refused.get(stored.token)
            if refusal is None:
                stored.saved.written(changes)
            elif isinstance(refusal, Outdated):
                # Either it has gone from the store, or another server has changed it: keep both.
                if not stored.saved.revision:
                    stored.token = secrets.token_urlsafe()
                stored.saved.revision = 0
                stored.saved.write_all_again()
            else:
                if stored.saved.problem != str(refusal):
                    self._log(str(refusal))
                stored.saved.problem = str(refusal)

    def _report(self, problem: str) -> None:
        if problem and problem != self.problem:
            self._log(problem)
        self.problem = problem

    def _log(self, problem: str) -> None:
        _LOG.warning("Work is not being saved in %s, because %s.", self.database.file.path, problem)


def _is_due(stored: StoredWorkspace, now: float) -> bool:
    """Return whether it is time to look for changes in a workspace."""
    looked_at = stored.saved.looked_at
    if stored.saved.problem:
        return now - looked_at >= RETRY_SECONDS
    if stored.used_at >= looked_at:
        return True
    is_active = max(stored.used_at, stored.owner.worked_at) + SETTLING_SECONDS >= looked_at
    return now - looked_at >= (WORKING_SECONDS if is_active else IDLE_SECONDS)


def _update(stored: StoredWorkspace, changes: Changes) -> Update:
    return Update(
        token=stored.token,
        browser=stored.browser,
        revision=stored.saved.revision,
        summary=summary(stored.workspace),
        seen=time.time() - stored.away_seconds,
        parts=compress(changes.text.encode()),
        new_blobs=changes.new_blobs,
        needed_blobs=changes.blobs,
    )
