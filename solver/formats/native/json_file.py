"""Loads antplan's JSON files strictly, and checks their format version and their values."""

import json
from typing import Any

from solver.formats.source import Source
from solver.model.errors import InputError, quote


def load(source: Source) -> Any:
    """Parse a file as JSON. Raise `InputError` if it is invalid or gives a key two values."""
    try:
        return json.loads(source.text, object_pairs_hook=_dict_without_conflicts)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.name}, line {error.lineno}: this is not valid JSON ({error.msg}). "
            "The file is damaged or cut short."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: this cannot be read as JSON ({error}).") from None


def check_version(source: Source, version: object, newest: int) -> None:
    """Raise `InputError` unless a file's format version is a number from 1 to `newest`."""
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f"{source.name}: 'format_version' must be a number, such as 1.")
    if version > newest:
        raise InputError(
            f"{source.name} has format version {quote(version)}, and this antplan reads up to "
            f"{newest}. Upgrade antplan to open it."
        )


def _dict_without_conflicts(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object's dict, and raise `ValueError` if a key has two different values.

    The json module would silently keep the last value.
    """
    merged: dict[str, Any] = {}
    for key, value in pairs:
        if merged.setdefault(key, value) is not value and merged[key] != value:
            raise ValueError(f"{quote(key)} has two different values")
    return merged


class Fields:
    """A JSON object whose values are type-checked as they are read, since anyone may edit a file.

    Args:
        value: The parsed JSON value, which must be an object.
        what: The object's name, with which the error message begins if it is not one.
    """

    def __init__(self, value: object, what: str) -> None:
        if not isinstance(value, dict):
            raise InputError(f"{what} must be an object in braces, not {quote(value)}.")
        self.values: dict[str, Any] = value

    def take(self, key: str, *kinds: type | None, depth: int = 0, optional: bool = False) -> Any:
        """Return the value of a required key, or raise `InputError` if it is missing or mistyped.

        Args:
            key: The key to read.
            kinds: The types that are allowed. None allows null, and `float` also allows `int`.
            depth: The levels of lists around the values: 1 for a list, and 2 for a matrix.
            optional: Whether null may stand in place of the whole value.
        """
        if key not in self.values:
            raise InputError(f"{quote(key)} is missing.")
        if optional and self.values[key] is None:
            return None
        allowed = {type(None) if kind is None else kind for kind in kinds}
        if float in kinds:
            allowed.add(int)
        return _checked(key, self.values[key], allowed, depth)

    def get(self, key: str, default: Any, *kinds: type | None, depth: int = 0) -> Any:
        """Return a key's value, checked as in `take`, or `default` if it is missing or null."""
        return default if self.values.get(key) is None else self.take(key, *kinds, depth=depth)


_TYPE_NAMES = {
    str: "text in quotes",
    float: "a number",
    int: "a whole number",
    dict: "an object",
    bool: "true or false",
}


def _checked(key: str, value: Any, kinds: set[type], depth: int) -> Any:
    """Return `value` after checking that it holds only `kinds`, inside `depth` levels of lists."""
    if depth == 0:
        if type(value) not in kinds:
            wanted = next(words for kind, words in _TYPE_NAMES.items() if kind in kinds)
            raise InputError(f"{quote(key)} has {quote(value)} where {wanted} is expected.")
        return encodable(value) if isinstance(value, str) else value
    if not isinstance(value, list):
        raise InputError(f"{quote(key)} has {quote(value)} where a list is expected.")
    if depth == 1 and set(map(type, value)) <= kinds - {str}:
        # A matrix can have millions of numbers, so a row is checked in one pass.
        return value
    return [_checked(key, item, kinds, depth - 1) for item in value]


def encodable(text: str) -> str:
    """Replace each character that UTF-8 cannot encode with a question mark.

    JSON can spell half of a surrogate pair, which no page or file could show.
    """
    return text.encode(errors="replace").decode()
