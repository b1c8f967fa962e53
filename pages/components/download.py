"""Buttons that download a schedule or a table as CSV."""

import re
from collections.abc import Callable

import streamlit as st

from solver.formats.writers import safe_cells, schedule_csv
from solver.model.schedule import Schedule


def schedule(
    label: str, name: str, get_schedule: Callable[[], Schedule], enabled: bool = True
) -> None:
    """Draw a button that downloads a schedule as CSV. `get_schedule` is called at the click."""
    table(label, name, lambda: schedule_csv.render(get_schedule()), enabled)


def table(label: str, name: str, get_csv: Callable[[], str], enabled: bool = True) -> None:
    """Draw a button that downloads the text of `get_csv()` as a file named after `name`."""
    st.download_button(
        label,
        lambda: safe_cells.to_bytes(get_csv()),
        file_name=re.sub(r"[^\w-]+", "_", name)[-80:] + ".csv",
        mime="text/csv",
        icon=":material/download:",
        on_click="ignore",
        disabled=not enabled,
    )
