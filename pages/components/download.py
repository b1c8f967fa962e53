"""Buttons that download a schedule or a table as CSV."""

import re
from collections.abc import Callable

import streamlit as st

from pages.state.solve import tour_csv
from solver.formats.writers import safe_cells, schedule_csv
from solver.model.schedule import Schedule
from solver.model.tours import is_tour


def schedule(
    label: str, name: str, get_schedule: Callable[[], Schedule], enabled: bool = True
) -> None:
    """Draw a button that downloads a schedule or a tour. `get_schedule` is called at the click."""

    def get_csv() -> str:
        chosen = get_schedule()
        return tour_csv.render(chosen) if is_tour(chosen.instance) else schedule_csv.render(chosen)

    table(label, name, get_csv, enabled)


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
