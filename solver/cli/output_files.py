"""Checks a command's output files before the work, and never leaves one half written."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from solver.cli.terminal import console
from solver.model.errors import InputError

IN_USE = "it seems to be open in another program, such as Excel. Close it, or choose another name"


def check(path: Path, extensions: Sequence[str], inputs: Iterable[Path] = ()) -> None:
    """Raise `InputError` if writing to the path would fail or would overwrite an input file."""
    try:
        problem = _problem(path, extensions, inputs)
    except OSError as error:
        problem = f"it cannot be written ({error.strerror})"
    if problem:
        raise InputError(f"--output {path}: {problem}.")


def _problem(path: Path, extensions: Sequence[str], inputs: Iterable[Path]) -> str | None:
    """Return why the path cannot be the output, as the end of a sentence, or None if it can."""
    if path.suffix.lower() not in extensions:
        endings = filter(None, (", ".join(extensions[:-1]), extensions[-1]))
        return f"the name must end in {' or '.join(endings)}"
    if not path.parent.is_dir():
        return f"there is no folder {path.parent}"
    if path.is_dir():
        return "that is a folder"
    if path.exists() and any(file.exists() and path.samefile(file) for file in inputs):
        return "that is one of the input files. Choose another name"
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        return "you may not write there"
    return IN_USE if _is_in_use(path) else None


def _is_in_use(path: Path) -> bool:
    """Return whether another program has locked the file.

    While Excel has a file open, Windows says "Permission denied" even to a user who may write it.
    """
    try:
        if path.is_file() and os.access(path, os.W_OK):
            path.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def save(path: Path, data: bytes) -> bool:
    """Write the file and return True, or print why that failed and return False."""
    try:
        _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        cause = f": {IN_USE}" if _is_in_use(path) else f" ({error.strerror})"
        console.error(f"{path} could not be written{cause}.")
        return False
    console.note(f"Wrote {path}")
    return True


def _replace(path: Path, data: bytes) -> None:
    """Write a draft beside the file and rename it, so that a failure leaves the old file whole."""
    if path.exists() and not (path.is_file() and os.access(path.parent, os.W_OK)):
        path.write_bytes(data)  # The path is a pipe, or its folder allows no new file.
        return
    draft = path.with_name(f".antplan-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())  # or a power cut could leave the new name with no content
        with contextlib.suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
