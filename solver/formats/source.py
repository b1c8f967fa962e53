"""A file's bytes, and their text."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeAlias

from solver.model.errors import InputError

MAX_BYTES = 100 * 2**20

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_MARKS = (  # UTF-32 first: its mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f]")


@dataclass(frozen=True)
class Source:
    """A file as text, with \\n for every line end."""

    name: str
    text: str
    warnings: tuple[str, ...] = ()


def load(file: File) -> Source:
    """Read a path or an open file."""
    if isinstance(file, str | os.PathLike):
        try:
            with Path(file).open("rb") as stream:
                return load(stream)
        except OSError as error:
            raise InputError(f"{os.fspath(file)}: cannot be opened ({error.strerror}).") from None
    if not hasattr(file, "read"):
        raise InputError(f"Expected a path or an open file, not a {type(file).__name__}.")
    name = Path(str(getattr(file, "name", "the file"))).name
    data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise InputError(f"{name}: the file is over the limit of {MAX_BYTES // 2**20} MB.")
    text, warnings = (data, ()) if isinstance(data, str) else _decode(name, data)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if found := _NOT_TEXT.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{name}: this is not plain text, as line {line} has the control character "
            f"{ord(found[0]):#04x}. Remove it, or save the file as CSV."
        )
    if not text.strip():
        raise InputError(f"{name}: the file is empty.")
    return Source(name, text, warnings)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Put the file's name in front of any complaint."""
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}",)
        raise


def _decode(name: str, data: bytes) -> tuple[str, tuple[str, ...]]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name}: this is a workbook or an archive. Save each table as CSV.")
    encoding = next((code for mark, code in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) // 4:  # UTF-16 with no mark
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8"), ()
    except UnicodeDecodeError:
        warning = (
            f"{name} is not UTF-8 and was read as Windows-1252. "
            "If names look wrong, save it as UTF-8."
        )
        return data.decode("cp1252", errors="replace"), (warning,)
