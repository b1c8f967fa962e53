"""Reads instances that are lists of numbers: n durations, n weights and n due dates.

A plain list begins with n. OR-Library's files have many instances, and do not say what n is.
"""

import re
from pathlib import PurePath

import numpy as np

from solver.formats import unknown_formats
from solver.formats.number_parsing import NUMBER, read_numbers
from solver.formats.source import Source
from solver.formats.tables.problem_log import ProblemLog
from solver.model.errors import InputError, check_whole
from solver.model.instance import MAX_JOBS, Floats, Instance, check_size

# The ranges from which OR-Library drew its values.
LONGEST = 100
HEAVIEST = 10
SIZES = (40, 50, 100)

_PLAIN_LIST = (
    "A plain list has n, then n durations, n weights and n due dates. A table needs a header."
)
_HEAD = 200_000  # characters; a plain list at the limit is shorter
_COMMENT = re.compile(r"(?:#|//).*")
_LABEL = re.compile(r"^[^\W\d][^\d\n]*[:=]", re.MULTILINE)


class SeveralInstances(InputError):
    """The error for a file that holds `count` instances when none of them was picked."""

    def __init__(self, message: str, count: int = 0) -> None:
        super().__init__(message)
        self.count = count


def resembles(source: Source) -> bool:
    """Return whether the file begins with numbers, or a third of its first lines are numeric."""
    lines = [line for line in _without_labels(source.text[:5000]).split("\n") if line.strip()]
    return recognise(source) or 3 * sum(map(_is_numeric, lines)) >= max(len(lines), 1)


def recognise(source: Source) -> bool:
    """Return whether the file's first ten words are numbers, allowing for one typing error."""
    words = _COMMENT.sub("", source.text[:2000]).split()[:10]
    others = [at for at, word in enumerate(words) if not NUMBER.fullmatch(word)]
    return bool(words) and (not others or (len(others) == 1 and others[0] > 1 and len(words) > 5))


def is_list(source: Source) -> bool:
    """Return whether a file is a list of numbers in spite of titles, labels or separators in it."""
    lines = _numeric_lines(source.text[:_HEAD])
    if not lines:
        return False
    is_long = len(lines) > 9 and not re.search(r"[,;]", "".join(lines[:9]))
    is_untitled = len(source.text[:2000].strip().split("\n")[0].split()) != len(lines[0].split())
    return (
        _claimed_size(lines) is not None
        or _plain_list(lines) is not None
        or (is_long and is_untitled)
    )


def parse(source: Source, log: ProblemLog) -> Instance | None:
    """Read a plain list, or one instance of an OR-Library file.

    Return None if it had to ask the log for the instance's index or its number of jobs.
    """
    index, jobs = log.options.index, log.options.jobs
    stem = PurePath(source.name).stem
    lines = _numeric_lines(source.text[:_HEAD])
    claim = _claimed_size(lines)
    if claim is not None and source.text.split(None, 1)[0] == str(claim):
        check_size(claim)
    if len(source.text) < _HEAD and (listed := _plain_list(lines)) is not None:
        n = len(listed) // 3
        check_whole("index", 1 if index is None else index, 1, 1)
        check_whole("jobs", n if jobs is None else jobs, n, n)
        if n != 3 and [len(_cells(line)) for line in lines] == [1] + [3] * n:
            if n > 3 and listed[0] in (0, 1) and (np.diff(listed[::3]) == 1).all():
                raise unknown_formats.error("a list of numbered lines", _PLAIN_LIST)
            log.warn("job_on_each_line", source.name)
            listed = listed.reshape(n, 3).T
        durations, weights, due = listed.reshape(3, n)
        return Instance(durations, due, weights, title=stem)
    if "numbers" not in source.memo:
        try:
            source.memo["numbers"] = read_numbers(_without_titles(source.text))
        except InputError as error:
            raise InputError(f"{error} If it is meant so, {unknown_formats.error()}") from None
    values: Floats = source.memo["numbers"]
    if len(values) % 3 == 1 and len(values) == 3 * values[0] + 1:
        n = check_size(int(values[0]))
        durations, weights, due = values[1:].reshape(3, n)
        return Instance(durations, due, weights, title=stem)
    if claim is not None and jobs is None:
        count = sum(len(_cells(line)) for line in lines[1:])
        need = f"{claim:,} jobs would need {3 * claim:,} more numbers, and it has {count:,}."
        raise unknown_formats.error(advice=f"{_PLAIN_LIST} Its {need}")
    size = (
        _guess_size(source, values, log) if jobs is None else check_whole("jobs", jobs, 1, MAX_JOBS)
    )
    if size is None:
        return None
    if len(values) % (3 * size) or not len(values):
        raise InputError(
            f"Its {len(values):,} numbers do not make whole instances of {size} jobs. "
            "The file may have been cut short, or hold something else, such as optima."
        )
    instances = values.reshape(-1, 3, size)
    count = log.count = len(instances)
    if index is None and count > 1:
        log.ask("index", f"{source.name} holds {count} instances. Pick one, from 1 to {count}.")
        return None
    index = check_whole("index", 1 if index is None else index, 1, count)
    durations, weights, due = instances[index - 1]
    return Instance(durations, due, weights, title=stem if count == 1 else f"{stem} no. {index}")


