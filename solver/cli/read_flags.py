"""Gives commands a flag for each keyword of `solver.read`, and reads files with those flags."""

import functools
import inspect
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from solver.cli.terminal import console
from solver.formats.native import project_file
from solver.formats.option_record import Option
from solver.formats.read_options import OPTIONS
from solver.formats.read_result import ReadResult
from solver.formats.reader import read
from solver.formats.source import load
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.notes import KINDS, Note
from solver.model.plans.project import Project
from solver.planning.history import PlannerState
from solver.planning.interactive_planner import InteractivePlanner
from solver.search.params import Params

Keywords: TypeAlias = dict[str, Any]


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Add the reading flags to a command, which gets their values as the dict `how_to_read`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        keywords = {option.keyword: arguments.pop(option.keyword) for option in OPTIONS.values()}
        command(how_to_read=keywords, **arguments)

    kept = [p for p in inspect.signature(command).parameters.values() if p.name != "how_to_read"]
    parameters = [*kept, *map(_parameter, OPTIONS.values())]
    # Typer reads a command's flags from its signature.
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def instance(files: Sequence[Path], keywords: Keywords) -> Instance:
    """Read the files as one machine's instance."""
    loaded = read(*files, **keywords)
    if saved := _project_in(files[0]):
        check_params(files[0].name, saved.params)
    return loaded


def planner(files: Sequence[Path], keywords: Keywords) -> InteractivePlanner:
    """Open a planner on the files, with the keywords of `Planner.open`."""
    opened = InteractivePlanner.open(*files, **keywords)
    if len(files) == 1:
        check_params(files[0].name, opened.params)
    return opened


def warn_of(note: Note) -> None:
    """Print a note as a warning, with the flag that would settle it if there is one."""
    kind = KINDS[note.kind]
    if option := OPTIONS.get(kind.option):
        console.warn(f"{note} The flag for that is {f'{option.flag} {kind.example}'.strip()}.")
    else:
        console.warn(str(note))


def show_read_back(state: PlannerState) -> None:
    """Print a few orders in words on standard error, so that a wrong unit stands out.

    Without a terminal or a warning they are left out, so that clean files stay quiet in a script.
    """
    reading = state.files.reading.result() if state.files else ReadResult()
    if sys.stderr.isatty() or any(not note.is_routine for note in reading.warnings):
        for sentence in reading.read_back:
            console.note(f"Read as: {sentence}")


def check_params(file_name: str, params: Mapping[str, Any]) -> None:
    """Warn if a project's solver parameters are invalid.

    Only the dashboard uses these parameters, so a fault in them does not stop a command.
    """
    try:
        Params.preset("paper").replace(**params)
    except InputError as error:
        console.warn(f"{file_name} has invalid parameters, which are not used: {error}")


def _project_in(file: Path) -> Project | None:
    """Return the project in a .antplan file, or None for any other file."""
    if file.suffix.lower() != project_file.EXTENSION or not file.is_file():
        return None
    return project_file.parse(source) if project_file.recognise(source := load(file)) else None


def _parameter(option: Option) -> inspect.Parameter:
    """Return the function parameter from which Typer makes a read option's flag."""
    text = option.flag_help or re.sub(r'"(\w+)"', r"\1", option.help)  # a shell needs no quotes
    flag = typer.Option(
        option.flag, metavar=option.metavar or None, help=text, rich_help_panel="Reading"
    )
    annotation: Any = Annotated[option.flag_type | None, flag]
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(option.keyword, kind, default=None, annotation=annotation)
