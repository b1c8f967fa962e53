"""Numbers as files spell them."""

import re

import numpy as np

from solver.model.errors import InputError, quote
from solver.model.instance import Floats

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")


def read_numbers(text: str, start: int = 0, end: int | None = None) -> Floats:
    """The numbers in a stretch of text, with white space between them."""
    stretch = text[start:end].replace("\u00a0", " ").replace("\u2212", "-")
    if not stretch.strip():
        return np.empty(0)
    try:
        values = np.fromstring(stretch, sep=" ")
        if np.isfinite(values).all():
            return values
    except ValueError:
        pass
    for word in re.finditer(r"\S+", stretch):
        if not NUMBER.fullmatch(word[0]) or not np.isfinite(float(word[0])):
            line = text.count("\n", 0, start + word.start()) + 1
            raise InputError(f"Line {line}: {quote(word[0])} is not a number.")
    return np.array(stretch.split(), dtype=np.float64)  # only the white space was unusual


def plain(value: float) -> str:
    """A number as it is written to a file: exact, and with no .0."""
    return str(int(value)) if value == int(value) else repr(float(value))
