"""Walks the public Python interface, for the tests of its promises and of its help."""

import dataclasses
import inspect
from functools import cache

import solver
import solver.charts
import solver.teaching
import solver.tuning


@cache
def built_by_users():
    """Return an object of each class that users construct, keyed by the class.

    Objects are needed because some attributes exist only on objects.
    """
    instance = solver.Instance([1], [1])
    calendar = solver.Calendar("2027-03-15")
    table = solver.Changeovers(["A"], [[0]])
    variant = solver.teaching.Variant(solver.Params())
    objects = (instance, calendar, table, solver.Params(), solver.Colony(instance), variant)
    return {type(each): each for each in objects}


def takes_arguments(thing):
    """Return whether users call this: it is a function, or a class that they construct."""
    return inspect.isfunction(thing) or thing in built_by_users()


def members(cls):
    """Return a class's public member names, including those inherited from antplan's classes."""
    names = [name for base in cls.__mro__ if is_ours(base) for name in vars(base)]
    if dataclasses.is_dataclass(cls):
        names += [field.name for field in dataclasses.fields(cls)]
    names += getattr(built_by_users().get(cls), "__dict__", ())
    return sorted({name for name in names if name[0] != "_"})


def is_ours(thing):
    return thing.__module__.startswith("solver.")


def public_things():
    """Yield the dotted name and the object of each exported name and each public method."""
    for module in (solver, solver.charts, solver.teaching, solver.tuning):
        for word in module.__all__:
            name, thing = f"{module.__name__}.{word}", getattr(module, word)
            yield name, thing
            for member in members(thing) if inspect.isclass(thing) else ():
                if inspect.isfunction(method := getattr(thing, member, None)):
                    yield f"{name}.{member}", method
