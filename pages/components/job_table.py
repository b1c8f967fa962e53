"""Shows the data of an instance that is small enough to work by hand."""

from typing import Any

import numpy as np
import streamlit as st

from pages.state.instance import cell_text
from solver.model.instance import Instance, present
from solver.model.job_fields import POINTS_IN_TIME, PROBLEM_FIELDS, TEXTS

MOST_JOBS = 25


def show(instance: Instance) -> None:
    """Draw a table of the jobs and their setups, unless there are more than `MOST_JOBS`."""
    if len(instance) > MOST_JOBS:
        return
    columns: dict[str, Any] = {}
    for field, values in present(instance, TEXTS + PROBLEM_FIELDS):
        if field in POINTS_IN_TIME:
            values = np.where(np.isfinite(values), values, np.nan)
            if any(dates := getattr(instance, field.dates)):
                columns[f"{field.title} date"] = [*map(cell_text.show, dates)]
        columns[field.title + field.unit_suffix(instance.unit)] = values
    columns["Setup if first"] = instance.initial_setups
    for name, row in zip(instance.names, instance.setups, strict=True):
        columns[f"after {name}"] = row
    st.markdown("**The jobs, and the setup that each needs after each other job**")
    st.dataframe(columns, hide_index=True, height="content", width="content", placeholder="none")
