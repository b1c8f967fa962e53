"""Prints results on standard output and all other messages on standard error, as plain text."""

import codecs
import contextlib
import errno
import io
import os
import re
import sys
import unicodedata
from typing import TextIO

import typer

# The exit codes.
FAILED = 1
BAD_INPUT = 2
RULE_BROKEN = 3
INTERRUPTED = 130

# A terminal obeys control codes and changes of writing direction, instead of showing them.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_PLAIN = {"×": "x", "−": "-", "–": "-", "—": "-", "→": "->", "≤": "<=", "≥": ">=", "±": "+/-"}
_PLAIN |= {"…": "...", "·": "*", "∞": "inf", "‘": "'", "’": "'", "“": '"', "”": '"'}


def tolerate_any_encoding() -> None:
    """Make both output streams spell out characters that their encoding lacks, and not fail."""
    codecs.register_error("antplan-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="antplan-spell-out")


def _spell_out(failure: UnicodeError) -> tuple[str, int]:
    """Return a stand-in for a character that cannot be encoded, and the position after it.

    A sign or a lone Greek letter is written as it is typed, such as "->" or "tau". Any other
    character gets Python's backslash escape.
    """
    assert isinstance(failure, UnicodeEncodeError)
    text = failure.object
    at = failure.start
    letter = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(text[at], ""))
    if letter and not (text[at - 1 : at].isalpha() or text[at + 1 : at + 2].isalpha()):
        return letter[1].lower(), at + 1
    return _PLAIN.get(text[at]) or text[at].encode("ascii", "backslashreplace").decode(), at + 1


def harmless(text: str) -> str:
    """Return the text as one line, with backslash escapes for its control codes."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def write(text: str) -> None:
    """Print a result unchanged. It is no error if a program such as `head` closes the pipe."""
    failure = _send(sys.stdout, text)
    # Windows reports a closed pipe as EINVAL.
    if failure and failure.errno not in (errno.EPIPE, errno.EINVAL):
        error(f"The output could not be written ({failure.strerror}).")
        raise typer.Exit(FAILED)


def note(message: str) -> None:
    """Print one line on standard error, with its control codes escaped."""
    _send(sys.stderr, harmless(message) + "\n")


def warn(message: str) -> None:
    note(f"Warning: {message}")


def error(message: str) -> None:
    note(f"Error: {message}")


def _send(stream: TextIO | None, text: str) -> OSError | None:
    """Write and flush the text. Return the error if that fails, and discard later output."""
    if stream is None:  # The stream was closed before the program started.
        return None
    try:
        stream.write(text)
        stream.flush()
    except OSError as failure:
        # Python flushes again as it exits, and would complain.
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        return failure
    return None
