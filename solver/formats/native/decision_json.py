"""Writes and reads decisions and arrivals as JSON in a project file, and names their keys."""

import math
from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from solver.formats.native import instance_json
from solver.formats.native.json_file import Fields, encodable
from solver.model.arrays import to_floats
from solver.model.changeovers import Changeovers
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.model.instance import MAX_JOBS
from solver.model.job_fields import BY_ATTRIBUTE, FIELDS, Kind
from solver.model.plans import decisions
from solver.model.plans.arrivals import PREDECESSORS, Arrivals, OrderChange, OrderEvent
from solver.model.plans.decisions import EXTRA, SETTINGS, Decision
from solver.model.plans.job_values import kind_of
from solver.model.shops.records import Job
from solver.model.shops.workload import JobSetups

# By kind: the record, how many jobs it names (None for any number), and its further keys.
KINDS: dict[str, tuple[type[Decision], int | None, tuple[str, ...]]] = {
    "renamed": (decisions.Renamed, 1, ("exported_name",)),
    "field": (decisions.FieldChange, 1, ("field", "value", "exported")),
    "on_time": (decisions.OnTime, 1, ()),
    "precedence": (decisions.Precedence, 2, ("holds",)),
    "forbidden": (decisions.Forbidden, 2, ("holds",)),
    "frozen": (decisions.Frozen, None, ()),
    "rush": (decisions.RushOrder, 1, ("order", "like", "is_carried_over")),
    "done": (decisions.Done, None, ("places", "start", "done_before_start", "sets_up_machine")),
    "removed": (decisions.Removed, None, ("places",)),
    "running": (decisions.Running, 1, ("places", "time_left", "quantity_left")),
    "stop": (decisions.Stop, 0, ("since", "until", "holds")),
    "setting": (decisions.Setting, 0, ("name", "value")),
    "setup_times": (decisions.SetupTimes, 0, ("cells",)),
}
_EVENTS = ("done", "cancelled", "moved", "new", "reopened")


def encode(decision: Decision) -> dict[str, Any]:
    keys = ("kind", "machine", "jobs", *KINDS[decision.kind][2])
    return {key: _plain(getattr(decision, key)) for key in keys}


def decode(value: object) -> Decision:
    fields = Fields(value, "A decision")
    record, count, keys = KINDS[_one_of(fields, "kind", tuple(KINDS))]
    jobs = tuple(fields.take("jobs", str, depth=1))
    if count not in (None, len(jobs)):
        raise InputError(f"'jobs' must name {count} jobs, not {len(jobs)}.")
    values = {key: _READERS[key](fields, key) for key in keys}
    if len(values.get("places", jobs)) != len(jobs):
        raise InputError("'places' must have a number for each of the 'jobs'.")
    if "order" in values and (values["order"].name,) != jobs:
        raise InputError("'jobs' must have the name of the 'order'.")
    return record(fields.take("machine", str), jobs, **values)


def encode_arrivals(arrivals: Arrivals) -> dict[str, Any]:
    return {
        "events": [event._asdict() for event in arrivals.events],
        "changes": [{k: _plain(v) for k, v in each._asdict().items()} for each in arrivals.changes],
    }


def decode_arrivals(value: object) -> Arrivals:
    fields = Fields(value, "'arrivals'")
    events = []
    changes = []
    for event in (Fields(entry, "An event") for entry in fields.take("events", dict, depth=1)):
        names = (event.take(key, str) for key in ("machine", "job", "new_machine"))
        events.append(OrderEvent(_one_of(event, "kind", _EVENTS), *names))
    for change in (Fields(entry, "A change") for entry in fields.take("changes", dict, depth=1)):
        if (field := change.take("field", str)) == PREDECESSORS:
            old, new = (_texts(change, key) for key in ("old", "new"))
        else:
            old, new = (_job_value(change, key, _field(change, "field")) for key in ("old", "new"))
        changes.append(
            OrderChange(change.take("machine", str), change.take("job", str), field, old, new)
        )
    return Arrivals(tuple(events), tuple(changes))


def _plain(value: Any) -> Any:
    """Return a value of a decision in a form that JSON can hold."""
    if isinstance(value, datetime):  # the hour that comes twice is told apart by a final *
        return f"{value}*" if value.fold and not value.tzinfo else str(value)
    if isinstance(value, date):
        return str(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Job):
        own = {each.attribute: _plain(getattr(value, each.attribute)) for each in FIELDS}
        return own | {"extras": dict(value.extras)}
    if isinstance(value, Changeovers):
        return instance_json.encode_changeovers(value)
    if isinstance(value, JobSetups):
        numbers = instance_json.numbers
        return {"names": value.names, "times": numbers(value.times), "start": numbers(value.start)}
    return value


def _one_of(fields: Fields, key: str, choices: tuple[str, ...]) -> Any:
    if (value := fields.take(key, str)) not in choices:
        raise InputError(f"{quote(key)} must be one of {listing(choices, 20)}, not {quote(value)}.")
    return value


