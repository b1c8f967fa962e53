"""Reads and writes people's work in the store. Any method may raise `StoreError`."""

import json
import sqlite3
import time
import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import wraps
from pathlib import Path
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from solver.runtime.store import store_faults
from solver.runtime.store.store_faults import StoreError
from solver.runtime.store.store_file import SCHEMA_VERSION, StoreFile

KEEP_DAYS = 90  # of work with no name, since it was last open
MOST_BYTES = 2 * 2**30

_REMOVABLE = (
    f"name = '' AND NOT has_names AND format <= {SCHEMA_VERSION} "
    "AND token NOT IN (SELECT value FROM json_each(:in_use))"
)

P = ParamSpec("P")
T = TypeVar("T")


class Summary(NamedTuple):
    """The facts about some work that are known without opening it. schema.sql explains them."""

    title: str
    detail: str
    has_names: bool = False
    studying: bool = False


class Listed(NamedTuple):
    """A row of Recent work."""

    token: str
    name: str
    title: str
    detail: str
    has_names: bool
    changed: float


class Saved(NamedTuple):
    """Some work as the store has it."""

    browser: str
    revision: int
    changed: float
    seen: float
    parts: bytes
    blobs: dict[str, bytes]
    """The blobs by name. They are compressed, as `parts` is."""
    format: int


class Update(NamedTuple):
    """The changes that one save makes to some work."""

    token: str
    browser: str
    revision: int
    """The revision that the update follows, or 0 for new work."""
    summary: Summary
    seen: float
    parts: bytes
    new_blobs: Mapping[str, bytes]
    needed_blobs: Collection[str]
    """The names of all blobs that `parts` refers to. The work's other blobs are deleted."""


class Outdated(StoreError):
    """The store does not have the revision that an update follows."""


def compress(data: bytes) -> bytes:
    return zlib.compress(data, 1)


