"""Reads configurations from files and typed text, and describes them for people.

A configuration is one `Params`. Users know it as "settings".
"""

import dataclasses
import json
from typing import Any

from solver.formats import source
from solver.formats.native import settings_file
from solver.model.errors import InputError, quote
from solver.search.params import PRESETS, SPECS, Params, spec_in, unused_parameters

CHOICES = ("algorithm", "visibility", "local_search")
TUNABLE = (*CHOICES, *SPECS)


def render(params: Params) -> str:
    """Return the JSON text of a settings file."""
    return settings_file.render(dataclasses.asdict(params))


def read(file: source.File, base: Params | None = None) -> Params:
    """Read a settings file.

    A parameter that the file lacks is taken from `base`, or else from the preset `best`.
    """
    loaded = source.load(file)
    values = settings_file.parse(loaded)
    with source.prefixing_errors(loaded.name):
        return _with_changes(base or Params.preset("best"), values)


def to_params(given: Params | str) -> Params:
    """Return a `Params` unchanged, or parse a text such as `best,m=5` into one."""
    if not isinstance(given, Params | str):
        raise InputError(f"Settings are a Params or a text like 'best,m=5', not {quote(given)}.")
    return parse(given) if isinstance(given, str) else given


def parse(text: str) -> Params:
    """Parse a preset's name or a settings file's path, followed by any changes.

    Example:
        >>> parse("best,alpha=0").alpha
        0.0
    """
    file = file_in(text)
    preset, *parts = (part.strip() for part in text.removeprefix(file).split(","))
    changes = {}
    for part in parts:
        name, equals, word = (piece.strip() for piece in part.partition("="))
        if not equals:
            raise InputError(f"{quote(part)} in {quote(text)} needs a value, as in best,alpha=0.")
        changes[name] = value_of(word)
    return _with_changes(read(file) if file else Params.preset(preset), changes)


def file_in(text: str) -> str:
    """Return the path of the JSON file that a text such as `my.json,m=5` begins with, or ""."""
    end = f"{text.lower()},".rfind(".json,")
    return text[: end + len(".json")] if end >= 0 else ""


def value_of(word: str) -> Any:
    """Convert a typed word to a number or a truth value if it is one, or else return the word."""
    for convert in (json.loads, float):  # JSON has no .5
        try:
            return convert(word.lower())
        except (ValueError, RecursionError):
            continue
    return word


def _with_changes(params: Params, changes: dict[str, Any]) -> Params:
    if "self" in changes:  # it would clash with the first argument of `Params.replace`
        raise InputError("'self' is not a parameter's name.")
    return params.replace(**changes)


def in_effect(params: Params) -> dict[str, Any]:
    """Return the tunable parameters that this algorithm uses, with their values.

    The limits on iterations and time are left out, because a study's budget replaces them.
    """
    unused = unused_parameters(params.algorithm)
    return {name: getattr(params, name) for name in TUNABLE if name not in unused}


def symbol(name: str, algorithm: str = "") -> str:
    """Return a parameter's short label: its symbol, such as `α`, or else its name with spaces."""
    letter = spec_in(algorithm, name).symbol if name in SPECS else ""
    return letter or name.replace("_", " ")


def title(name: str) -> str:
    """Return a parameter's long label, such as `α trail pull`."""
    spec = SPECS.get(name)
    return f"{spec.symbol} {spec.title}" if spec and spec.symbol else symbol(name)


def value_text(value: Any) -> str:
    """Format a parameter's value for display. A truth value becomes "on" or "off"."""
    if isinstance(value, bool):
        return "on" if value else "off"
    return value if isinstance(value, str) else f"{value:.10g}"


def spelled(values: dict[str, Any], algorithm: str = "") -> str:
    """List parameter values in a phrase, such as `acs, α 0, local search off`."""
    return ", ".join(
        value if name == "algorithm" else f"{symbol(name, algorithm)} {value_text(value)}"
        for name, value in values.items()
    )


def nearest_preset(params: Params) -> str:
    """Return the name of the preset that differs least from `params`.

    A different kind of local search counts for more than any difference in a number.
    """

    def distance(name: str) -> int:
        base = PRESETS[name].params
        kind_differs = (
            base.local_search != params.local_search,
            bool(base.window) != bool(params.window),
        )
        return len(_differences_from_preset(params, name)) + len(SPECS) * sum(kind_differs)

    return min(PRESETS, key=distance)


def describe(params: Params, with_algorithm: bool = False) -> str:
    """Describe settings by the nearest preset and the changes, such as `classroom (acs, α 0)`.

    An algorithm that has no parameters is described by its name alone.
    """
    if len(in_effect(params)) == 1:
        return params.algorithm
    preset = nearest_preset(params)
    changes = (
        {"algorithm": params.algorithm} if with_algorithm else {}
    ) | _differences_from_preset(params, preset)
    return f"{preset} ({spelled(changes, params.algorithm)})" if changes else preset


def _differences_from_preset(params: Params, preset: str) -> dict[str, Any]:
    base = PRESETS[preset].params
    return {name: v for name, v in in_effect(params).items() if v != getattr(base, name)}
