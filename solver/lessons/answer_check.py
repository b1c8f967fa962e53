"""Marks a typed answer to an exercise."""

import re
from typing import Literal, NamedTuple

from solver.lessons.exercises import JOBS, TOLERANCE, Exercise

LONGEST = 30  # An answer has at most this many characters.
_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)"
_NUMBER = re.compile(rf"([-+]?{_DECIMAL})\s*(?:/\s*({_DECIMAL})|(%))?")


class AnswerMark(NamedTuple):
    """The verdict on a typed answer, with a hint for the student if there is one."""

    verdict: Literal["right", "wrong", "unreadable"]
    hint: str = ""


def read(exercise: Exercise, typed: str) -> float | str | None:
    """Return the job or the number that was typed, or None if the text cannot be read as one."""
    if len(typed) > LONGEST:
        return None
    if isinstance(exercise.answer, str):
        letter = typed.strip(" .").upper().removeprefix("JOB ")
        return letter if letter in tuple(JOBS) else None
    return number(typed)


def how_to_type(exercise: Exercise) -> str:
    """Say what form an answer must have, without giving anything of it away."""
    if isinstance(exercise.answer, str):
        return f"Type one job's letter, from {JOBS[0]} to {JOBS[-1]}."
    return "Type one number, like 12, 0.125, 12.5 % or 1/8."


def mark(exercise: Exercise, typed: str) -> AnswerMark:
    """Judge a typed answer. A wrong one gets a hint if it is close or matches a common mistake."""
    if (given := read(exercise, typed)) is None:
        return AnswerMark("unreadable", how_to_type(exercise))
    if _agree(given, exercise.answer):
        return AnswerMark("right")
    hints = [hint for value, hint in exercise.slips if _agree(given, value)]
    if isinstance(exercise.answer, float) and abs(float(given) - exercise.answer) <= 5 * TOLERANCE:
        hints.append("That is close. Keep more decimals while you work, and give three.")
    return AnswerMark("wrong", hints[0] if hints else "")


def number(typed: str) -> float | None:
    """Read a typed decimal, fraction or percentage. Return None if the text is none of those.

    A comma is a decimal mark, since no answer reaches a thousand.

    Example:
        >>> [number(typed) for typed in ("0,125", "1/8", "12.5 %", "1/0")]
        [0.125, 0.125, 0.125, None]
    """
    if not (match := _NUMBER.fullmatch(typed.strip().replace("−", "-"))):
        return None
    numerator, denominator = (float(part.replace(",", ".")) for part in (match[1], match[2] or "1"))
    return numerator / denominator / (100 if match[3] else 1) if denominator else None


def _agree(given: float | str, value: float | str) -> bool:
    """Return whether two answers are the same job, or numbers within `TOLERANCE` of each other."""
    if isinstance(given, str) or isinstance(value, str):
        return given == value
    return abs(given - value) <= TOLERANCE + 1e-12
