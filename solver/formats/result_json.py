"""A result as one JSON object, and the sequence back from it."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from solver.formats.schedule_csv import records
from solver.formats.source import Source
from solver.model.errors import InputError, quote
from solver.model.schedule import Schedule

FORMAT_VERSION = 1


class Run(NamedTuple):
    """How a search came by its schedule. The fields are keys of the file."""

    seconds: float
    stopped: str
    iterations: int
    seed: int
    threads: int
    lower_bound: float
    optimal: bool
    params: Mapping[str, Any]


def render(schedule: Schedule, warnings: Iterable[str] = (), run: Run | None = None) -> str:
    """The result as a file. It is all ASCII, so it suits any console."""
    result = {
        "format_version": FORMAT_VERSION,
        "cost": schedule.cost,
        "sequence": schedule.sequence,
        "setup_time": schedule.setup_time,
        "late_jobs": schedule.late_jobs,
        "warnings": list(warnings),
        **(run._asdict() if run else {"seconds": 0}),
        "schedule": records(schedule),
    }
    return json.dumps(result, indent=2, allow_nan=False) + "\n"


def recognise(source: Source) -> bool:
    return re.match(r'\s*\{\s*["}]', source.text) is not None


def parse(source: Source) -> list[str]:
    """The job names in the order they run. Times and costs are not read."""
    result = _load(source)
    version = result.get("format_version", FORMAT_VERSION)
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f"{source.name}: 'format_version' must be a number, such as 1.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{source.name} has format version {quote(version)}, and this antplan reads up to "
            f"{FORMAT_VERSION}. Upgrade antplan to open it."
        )
    sequence = result.get("sequence")
    if not isinstance(sequence, list) or not all(isinstance(name, str) for name in sequence):
        raise InputError(f"{source.name}: 'sequence' must be a list of job names, each in quotes.")
    return sequence


def _load(source: Source) -> dict[str, Any]:
    try:
        result = json.loads(source.text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.name}, line {error.lineno}: this is not valid JSON ({error.msg})."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: this cannot be read as JSON ({error}).") from None
    if not isinstance(result, dict):
        raise InputError(f"{source.name}: a result is one JSON object with a 'sequence'.")
    return result


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The json module would silently keep the last of two values."""
    merged: dict[str, Any] = {}
    for key, value in pairs:
        if merged.setdefault(key, value) is not value and merged[key] != value:
            raise ValueError(f"{quote(key)} has two different values")
    return merged
