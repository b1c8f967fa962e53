"""OR-Library's weighted tardiness files: for each instance, n durations, weights and due dates.

The files do not say what n is.
"""

import re
from pathlib import PurePath

from solver.formats.numbers import NUMBER, read_numbers
from solver.formats.source import Source
from solver.model.errors import InputError, check_whole
from solver.model.instance import MAX_JOBS, Floats, Instance

# The ranges from which OR-Library drew its values.
LONGEST, HEAVIEST = 100, 10


class SeveralInstances(InputError):
    """The file holds `count` instances, and none was picked."""

    def __init__(self, message: str, count: int = 0) -> None:
        super().__init__(message)
        self.count = count


def recognise(source: Source) -> bool:
    words = source.text[:2000].split()[:10]
    return bool(words) and all(NUMBER.fullmatch(word) for word in words)


def parse(source: Source, index: int | None, jobs: int | None) -> Instance:
    values = read_numbers(source.text)
    n = _guess_size(source, values) if jobs is None else check_whole("jobs", jobs, 1, MAX_JOBS)
    if len(values) % (3 * n):
        raise InputError(
            f"Its {len(values):,} numbers do not make whole instances of {n} jobs. "
            "The file may have been cut short."
        )
    instances = values.reshape(-1, 3, n)
    count = len(instances)
    if index is None and count > 1:
        raise SeveralInstances(
            f"It holds {count} instances. Pick one, from 1 to {count}, with --index (index= in "
            "Python).",
            count,
        )
    index = check_whole("index", 1 if index is None else index, 1, count)
    durations, weights, due = instances[index - 1]
    stem = PurePath(source.name).stem
    return Instance(durations, due, weights, title=stem if count == 1 else f"{stem} no. {index}")


def _guess_size(source: Source, values: Floats) -> int:
    """The one n that puts all durations and weights in range; failing that, the n in the name."""

    def fits(n: int) -> bool:
        blocks = values.reshape(-1, 3, n)
        p, w = blocks[:, 0], blocks[:, 1]
        return bool(p.min() >= 1 and w.min() >= 1 and p.max() <= LONGEST and w.max() <= HEAVIEST)

    sizes = [n for n in range(1, MAX_JOBS + 1) if len(values) % (3 * n) == 0 and fits(n)]
    if len(sizes) == 1:
        return sizes[0]
    if named := re.match(r"wt([1-9][0-9]{0,2})\b", source.name, re.IGNORECASE):
        return int(named[1])
    raise InputError(
        f"It is a list of {len(values):,} numbers, and they do not show how many jobs an instance "
        "has. If it is an OR-Library file, name it after that number, like wt40.txt, or give "
        "--jobs (jobs= in Python)."
    )
