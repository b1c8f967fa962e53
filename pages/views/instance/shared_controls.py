"""Controls that the read options and the Settings section share."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from solver.formats import read_options
from solver.formats.tables.kinds_and_roles import KINDS

WIDTH = 250
UNITS = read_options.UNITS
KIND_NAMES = {kind: kind.capitalize() for kind in KINDS} | {
    "hours": "Working hours",
    "codes": "Cleaning codes",
    "forbidden": "Forbidden pairs",
    "ignore": "Not used",
}
SHIFTS = read_options.OPTIONS["shifts"].placeholder
HOLIDAYS = read_options.OPTIONS["holidays"].placeholder
FROZEN = read_options.OPTIONS["first"].tooltip


def start(label: str, binding: Binding, width: int = WIDTH) -> None:
    """Draw an input for the date and time of the plan's start."""
    st.datetime_input(
        label,
        min_value=datetime.min,
        max_value=datetime.max,
        format="YYYY-MM-DD",
        width=width,
        help="When the first setup can begin.",
        **stored_widgets.arguments(binding),
    )


def words(label: str, binding: Binding, hint: str, width: int = WIDTH, **options: Any) -> None:
    """Draw an input for one line of text. `hint` shows while it is empty."""
    st.text_input(
        label, placeholder=hint, width=width, **options, **stored_widgets.arguments(binding)
    )


def jobs(
    label: str, names: Mapping[str, str], binding: Binding, width: int = WIDTH, **options: Any
) -> None:
    """Draw a choice of several jobs. `names` has each job's name by its key."""
    wiring = stored_widgets.arguments(binding, lambda keys: [*map(names.get, keys)])
    chosen = wiring.pop("value")
    options |= {"placeholder": "None", "select_all": False, "width": width}
    st.multiselect(label, list(names), chosen, names.__getitem__, **options, **wiring)