def _is_numeric(line: str) -> bool:
    """Return whether the text has a digit, and nothing but numbers and separators."""
    return bool(re.search(r"\d", line)) and not re.search(r'[^-+−\d\s.,;"eE]', line)


def _without_labels(text: str) -> str:
    """Remove comments, and the labels of lines such as "n = 40" or "weights: 1 2 3"."""
    return _LABEL.sub("", _COMMENT.sub("", text))


def _numeric_lines(text: str) -> list[str]:
    """Return the lines of numbers below the titles, without labels and comments.

    Return none at all if a line mixes words with numbers, as a typing error would.
    """
    lines = _without_labels(_without_titles(text)).split("\n")
    lines = [line for line in lines if re.search(r"\d", line)]
    return lines if all(map(_is_numeric, lines)) else []


def _without_titles(text: str) -> str:
    """Blank the comments and the titles at the top, so that all lines keep their line numbers."""
    text = _COMMENT.sub("", text) if "#" in text or "//" in text else text
    *top, rest = text.split("\n", 6)
    for at, line in enumerate(top):
        words = _without_labels(line).split()
        if words and _is_numeric(words[0]) and sum(map(_is_numeric, words)) * 2 > len(words):
            break
        top[at] = ""
    return "\n".join([*top, rest])


def _cells(line: str, separators: str = ",;") -> list[str]:
    return re.findall(rf'[^\s"{separators}]+', line)


def _claimed_size(lines: list[str]) -> int | None:
    """Return the n on a plain list's first line, or None if the layout shows no such line."""
    first = _cells(lines[0]) if lines else []
    if len(first) != 1 or not re.fullmatch(r"[0-9]{1,18}", first[0]):
        return None
    is_alone = any(len(_cells(line)) > 1 for line in lines[1:]) or len(lines) == 1
    return int(first[0]) if is_alone or int(first[0]) > 20 * MAX_JOBS else None


def _plain_list(lines: list[str]) -> Floats | None:
    """Return the 3n numbers after a leading n, or None if there are not that many.

    Their count tells whether a comma is a decimal mark or a separator.
    """
    for separators in (",;", ";"):
        cells = [cell.replace(",", ".") for line in lines for cell in _cells(line, separators)]
        n, rest = divmod(len(cells), 3)
        if n and rest == 1 and re.fullmatch(rf"0*{n}(\.0*)?", cells[0]):
            check_size(n)
            return read_numbers(" ".join(cells[1:]))
    return None


def _guess_size(source: Source, values: Floats, log: ProblemLog) -> int | None:
    """Guess the jobs per instance of an OR-Library file, or ask the log and return None.

    The guess is the only n that puts all durations and weights in OR-Library's ranges. Failing
    that, it is the n in a name such as "wt40", or a usual size that fits the file's beginning.
    """

    def fits(blocks: Floats) -> bool:
        p, w = blocks[:, 0], blocks[:, 1]
        return bool(p.min() >= 1 and w.min() >= 1 and p.max() <= LONGEST and w.max() <= HEAVIEST)

    whole = [n for n in range(1, MAX_JOBS + 1) if len(values) and len(values) % (3 * n) == 0]
    shapes = {n: values.reshape(-1, 3, n) for n in whole}
    sizes = [n for n, blocks in shapes.items() if fits(blocks[:9]) and fits(blocks)]
    if len(sizes) == 1 and (sizes[0] > 1 or len(values) == 3):  # or it is a table with no header
        return sizes[0]
    if named := re.match(r"wt([1-9][0-9]{0,2})\b", source.name, re.IGNORECASE):
        return int(named[1])
    if not whole and len(values) and values[0] > MAX_JOBS:
        check_size(int(values[0]))
    for n in SIZES:
        if len(values) > 3 * n and n not in whole and fits(values[: 3 * n].reshape(1, 3, n)):
            return n  # it begins as OR-Library's files do, and was cut short
    if not whole:
        raise unknown_formats.error(f"a list of {len(values):,} numbers", _PLAIN_LIST)
    log.ask(
        "jobs",
        f"{source.name} is a list of {len(values):,} numbers, in a format that antplan does not "
        "know. A table needs a header. If it has n durations, n weights and n due dates for each "
        "instance, what is n?",
    )
    return None
