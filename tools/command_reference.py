"""Makes the command-line reference from the help texts that `antplan --help` shows."""

from collections.abc import Iterator
from typing import Any

import typer

from solver.cli.main import app
from solver.formats.read_options import OPTIONS
from tools.markdown_text import fenced, prose

DOCS_FOLDER = ".."
READING_FLAGS = {option.flag for option in OPTIONS.values()}


def page() -> str:
    root: Any = typer.main.get_command(app)
    reading = [flag for flag in root.commands["solve"].params if _is_for_reading(flag)]
    blocks = [
        "# Commands and flags",
        "This page has the help of each command. [Using the command line]"
        "(../guides/command-line.md) has examples and the exit codes.",
        *_command("antplan", root),
        "## Reading flags",
        "These flags say how to read the [input files](files.md). When the files leave a question "
        "open, the error names the flag that answers it.",
        "\n".join(map(_list_item, reading)),
    ]
    return "\n\n".join(blocks)


def _command(name: str, command: Any) -> Iterator[str]:
    """Yield the Markdown blocks of a command, followed by those of its subcommands."""
    yield f"## {name}"
    yield from (prose(paragraph, DOCS_FOLDER) for paragraph in command.help.split("\n\n"))
    if command.params:
        arguments = [f"{one.metavar}..." for one in command.params if _is_argument(one)]
        yield fenced(" ".join([name, *arguments, "[FLAGS]"]), "text")
    panels: dict[str, list[str]] = {"": []}
    takes_reading_flags = {one.opts[0] for one in command.params} >= READING_FLAGS
    for parameter in command.params:
        if not parameter.hidden and not (takes_reading_flags and _is_for_reading(parameter)):
            panels.setdefault(parameter.rich_help_panel or "", []).append(_list_item(parameter))
    for title, items in panels.items():
        if title:
            yield f"**{title}**"
        if items:
            yield "\n".join(items)
    if takes_reading_flags:
        yield f"`{name}` also takes the [reading flags](#reading-flags)."
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {word}", subcommand)


def _is_argument(parameter: Any) -> bool:
    return not parameter.opts[0].startswith("-")


def _is_for_reading(parameter: Any) -> bool:
    return parameter.opts[0] in READING_FLAGS


def _list_item(parameter: Any) -> str:
    flags = [] if _is_argument(parameter) else [*parameter.opts, *parameter.secondary_opts]
    spelling = f"{' / '.join(flags)} {parameter.metavar or ''}".strip()
    paragraphs = [prose(text, DOCS_FOLDER) for text in parameter.help.split("\n\n")]
    if parameter.default is not None and not isinstance(parameter.default, bool):
        paragraphs.append(f"The default is `{parameter.default}`.")
    separator = "<br>" if "\n\n" in parameter.help else " "
    return f"- `{spelling}`: {separator.join(paragraphs)}"
