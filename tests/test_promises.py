"""What programs rely on stays. `python -m tests.test_promises` adds what is new to the list."""

import dataclasses
import inspect
from pathlib import Path

import typer

import solver
import solver.charts
import solver.tuning
from pages.widgets.shell import ROUTES
from solver.cli.main import app

RELEASED = Path(__file__).with_name("data") / "public.txt"


def arguments(name, function):
    """A positional argument is listed with its place."""
    for at, (word, one) in enumerate(inspect.signature(function).parameters.items(), 1):
        place = "keyword" if one.kind == one.KEYWORD_ONLY else at
        yield f"{name}({word}) {place}"
        if one.default is not one.empty:
            yield f"{name}({word}) optional"


def python():
    for module in (solver, solver.charts, solver.tuning):
        for word in module.__all__:
            name, thing = f"{module.__name__}.{word}", getattr(module, word)
            yield name
            if inspect.isfunction(thing) or word in BUILT_BY_USERS:
                yield from arguments(name, thing)
            if inspect.isclass(thing):
                fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
                members = {*vars(thing), *(field.name for field in fields)}
                yield from (f"{name}.{member}" for member in members if member[0] != "_")


BUILT_BY_USERS = {"Calendar", "Changeovers", "Colony", "Instance", "Params"}


def flags(name, command):
    yield name
    for option in command.params:
        words = (*option.opts, *option.secondary_opts)
        yield from (f"{name} {word}" for word in words if word.startswith("-"))
    for word, inner in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {word}", inner)


def interface():
    routes = (f"/{route}" for route in ROUTES)
    return {*python(), *flags("antplan", typer.main.get_command(app)), *routes}


def test_the_interface_is_the_one_that_is_listed():
    listed, now = set(RELEASED.read_text().splitlines()), interface()
    assert not listed - now, "these were released, and must stay"
    assert not now - listed, "these would be promised for ever; list them if that is meant"


if __name__ == "__main__":
    lines = {*RELEASED.read_text().splitlines(), *interface()}
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(lines)))
