"""Reads the JSON and the blobs that `Encoder` has written."""

import base64
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeAlias
from zoneinfo import ZoneInfo

import numpy as np

from solver.runtime.store.record_encoder import COLLECTIONS, MOMENTS, SCALARS, blob_name, dumps

BuildRecord: TypeAlias = Callable[[str, dict[str, Any]], Any]
"""A function that makes an object from a record's saved name and its decoded fields."""


def decode_parts(
    text: str, read_blob: Callable[[str], bytes], build: BuildRecord
) -> tuple[dict[str, Any], dict[str, Exception]]:
    """Return the parts that could be decoded, and the error of each other part, by saved name."""
    decoder = _Decoder(read_blob, build)
    parts: dict[str, Any] = {}
    failures: dict[str, Exception] = {}
    for name, node in json.loads(text).items():
        try:
            parts[name] = decoder.value(node)
        except Exception as error:
            failures[name] = error
    return parts, failures


class _Decoder:
    def __init__(self, read_blob: Callable[[str], bytes], build: BuildRecord) -> None:
        self._read_blob = read_blob
        self._build = build
        self._shared: dict[str, Any] = {}
        """The records decoded so far. One object must come back as one, since pages use `is`."""

    def value(self, node: Any) -> Any:
        if type(node) in SCALARS:
            return node
        if isinstance(node, list):
            return [self.value(item) for item in node]
        tag, content = next(iter(node.items()))
        if tag == "dict":
            return dict(zip(self.value(content), self.value(node["values"]), strict=True))
        if tag in COLLECTIONS:
            return COLLECTIONS[tag](self.value(content))
        if tag in MOMENTS:
            moment = MOMENTS[tag].fromisoformat(content)
            return moment.replace(fold=1) if "fold" in node else moment
        match tag:
            case "record" if "frozen" in node or "label" in node:
                return self._once(dumps(node), lambda: self._record(node))
            case "record":
                return self._record(node)
            case "json":
                return self._once(content, lambda: self._record(json.loads(self._blob(content))))
            case "array":
                flat = np.frombuffer(self.value(content), node["as"])
                return flat.astype(node["type"]).reshape(node["shape"])
            case "bytes":
                return self._blob(content)
            case "base64":
                return base64.b64decode(content)
            case "zone":
                return ZoneInfo(content)
            case "timedelta":
                return timedelta(seconds=content)
        raise ValueError(f"{tag!r} is no kind of value")

    def _record(self, node: dict[str, Any]) -> Any:
        fields = {name: self.value(field) for name, field in node["fields"].items()}
        return self._build(node["record"], fields)

    def _once(self, key: str, make: Callable[[], Any]) -> Any:
        if key not in self._shared:
            self._shared[key] = make()
        return self._shared[key]

    def _blob(self, name: str) -> bytes:
        data = self._read_blob(name)
        if blob_name(data) != name:
            raise ValueError("its content is damaged")
        return data
