"""Makes the Python reference from the docstrings that `help()` shows.

It imports the library, since some docstrings and signatures are completed at import time.
"""

import inspect
import re
import textwrap
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import solver
import solver.charts
import solver.teaching
import solver.tuning
from tools.markdown_text import fenced, prose

MODULES = (solver, solver.charts, solver.teaching, solver.tuning)
DOCS_FOLDER = "../.."
LIST_SECTIONS = {"Args:": "Arguments", "Attributes:": "Attributes", "Raises:": "Raises"}
SIGNATURE_WIDTH = 76


def page(module: ModuleType) -> str:
    blocks = [f"# `{module.__name__}`", *_docstring(module)]
    for name in module.__all__:
        thing = getattr(module, name)
        blocks.append(f"## `{name}`")
        if not callable(thing):
            blocks.append(f"Its value is `{thing!r}`.")
            continue
        blocks += _entry(name, thing)
        for member_name, member in _members(thing):
            blocks.append(f"### `{name}.{member_name}`")
            blocks += _entry(member_name, member)
    return "\n\n".join(blocks)


def _members(thing: Any) -> Iterator[tuple[str, Any]]:
    """Yield the public methods and properties of a class. Its docstring explains its fields."""
    bases = thing.__mro__ if inspect.isclass(thing) else ()
    names = {name for base in bases if base.__module__.startswith("solver.") for name in vars(base)}
    for name in sorted(names):
        member = inspect.getattr_static(thing, name)
        if not name.startswith("_") and hasattr(member, "__get__") and member.__doc__:
            yield name, getattr(thing, name)


def _entry(name: str, thing: Any) -> Iterator[str]:
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    if callable(thing) and not is_error:
        yield fenced(_signature(name, thing), "python")
    yield from _docstring(thing)


def _signature(name: str, thing: Any) -> str:
    """Return a call with its arguments and their defaults, but without their long annotations."""
    signature = inspect.signature(thing)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]
    plain = signature.replace(parameters=parameters, return_annotation=signature.empty)
    call = f"{name}{plain}".replace("<factory>", "...")
    return textwrap.fill(call, SIGNATURE_WIDTH, subsequent_indent="    ")


def _docstring(thing: Any) -> Iterator[str]:
    """Yield the Markdown blocks of a docstring in Google's style."""
    for block in re.split(r"\n\n(?=\S)", inspect.getdoc(thing) or ""):
        heading, _, rest = block.partition("\n")
        body = textwrap.dedent(rest)
        if heading in LIST_SECTIONS:
            yield f"**{LIST_SECTIONS[heading]}**"
            yield "\n".join(map(_list_item, re.split(r"\n(?=\S)", body)))
        elif heading == "Example:":
            yield fenced(body, "pycon")
        elif heading == "Returns:":
            yield f"**Returns:** {prose(body, DOCS_FOLDER)}"
        else:
            text, _, indented_code = block.partition("\n\n")
            yield prose(text, DOCS_FOLDER)
            if indented_code:
                yield fenced(textwrap.dedent(indented_code), "python")


def _list_item(text: str) -> str:
    names, _, meaning = text.partition(":")
    return f"- `{names}`: {prose(meaning, DOCS_FOLDER)}"
