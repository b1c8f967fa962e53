"""Takes a record through the store's format, and looks for state that the store would miss."""

import dataclasses
import json
from collections.abc import Mapping
from functools import cached_property

from pages.state.saving.saved_records import RECORDS
from solver.runtime.store.record_decoder import decode_parts
from solver.runtime.store.record_encoder import Encoder, dumps

ADVICE = (
    "List it in pages/state/saving/saved_records.py, or annotate it with Transient. "
    "See 'Add state to a page' in CONTRIBUTING.md."
)


def through_the_store(record, table=RECORDS):
    """Return what a restart would make of a record, and check that it saves as the same JSON."""
    encoder = Encoder(table)
    text = encoder.encode(record)
    assert not encoder.failures, f"{encoder.failures} {ADVICE}"
    assert not set(undeclared(record, table, set())), ADVICE
    parts, failures = decode_parts(text, encoder.new_blobs.__getitem__, table.build)
    assert not failures
    restored = table.of_class(type(record)).build(parts)
    before, after = (json.loads(one) for one in (text, Encoder(table).encode(restored)))
    differing = {part for part in before if dumps(before[part]) != dumps(after[part])}
    assert differing <= {"run"}  # which comes back paused
    return restored


def undeclared(value, table, seen):
    """Yield the attributes that were set on a dataclass without being its fields."""
    cls = type(value)
    if isinstance(value, str | float | int) or id(value) in seen:
        return
    seen.add(id(value))
    within = ()
    if dataclasses.is_dataclass(cls):
        for name in vars(value).keys() - {field.name for field in dataclasses.fields(cls)}:
            if not isinstance(getattr(cls, name, None), cached_property):
                yield f"{cls.__name__}.{name}"
        within = table.of_class(cls).fields_of(value).values()
    elif isinstance(value, Mapping | tuple | list):
        within = value.values() if isinstance(value, Mapping) else value
    for item in list(within):
        yield from undeclared(item, table, seen)
