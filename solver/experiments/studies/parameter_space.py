"""Defines, parses and checks the parameter values that a grid or a search tries."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from solver.experiments.benchmark.cases import Case
from solver.experiments.studies.configurations import TUNABLE, value_of
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.search.colonies import COLONIES
from solver.search.params import (
    ALGORITHMS,
    SPECS,
    VISIBILITIES,
    Params,
    unused_on,
    unused_parameters,
)

MOST_VALUES = 1000
USUAL_VALUES: dict[str, tuple[Any, ...]] = {
    "alpha": (0, 0.5, 1, 2, 4),
    "beta": (0, 1, 2, 4, 8),
    "rho": (0, 0.05, 0.1, 0.3, 0.6),
    "q0": (0, 0.25, 0.5, 0.75, 0.95),
    "m": (1, 3, 8, 20, 50),
    "K": (1, 3, 10, 30, 100),
    "O": (2, 10, 50, 600, 5000),
    "window": (0, 6, 12, 24, 48),
    "crossover": (0, 0.25, 0.5, 0.75, 1),
    "spacing": (0, 3, 9, 18, 30),
    "restart": (0, 500, 2000, 5000, 20_000),
    "algorithm": tuple(COLONIES),
    "visibility": VISIBILITIES,
    "local_search": (False, True),
}
USUALLY_SEARCHED = ("alpha", "beta", "rho", "q0", "m", "K", "O")
BY_MAGNITUDE = ("m", "K", "O")  # from 1 to 2 is as large a step as from 50 to 100


class Span(NamedTuple):
    """A range of values from `low` to `high`, both included."""

    low: float
    high: float


Values = Span | tuple[Any, ...]
Vary = Mapping[str, Iterable[Any] | None] | Iterable[str]


def parse(texts: Iterable[str]) -> dict[str, Values | None]:
    """Parse the texts of `--vary` into values by parameter.

    A name alone gets None.

    Example:
        >>> parse(["alpha", "m=1,3"])
        {'alpha': None, 'm': (1, 3)}
    """
    vary: dict[str, Values | None] = {}
    for text in texts:
        name, equals, words = (part.strip() for part in text.partition("="))
        if name in vary:
            raise InputError(f"{quote(name)} is varied twice. List its values with commas.")
        vary[name] = parse_values(name, words) if equals else None
    return vary


def parse_values(name: str, text: str) -> Values:
    """Parse a list such as `0,1,2`, a range `0:4`, or five evenly spaced values `0:4:5`."""
    if ":" not in text:
        return tuple(map(value_of, text.replace(",", " ").split()))
    low, high, *rest = (value_of(word.strip()) for word in text.split(":", 2))
    span = Span(check_number(name, low, 0), check_number(name, high, 0))
    if not rest:
        return span
    return _evenly_spaced(
        name, span, check_whole(f"The count of {name}'s values", rest[0], 2, MOST_VALUES)
    )


def for_grid(start: Params, vary: Vary) -> dict[str, tuple[Any, ...]]:
    """Return the checked values along each of a grid's one or two axes.

    A range becomes five evenly spaced values, and a name alone gets its `USUAL_VALUES`.
    """
    axes = {}
    for name, given in _requested_values(start, vary).items():
        values = _evenly_spaced(name, given, 5) if isinstance(given, Span) else given
        axes[name] = _checked_values(start, name, USUAL_VALUES[name] if values is None else values)
    if not 1 <= len(axes) <= 2:
        raise InputError(
            f"A grid varies one parameter or two, not {len(axes)}. A search can vary more."
        )
    return axes


def check_effect(varied_names: Iterable[str], cases: Iterable[Case]) -> None:
    """Raise `InputError` if a varied parameter has no effect on any of a study's instances."""
    unused = unused_on(*(case.instance for case in cases))
    for name in varied_names:
        if name in unused:
            raise InputError(f"Varying {name} would have no effect: {unused[name]}.")


def for_search(start: Params, vary: Vary | None) -> dict[str, Values]:
    """Return the checked range or choices of each parameter that a search varies.

    A name alone gets its usual range or choices. If `vary` is None, the search varies those of
    `USUALLY_SEARCHED` that the algorithm uses.
    """
    if vary is None:
        vary = [name for name in USUALLY_SEARCHED if name not in unused_parameters(start.algorithm)]
    space: dict[str, Values] = {}
    for name, given in _requested_values(start, vary).items():
        if given is None:
            given = usual_span(name) if name in SPECS else USUAL_VALUES[name]
        values = _checked_values(start, name, given)
        space[name] = Span(*values) if isinstance(given, Span) and name in SPECS else values
    if not space:
        raise InputError("Choose at least one parameter to search.")
    return space


def usual_span(name: str) -> Span:
    """Return the range in which a numeric parameter is searched if the user gives none."""
    return Span(int(name in BY_MAGNITUDE), SPECS[name].usual_high)


def is_logarithmic(name: str, values: Values) -> bool:
    """Return whether this parameter's range is sampled and drawn on a logarithmic scale."""
    return isinstance(values, Span) and name in BY_MAGNITUDE and values.low > 0


def varied(start: Params, values: Mapping[str, Any]) -> Params:
    """Return `start` with these values changed.

    The iterations are scaled against K, the ants per iteration, so that a run keeps its total of
    ants.
    """
    params = start.replace(**values)
    return params.replace(iterations=max(round(start.iterations * start.K / params.K), 1))


def _requested_values(start: Params, vary: Vary) -> dict[str, Any]:
    """Return the values that `vary` gives for each parameter, with None for a name alone.

    A parameter that is unknown, or that the algorithm ignores, raises `InputError`.
    """
    if start.algorithm not in COLONIES:
        raise InputError(
            f"{start.algorithm} has no parameters. Start from {listing(list(COLONIES))}."
        )
    names = [vary] if isinstance(vary, str) else vary
    named = dict(names) if isinstance(names, Mapping) else dict.fromkeys(names)
    unused = {} if "algorithm" in named else unused_parameters(start.algorithm)
    for name in named:
        if name not in TUNABLE:
            raise InputError(f"Vary any of {listing(TUNABLE, 20)}, not {quote(name)}.")
        if name in unused:
            raise InputError(f"Varying {name} would have no effect: {unused[name]}.")
    return named


def _checked_values(start: Params, name: str, given: Any) -> tuple[Any, ...]:
    """Validate one parameter's values, and return them without repeats and with numbers sorted."""
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    values = list(dict.fromkeys(getattr(start.replace(**{name: v}), name) for v in listed))
    if not 2 <= len(values) <= MOST_VALUES:
        raise InputError(f"{name} needs from 2 to {MOST_VALUES:,} different values.")
    if name == "algorithm" and (others := set(values) & set(ALGORITHMS) - set(COLONIES)):
        raise InputError(f"{listing(sorted(others))} can be compared, but not tuned.")
    return tuple(sorted(values) if name in SPECS else values)


def _evenly_spaced(name: str, span: Span, count: int) -> tuple[float, ...]:
    """Return `count` evenly spaced values across a range, rounded if the parameter is whole."""
    whole = name in SPECS and isinstance(SPECS[name].step, int)
    return tuple(round(v) if whole else float(f"{v:.6g}") for v in np.linspace(*span, count))
