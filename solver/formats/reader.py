"""Reads instances for scripts and the command line, or raises one error that names the flags."""

import inspect
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, tzinfo
from typing import Any, TypeAlias

from solver.formats.benchmarks.orlib import SeveralInstances
from solver.formats.option_record import Option
from solver.formats.read_files import read_each_machine, read_files
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import Problem, Question, ReadResult
from solver.formats.source import File, Source, load
from solver.model.errors import InputError, quote
from solver.model.instance import Instance

Pairs: TypeAlias = Mapping[str, str] | Iterable[str] | str
"""A mapping, or texts like "role=header"."""

_MOST_PROBLEMS_LISTED = 25  # in one error message


# The keywords are those of `OPTIONS`, written out for editors and type checkers.
def read(
    *files: File,
    unit: str | None = None,
    start: date | str | None = None,
    date_order: str | None = None,
    swapped_dates: str | None = None,
    shifts: str | None = None,
    holidays: Iterable[date | str] | date | str | None = None,
    downtime: Iterable[tuple[date | str, date | str] | str] | str | None = None,
    timezone: tzinfo | str | None = None,
    urgent: str | None = None,
    default_setup: float | str | None = None,
    included_setup: float | str | None = None,
    combine_setups: str | None = None,
    x_means: str | None = None,
    setup_weight: float | None = None,
    no_due_dates: bool | None = None,
    keep_completed: bool | None = None,
    repeated_rows: str | None = None,
    current: str | None = None,
    first: Iterable[str] | str | None = None,
    machine: str | None = None,
    column: Pairs | None = None,
    column_unit: Pairs | None = None,
    table: Pairs | None = None,
    word: Pairs | None = None,
    decimal: str | None = None,
    clock_times: str | None = None,
    encoding: str | None = None,
    day_hours: float | None = None,
    index: int | None = None,
    jobs: int | None = None,
) -> Instance:
    """Read an instance from paths or open files. Each keyword is a flag of `antplan solve` too.

    Args:
        files: Tables of orders, changeovers and products, as text files or workbooks, in any
            order; or one benchmark or project file.
        {options}

    Raises:
        InputError: The files have bad cells or leave questions open. The message lists them.

    Example:
        >>> import io
        >>> orders = io.StringIO("job,duration,due\\nA,2,5\\nB,3,4")
        >>> read(orders).names
        ('A', 'B')
    """
    options = options_of(locals())
    sources = [load(file, encoding) for file in files]
    return _instance_of(read_files(sources, options))


def read_machines(*files: File, **keywords: Any) -> dict[str, Instance]:
    """Read an instance for each machine that the orders are assigned to, by the machine's name.

    Each has its own changeovers, speed, calendar and current family, where the files give those by
    machine. A machine whose orders are all completed is left out. Files that name no machine give
    one instance, under its title.

    Args:
        files: The paths or open files, as for `read`.
        keywords: The keywords of `read` except `machine`. `first` may name jobs of any machine.

    Raises:
        InputError: The files have bad cells or leave questions open, for any of the machines.

    Example:
        >>> import io
        >>> orders = io.StringIO("job,duration,due,machine\\nA,2,5,Saw\\nB,3,4,Drill")
        >>> read_machines(orders)["Saw"].names
        ('A',)
    """
    inspect.signature(read).bind(**keywords)  # a misspelt keyword is a TypeError
    if keywords.get("machine") is not None:
        raise InputError("Plan one machine (--machine) or all of them, but not both.")
    options = options_of(keywords)
    sources = [load(file, options.encoding) for file in files]
    instances = instances_of(read_each_machine(sources, options))
    return {name or instance.title: instance for name, instance in instances.items()}


def instances_of(results: Mapping[str, ReadResult]) -> dict[str, Instance]:
    """Return each machine's instance, by name.

    If any cannot be read, raise one `InputError` that lists all their problems and questions.
    """
    if len(results) > 1 and (failed := [each for each in results.values() if not each.instance]):
        raise InputError(
            "\n".join(dict.fromkeys(line for each in failed for line in _error_lines(each)))
        )
    return {name: _instance_of(each) for name, each in results.items()}


def options_of(keywords: Mapping[str, Any]) -> ReadOptions:
    """Convert the keywords of `read` to `ReadOptions`. Other keys are ignored."""
    values = {name: _option_value(o, keywords.get(o.keyword)) for name, o in OPTIONS.items()}
    return ReadOptions(**values)


