"""Splits lines whose columns are set apart by spaces, as in a printed report."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_SAMPLE = 6000  # lines


def split(lines: Iterable[str]) -> Iterator[list[str]]:
    """Yield the cells of each line.

    Two or more spaces separate cells. If that gives no consistent columns, each word or quoted text
    is a cell.
    """
    rest = (line.expandtabs().rstrip() for line in lines)
    head = list(itertools.islice(rest, _SAMPLE))
    width = _usual([len(_PHRASE.findall(line)) for line in head[:60]])
    words = [len(_WORD.findall(line)) for line in head[:60] if line]
    by_words = width < 2 or (_usual(words) > width and len(set(words)) == 1)
    if by_words:
        for line in itertools.chain(head, rest):
            yield [quoted or word for quoted, word in _WORD.findall(line)]
        return
    spans = _columns(head, width)
    for line in itertools.chain(head, rest):
        phrases = _PHRASE.findall(line)
        # In a line with too few cells, only their positions tell which column is empty.
        if 1 < len(phrases) < len(spans) and _fits(line, spans):
            phrases = [line[begin:end] for begin, end in spans]
        yield phrases


def _usual(counts: list[int]) -> int:
    """Return the commonest number of cells in a line, or 1 if most lines have only one."""
    several = Counter(count for count in counts if count > 1)
    if 2 * several.total() < sum(count > 0 for count in counts):
        return 1
    return max(several, key=lambda count: (several[count], count), default=1)


def _columns(lines: list[str], width: int) -> list[tuple[int, int | None]]:
    """Return each column's span of characters, from the lines that have at least `width` cells.

    Columns meet in the middle of each gap that runs through all of those lines.
    """
    filled: set[int] = set()
    for line in lines[: max(2**20 // max(map(len, lines)), 2)]:
        if len(phrases := list(_PHRASE.finditer(line))) >= width:
            filled.update(*(range(*phrase.span()) for phrase in phrases))
    begins = sorted(at for at in filled if at - 1 not in filled)
    ends = sorted(at + 1 for at in filled if at + 1 not in filled)
    cuts = [(end + begin) // 2 for end, begin in zip(ends, begins[1:], strict=False)]
    return list(zip([0, *cuts], [*cuts, None], strict=True))


def _fits(line: str, spans: list[tuple[int, int | None]]) -> bool:
    """Return whether a line can be cut into these spans without cutting through a word."""
    return all(len(line) <= cut or " " in line[cut - 1 : cut + 1] for cut, _ in spans[1:])
