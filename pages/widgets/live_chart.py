"""A Plotly chart that is updated in place."""

import json
from functools import cache

import streamlit as st
from plotly.offline import get_plotlyjs
from streamlit.components.v2.types import ComponentRenderer

from pages.widgets import session
from pages.widgets.web import asset
from solver.charts.style import Spec

_CHART = st.components.v2.component("live_chart", js=asset("live_chart.js"), isolate_styles=False)


def load_plotly() -> None:
    """Send the browser the plotly package's own script, once, so that no CDN is needed."""
    tab = session.tab()
    tab.has_plotly |= bool(st.session_state.get("plotly", {}).get("loaded"))
    if not tab.has_plotly:
        _loader()(key="plotly", on_loaded_change=lambda: None)


def encode(spec: Spec) -> str:
    return json.dumps(spec, separators=(",", ":"), allow_nan=False)


def show(name: str, spec: str, view: str, description: str) -> None:
    """Draw an encoded spec. The zoom stays for as long as `view` does."""
    data = {"name": name, "spec": spec, "view": view, "description": description}
    _CHART(key=f"chart-{name}", data=data)


@cache
def _loader() -> ComponentRenderer:
    script = f"{get_plotlyjs()};\n{asset('plotly_loaded.js')}"
    return st.components.v2.component("plotly_loader", js=script)
