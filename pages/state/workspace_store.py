"""The server's workspaces, each under a token that only its own tab knows.

Those in use, and those that lately were, are in memory. The others come back from the store.
"""

import contextvars
import gc
import hashlib
import itertools
import re
import secrets
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from pages.state.saving import saved_work
from pages.state.saving.saved_work import SavedWork
from pages.state.saving.saver import Saver
from pages.state.stored_workspace import MB, StoredWorkspace
from pages.state.workspace import Workspace
from solver.runtime.store import store_faults
from solver.runtime.store.store_faults import StoreError
from solver.runtime.store.work_database import Listed, WorkDatabase
from solver.search import cpu_share

MOST_OPEN = 100  # tabs at one time
# Workspaces in memory whose tab has gone:
KEEP_SECONDS = 12 * 3600
KEEP_MOST = 40  # a whole class, when the room's network drops
KEEP_BYTES = 1024 * MB  # together
RELOAD_SECONDS = 60  # for so long, a tab may only be reloading, and size alone does not end it
ARRIVING_SECONDS = 3  # between a claim and its tab's connection
SHARED_STUDY_SECONDS = 3600  # that a study goes on without its tab, on a shared server
TIDY_SECONDS = 15
LONGEST_NAME = 60


def browser_of(key: str) -> str:
    """Return the hash that the store keeps in place of a browser's key."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def _name_of_copy(name: str, taken: Collection[str]) -> str:
    """Return a free name, such as "Week 11 (copy)" or "Week 11 (copy 2)"."""
    stem = re.sub(r" \(copy( \d+)?\)$", "", name)
    endings = itertools.chain([" (copy)"], (f" (copy {number})" for number in itertools.count(2)))
    names = (stem[: LONGEST_NAME - len(ending)].rstrip() + ending for ending in endings)
    return next(each for each in names if each not in taken)


def _resume_study(stored: StoredWorkspace) -> None:
    from pages.state.tune import study_tasks  # slow to import, and seldom needed

    cpu_share.OWNER.set(stored.owner)
    study_tasks.resume(stored.workspace.tuning)


class WorkspaceStore:
    def __init__(self, folder: Path | None = None, is_shared: bool = False) -> None:
        """Make a store that saves in this folder. With no folder, nothing outlasts the server."""
        self.saver = Saver(WorkDatabase(folder), self.all) if folder else None
        self.study_seconds = SHARED_STUDY_SECONDS if is_shared else KEEP_SECONDS
        self._workspaces: list[StoredWorkspace] = []
        self._lock = threading.Lock()
        self._restoring = threading.Lock()
        self._tidied_at = 0.0

    def all(self) -> list[StoredWorkspace]:
        with self._lock:
            return list(self._workspaces)

    def claim(self, token: str, maybe_copied: bool, browser: str = "") -> StoredWorkspace | None:
        """Return the token's workspace, or a new one. A duplicated tab gets a copy.

        The result is None if the server has no room for another tab.
        """
        stored = self._in_memory(token)
        is_copy = bool(stored and maybe_copied and stored.connection)
        if stored is None or is_copy:
            if sum(other.connection is not None for other in self.all()) >= MOST_OPEN:
                return None
            if stored:
                stored = self._add(stored.workspace.fork(), browser, SavedWork(stored.saved.kept))
            else:
                stored = self._restore_or_begin(token, browser)
        stored.left_at = time.monotonic()
        self._forget_old()
        return stored

    def recent(self, browser: str) -> list[Listed]:
        """Return this browser's saved work, with the latest first, or raise `StoreError`."""
        return self.saver.database.listed(browser) if self.saver else []

    def rename(self, browser: str, token: str, name: str) -> None:
        if self.saver:
            self.saver.database.rename(browser, token, " ".join(name.split())[:LONGEST_NAME])

    def copy(self, browser: str, token: str) -> None:
        """Add an independent copy of this browser's work to its list, or raise `StoreError`."""
        if self.saver is None:
            return
        with self.saver.lock:
            stored = self._in_memory(token)
            if stored and stored.browser == browser:
                token = self._save_now(stored)
            names = {work.token: work.name or work.title for work in self.recent(browser)}
            if token not in names:
                raise StoreError(store_faults.GONE)
            name = _name_of_copy(names[token], names.values())
            in_use = [one.token for one in self.all() if one.connection]
            self.saver.database.copy(browser, token, secrets.token_urlsafe(), name, in_use)

    def delete(self, browser: str, token: str) -> None:
        if self.saver:
            with self._restoring, self.saver.lock:  # so that nothing brings it back
                deleted = self.saver.database.delete(browser, token)
                if deleted and (stored := self._in_memory(token)):
                    self._drop([stored])

    def is_open(self, token: str) -> bool:
        stored = self._in_memory(token)
        return bool(stored and stored.connection)

    def save(self, some: list[StoredWorkspace] | None = None) -> None:
        """Save some workspaces, or all of them, without waiting for the saver's next turn."""
        if self.saver:
            self.saver.save(self.all() if some is None else some)

    def start(self) -> None:
        """Start saving and tidying, and resume the studies that a restart has cut short."""

        def tidy_forever() -> None:
            self.resume_studies()
            while True:
                time.sleep(TIDY_SECONDS)
                self.tidy()

        if self.saver:
            self.saver.check()
            self.saver.keep_saving()
        threading.Thread(target=tidy_forever, name="antplan-tidy", daemon=True).start()

    def resume_studies(self) -> None:
        if self.saver and not (self.saver.has_other_server or self.saver.problem):
            with suppress(StoreError):
                since = time.time() - self.study_seconds
                for token in self.saver.database.studying(since, KEEP_MOST):
                    self._restore(token, only_whole=True)

    def tidy(self) -> None:
        """Measure the workspaces that may have changed, and let the expired ones go."""
        since = self._tidied_at
        self._tidied_at = time.monotonic()
        used = [one for one in self.all() if one.connection is not None or one.left_at >= since]
        for stored in self.all():
            if stored in used or stored.workspace.tuning.busy:
                stored.measure()
        if self._forget_old() or any(stored.connection is None for stored in used):
            gc.collect()  # Streamlit's own, after every frame, is off: see config.toml

    def _save_now(self, stored: StoredWorkspace) -> str:
        """Save a workspace and return its token, or raise `StoreError`."""
        # If another server has changed the work, only the third attempt saves it, as new work.
        for _ in range(3):
            self.save([stored])
            if stored.saved.problem:
                raise StoreError(stored.saved.problem)
            if stored.saved.revision:
                break
        return stored.token

    def _in_memory(self, token: str) -> StoredWorkspace | None:
        return next((stored for stored in self.all() if stored.token == token), None)

    def _add(
        self, workspace: Workspace, browser: str, saved: SavedWork | None = None, token: str = ""
    ) -> StoredWorkspace:
        token = token or secrets.token_urlsafe()
        saved = saved or SavedWork()
        stored = StoredWorkspace(workspace, token, browser, saved, self.study_seconds)
        with self._lock:
            self._workspaces.append(stored)
        return stored

    def _restore_or_begin(self, token: str, browser: str) -> StoredWorkspace:
        try:
            return self._restore(token) or self._add(Workspace.with_sample(), browser)
        except StoreError as error:
            stored = self._add(Workspace.with_sample(), browser)
            stored.news = (
                f"Any work that this tab had cannot be opened now, because {error}. "
                "Once that is put right, it is under Recent work."
            )
            return stored

    def _restore(self, token: str, only_whole: bool = False) -> StoredWorkspace | None:
        """Return saved work, if there is any. With `only_whole`, none that has lost a part."""
        if not (self.saver and token):
            return None
        with self._restoring:
            if stored := self._in_memory(token):
                return stored
            if (saved := self.saver.database.load(token)) is None:
                return None
            workspace, lost = saved_work.restore(saved)
            if not lost:
                stored = self._add(workspace, saved.browser, SavedWork.of(saved, workspace), token)
            elif only_whole:
                return None
            else:  # under a new token, so that nothing is written over what may yet be read
                stored = self._add(workspace, saved.browser, SavedWork(kept=True))
                stored.news = (
                    f"Some saved work could not be restored: {lost}. It may be damaged, or "
                    "from a newer release. You are in a copy, and the original stays as it is."
                )
            stored.restored_from = saved.changed
            stored.left_at -= max(time.time() - saved.seen, 0) if only_whole else 0
            stored.pause_or_resume()
            if workspace.tuning.under_way:
                contextvars.Context().run(_resume_study, stored)
            return stored

    def _forget_old(self) -> bool:
        """Save and drop the unused workspaces that exceed the limits. Return whether any did."""

        def precedence(stored: StoredWorkspace) -> tuple[bool, bool, float]:
            """Rank a workspace. Work that could not be saved, or has a study, stays longest."""
            needed = bool(stored.saved.problem) or stored.studies_unattended
            return stored.away_seconds < ARRIVING_SECONDS, needed, stored.left_at

        unused = [stored for stored in self.all() if stored.connection is None]
        old = []
        kept = size = 0
        for stored in sorted(unused, key=precedence, reverse=True):
            age = stored.away_seconds
            # The latest is kept whatever its size: a laptop that went to sleep loses nothing.
            heavy = kept and size + stored.size > KEEP_BYTES and age > RELOAD_SECONDS
            if kept >= KEEP_MOST or heavy or (age > KEEP_SECONDS and not stored.saved.problem):
                old.append(stored)
            else:
                kept += 1
                size += stored.size
        if old:
            decided = time.monotonic()
            self.save(old)
            self._drop([one for one in old if one.left_at < decided and not one.connection])
        return bool(old)

    def _drop(self, some: list[StoredWorkspace]) -> None:
        with self._lock:
            self._workspaces = [one for one in self._workspaces if one not in some]
        for stored in some:
            stored.dropped = True
            stored.owner.dismiss()
