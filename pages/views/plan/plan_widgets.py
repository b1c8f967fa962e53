"""Widgets that the parts of the Plan page share. All text is shown as text, never as markup."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from html import escape
from typing import Any

import streamlit as st

from pages.components import stored_widgets
from pages.shell import browser_tab
from pages.state.plan import plan_actions, plan_searches
from pages.state.plan.plan_state import PlanState
from pages.state.plan.shown_plan import ShownPlan
from solver.model.display import html_table, wording
from solver.model.display.html_table import Row, RowGroup
from solver.model.instance import Instance
from solver.model.schedule import moment_at

REACH = timedelta(days=3660)
_UNBROKEN = re.compile(r"\d (?:%|(?:s|min|h|days?)\b)|\w-\d")  # 3 h and SO-1043 stay on one line


def paragraphs(*lines: str, kind: str = "") -> None:
    """Draw each line that is not empty as a paragraph. `kind` is a class in plan.css."""
    texts = (_UNBROKEN.sub(r"<span>\g<0></span>", escape(line)) for line in lines if line)
    html = "".join(f"<p>{text}</p>" for text in texts)
    st.html(f'<div class="plan-words {kind}">{html}</div>')


def table(label: str, heads: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    """Draw a table of texts. The label is for screen readers."""
    html = html_table.table(heads, RowGroup(map(Row, rows)), label=label)
    st.html(f'<div class="plan-table">{html}</div>')


def binding(state: PlanState, name: str) -> stored_widgets.Binding:
    """Tie a widget to a field of the Plan page's state."""
    return stored_widgets.bind_attribute(state, name, "plan-")


def action_button(
    shown: ShownPlan, label: str, action: Callable[..., object], *args: object, **options: Any
) -> None:
    """Draw a button that attempts a change of the plan. It is disabled during a search."""
    options |= {"on_click": plan_actions.attempt, "args": (shown, action, *args)}
    st.button(label, disabled=shown.is_busy, **options)


def optimise_shown_machine() -> None:
    workspace = browser_tab.workspace()
    plan_searches.optimise(workspace, [workspace.loaded.shown_machine])


def time_input(
    instance: Instance,
    label: str,
    value: date | float,
    key: str,
    help: str | None = None,
    ending: bool = False,
) -> datetime | float | None:
    """Draw an input for a date, or for a number without a calendar. Return its first value.

    With `ending`, a day means its end, and working time that ends at a break is shown before that
    break.
    """
    if instance.calendar is None:
        assert not isinstance(value, date)
        title = wording.title_with_unit(instance, label)
        st.number_input(title, value=float(value), step=1.0, format="%0.10g", key=key, help=help)
        return value
    if not isinstance(value, date):
        value = moment_at(instance, value, ending=ending and value != 0)
    shown = (
        value
        if isinstance(value, datetime)
        else datetime.combine(value, time(23, 59) if ending else time())
    )
    shown = shown.replace(second=0, microsecond=0, tzinfo=None)
    early, late = sorted((shown, instance.calendar.start))  # 9999-12-31 is a common due date
    low = max(early, datetime.min + REACH) - REACH
    high = min(late, datetime.max - REACH) + REACH
    st.datetime_input(label, shown, low, high, key=key, help=help, format="YYYY-MM-DD")
    return shown
