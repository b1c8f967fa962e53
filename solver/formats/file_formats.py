"""Recognises the formats in which one file is a whole instance.

Any other file is read as tables.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from solver.formats import unknown_formats
from solver.formats.benchmarks import cicirello, orlib, time_windows, tsplib
from solver.formats.native import project_file, result_json
from solver.formats.source import Source
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_finder import tables_of
from solver.formats.tables.sheets import markup
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.plans.project import Project


class FileFormat(NamedTuple):
    """A file format, with the functions that recognise and parse a `Source` in it.

    `parse` may raise `InputError`.
    """

    name: str
    recognise: Callable[[Source], bool]
    parse: Callable[..., Instance | Project | None]
    takes_log: bool = False
    """True if `parse` also takes the `ProblemLog`, to see the read options and ask questions."""


def _known_tables(source: Source) -> list[Table]:
    """Return the file's tables of a recognised kind, or none if it cannot be read as tables."""
    try:
        return [table for table in tables_of(source) if table.kind != "ignore"]
    except InputError:
        return []


def _is_number_list(source: Source) -> bool:
    """Return whether the file is a list of numbers like OR-Library's, and not a table."""
    if not orlib.resembles(source):
        return False
    return orlib.recognise(source) or (
        all(table.shape == "bare" for table in _known_tables(source)) and orlib.is_list(source)
    )


def _is_headed(table: Table) -> bool:
    """Return whether the headers look like column names, and not like titles or program lines."""
    named = [header for header in table.headers if any(map(str.isalpha, header))]
    return 3 * len(named) >= 2 * len(table.headers) and not any(h.endswith(":") for h in named)


def _is_numbers_under_titles(source: Source) -> bool:
    """Return whether the file is mostly numbers between spaces, and no changeover matrix."""
    is_spaced = not re.search(r"\d[,;\t|]|\d[-./]\d\d?[-./]\d", source.text[:5000])
    is_matrix = any(table.kind == "changeovers" for table in _known_tables(source))
    return is_spaced and orlib.resembles(source) and not is_matrix


_HEADER = re.compile(r"[^\W\d][^\n]*[,;\t][^\W\d]")  # a line of words with separators
PROJECT = FileFormat("project", project_file.recognise, project_file.parse)
OR_LIBRARY = FileFormat("OR-Library", _is_number_list, orlib.parse, takes_log=True)
FORMATS = (  # the first that recognises a file reads it
    PROJECT,
    FileFormat("Cicirello", cicirello.recognise, cicirello.parse),
    FileFormat("TSPLIB", tsplib.recognise, tsplib.parse),
    FileFormat("time windows", time_windows.recognise, time_windows.parse),
    OR_LIBRARY,  # last, since it claims almost any file of numbers
)


def format_of(source: Source, among_others: bool) -> FileFormat | None:
    """Return the file's format, or None if it is to be read as tables.

    `among_others` says that other files came with it. A file that is recognisably of a kind that
    antplan cannot read raises `InputError`.
    """
    file_format = next((each for each in FORMATS if each.recognise(source)), None)
    if file_format is not PROJECT and result_json.recognise(source):
        advice = "If it is a saved result, antplan evaluate takes it as the schedule."
        raise unknown_formats.error("an instance as JSON", advice)
    is_text = file_format in (None, OR_LIBRARY) and not markup.recognise(source.text)
    if is_text and not any(map(_is_headed, _known_tables(source))):
        unknown_formats.refuse_text(source.text)
        if file_format is None and not among_others and _is_numbers_under_titles(source):
            raise unknown_formats.error("a list of numbers under titles")
    # Beside orders, rows of numbers are more likely a matrix with no labels.
    is_table = file_format is OR_LIBRARY and among_others
    return (
        None if is_table and (_HEADER.match(source.text) or _known_tables(source)) else file_format
    )
