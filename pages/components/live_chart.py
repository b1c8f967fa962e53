"""A Plotly chart that is updated in place."""

from importlib.resources import files

import streamlit as st
from streamlit.components.v1 import declare_component

from pages.components.web import script
from pages.state.chart_json import encode as encode

_CHART = st.components.v2.component("live_chart", js=script("live_chart.js"), isolate_styles=False)


def show(name: str, spec: str, view: str, description: str) -> None:
    """Draw a Plotly spec that is encoded as JSON. The user's zoom is kept until `view` changes."""
    data = {"name": name, "spec": spec, "view": view, "description": description}
    _CHART(key=f"chart-{name}", data=data | {"plotly": plotly_address()})


@st.cache_resource(show_spinner=False)
def plotly_address() -> str:
    """Return the address at which Streamlit serves Plotly's script, so that no CDN is needed."""
    served = declare_component("plotly", path=str(files("plotly") / "package_data"))
    return f"component/{served.name}/plotly.min.js"
