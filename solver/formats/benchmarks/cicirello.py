"""Reads and writes Cicirello's benchmark format.

A file has labelled sections of numbers, and a line `from to time` for each setup.
"""

import io
import re
from pathlib import PurePath

import numpy as np

from solver.formats.number_parsing import plain, read_numbers
from solver.formats.source import Source
from solver.model.display.number_text import count
from solver.model.errors import InputError, quote
from solver.model.instance import Floats, Instance, check_size

_FLAGS = re.IGNORECASE | re.MULTILINE
_SECTIONS = ("Process Times", "Weights", "Duedates", "Setup Times", "End Problem Specification")
_HEADING = re.compile(
    r"^[^\S\n]*(process\s*times|weights|due\s*dates|setup\s*times|end\s*problem\s*specification)"
    r"[^\S\n]*(?::|$)",
    _FLAGS,
)
_SIZE = re.compile(r"^[^\S\n]*problem\s*size\s*:[^\S\n]*(\S*)", _FLAGS)
_SIGN = re.compile(r"^[^\S\n]*(problem\s*(size|instance)|process\s*times)\s*:", _FLAGS)


def recognise(source: Source) -> bool:
    return _SIGN.search(source.text, 0, 10_000) is not None


def parse(source: Source) -> Instance:
    """Read the file's instance, whose jobs are named by their numbers from 0."""
    claimed = _claimed_size(source)
    sections = _sections(source)
    by_job = [read_numbers(source.text, *sections[name]) for name in _SECTIONS[:3]]
    n = claimed or check_size(len(by_job[0]))
    for name, values in zip(_SECTIONS, by_job, strict=False):
        if len(values) != n:
            raise InputError(
                f"'{name}' has {count(len(values), 'value')}, "
                f"but the instance has {count(n, 'job')}."
            )
    setups = _setups(source, *sections["Setup Times"], n)
    durations, weights, due = by_job
    return Instance(
        durations,
        due,
        weights,
        setups[:n],
        setups[n],
        names=range(n),
        title=PurePath(source.name).stem,
    )


def _claimed_size(source: Source) -> int | None:
    """Return the number of jobs on the "Problem Size" line, or None if there is no such line."""
    match = _SIZE.search(source.text, 0, 10_000)
    if match is None:
        return None
    if not re.fullmatch(r"[0-9]{1,18}", match[1]):
        raise InputError(f"'Problem Size' is {quote(match[1])}, which is not a number of jobs.")
    return check_size(int(match[1]))


def _sections(source: Source) -> dict[str, tuple[int, int]]:
    """Return where in the text each section's numbers start and end, by section name."""
    names = {name.replace(" ", "").lower(): name for name in _SECTIONS}
    headings = list(_HEADING.finditer(source.text))
    ends = [*(heading.start() for heading in headings[1:]), len(source.text)]
    spans: dict[str, tuple[int, int]] = {}
    for heading, end in zip(headings, ends, strict=False):
        name = names["".join(heading[1].lower().split())]
        if name in spans:
            raise InputError(f"'{name}' appears twice. Give one instance in a file.")
        spans[name] = (heading.end(), end)
    for name in _SECTIONS:
        if name not in spans:
            raise InputError(f"There is no '{name}' line. The file may have been cut short.")
    return spans


def _setups(source: Source, start: int, end: int, n: int) -> Floats:
    """Parse the setup lines into an n + 1 by n matrix.

    The last row, numbered -1 in the file, holds the setups before the first job.
    """
    values = read_numbers(source.text, start, end)
    if len(values) % 3:
        raise InputError("Each line of 'Setup Times' needs three numbers: from, to and time.")
    origin, job, time = values.reshape(-1, 3).T
    unknown = (origin < -1) | (origin >= n) | (job < 0) | (job >= n) | (origin % 1 + job % 1 > 0)
    if unknown.any():
        at = unknown.argmax()
        raise InputError(
            f"'Setup Times' has a setup from {origin[at]:g} to {job[at]:g}, but the jobs are "
            f"numbered 0 to {n - 1}, and -1 is the start."
        )
    arcs = origin.astype(np.intp), job.astype(np.intp)
    setups = np.full((n + 1, n), np.nan)
    np.fill_diagonal(setups, 0)
    setups[arcs] = time
    if (clash := setups[arcs] != time).any():
        at = clash.argmax()
        raise InputError(f"The setup from {origin[at]:g} to {job[at]:g} has two different times.")
    if (missing := np.isnan(setups)).any():
        i, j = divmod(int(missing.argmax()), n)
        raise InputError(f"'Setup Times' lacks the setup from {-1 if i == n else i} to {j}.")
    return setups


def render(instance: Instance) -> str:
    """Return the instance as a file's text. The format has no place for names or families."""
    n = len(instance)
    out = io.StringIO()
    out.write(f"Problem Instance: 1\nProblem Size: {n}\nBegin Generator Parameters\n")
    out.write(f"Title: {' '.join(instance.title.split())}\nEnd Generator Parameters\n")
    out.write("Begin Problem Specification\n")
    by_job = (instance.durations, instance.weights, instance.due)
    for name, values in zip(_SECTIONS, by_job, strict=False):
        out.write(f"{name}:\n" + "".join(f"{plain(value)}\n" for value in values.tolist()))
    out.write("Setup Times:\n")
    for i, row in enumerate((instance.initial_setups, *instance.setups), start=-1):
        out.writelines(f"{i}\t{j}\t{plain(s)}\n" for j, s in enumerate(row.tolist()) if i != j)
    out.write("End Problem Specification\n")
    return out.getvalue()