def _with_options(docstring: str) -> str:
    """Replace the line "{options}" in a docstring with the help of every read option."""
    # Python 3.13 strips a docstring's indentation, so it is taken from the line to be replaced.
    indent = docstring.partition("{options}")[0].rpartition("\n")[2]
    lines = (f"{indent}{option.keyword}: {option.help}" for option in OPTIONS.values())
    wrapped = (textwrap.fill(line, 96, subsequent_indent=indent + "    ") for line in lines)
    return docstring.replace(indent + "{options}", "\n".join(wrapped))


read.__doc__ = _with_options(read.__doc__ or "")


def from_sources(sources: Sequence[Source], index: int | None = None) -> Instance:
    """Read an instance from loaded files. `index` picks one from a file that holds several."""
    return _instance_of(read_files(sources, ReadOptions(index=index)))


def _instance_of(result: ReadResult) -> Instance:
    """Return the result's instance, or raise an `InputError` with its problems and questions.

    The error is a `SeveralInstances` if all that is missing is which instance to read.
    """
    if result.instance is not None:
        return result.instance
    if [question.field for question in result.questions] == ["index"] and not result.problems:
        raise SeveralInstances(_error_lines(result)[0], result.count)
    raise InputError("\n".join(_error_lines(result)))


def _error_lines(result: ReadResult) -> list[str]:
    """Return a line for each problem, each question with its flag, and a guessed encoding."""
    lines = [_with_flag(problem, result) for problem in result.problems[:_MOST_PROBLEMS_LISTED]]
    if more := len(result.problems[_MOST_PROBLEMS_LISTED:]) + result.more_problems:
        lines.append(f"And {more:,} more.")
    lines += [
        f"{question.message} {_how_to_answer(question, result)}" for question in result.questions
    ]
    # A doubt about the encoding may be why a label does not match.
    doubts = (str(note) for note in result.warnings if note.kind == "guessed_encoding")
    lines += [f"{doubt.removesuffix('.')} (--encoding)." for doubt in doubts]
    return lines


def _with_flag(problem: Problem, result: ReadResult) -> str:
    """Return a problem's sentence, with the flag and the keyword that may resolve it."""
    if (option := OPTIONS.get(problem.option)) is None:
        return str(problem)
    advice = f"The option for that is {option.flag} ({option.keyword}= in Python)."
    return f"{problem} {advice}{_conflict(problem.option, result)}"


def _conflict(field: str, result: ReadResult) -> str:
    """Return a sentence about the flag that must go for this option to be accepted, or else ""."""
    if field == "machine" and result.each_machine:
        return " That plans one machine, so leave out --all-machines."
    return ""


def _how_to_answer(question: Question, result: ReadResult) -> str:
    """Say which flag and which Python keyword answer a question."""
    option = OPTIONS[question.field]
    choices = " or ".join(question.choices) if isinstance(option.choices, Mapping) else ""
    value = option.example.format(key=question.key) or choices or option.metavar
    if question.subject:
        is_role = question.field == "columns"
        pairs = ((choice, question.subject) for choice in question.choices)
        answers = (f'"{a}={b}"' if is_role else f'"{b}={a}"' for a, b in pairs)
        value = f" or {option.flag} ".join(answers)
    answer = f"Answer with {f'{option.flag} {value}'.strip()} ({option.keyword}= in Python)."
    answer += _conflict(question.field, result)
    if question.subject and "machine" in question.choices and not result.each_machine:
        answer += " If it is, also name the machine to plan, with --machine."
    if question.field == "words":
        answer += f" The meaning can be {' or '.join(question.choices)}."
    if switch := OPTIONS.get(question.switch):
        answer += f" If there is none, use {switch.flag} ({switch.keyword}=True)."
    return answer


def _option_value(option: Option, given: Any) -> Any:
    """Convert a keyword's value to the form that `ReadOptions` holds, such as a tuple or a dict."""
    if option.pairs and isinstance(given, Mapping):
        return option.pairs(given.items())
    if option.repeats and given is not None:
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        given = (given,) if is_one else tuple(given)
    return (
        option.pairs(_split_pair(option, str(text)) for text in given or ())
        if option.pairs
        else given
    )


def _split_pair(option: Option, text: str) -> tuple[str, str]:
    """Split a text such as "due=Needed on" into its two halves."""
    # The user's own text is the half that may have = in it.
    split = text.partition if option.metavar.endswith("=HEADER") else text.rpartition
    left, _, right = (part.strip() for part in split("="))
    if not (left and right):
        raise InputError(f"{option.flag} takes {option.metavar}, not {quote(text)}.")
    return left, right