def _repairing(
    method: Callable[Concatenate["WorkDatabase", P], T],
) -> Callable[Concatenate["WorkDatabase", P], T]:
    """Make a method repair a damaged store, and then try once more."""

    @wraps(method)
    def attempt(database: "WorkDatabase", /, *args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return method(database, *args, **kwargs)
        except StoreError as error:
            if str(error) != store_faults.DAMAGED:
                raise
        database.file.repair()
        return method(database, *args, **kwargs)

    return attempt


class WorkDatabase:
    def __init__(self, folder: Path) -> None:
        self.file = StoreFile(folder)

    @_repairing
    def load(self, token: str) -> Saved | None:
        with self.file.transaction() as db:
            if not (row := db.execute("SELECT * FROM work WHERE token = ?", (token,)).fetchone()):
                return None
            blobs = db.execute("SELECT name, data FROM blob WHERE token = ?", (token,))
            # The tables of version 1 have no column for the format.
            values = {"format": 1, **row, "blobs": dict(map(tuple, blobs))}
            if not values.keys() >= set(Saved._fields):
                raise StoreError(store_faults.DAMAGED)
            return Saved._make(values[name] for name in Saved._fields)

    @_repairing
    def listed(self, browser: str) -> list[Listed]:
        """Return a browser's work, with the latest first."""
        with self.file.transaction() as db:
            query = f"SELECT {', '.join(Listed._fields)} FROM work WHERE browser = ?"
            return [
                Listed(*row) for row in db.execute(f"{query} ORDER BY changed DESC", (browser,))
            ]

    @_repairing
    def studying(self, seen_since: float, most: int) -> list[str]:
        """Return the tokens of the work that has a study under way, with the latest first."""
        with self.file.transaction() as db:
            query = "SELECT token FROM work WHERE studying AND seen > ? ORDER BY seen DESC LIMIT ?"
            return [token for (token,) in db.execute(query, (seen_since, most))]

    @_repairing
    def rename(self, browser: str, token: str, name: str) -> None:
        with self.file.transaction(write=True) as db:
            query = "UPDATE work SET name = ? WHERE token = ? AND browser = ?"
            db.execute(query, (name, token, browser))

    @_repairing
    def copy(
        self, browser: str, token: str, new_token: str, name: str, in_use: Collection[str]
    ) -> None:
        """Copy a browser's work under another token and name. The work `in_use` is not removed.

        A study in the copy waits until the copy is opened.
        """
        values = {"browser": browser, "token": token, "new": new_token, "name": name}
        with self.file.transaction(write=True) as db:
            same = "browser, title, detail, has_names, size, parts, format"
            copied = db.execute(
                f"INSERT INTO work (token, name, revision, studying, changed, seen, {same}) "
                f"SELECT :new, :name, 1, 0, :now, :now, {same} FROM work "
                "WHERE token = :token AND browser = :browser",
                values | {"now": time.time()},
            )
            if not copied.rowcount:
                raise StoreError(store_faults.GONE)
            query = "INSERT INTO blob SELECT :new, name, data FROM blob WHERE token = :token"
            db.execute(query, values)
            _make_room(db, [token, *in_use])

    @_repairing
    def delete(self, browser: str, token: str) -> bool:
        """Delete a browser's work, and return whether there was any."""
        with self.file.transaction(write=True) as db:
            query = "DELETE FROM work WHERE token = ? AND browser = ?"
            return db.execute(query, (token, browser)).rowcount > 0

    @_repairing
    def save(self, updates: Sequence[Update], in_use: Collection[str]) -> dict[str, StoreError]:
        """Write the updates in one transaction, and return why any was refused, by its token."""
        refused: dict[str, StoreError] = {}
        with self.file.transaction(write=True) as db:
            for update in updates:
                db.execute("SAVEPOINT one")
                try:
                    if _write(db, update) > 0:
                        _make_room(db, [update.token, *in_use])
                except StoreError as error:
                    db.execute("ROLLBACK TO one")
                    refused[update.token] = error
        return refused

    @_repairing
    def expire(self, open_now: Collection[str]) -> None:
        """Note which work is open, and remove what has no name and has long not been."""
        now = time.time()
        values = {"in_use": json.dumps([*open_now]), "now": now, "old": now - KEEP_DAYS * 86400}
        with self.file.transaction(write=True) as db:
            open_ones = "token IN (SELECT value FROM json_each(:in_use))"
            db.execute(f"UPDATE work SET seen = :now WHERE {open_ones}", values)
            db.execute(f"DELETE FROM work WHERE seen < :old AND {_REMOVABLE}", values)


def _write(db: sqlite3.Connection, update: Update) -> int:
    """Write one update, and return the number of bytes by which the work has grown."""
    token = update.token
    query = "SELECT revision, size FROM work WHERE token = ?"
    revision, old_size = db.execute(query, (token,)).fetchone() or (0, 0)
    if revision != update.revision:
        raise Outdated
    if not revision:
        query = "INSERT INTO work VALUES (?, ?, 0, '', '', '', 0, 0, 0, 0, 0, '', 0)"
        db.execute(query, (token, update.browser))
    query = "DELETE FROM blob WHERE token = ? AND name NOT IN (SELECT value FROM json_each(?))"
    db.execute(query, (token, json.dumps([*update.needed_blobs])))
    rows = [(token, name, data) for name, data in update.new_blobs.items()]
    db.executemany("INSERT OR REPLACE INTO blob VALUES (?, ?, ?)", rows)
    query = "SELECT total(length(data)) FROM blob WHERE token = ?"
    size = int(db.execute(query, (token,)).fetchone()[0]) + len(update.parts)
    db.execute(
        "UPDATE work SET revision = revision + 1, title = ?, detail = ?, has_names = ?, "
        "studying = ?, changed = ?, seen = ?, size = ?, parts = ?, format = ? WHERE token = ?",
        (*update.summary, time.time(), update.seen, size, update.parts, SCHEMA_VERSION, token),
    )
    return size - int(old_size)


def _make_room(db: sqlite3.Connection, in_use: Collection[str]) -> None:
    """Remove unnamed work until the store is within its limit, or raise `StoreError`.

    The browser that holds the most loses its work first, so that it cannot push out the others.
    """
    while db.execute("SELECT total(size) FROM work").fetchone()[0] > MOST_BYTES:
        removed = db.execute(
            f"DELETE FROM work WHERE token = (SELECT token FROM work AS one WHERE {_REMOVABLE} "
            "ORDER BY (SELECT total(size) FROM work WHERE browser = one.browser) DESC, seen "
            "LIMIT 1)",
            {"in_use": json.dumps([*in_use])},
        )
        if not removed.rowcount:
            raise StoreError(store_faults.AT_LIMIT)
