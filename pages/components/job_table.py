"""Shows the data of an instance that is small enough to work by hand."""

from typing import Any

import numpy as np
import streamlit as st

from pages.state.instance import cell_text
from solver.model import tours
from solver.model.instance import Instance, present_fields
from solver.model.job_fields import POINT_IN_TIME_FIELDS, PROBLEM_FIELDS, TEXT_FIELDS

MOST_JOBS = 25


def show(instance: Instance) -> None:
    """Draw a table of the jobs or cities, unless there are more than `MOST_JOBS`."""
    if len(instance) > MOST_JOBS:
        return
    if tours.is_tour(instance):
        title = "The cities, and the distance to each from each other city"
        columns = _city_columns(instance)
    else:
        title = "The jobs, and the setup that each needs after each other job"
        columns = _job_columns(instance)
    st.markdown(f"**{title}**")
    st.dataframe(columns, hide_index=True, height="content", width="content", placeholder="none")


def _city_columns(tour: Instance) -> dict[str, Any]:
    names = tours.cities_of(tour).names
    rows = zip(names, tours.distances_of(tour), strict=True)
    return {"City": names, **{f"from {name}": row for name, row in rows}}


def _job_columns(instance: Instance) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    for field, values in present_fields(instance, TEXT_FIELDS + PROBLEM_FIELDS):
        if field in POINT_IN_TIME_FIELDS:
            values = np.where(np.isfinite(values), values, np.nan)
            if any(dates := getattr(instance, field.dates)):
                columns[f"{field.title} date"] = [*map(cell_text.format_cell, dates)]
        columns[field.title + field.unit_suffix(instance.unit)] = values
    columns["Setup if first"] = instance.initial_setups
    for name, row in zip(instance.names, instance.setups, strict=True):
        columns[f"after {name}"] = row
    return columns
