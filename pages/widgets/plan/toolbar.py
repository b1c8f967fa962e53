"""The buttons above the plan."""

import streamlit as st

from pages.widgets import bound
from pages.widgets.plan import baselines, exports, fields, searches
from pages.widgets.plan.baselines import Baseline
from pages.widgets.workspace import Workspace


def show(workspace: Workspace, baseline: Baseline) -> None:
    desk = workspace.planning
    busy = desk.search is not None
    st.button("Optimise", on_click=searches.start, disabled=busy, type="primary")
    st.button("Undo", on_click=desk.undo, disabled=busy or len(desk.steps) < 2)
    st.button("Redo", on_click=desk.redo, disabled=busy or not desk.undone)
    names = {key: f"Against: {name}" for key, name in baselines.choices(desk).items()}
    binding = fields.binding(desk, "baseline")
    bound.select("Compare with", names, binding, label_visibility="collapsed", width=235)
    exports.show(workspace, baseline)
