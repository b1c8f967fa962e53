"""Writes a record as JSON, so that saving it again is cheap.

docs/reference/saved-formats.md describes the format.
Each frozen record is encoded once. A large one becomes a blob, named by the hash of its content,
which is written once however many plans or undo steps refer to it.
"""

import base64
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any
from weakref import WeakValueDictionary
from zoneinfo import ZoneInfo

import numpy as np

from solver.runtime.store.record_types import RecordTable, RecordType

BLOB_FROM = 1024  # characters of a record's JSON
BINARY_BLOB_FROM = 2**15  # bytes of an array or a file

SCALARS = {type(None), bool, int, float, str}
COLLECTIONS = {kind.__name__: kind for kind in (tuple, set, frozenset)}
MOMENTS: dict[str, Any] = {kind.__name__: kind for kind in (datetime, date, time)}


def dumps(node: Any) -> str:
    return json.dumps(node, separators=(",", ":"))


def blob_name(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


@dataclass(eq=False)
class _Encoded:
    """The JSON of a part or of a frozen record, and what that JSON refers to."""

    value: object
    """The encoded object. It is held so that no other object can get its `id`."""
    node: Any = None
    blobs: set[str] = field(default_factory=set)
    within: list["_Encoded"] = field(default_factory=list)
    """The frozen records inside the object. They are held so that they stay in the cache."""
    frozen: bool = False
    live: bool = False
    """Whether the object holds one that changes by itself, and so cannot be cached."""


class Encoder:
    """Encodes one record each time it is saved. Other threads may change it meanwhile."""

    def __init__(self, table: RecordTable) -> None:
        self._table = table
        self.failures: dict[str, Exception] = {}
        """The parts that could not be encoded last time. Each keeps its form from before."""
        self._parts: dict[str, _Encoded] = {}
        self._cache: WeakValueDictionary[int, _Encoded] = WeakValueDictionary()
        self._new_blobs: dict[str, bytes] = {}
        self._labels: dict[int, tuple[str, object]] = {}
        self._part = ""

    def encode(self, record: Any) -> str:
        """Return one JSON object with a key for each field of the record. These are its parts."""
        record_type = self._table.of_class(type(record))
        assert record_type
        failures = {}
        for self._part, value in record_type.fields_of(record).items():
            part = _Encoded(value)
            try:
                part.node = self._node(value, part)
                self._parts[self._part] = part
            except Exception as error:
                failures[self._part] = error.with_traceback(None)
        self.failures = failures
        self._labels = {}
        if self._new_blobs:
            needed = self.blobs
            self._new_blobs = {name: b for name, b in self._new_blobs.items() if name in needed}
        return dumps({name: part.node for name, part in self._parts.items()})

    @property
    def blobs(self) -> set[str]:
        """The names of the blobs that the last text refers to."""
        return set().union(*(part.blobs for part in self._parts.values()))

    @property
    def new_blobs(self) -> Mapping[str, bytes]:
        """The large records, arrays and files that the store lacks, by their hash."""
        return self._new_blobs

    def written(self) -> None:
        """Note that the store now has all new blobs."""
        self._new_blobs = {}

    def _node(self, value: Any, into: _Encoded) -> Any:
        kind = type(value)
        if kind in SCALARS:
            return value
        if kind is list:
            return self._items(value, into)
        if kind in COLLECTIONS.values():
            items = self._items(value, into)
            return {kind.__name__: items if kind is tuple else sorted(items, key=dumps)}
        if record_type := self._table.of_class(kind):
            return self._record(value, record_type, into)
        if isinstance(value, Mapping):
            copy = dict(value)
            keys, values = (self._items(some, into) for some in (copy, copy.values()))
            return {"dict": keys, "values": values}
        if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
            return self._array(value, into)
        if isinstance(value, np.generic):
            return self._node(value.item(), into)
        if kind is bytes:
            return self._bytes(value, into)
        if kind is timedelta:
            return {"timedelta": value.total_seconds()}
        for name, moment in MOMENTS.items():
            if isinstance(value, moment):
                fold = {"fold": 1} if getattr(value, "fold", 0) else {}  # the hour that comes twice
                return {name: value.isoformat(), **fold}
        if isinstance(value, ZoneInfo):
            return {"zone": value.key}
        raise TypeError(f"a {kind.__name__} is not in the table of saved records")

    def _items(self, values: Any, into: _Encoded) -> list[Any]:
        items = list(values)
        if SCALARS.issuperset(map(type, items)):
            return items
        return [self._node(item, into) for item in items]

    def _record(self, value: Any, record_type: RecordType, into: _Encoded) -> Any:
        if not record_type.is_frozen:
            into.live |= record_type.is_live
            node = self._name_and_fields(value, record_type, into)
            if not into.frozen:  # the label lets a record that is in two places come back as one
                label = f"{self._part} {len(self._labels)}"
                node["label"] = self._labels.setdefault(id(value), (label, value))[0]
            return node
        encoded = self._cache.get(id(value)) or self._frozen(value, record_type)
        into.blobs |= encoded.blobs
        into.within.append(encoded)
        into.live |= encoded.live
        return encoded.node

    def _frozen(self, value: object, record_type: RecordType) -> _Encoded:
        encoded = _Encoded(value, frozen=True)
        encoded.node = self._name_and_fields(value, record_type, encoded)
        if not encoded.live:
            encoded.node["frozen"] = True
            if len(text := dumps(encoded.node)) >= BLOB_FROM:
                encoded.node = {"json": self._blob(text.encode(), encoded)}
            self._cache[id(value)] = encoded
        return encoded

    def _name_and_fields(
        self, record: Any, record_type: RecordType, into: _Encoded
    ) -> dict[str, Any]:
        fields = {
            name: value if type(value) in SCALARS else self._node(value, into)
            for name, value in record_type.fields_of(record).items()
        }
        return {"record": record_type.name, "fields": fields}

    def _array(self, array: Any, into: _Encoded) -> Any:
        with np.errstate(invalid="ignore"):
            small = array.astype("<u2")  # most setups fit, which leaves a quarter to compress
        kept = small if np.array_equal(small, array) else array
        kept = kept.astype(kept.dtype.newbyteorder("<"), copy=False)
        data = self._bytes(kept.tobytes(), into)
        return {"array": data, "shape": array.shape, "as": kept.dtype.str, "type": array.dtype.name}

    def _bytes(self, data: bytes, into: _Encoded) -> Any:
        if len(data) < BINARY_BLOB_FROM:
            return {"base64": base64.b64encode(data).decode()}
        return {"bytes": self._blob(data, into)}

    def _blob(self, data: bytes, into: _Encoded) -> str:
        name = blob_name(data)
        self._new_blobs[name] = data
        into.blobs.add(name)
        return name
