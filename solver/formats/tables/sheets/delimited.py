"""Reads text as cells, whether it has a separator or columns that are lined up by spaces."""

import csv
import functools
import io
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from solver.formats.tables.sheets import fixed_width
from solver.formats.tables.sheets.sheet import MAX_WIDTH, TOO_WIDE, Row, Sheet, filled
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.writers.safe_cells import unguard
from solver.model.errors import InputError

SEPARATORS = ("\t", ";", "|", "│", ",")

_END = "\x01"  # a line put after the text, which only an open quote can swallow
_CHUNK = 2**20  # characters
_BATCH = 2000  # cells
_SAMPLE = 60  # rows
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_DRAWN_LINE = re.compile(r"(?=.*[-=_─━═]{3})[-=+_:|,; \t─-╿]*\n?")


def parse(text: str, most: int | None = None) -> Sheet:
    """Read a text as a sheet, and detect its separator. `most` limits the number of rows.

    Raises:
        InputError: If a quote is never closed, or a row is too wide or cannot be parsed.

    Example:
        >>> parse("job;hours\\nA;1,5\\n").rows
        [('job', 'hours'), ('A', '1,5')]
    """
    try:
        if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):  # Excel's own hint
            separator = declared[1]
            text = text[declared.end() - 1 :]
        else:
            separator = _separator(text[:_CHUNK])
        if separator == " ":
            return _sheet(fixed_width.split(_lines(text)), _cleaner(text), separator, most)
        sheet = _sheet(_records(text, separator), _cleaner(text), separator, most)
    except csv.Error as error:
        if "field limit" in str(error):
            cause = f"a cell has over {csv.field_size_limit():,} characters"
            raise InputError(f"{cause}. Shorten it, or close the quote that begins it.") from None
        raise InputError(
            f"the text cannot be read as a table ({error}). Save it again as CSV."
        ) from None
    if separator == "\t" and _is_padded(sheet.rows):
        sheet.rows[:] = [tuple(filter(None, row)) for row in sheet.rows]
    return sheet


def _unless_drawn(line: str) -> str:
    """Return an empty line in place of one that is only drawn, like "-----+-----"."""
    return "\n" if _DRAWN_LINE.fullmatch(line) else line


def _lines(text: str) -> Iterator[str]:
    """Yield a text's lines, with drawn lines made empty.

    The text is split a chunk at a time, since the caller may want only the first rows.
    """
    at = 0
    while at < len(text):
        end = text.find("\n", at + _CHUNK) + 1 or len(text)
        if end - at > 2 * _CHUNK:
            line = text.count("\n", 0, end - 1) + 1
            raise InputError(f"line {line} has over {_CHUNK:,} characters. Shorten or delete it.")
        piece = text[at:end]
        lines = io.StringIO(piece, newline="\n")
        has_drawn_lines = any(stroke * 3 in piece for stroke in "-=_─━═")
        yield from map(_unless_drawn, lines) if has_drawn_lines else lines
        at = end


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """Yield the raw cells of each row, and then `_END`, which reveals an unclosed quote."""
    lines = itertools.chain(_lines(text), [_END])
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _cleaner(text: str) -> Callable[[str], str]:
    """Return the quickest function that cleans the cells of this text."""
    # A large matrix repeats a few texts millions of times; the cache keeps one copy of each.
    is_plain = not any(sign in text for sign in ("'", '="', *_INVISIBLE))
    return functools.cache(str.strip if is_plain else _clean)


def _clean(cell: str) -> str:
    """Strip a cell of spaces, invisible characters, and the guards that exports add for Excel."""
    cell = cell.strip().strip(_INVISIBLE).strip()
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]  # how exports keep Excel from dropping the zeros of 007
    return unguard(cell).strip()


def _sheet(
    records: Iterator[list[str]], clean: Callable[[str], str], separator: str, most: int | None
) -> Sheet:
    """Build a sheet from the records that are not empty, and keep each one's row number.

    If there are clearly more than `most` rows, stop there and mark the sheet as cut.
    """
    rows: list[Row] = []
    lines = array("L")
    line = 1
    batch_size = 1
    while batch := list(itertools.islice(records, batch_size)):
        width = max(map(len, batch))
        if width and min(map(len, batch)) == width:  # the usual case, with no loop in Python
            cells = map(clean, itertools.chain.from_iterable(batch))
            cleaned: list[Row] = list(zip(*[cells] * width, strict=True))
        else:
            cleaned = [tuple(map(clean, record)) for record in batch]
        if width > MAX_WIDTH and max(map(filled, cleaned)) > MAX_WIDTH:
            raise InputError(TOO_WIDE)
        is_filled = list(map(any, cleaned))
        rows += itertools.compress(cleaned, is_filled)
        lines.extend(itertools.compress(itertools.count(line), is_filled))
        line += len(batch)
        batch_size = min(2 * batch_size, max(_BATCH // (width + 1), 1))
        if most is not None and len(rows) > most + 1:
            return Sheet("", rows[:most], lines[:most], separator, cut=True)
    if rows and str(rows[-1][-1]).endswith(_END):
        line = lines.pop()
        if rows.pop() != (_END,):
            raise InputError(
                f'row {line}: a quote (") is opened and never closed. Close or delete it.'
            )
    return Sheet("", rows, lines, separator)


def _separator(head: str) -> str:
    """Guess the separator from the beginning of a text. " " means columns lined up by spaces.

    The separator that yields the most known headers wins, or else the one that gives the most rows
    of equal length.
    """
    samples = {mark: _sample(_records(head, mark)) for mark in SEPARATORS if mark in head}
    scores = {mark: _score(rows) for mark, rows in samples.items()}
    best = max(scores, key=scores.__getitem__, default=",")
    known_headers, even_rows = scores.get(best, (0, 0))
    if known_headers:
        return best
    spaced = _score(_sample(fixed_width.split(itertools.islice(_lines(head), 2 * _SAMPLE))))
    only_decimals = best == "," and all(
        left[-1:].isdigit() and right[:1].isdigit()
        for row in samples.get(best, [])[1:]
        for left, right in itertools.pairwise(row)
    )
    return " " if spaced[1] > even_rows and (even_rows < 2 or only_decimals) else best


def _sample(records: Iterable[list[str]]) -> list[list[str]]:
    """Return the first rows that are not empty, or none if they cannot be parsed."""
    try:
        return list(itertools.islice(filter(any, records), _SAMPLE))
    except csv.Error:  # the wrong separator may leave a quote open
        return []


def _score(rows: list[list[str]]) -> tuple[int, int]:
    """Score how well a separator has split these rows.

    Return the most roles that one row names, or 0 if that is below two, and the number of rows that
    have the commonest length.
    """
    widths = Counter(len(row) for row in rows if len(row) > 1)
    # A header counts only if the row below it is cut too.
    headers = (row for row, below in itertools.pairwise(rows) if min(len(row), len(below)) > 1)
    known = max((len({meaning(c).role for c in row[:40]} - {None}) for row in headers), default=0)
    return known if known > 1 else 0, max(widths.values(), default=0)


def _is_padded(rows: list[Row]) -> bool:
    """Return whether extra tabs were typed after short cells, to line the columns up."""
    return (
        all(row[0] and filled(row) == filled(rows[0]) for row in rows)
        and len(set(map(len, rows))) > 1
    )
