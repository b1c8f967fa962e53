"""Finds which way a matrix is read. Rows are "from", unless the matrix clearly says otherwise."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from solver.formats.tables.detect import table_notes
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.errors import quote

# "After White" is a changeover from White, though a column headed "After" is where it goes to.
_BEFORE_A_LABEL = {
    **dict.fromkeys(("after", "apres", "dopo", "tras"), "from"),
    **dict.fromkeys(("before", "avant", "vor"), "to"),
}
_ALSO_AFTER = ("nach", "na")
_WORDED = re.compile(r"([^\W\d_]+)[\s:_.]+(\S.*)")
_ARROWS = re.compile(r"^(?:[→↓>]|[-=]>)\s*|\s*(?:[→↓]|[-=]?>)$")
_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]{1,9})[)\]]")


class StrippedLabels(NamedTuple):
    """The labels of a matrix's rows or columns, without the word and the unit that they share."""

    labels: list[str]
    word: str = ""
    """The shared word of direction, such as the "to" of "to White"."""
    unit: str = ""


def strip_labels(labels: list[str]) -> StrippedLabels:
    """Strip labels of arrows, and of a word of direction and a unit that several of them share.

    Example:
        >>> strip_labels(["to White (min)", "to Navy (min)"])
        StrippedLabels(labels=['White', 'Navy'], word='to', unit='min')
    """
    labels = [_ARROWS.sub("", label) if len(label) < 200 else label for label in labels]
    units = [match if (match := _UNIT.fullmatch(label[:200])) else None for label in labels]
    unit = _commonest([match[2] for match in units if match and vocabulary.time_unit(match[2])])
    labels = [f[1] if f and f[2] == unit else label for f, label in zip(units, labels, strict=True)]
    split = [_WORDED.fullmatch(label) for label in labels]
    firsts = [vocabulary.fold(match[1]) if match else "" for match in split]
    word = _commonest([first for first in firsts if _of_label(first)])
    bare = [
        match[2] if match and first == word else label
        for match, first, label in zip(split, firsts, labels, strict=True)
    ]
    return StrippedLabels(bare, word, unit)


def is_transposed(table: Table, log: ProblemLog) -> bool:
    """Return whether a matrix has "to" in its rows and "from" in its columns, and warn if so.

    Words in the labels decide first, then notes, then captions beside the labels, and last the
    corner cell.
    """
    corner = table.headers[0]
    verdicts = (_by_labels(*table.label_words), _by_notes(table), _by_banners(table))
    transposed = next((verdict for verdict in verdicts if verdict is not None), None)
    if transposed is None:
        arrows = re.findall("[↓→]", corner)
        directions = _directions(corner)
        if directions == ["to", "from"]:
            transposed = arrows[0] == "↓" if arrows else "\\" in corner
            if not arrows and not transposed:
                _warn_of_corner(table, log)
        elif directions == ["to"] and "→" not in corner and len(vocabulary.words(corner)) == 1:
            transposed = "↓" in corner
            if not transposed:
                _warn_of_corner(table, log)
        elif directions == ["from", "to"]:
            transposed = arrows[:1] == ["→"] and "↓" in corner
    if transposed:
        log.warn("matrix_transposed", table.where)
    return bool(transposed)


def _warn_of_corner(table: Table, log: ProblemLog) -> None:
    log.warn("matrix_corner_doubtful", table.where, corner=quote(table.headers[0]))


def _by_labels(down: str, across: str) -> bool | None:
    """Return whether the words before the row and column labels show a transposed matrix.

    Return None if they do not tell.
    """
    rows_are = None if down in _ALSO_AFTER and not across else _of_label(down)
    return _verdict(rows_are, _of_label(across))


def _by_banners(table: Table) -> bool | None:
    """Return whether captions like "Previous colour" show a transposed matrix, or None if unclear.

    The captions stand above the columns and beside the rows.
    """
    above = " ".join(filter(None, (text(cell) for row in table.titles[-1:] for cell in row[1:])))
    down, across = _directions(table.banner or table.headers[0]), _directions(above)
    if len(down) == len(across) == 1:
        return _verdict(down[0], across[0])
    return _verdict(_caption_role(table.banner), _caption_role(above)) if len(down) < 2 else None


def _caption_role(phrase: str) -> str | None:
    """Return the role that a caption like "From" or "Previous colour" names, or None.

    Other single words, such as a title "Current", do not count.
    """
    is_plain = len(vocabulary.words(phrase)) > 1 or vocabulary.key(phrase) in ("from", "to", "von")
    return meaning(phrase).role if is_plain else None


def _by_notes(table: Table) -> bool | None:
    """Return whether a note shows a transposed matrix, or None if no note tells.

    Such a note is "Rows: next, columns: previous" or "read from column to row".
    """
    lines = [*table_notes.around(table), table.headers[0]]
    lines = [
        line
        for line in lines
        if (vocabulary.ROW | vocabulary.COLUMN).intersection(vocabulary.words(line))
    ]
    words = itertools.pairwise(["", *vocabulary.words(" ".join(lines))])
    terms = [term for before, word in words if (term := _axis(before, word) or _direction(word))]
    is_one_pair = len(terms) == 2 and re.search("[=:]", lines[0])
    for at in [0] if is_one_pair else reversed(range(len(terms) - 3)):
        pairs = [{*terms[i : i + 2]} for i in (at, at + 2) if i < len(terms)]
        for transposed, directions in ((False, ("from", "to")), (True, ("to", "from"))):
            wanted = [{"row", directions[0]}, {"column", directions[1]}]
            if pairs in (wanted, wanted[::-1], wanted[:1], wanted[1:]):
                return transposed
    return None


def _axis(before: str, word: str) -> str | None:
    """Return "row" or "column" for the axis that a word in a note means, or None for other words.

    The word `before` can reverse it: the "left column" has the labels of the rows, and the "top
    row" those of the columns.
    """
    if word not in vocabulary.ROW | vocabulary.COLUMN:
        return None
    return "row" if (word in vocabulary.ROW) != (before in vocabulary.OUTER) else "column"


def _verdict(rows_are: str | None, columns_are: str | None) -> bool | None:
    """Return whether rows are "to" or columns are "from".

    Return None if unknown or contradictory.
    """
    transposed = rows_are == "to" or columns_are == "from"
    return None if transposed == (rows_are == "from" or columns_are == "to") else transposed


def _directions(phrase: str) -> list[str]:
    """Return "from" or "to" for each word of direction in a phrase."""
    return [direction for word in vocabulary.words(phrase) if (direction := _direction(word))]


def _direction(word: str) -> str | None:
    """Return "from", "to" or None for a word in a phrase, where a single letter does not count."""
    return _of_word(word) if len(word) > 1 else None


def _of_word(word: str) -> str | None:
    return "from" if word in vocabulary.FROM else "to" if word in vocabulary.TO else None


def _of_label(word: str) -> str | None:
    """Return "from", "to" or None for the word before a label. "After White" means from White."""
    return _BEFORE_A_LABEL.get(word) or _of_word(word)


def _commonest(words: list[str]) -> str:
    """Return the commonest word if it occurs more than once, and otherwise ""."""
    return next((each for each, count in Counter(words).most_common(1) if count > 1), "")
