"""Loads a file as a `Source`, which holds its text or a workbook's bytes."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, TypeAlias, TypeVar

from solver.formats import unknown_formats
from solver.formats.encodings import decode
from solver.model.errors import InputError
from solver.model.notes import Note
from solver.model.transient import Transient

MAX_BYTES = 100 * 2**20

T = TypeVar("T")
File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f]")


@dataclass(frozen=True)
class Source:
    """A file as text, with \\n for every line end. A workbook has no text."""

    name: str
    text: str
    warnings: tuple[Note, ...] = ()
    data: bytes = field(default=b"", repr=False)
    """The bytes of a workbook, or of a text whose encoding is a guess."""
    memo: Transient[dict[object, Any]] = field(default_factory=dict, compare=False, repr=False)
    """A cache of what has been parsed from this file, so that it is parsed only once."""

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(_WORKBOOK)

    def cached(self, parse: Callable[["Source"], T]) -> T:
        """Return `parse(self)`, and remember the result or its `InputError` for later calls."""
        if parse not in self.memo:
            try:
                self.memo[parse] = parse(self), None
            except InputError as error:
                self.memo[parse] = None, str(error)
        parsed: T
        parsed, message = self.memo[parse]
        if message is not None:
            raise InputError(message)
        return parsed


def load(file: File, encoding: str | None = None) -> Source:
    """Read a path or an open file. `encoding` is for text that is not Unicode."""
    if isinstance(file, str | os.PathLike):
        try:
            with Path(file).open("rb") as stream:
                _check_size(Path(file).name, os.fstat(stream.fileno()).st_size)
                return load(stream, encoding)
        except OSError as error:
            raise InputError(f"{os.fspath(file)}: cannot be opened ({error.strerror}).") from None
    if not hasattr(file, "read"):
        raise InputError(f"Expected a path or an open file, not a {type(file).__name__}.")
    name = Path(str(getattr(file, "name", "the file"))).name
    data = file.read(MAX_BYTES + 1)
    _check_size(name, len(data))
    if isinstance(data, str):
        return Source(name, _clean_text(name, data))
    with prefixing_errors(name):
        unknown_formats.refuse_binary(data)
        if data.startswith(_WORKBOOK):
            unknown_formats.refuse_other_containers(data)
            return Source(name, "", data=data)
    return _decoded(name, data, encoding)


def recoded(source: Source, encoding: str | None) -> Source:
    """Return the source decoded again in `encoding` if its own was a guess, or else unchanged."""
    if not encoding or not source.data or source.is_workbook:
        return source
    if source.memo.get("recoded", ("",))[0] != encoding:
        source.memo["recoded"] = encoding, _decoded(source.name, source.data, encoding)
    again: Source = source.memo["recoded"][1]
    return again


@contextmanager
def prefixing_errors(name: str) -> Iterator[None]:
    """Put a file's name in front of the message of any `InputError` raised in the block."""
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}",)
        raise


def _check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name}: the file is over the limit of {MAX_BYTES // 2**20} MB.")


def _decoded(name: str, data: bytes, encoding: str | None) -> Source:
    """Decode bytes into a `Source`.

    If the encoding was guessed, it keeps the bytes and a warning.
    """
    with prefixing_errors(name):
        text, guess = decode(data, encoding)
    if guess is None:
        return Source(name, _clean_text(name, text))
    warning = Note.of("guessed_encoding", name, encoding=guess)
    return Source(name, _clean_text(name, text), (warning,), data)


def _clean_text(name: str, text: str) -> str:
    """Normalise line ends, and remove byte-order marks, end marks and a Markdown code fence.

    Text that is empty or has control characters raises `InputError`.
    """
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):  # copied from a chat, with its fence
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if control := _NOT_TEXT.search(text):
        if len(_NOT_TEXT.findall(head := text[:2000])) > max(len(head) // 20, 3):
            raise InputError(f"{name}: {unknown_formats.error('not plain text, but data')}")
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{name}: this is not plain text, as line {line} has the control character "
            f"{ord(control[0]):#04x}. Remove it, or save the file as CSV or as a workbook."
        )
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty.")
    return text
