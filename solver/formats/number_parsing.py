"""Parses and writes numbers as files spell them."""

import math
import re

import numpy as np

from solver.model.errors import InputError, quote
from solver.model.instance import Floats

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")

_VARIANTS = str.maketrans(
    "\u2212\u2013\u00a0\u202f\u2009\u2019\u02bc０１２３４５６７８９．，－", "--   ''0123456789.,-"
)


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    """Return the pattern of a number with this decimal `mark` and this thousands separator."""
    thousands = rf"[1-9]\d{{0,2}}([{group} '])\d{{3}}(?:\1\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}" if group == "," else "(?!)"
    whole = rf"(?:\d+|{thousands}|{lakhs})"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?", re.ASCII
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def values_by_mark(text: str) -> dict[str, float]:
    """Return the number that a text means under each decimal mark that can apply to it.

    Example:
        >>> values_by_mark("1,500")
        {'.': 1500.0, ',': 1.5}
        >>> values_by_mark("1,5")
        {',': 1.5}
    """
    text = text.translate(_VARIANTS).strip().removeprefix("'")
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):  # accountants' minus
        text = "-" + (text[:-1] if text.endswith("-") else text[1:-1])
    values = {
        mark: float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def read_numbers(text: str, start: int = 0, end: int | None = None) -> Floats:
    """Parse the numbers between white space in `text[start:end]`.

    A word that is not a finite number raises `InputError` with its line number.
    """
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
    """Format a number for a file, with all its digits and without a trailing ".0"."""
    return str(int(value)) if value == int(value) else repr(float(value))
