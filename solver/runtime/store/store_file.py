"""Makes and opens the store's SQLite file, and replaces it when it is damaged.

Each transaction opens the file anew, so a folder that is removed, filled or freed while the server
runs needs no special care. The journal is SQLite's plain one: unlike a write-ahead log, it can be
read in a read-only folder, works on a network drive, and leaves no copy of deleted work behind.
"""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import filelock

from solver.runtime.store import store_faults
from solver.runtime.store.store_faults import StoreError

SCHEMA_VERSION = 2
"""The version of the tables, and of the format in which this release writes a row."""
FILE_NAME = "antplan.sqlite3"
BUSY_SECONDS = 5

_SCHEMA = Path(__file__).with_name("schema.sql").read_text(encoding="utf-8")
_UPGRADES = {1: "ALTER TABLE work ADD COLUMN format INTEGER NOT NULL DEFAULT 1"}
"""The statement that takes the tables from each version to the next. It converts no row."""


class StoreFile:
    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self.damaged_copy: Path | None = None
        """The path to which this server has moved a damaged store, if it has."""
        self._first_server = filelock.FileLock(
            folder / "antplan.lock", timeout=0, mode=0o600, thread_local=False
        )
        self._repairing = threading.Lock()

    def has_other_server(self) -> bool:
        """Return whether another server came to this folder first, and is still running."""
        try:
            if not self._first_server.is_locked:
                self._make_folder()
                self._first_server.acquire()
        except filelock.Timeout:
            return True
        except (OSError, NotImplementedError):  # a read-only folder, or one without locks
            pass
        return False

    def release(self) -> None:
        self._first_server.release(force=True)

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """Open the file for statements that take effect all together or not at all.

        Only a write upgrades the tables, so that an earlier version in a read-only folder opens.

        Raises:
            StoreError: If the file cannot be used.
        """
        try:
            self._make(self.path)
            with closing(_connect(self.path)) as db:
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                if write:
                    _upgrade(db)
                yield db
                db.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise store_faults.explained(error) from error

    def repair(self) -> None:
        """Keep the damaged file under another name, and go on with all that can be read of it."""
        with self._repairing:
            if self._is_sound():  # another thread was first
                return
            fresh = self.path.with_suffix(".new")
            stamp = time.strftime("%Y-%m-%d-%H%M%S")
            copy = self.path.with_name(f"antplan-damaged-{stamp}-{os.urandom(2).hex()}.sqlite3")
            try:
                fresh.unlink(missing_ok=True)
                self._make(fresh)
                with closing(_connect(fresh)) as db:
                    _salvage(self.path, db)
                self.path.rename(copy)
                fresh.rename(self.path)
            except (sqlite3.Error, OSError) as error:
                raise StoreError(store_faults.DAMAGED) from error
            self.damaged_copy = copy
            logging.getLogger(__name__).warning("The store was damaged. It is kept as %s.", copy)

    def _is_sound(self) -> bool:
        try:
            with self.transaction() as db:
                db.execute("SELECT 1 FROM work, blob LIMIT 1")
                has_format = "format" in (c["name"] for c in db.execute("PRAGMA table_info(work)"))
                if has_format != (_version(db) > 1):
                    return False
                return bool(db.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok")
        except StoreError as error:
            if str(error) != store_faults.DAMAGED:
                raise
            return False

    def _make_folder(self) -> None:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)

    def _make(self, path: Path) -> None:
        """Make the file if it is missing, for its owner alone. Its journal inherits that."""
        if not path.exists():
            self._make_folder()
            path.touch(mode=0o600)
        elif path.stat().st_mode & 0o077:  # as after a copy from a backup
            with suppress(OSError):
                path.chmod(path.stat().st_mode & 0o700)


def _connect(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
    try:
        db.row_factory = sqlite3.Row
        if _version(db) < 1:
            db.executescript(
                f"PRAGMA auto_vacuum = FULL; BEGIN IMMEDIATE; {_SCHEMA}"
                f"PRAGMA user_version = {SCHEMA_VERSION}; COMMIT;"
            )
        db.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")
    except BaseException:
        db.close()
        raise
    return db


def _version(db: sqlite3.Connection) -> int:
    """Return the version of the tables, or 0 for an empty file. A newer one raises `StoreError`."""
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > SCHEMA_VERSION:
        raise StoreError(store_faults.NEWER)
    return version


def _upgrade(db: sqlite3.Connection) -> None:
    for version in range(_version(db), SCHEMA_VERSION):
        db.execute(_UPGRADES[version])
        db.execute(f"PRAGMA user_version = {version + 1}")


def _salvage(damaged: Path, db: sqlite3.Connection) -> None:
    """Copy the readable rows of a damaged store. A column that its version lacks gets a default."""
    db.execute("BEGIN")
    with closing(sqlite3.connect(f"{damaged.as_uri()}?mode=ro", uri=True)) as old:
        with suppress(sqlite3.DatabaseError):
            old.execute("PRAGMA writable_schema = ON")  # so that a file cut short is still read
        old.row_factory = sqlite3.Row
        for table in ("work", "blob"):
            columns = [column["name"] for column in db.execute(f"PRAGMA table_info({table})")]
            for row in map(dict, _readable_rows(old, table)):
                names = [name for name in columns if name in row]
                values = ", ".join(f":{name}" for name in names)
                with suppress(sqlite3.IntegrityError):  # a blob of work that is lost
                    db.execute(f"INSERT INTO {table} ({', '.join(names)}) VALUES ({values})", row)
    db.execute("COMMIT")


def _readable_rows(db: sqlite3.Connection, table: str) -> Iterator[sqlite3.Row]:
    """Yield the rows one by one, so that a damaged page costs only its own rows.

    The rows are listed both from the table and from its index, since either may be damaged.
    """
    rowids: set[int] = set()
    for way in ("ORDER BY rowid", "ORDER BY rowid DESC", "ORDER BY token"):
        with suppress(sqlite3.DatabaseError):
            for (rowid,) in db.execute(f"SELECT rowid FROM {table} {way}"):
                rowids.add(rowid)
    for rowid in rowids:
        with suppress(sqlite3.DatabaseError):
            yield from db.execute(f"SELECT * FROM {table} WHERE rowid = ?", (rowid,)).fetchall()
