"""Reads and writes the JSON file of a colony's parameters. `Params` checks their values."""

import json
from typing import Any

from solver.formats.native.json_file import check_version
from solver.formats.source import Source
from solver.model.errors import InputError

FORMAT_VERSION = 1


def render(params: dict[str, Any]) -> str:
    """Return the text of a settings file with these parameters."""
    return json.dumps({"format_version": FORMAT_VERSION, "params": params}, indent=2) + "\n"


def parse(source: Source) -> dict[str, Any]:
    """Return the parameters in a settings file, by name.

    A file that was written by hand may leave out any parameter, and the format version.
    """
    try:
        content = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{source.name}: a settings file must be JSON, but this file is not ({error})."
        ) from None
    params = content.get("params") if isinstance(content, dict) else None
    if not isinstance(params, dict):
        example = '{"params": {"alpha": 1}}'
        raise InputError(f"{source.name}: this file has no settings. Write them like {example}.")
    check_version(source, content.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    return params
