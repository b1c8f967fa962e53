"""Defines an assignment, and gives each student their own figures for its exercises."""

import re
import unicodedata
from typing import NamedTuple

from solver.lessons.exercises import Exercise, exercises
from solver.model.errors import InputError, quote

LONGEST_NAME = 60  # An assignment's name, a student's name and a student ID have this limit.
USUAL_ANTS = 2000
MOST_ANTS = 20_000
_NAME = re.compile(r"\w[\w .-]*")  # No shell treats these characters specially within "...".


class Assignment(NamedTuple):
    """The homework that a lecturer sets. Its link carries all of it."""

    name: str
    has_exercises: bool = True
    contest_ants: int = 0
    """The number of ants for each run of the tuning contest, or 0 if there is no contest."""


def checked_name(typed: str) -> str:
    """Return an assignment's name with single spaces, or raise `InputError` if it is not valid."""
    name = " ".join(unicodedata.normalize("NFKC", typed).split())
    if len(name) > LONGEST_NAME or not _NAME.fullmatch(name):
        odd = re.search(r"[^\w .-]", name)
        hint = f" Leave out the character {quote(odd[0])}." if odd else ""
        raise InputError(
            "An assignment's name must begin with a letter or digit, and have up to "
            f"{LONGEST_NAME} letters, digits, spaces, dots and hyphens, "
            f"unlike {quote(typed)}.{hint}"
        )
    return name


def identity(typed: str) -> str:
    """Return the form in which student IDs, or names of assignments, are compared.

    Capitals, spaces and invisible characters make no difference.

    Example:
        >>> identity(" AB 1234") == identity("ab1234")
        True
    """
    folded = unicodedata.normalize("NFKC", typed).casefold()
    return "".join(char for char in folded if char.isprintable() and not char.isspace())


def exercises_for(assignment_name: str, student_id: str) -> list[Exercise]:
    """Return one student's exercises. No practice sheet has their seed, so none solves them."""
    return exercises(f"homework {identity(assignment_name)} {identity(student_id)}")
