"""Writes and reads an instance as JSON in a project file, under the keywords of `Instance`."""

import math
from datetime import date, datetime
from typing import Any

import numpy as np

from solver.formats.native.json_file import JsonObject, encodable
from solver.model.arrays import Floats
from solver.model.calendar import Calendar, calendar_arguments, moment_text
from solver.model.changeovers import Changeovers
from solver.model.edits import JOB_PAIRS, instance_arguments
from solver.model.errors import InputError, check_whole, quote
from solver.model.instance import Instance, present_fields
from solver.model.job_fields import FIELDS, TEXT_FIELDS, JobField, Kind
from solver.model.notes import saved_notes

# Every file has these keys, in this order. A later field is written only where it is present.
_VERSION_1 = (
    *("durations", "weights", "names", "families", "title", "warnings", "unit", "calendar"),
    *("changeovers", "own_setups", "current", "extras", "due", "setups", "initial_setups", "first"),
)


def encode(instance: Instance, matrices: list[Floats]) -> dict[str, Any]:
    """Return an instance as JSON, and add its setups by job to `matrices` if they are new.

    The key "setups" has only an index into `matrices`, since versions of an instance mostly share
    that large table.
    """
    given: dict[str, Any] = dict.fromkeys(_VERSION_1) | instance_arguments(instance)
    for field, _ in present_fields(instance):
        if field not in TEXT_FIELDS:
            given[field.keyword] = [_number_or_date(v, instance) for v in given[field.keyword]]
    given["first"] = [instance.names[job] for job in instance.first]
    for key in JOB_PAIRS:
        given[key] = [[instance.names[job] for job in pair] for pair in given[key]]
    if (setups := given["setups"]) is not None:
        given["setups"] = _place(setups, matrices) if setups.any() else None
    if calendar := instance.calendar:
        given["calendar"] = calendar_arguments(calendar)
    if table := instance.changeovers:
        given["changeovers"] = encode_changeovers(table)
    given["warnings"] = [saved_notes.encode(note) for note in given["warnings"]]
    return {key: numbers(v) if isinstance(v, np.ndarray) else v for key, v in given.items()}


def decode(fields: JsonObject, matrices: list[Any]) -> Instance:
    """Return the instance that `encode` wrote. `matrices` has the file's setups by job."""
    take = fields.take
    setups = take("setups", int, optional=True)
    if setups is not None:
        setups = matrices[check_whole("'setups'", setups, 0, len(matrices) - 1)]
    extras = JsonObject(take("extras", dict), "'extras'")
    return Instance(
        **{field.keyword: _job_field(field, fields) for field in FIELDS},
        setups=setups,
        initial_setups=take("initial_setups", float, depth=1, optional=True),
        title=take("title", str),
        warnings=map(saved_notes.decode, take("warnings", str, dict, depth=1)),
        unit=take("unit", str, optional=True),
        calendar=decode_calendar(take("calendar", dict, optional=True)),
        changeovers=decode_changeovers(take("changeovers", dict, optional=True)),
        current=take("current", str, optional=True),
        first=take("first", str, depth=1),
        precedences=fields.get("precedences", (), str, depth=2),
        forbidden=fields.get("forbidden", (), str, depth=2),
        setup_weight=fields.get("setup_weight", 0, float),
        coordinates=fields.get("coordinates", None, float, depth=2),
        extras={encodable(title): extras.take(title, str, depth=1) for title in extras.values},
    )


def encode_changeovers(table: Changeovers) -> dict[str, Any]:
    return {
        "families": table.families,
        "times": numbers(table.times),
        "start": numbers(table.start),
        "forbidden": table.forbidden,
    }


def numbers(values: Floats) -> Any:
    """Return an array as exact JSON numbers. A whole number has no ".0", and NaN becomes None."""
    if values.ndim > 1:
        return [numbers(row) for row in values]
    if ((values == np.floor(values)) & (np.abs(values) < 2**53)).all():
        return values.astype(np.int64).tolist()
    return [_number(value) for value in values.tolist()]


def _number(value: float) -> float | None:
    return None if math.isnan(value) else int(value) if value.is_integer() else value


def _number_or_date(value: float | date | None, instance: Instance) -> float | str | None:
    if isinstance(value, date):
        return moment_text(instance.calendar, value)
    return None if value is None else _number(value)


def _job_field(field: JobField, fields: JsonObject) -> Any:
    """Return each job's value of a field, or None if the instance lacks that field."""
    key = field.keyword
    if key not in fields.values and key not in _VERSION_1:
        return None
    if field.kind is not Kind.POINT_IN_TIME:
        return fields.take(
            key, str if field in TEXT_FIELDS else float, depth=1, optional=field.optional
        )
    points = fields.take(key, float, str, None, depth=1, optional=field.optional)
    return points and [date_of(key, point) if isinstance(point, str) else point for point in points]


def date_of(key: str, text: str) -> date:
    """Return the date, or date and time, of an ISO text. An error names the `key`."""
    try:
        return (datetime if len(text) > len("2027-03-15") else date).fromisoformat(text)
    except ValueError:
        raise InputError(
            f"{quote(key)} has {quote(text)}, which is no date like 2027-03-15 or 2027-03-15 06:00."
        ) from None


def _place(matrix: Floats, matrices: list[Floats]) -> int:
    """Return the index of an equal matrix in the list, after adding it if there is none."""
    for place, other in enumerate(matrices):
        if np.array_equal(matrix, other):
            return place
    matrices.append(matrix)
    return len(matrices) - 1


def decode_calendar(value: object) -> Calendar | None:
    if value is None:
        return None
    fields = JsonObject(value, "'calendar'")
    return Calendar(
        fields.take("start", str),
        fields.take("shifts", str),
        fields.take("holidays", str, depth=1),
        downtime=fields.get("downtime", [], str, depth=2),
        timezone=fields.get("timezone", None, str),
    )


def decode_changeovers(value: object) -> Changeovers | None:
    if value is None:
        return None
    fields = JsonObject(value, "'changeovers'")
    return Changeovers(
        fields.take("families", str, depth=1),
        fields.take("times", float, None, depth=2),
        fields.take("start", float, None, depth=1),
        forbidden=fields.get("forbidden", (), str, depth=2),
    )
