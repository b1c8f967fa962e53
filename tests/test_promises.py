"""What programs rely on stays. `python -m tests.test_promises` adds what is new to the list."""

import inspect

import typer

import solver
from pages.shell.navigation import ROUTES
from solver.cli.main import app
from tests.paths import DATA
from tests.public import members, public_things, takes_arguments

RELEASED = DATA / "public.txt"
SHOP_CLASSES = (solver.Job, solver.Machine, solver.Shop, solver.Planner)


def arguments(name, function):
    """A positional argument is listed with its place."""
    taken = [pair for pair in inspect.signature(function).parameters.items() if pair[0] != "self"]
    for at, (word, one) in enumerate(taken, 1):
        place = "keyword" if one.kind == one.KEYWORD_ONLY else at
        if one.kind != one.VAR_KEYWORD:
            yield f"{name}({word}) {place}"
        if one.default is not one.empty:
            yield f"{name}({word}) optional"


def python():
    yield from arguments("solver.Planner.open", solver.Planner.open)
    for name, thing in public_things():
        yield name
        if takes_arguments(thing) or thing in SHOP_CLASSES:
            yield from arguments(name, thing)
        if inspect.isclass(thing):
            yield from (f"{name}.{member}" for member in members(thing))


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
