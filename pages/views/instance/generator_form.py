"""The form that generates an instance from its tightness, due date range and setup severity."""

from typing import Any

import streamlit as st

from pages.components import stored_widgets, user_text
from pages.state.instance import instance_actions
from pages.state.workspace import Workspace
from pages.views.instance import overview
from solver.model.instance import MAX_JOBS


def show(workspace: Workspace) -> None:
    state = workspace.editing

    def stored(name: str) -> dict[str, Any]:
        return stored_widgets.arguments(
            stored_widgets.bind_attribute(state.recipe, name)._replace(name=f"instance-{name}")
        )

    st.markdown("**Or generate one**")
    st.slider("Tightness", 0.0, 1.0, step=0.05, help=overview.TIGHTNESS, **stored("tightness"))
    st.slider("Due date range", 0.0, 1.0, step=0.05, help=overview.RANGE, **stored("due_range"))
    st.slider("Setup severity", 0.0, 2.0, step=0.05, help=overview.SEVERITY, **stored("severity"))
    jobs, families, seed = st.columns(3, gap="xsmall")
    jobs.number_input("Jobs", 1, MAX_JOBS, **stored("jobs"))
    without = "With 0, each pair of jobs has a setup of its own."
    families.number_input("Families", 0, MAX_JOBS, help=without, **stored("families"))
    seed.number_input("Seed", 0, 2**31, **stored("seed"))
    st.button("Generate", on_click=instance_actions.generate, args=(workspace,), width="stretch")
    if state.recipe_error:
        user_text.notice("error", state.recipe_error)
