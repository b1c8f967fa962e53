"""Reads tours with time windows: n, an n by n matrix, then each node's earliest and latest time."""

import re
from pathlib import PurePath

from solver.formats.number_parsing import NUMBER, read_numbers
from solver.formats.source import Source
from solver.model.errors import InputError
from solver.model.instance import Instance, check_size
from solver.model.notes import Note
from solver.model.tours import tour_instance


def recognise(source: Source) -> bool:
    """Return whether the lines have this format's lengths, up to the window of node 0.

    The lengths are the only sign, because the format has no keywords.
    """
    size = re.match(r"(?:\s|#.*\n)*+([0-9]{1,5})[^\S\n]*(?:#.*)?\n", source.text)
    if size is None or (n := int(size[1])) < 3:
        return False
    lines = (line[0].split() for line in re.finditer(r"^[^\S\n]*[^#\s][^#\n]*", source.text, re.M))
    next(lines)
    if not all(len(next(lines, ())) == n for _ in range(n)):
        return False
    window = next(lines, [])
    return len(window) == 2 and all(map(NUMBER.fullmatch, window)) and float(window[0]) == 0


def parse(source: Source) -> Instance:
    """Read the tour as an instance in which each window is a release and a hard deadline."""
    values = read_numbers(re.sub("#.*", "", source.text))
    n = check_size(int(values[0]))
    distances, windows = values[1 : 1 + n * n].reshape(n, n), values[1 + n * n :]
    if len(windows) != 2 * n:
        raise InputError(
            f"A tour of {n:,} nodes with time windows needs {2 * n:,} numbers after its matrix, "
            f"and this has {len(windows):,}."
        )
    earliest, latest = windows.reshape(n, 2).T.tolist()
    return tour_instance(
        distances,
        [str(node) for node in range(n)],
        release=[*earliest[1:], None],
        deadlines=[*latest[1:], latest[0]],
        title=PurePath(source.name).name.removesuffix(".txt"),
        warnings=[Note.of("tour_with_time_windows", source.name)],
    )
