"""Encodes a chart's Plotly spec as the JSON text that is sent to the browser."""

import json

from solver.charts.style import Spec


def encode(spec: Spec) -> str:
    return json.dumps(spec, separators=(",", ":"), allow_nan=False)
