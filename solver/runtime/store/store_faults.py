"""What can go wrong with the store, in words for the person at the page.

These texts name no path, since visitors to a shared server read them too. The server's log has it.
"""

import errno
import sqlite3

FULL = "the disk is full"
READ_ONLY = "the data folder cannot be written"
DAMAGED = "the store is damaged"
NEWER = "the store is from a newer release of antplan, and is left as it is"
LOCKED = "another program has locked the store"
AT_LIMIT = "the store has reached its size limit"
GONE = "that work is no longer in this browser's list"

_BY_CODE = {
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: READ_ONLY,
    sqlite3.SQLITE_PERM: READ_ONLY,
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_ERROR: DAMAGED,  # our statements are fixed, so a table or a column is missing
    sqlite3.SQLITE_BUSY: LOCKED,
    sqlite3.SQLITE_IOERR: "the disk is full or failing",
    sqlite3.SQLITE_TOOBIG: "a part of it is too large",
}


class StoreError(Exception):
    """The store cannot be used. The text completes "Your work is not being saved, because …"."""


def explained(error: sqlite3.Error | OSError) -> StoreError:
    if isinstance(error, OSError):
        return StoreError(FULL if error.errno in (errno.ENOSPC, errno.EDQUOT) else READ_ONLY)
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
    return StoreError(_BY_CODE.get(code, f"the store reports an error ({error})"))
