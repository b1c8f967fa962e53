"""Reads a workbook's sheets as cells.

calamine lays a sheet out in full, so one stray cell at XFD1048576 asks for 500 GB, and a failed
allocation ends the process. So each sheet's extent is checked first, and calamine runs in a child
process, with a cap on its memory where the system has one.
"""

import io
import pickle
import subprocess
import sys
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from solver.formats.tables.sheets import ods_markings, workbook_cells, xls_markings, xlsx_markings
from solver.formats.tables.sheets.markings import Markings
from solver.formats.tables.sheets.sheet import Sheet, letters
from solver.model.errors import InputError, quote
from solver.model.notes import Note

MAX_UNPACKED = 500 * 2**20
MAX_SPAN = 30_000_000  # cells between a sheet's corners; a full matrix has 25 million

_CHILD = Path(__file__).with_name("workbook_child.py")
_LARGE = 4 * 2**20  # bytes
_TIMEOUT = 600  # seconds
_UNCHECKED = Note.of("workbook_not_checked")
_DAMAGED = "the file is damaged, cut short or not a workbook. Save it again as xlsx or CSV."


def parse(data: bytes, most: int | None = None) -> list[Sheet]:
    """Return the sheets of a workbook. A large sheet may be cut after `most` rows.

    Raises:
        InputError: If the workbook is damaged, has a password or is too large.
    """
    size = _unpacked_size(data)
    if most is not None and size > _LARGE and (short := _shortened(data, most)):
        sheets = _read_sheets(short, size)
        return [
            replace(sheet, cut=bool(sheet.lines) and sheet.lines[-1] >= most) for sheet in sheets
        ]
    return _read_sheets(data, size)


def _shortened(data: bytes, most: int) -> bytes | None:
    """Return a copy of an xlsx file in which each large sheet has only its first `most` rows.

    Return None if nothing can be shortened. The copy is needed because calamine reads a whole sheet
    or nothing.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as whole:
            heads = {}
            for part in whole.infolist():
                if part.filename.startswith("xl/worksheets/") and part.file_size > _LARGE:
                    *rows, _ = whole.open(part).read(4 * _LARGE).split(b"</row>", most)
                    if len(rows) == most:
                        heads[part] = b"</row>".join([*rows, b"</sheetData></worksheet>"])
            if not heads:
                return None
            with zipfile.ZipFile(copy := io.BytesIO(), "w") as short:
                for part in whole.infolist():
                    short.writestr(part.filename, heads.get(part) or whole.read(part))
            return copy.getvalue()
    except (zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError, OSError):
        return None  # it is an xls, or the child will find it damaged


def _markings(data: bytes) -> dict[str, Markings]:
    """Return the markings of each sheet, by the sheet's name.

    There are none for an xlsb file, or if a part is damaged. calamine may still be able to read the
    values then.
    """
    try:
        if not data.startswith(b"PK"):
            return xls_markings.read(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            is_ods = "content.xml" in archive.namelist()
            return ods_markings.read(archive) if is_ods else xlsx_markings.read(archive)
    except InputError:
        raise
    except Exception:  # xlrd, zipfile and expat have no common error for a damaged file
        return {}


def _read_sheets(data: bytes, size: int) -> list[Sheet]:
    """Read a workbook's sheets in a child process with limited memory, and apply their markings.

    `size` is the workbook's unpacked size in bytes, which sets the limits.
    """
    memory_limit = 256 * 2**20 + 40 * size
    most_cells = min(MAX_SPAN, memory_limit // 64)
    markings = _markings(data)
    for name, marked in markings.items():
        row, column = marked.corner
        if (row + 1) * (column + 1) > most_cells:
            raise _too_large(f"sheet {quote(name)} reaches to {letters(column)}{row + 1}, and is")
    command = [sys.executable, "-P", str(_CHILD), str(memory_limit), str(most_cells)]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=_TIMEOUT)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"the workbook could not be read ({error}). Save it as CSV.") from None
    sheets: list[Sheet] = []
    name = ""
    for kind, *content in _messages(child.stdout):
        if kind == "done":
            return sheets
        if kind == "locked":
            raise InputError("the workbook has a password. Save a copy without one.")
        if kind == "begin":
            (name,) = content
        elif kind == "sheet":
            rows, times, hidden = content
            sheet = workbook_cells.sheet(name, rows, times, markings.get(name) or Markings())
            warnings = sheet.warnings if name in markings else (_UNCHECKED,)
            sheets.append(replace(sheet, hidden=hidden, warnings=warnings))
    if any(sign in child.stderr for sign in (b"memory allocation", b"MemoryError", b"exceed")):
        subject = f"sheet {quote(name)}" if name else "a sheet"
        raise _too_large(f"{subject} is damaged, or")
    raise InputError(_DAMAGED)


def _too_large(subject: str) -> InputError:
    """Return the error for a sheet that reaches too far. `subject` begins its sentence."""
    return InputError(
        f"{subject} too large for its content: the limit is {MAX_SPAN:,} cells between its "
        "corners, and less if nearly all are empty. Delete any stray cell far from the tables."
    )


def _unpacked_size(data: bytes) -> int:
    """Return a workbook's unpacked size in bytes.

    Raise `InputError` if it is damaged or too large.
    """
    if not data.startswith(b"PK"):
        return len(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError, OSError):
        raise InputError(_DAMAGED) from None
    if size > MAX_UNPACKED:
        raise InputError(
            f"the workbook unpacks to {size // 2**20:,} MB, and the limit is "
            f"{MAX_UNPACKED // 2**20} MB. Delete the sheets that the plan does not need."
        )
    return size


def _messages(output: bytes) -> list[Any]:
    """Decode the child's output into messages, each of which has its length in front.

    The last one is left out if the child died while writing it.
    """
    messages = []
    at = 0
    while (end := at + 8 + int.from_bytes(output[at : at + 8])) <= len(output):
        messages.append(pickle.loads(memoryview(output)[at + 8 : end]))
        at = end
    return messages
