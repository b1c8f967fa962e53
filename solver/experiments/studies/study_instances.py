"""Reads a study's instances, makes up similar ones, and holds some out for the final check."""

import io
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import cast

from solver.experiments.benchmark.cases import Case
from solver.formats.benchmarks.orlib import SeveralInstances
from solver.formats.reader import read
from solver.model.errors import InputError, check_whole, quote
from solver.model.factors import measure_factors
from solver.model.generator import generate
from solver.model.instance import Instance
from solver.model.tours import is_symmetric, is_tour, made_up_tour

MOST_PARTS = 3  # files of one instance: orders, changeovers and products

Instances = Instance | Iterable[Instance]
HeldOut = Instances | int | str | None


def distinct_names(names: Iterable[str]) -> list[str]:
    """Make names distinct by numbering the repeats.

    Example:
        >>> distinct_names(["a", "b", "a"])
        ['a', 'b', 'a #2']
    """
    taken: dict[str, None] = {}
    for name in names:
        candidate = name
        number = 1
        while candidate in taken:
            number += 1
            candidate = f"{name} #{number}"
        taken[candidate] = None
    return list(taken)


def to_cases(instances: Instances) -> list[Case]:
    """Return a `Case` for each distinct instance, each under a different name."""
    is_many = isinstance(instances, Iterable) and not isinstance(instances, str)
    cases: dict[str, Case] = {}
    for instance in instances if is_many else [instances]:  # type: ignore[union-attr]
        if not isinstance(instance, Instance):
            raise InputError(f"Expected instances, as from solver.read, not {quote(instance)}.")
        case = Case.of(instance)
        cases.setdefault(case.key, case)
    if not cases:
        raise InputError("There are no instances. A study needs at least one.")
    names = distinct_names(case.name or "instance" for case in cases.values())
    return [replace(case, label=name) for case, name in zip(cases.values(), names, strict=True)]


def look_alikes(instance: Instance, count: int, seed: int = 1) -> list[Instance]:
    """Make up instances that resemble a given one.

    They have its number of jobs and families, its tightness and range of due dates, and its
    severity of setups. The look-alikes of a tour are tours of as many cities, which lie at random
    in a square. Their distances depend on the direction if the tour's do.

    Args:
        instance: The instance to resemble.
        count: How many to make, up to 1,000.
        seed: The same seed gives the same instances.

    Example:
        >>> [len(alike) for alike in look_alikes(generate(12), 3)]
        [12, 12, 12]
    """
    count = check_whole("look-alikes", count, 1, 1000)
    seed = check_whole("seed", seed, 0)
    make_up = _generator_like(instance)
    made = []
    for number in range(1, count + 1):
        alike = make_up(seed=1000 * seed + number)
        alike.title = f"made-up look-alike {number} of {instance.title or 'the instance'}"
        made.append(alike)
    return made


def _generator_like(instance: Instance) -> Callable[..., Instance]:
    """Return a function that makes up an instance like this one from the keyword `seed`."""
    if is_tour(instance):
        return partial(made_up_tour, len(instance), symmetric=is_symmetric(instance))
    tightness, due_range, severity = measure_factors(instance)
    families = len(set(instance.families or ()))
    return partial(
        generate,
        len(instance),
        tightness=min(max(tightness, 0.01), 0.99),  # at 0 or 1, all due dates would be equal
        due_range=min(due_range, 1),
        severity=min(severity, 100),
        families=families if families > 1 else None,
    )


def split(instances: Instances, held_out: HeldOut, seed: int) -> tuple[list[Case], list[Case]]:
    """Split instances into those to tune on and those held out to judge the winner.

    `held_out` is instances, a count to draw at random, "odd" or "even", or None for a third. Odd
    and even go by an instance's published number, or else by its position.
    """
    cases = to_cases(instances)
    if isinstance(held_out, str):
        if held_out not in ("odd", "even"):
            raise InputError(
                f"Hold out 'odd', 'even', a count or instances, not {quote(held_out)}."
            )
        numbers = (case.known.number if case.known else at for at, case in enumerate(cases, 1))
        held_keys = {
            c.key for c, n in zip(cases, numbers, strict=True) if n % 2 == (held_out == "odd")
        }
        if not held_keys:
            raise InputError(f"No instance has an {held_out} number, so none can be held out.")
    elif isinstance(held_out, Instance | Iterable):
        named = to_cases(cast(Instances, held_out))
        cases = to_cases(case.instance for case in cases + named)
        held_keys = {case.key for case in named}
    else:
        usual = (len(cases) + 1) // 3
        count = check_whole("The number held out", usual if held_out is None else held_out, 0)
        held_keys = {case.key for case in random.Random(seed).sample(cases, min(count, len(cases)))}
    if len(held_keys) == len(cases):
        raise InputError("All the instances are held out, which leaves none to tune on.")
    return [c for c in cases if c.key not in held_keys], [c for c in cases if c.key in held_keys]


def read_each(files: Mapping[str, bytes], problems: list[str]) -> Iterator[Instance]:
    """Yield the instances in uploaded files, which are given as their contents by file name.

    A file that is no instance by itself, such as a table of changeovers, is joined to the orders
    that it fits. A message is appended to `problems` for each file that could not be used.
    """
    instances: dict[str, Instance] = {}
    refused: dict[str, str] = {}
    for name in files:
        try:
            instances[name] = _read(files, name)
        except SeveralInstances as several:
            try:
                yield from (_read(files, name, index=at + 1) for at in range(several.count))
            except InputError as error:
                problems.append(str(error))
        except InputError as error:
            refused[name] = " ".join(str(error).splitlines())
    # A few files that do not all stand alone may be the parts of one instance.
    if refused and len(instances) < 2 <= len(files) <= MOST_PARTS:
        with suppress(InputError):
            instances = {"": _read(files, *files)}
            refused = {}
    # "X-changeovers" belongs to "X". Any other refused file is tried on all orders without setups.
    namesakes = {
        name: [
            other
            for other in instances
            if PurePath(name).stem == f"{PurePath(other).stem}-changeovers"
        ]
        for name in refused
    }
    with_namesake = {orders for matches in namesakes.values() for orders in matches}
    for name, reason in refused.items():
        joined = False
        without_setups = [
            other
            for other in instances
            if other not in with_namesake and not instances[other].setups.any()
        ]
        for orders in namesakes[name] or without_setups:
            try:
                instances[orders] = _read(files, orders, name)
                joined = True
            except InputError as error:
                reason = str(error) if namesakes[name] else reason
        if not joined:
            problems.append(reason)
    yield from instances.values()


def _read(files: Mapping[str, bytes], *names: str, index: int | None = None) -> Instance:
    """Read one instance from the named files together."""
    streams = [io.BytesIO(files[name]) for name in names]
    for stream, name in zip(streams, names, strict=True):
        stream.name = name
    return read(*streams, index=index)
