"""Writes and reads the JSON file that a student hands in.

The file has only what the student typed. It has no figures, right answers or marks, so there is
nothing in it that marking would have to trust.
"""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from solver.lessons.homework.assignment import LONGEST_NAME, identity
from solver.model.errors import InputError, quote

FORMAT = "antplan homework"
VERSION = 1
MOST_BYTES = 20_000  # A real file has less than 1,000.


class HandIn(NamedTuple):
    """The contents of a student's file."""

    assignment: str
    student_id: str
    name: str
    answers: Mapping[str, str]
    """The answers as they were typed, by the number of their exercise, such as "1"."""
    settings: Mapping[str, Any] | None
    """The colony's settings for the contest, which are not yet checked, or None."""

    @property
    def file_name(self) -> str:
        return re.sub(r"[^\w-]+", "_", f"{self.assignment}-{self.student_id}") + ".json"


def render(hand_in: HandIn) -> bytes:
    contents = {"format": FORMAT, "version": VERSION, **hand_in._asdict()}
    return (json.dumps(contents, indent=2) + "\n").encode()


def parse(data: bytes) -> HandIn:
    """Read a student's file, or raise an `InputError` that says what is wrong with it."""
    if len(data) > MOST_BYTES:
        raise InputError(f"The file is too large for homework, with over {MOST_BYTES:,} bytes.")
    try:
        contents = json.loads(data, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("The file is damaged, or is not the JSON that antplan writes.") from None
    if not isinstance(contents, dict) or contents.get("format") != FORMAT:
        raise InputError("The file is not antplan homework.")
    version = contents.get("version")
    if type(version) is not int:
        raise InputError("The file is damaged, since it has no format version.")
    if version != VERSION:
        raise InputError(
            f"The file has format version {quote(version)}, but this antplan reads version "
            f"{VERSION}. If the student has a newer release, upgrade yours."
        )
    for key in ("assignment", "student_id", "name"):
        if not isinstance(contents.get(key), str) or len(contents[key]) > LONGEST_NAME:
            raise InputError(f"The file's '{key}' is no text of up to {LONGEST_NAME} characters.")
    if not identity(contents["student_id"]):
        raise InputError("The file has no student ID.")
    answers = contents.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(one, str) for one in answers.values()):
        raise InputError("The file's 'answers' are not one text for each exercise.")
    settings = {} if contents.get("settings") is None else contents["settings"]
    if not isinstance(settings, dict) or any(isinstance(v, dict | list) for v in settings.values()):
        raise InputError("The file's 'settings' are not a value for each parameter.")
    return HandIn(*map(contents.get, HandIn._fields))  # type: ignore[arg-type]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object as a dict. Refuse a repeated key, since it could mean either value."""
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values:
            raise InputError(f"The file gives {quote(key)} twice.")
        values[key] = value
    return values