def _texts(fields: Fields, key: str) -> tuple[str, ...]:
    return tuple(fields.take(key, str, depth=1))


def _flag(fields: Fields, key: str) -> Any:
    return fields.take(key, bool)


def _amount(fields: Fields, key: str, optional: bool = True) -> float | None:
    value = fields.take(key, float, optional=optional)
    return None if value is None else check_number(quote(key), value, 0)


def _date(key: str, text: str) -> date:
    moment = instance_json.date_of(key, text.removesuffix("*"))
    is_second = isinstance(moment, datetime) and text.endswith("*")
    return moment.replace(fold=1) if isinstance(moment, datetime) and is_second else moment


def _moment(fields: Fields, key: str) -> datetime:
    if not isinstance(moment := _date(key, fields.take(key, str)), datetime):
        raise InputError(f"{quote(key)} needs a time of day.")
    return moment


def _field(fields: Fields, key: str) -> str:
    name: str = fields.take(key, str)
    return name if name.startswith(EXTRA) else _one_of(fields, key, tuple(BY_ATTRIBUTE))


def _job_value(fields: Fields, key: str, field: str) -> Any:
    kind = kind_of(field)
    is_optional = field in BY_ATTRIBUTE and BY_ATTRIBUTE[field].optional
    if kind is Kind.TEXT:
        return fields.take(key, str, optional=is_optional)
    if kind is not Kind.POINT_IN_TIME:
        return _amount(fields, key, is_optional)
    if isinstance(point := fields.take(key, float, str, None), str):
        return _date(key, point)
    return None if point is None else check_number(quote(key), point, -math.inf)


def _order(fields: Fields, key: str) -> Job:
    order = Fields(fields.take(key, dict), quote(key))
    extras = Fields(order.take("extras", dict), "'extras'")
    values = {name: _job_value(order, name, name) for name in BY_ATTRIBUTE if name in order.values}
    if not {"name", "duration"} <= values.keys():
        raise InputError(f"{quote(key)} needs a 'name' and a 'duration'.")
    return Job(**values, extras={encodable(t): extras.take(t, str) for t in extras.values})


def _value(fields: Fields, key: str) -> Any:
    """Read the value of a changed field or setting, whose type depends on which one it is."""
    if fields.values["kind"] == "field":
        return _job_value(fields, key, _field(fields, "field"))
    name = _one_of(fields, "name", SETTINGS)
    if name == "holidays":
        return tuple(_date(key, text) for text in _texts(fields, key))
    if name == "setup_weight":
        return _amount(fields, key, optional=False)
    if name == "changeovers":
        return _changeovers(fields.take(key, dict, optional=True))
    text = fields.take(key, str, optional=name != "shifts")
    return _moment(fields, key) if name == "start" and text is not None else text


def _changeovers(value: dict[str, Any] | None) -> Changeovers | JobSetups | None:
    if value is None or "names" not in value:
        return instance_json.decode_changeovers(value)
    fields = Fields(value, "'value'")
    names = _texts(fields, "names")
    times = to_floats("'times'", fields.take("times", float, depth=2))
    start = to_floats("'start'", fields.take("start", float, depth=1))
    if times.shape != (len(names), len(names)) or start.shape != (len(names),):
        raise InputError("The setups need a row and a column for each of the 'names'.")
    return JobSetups(names, times, start)


def _start(fields: Fields, key: str) -> datetime | float | None:
    is_date = isinstance(fields.take(key, str, float, None), str)
    return _moment(fields, key) if is_date else _amount(fields, key)


def _quantity(fields: Fields, key: str) -> tuple[str, ...] | None:
    texts = fields.take(key, str, depth=1, optional=True)
    if texts is not None and len(texts) != 2:
        raise InputError(f"{quote(key)} must be a column's title and a text.")
    return texts and tuple(texts)


def _cells(fields: Fields, key: str) -> tuple[tuple[Any, ...], ...]:
    cells = fields.take(key, str, float, None, depth=2)
    for cell in cells:
        if len(cell) != 3 or not (isinstance(cell[0], str | None) and isinstance(cell[1], str)):
            raise InputError(f"Each of the {quote(key)} must be two jobs and a time.")
    return tuple((before, after, check_number("A setup", t, 0)) for before, after, t in cells)


def _places(fields: Fields, key: str) -> tuple[int, ...]:
    return tuple(check_whole(quote(key), at, 0, MAX_JOBS) for at in fields.take(key, int, depth=1))


_READERS: dict[str, Callable[[Fields, str], Any]] = {
    "exported_name": lambda fields, key: fields.take(key, str),
    "field": _field,
    "value": _value,
    "exported": _value,
    "holds": _flag,
    "order": _order,
    "like": lambda fields, key: fields.take(key, str, optional=True),
    "is_carried_over": _flag,
    "places": _places,
    "start": _start,
    "done_before_start": _texts,
    "sets_up_machine": _flag,
    "time_left": _amount,
    "quantity_left": _quantity,
    "since": _moment,
    "until": _moment,
    "name": lambda fields, key: _one_of(fields, key, SETTINGS),
    "cells": _cells,
}
