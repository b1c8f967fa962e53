"""The plan as a chart or a run list, and the choice among all its views."""

import json
from typing import Any

import streamlit as st

from pages.components import live_chart, stored_widgets
from pages.components.web import asset
from pages.shell import browser_tab
from pages.state.chart_json import encode
from pages.state.plan import plan_actions
from pages.state.plan.baselines import Baseline
from pages.state.plan.plan_phrases import job_labels
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan import change_lists, decision_list, scenarios
from pages.views.plan.plan_widgets import binding
from solver.charts.gantt.days_off import Cuts
from solver.charts.gantt.gantt_axes import page_of
from solver.charts.gantt.plan_chart import plan_height, plan_spec
from solver.charts.gantt.timeline import Timeline
from solver.model.display import run_list
from solver.model.schedule import Schedule

VIEWS = {
    "chart": "Chart",
    "list": "Run list",
    "came": "What came",
    "moved": "What moved",
    "decisions": "Decisions",
    "scenarios": "Scenarios",
}
ROWS = {"job": "By job", "family": "By family", "machine": "One lane"}
COLOURS = {"family": "Family colours", "lateness": "Lateness colours"}

_DRAG = asset("plan_drag.js", "plan")
_LIST = st.components.v2.component(
    "plan_list", js=_DRAG + asset("plan_list.js", "plan"), isolate_styles=False
)
_BARS = st.components.v2.component("plan_bars", js=_DRAG + asset("plan_bars.js", "plan"))


def show(shown: ShownPlan, baseline: Baseline) -> None:
    """Draw the switch among the plan's views, the choice of a job, and the chosen view."""
    state = shown.page
    views = {key: name for key, name in VIEWS.items() if key != "came" or shown.arrivals}
    views["decisions"] += f" ({len(shown.decisions):,})" if shown.decisions else ""
    state.view = state.view if state.view in views else "chart"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        stored_widgets.switcher("View", views, binding(state, "view"))
        st.space("stretch")
        jobs = job_labels(shown.instance)
        width = 165 if state.selected and shown.arrivals else 235  # beside a panel and six views
        options = {
            "placeholder": "Ask about a job",
            "label_visibility": "collapsed",
            "width": width,
        }
        stored_widgets.select("Job", jobs, binding(state, "selected"), **options)
    if state.view == "chart":
        _chart(shown, baseline)
    elif state.view == "list":
        _run_list(shown)
    elif state.view == "moved":
        change_lists.what_moved(shown, baseline)
    elif state.view == "came":
        change_lists.what_came(shown)
    elif state.view == "decisions":
        decision_list.show(shown)
    else:
        scenarios.show(shown)


def _chart(shown: ShownPlan, baseline: Baseline) -> None:
    """Draw the plan as a Gantt chart whose bars can be clicked and dragged."""
    state, schedule = shown.page, shown.schedule
    instance = schedule.instance
    rows = {key: name for key, name in ROWS.items() if key != "family" or instance.families}
    field = "rows_beside" if state.beside else "rows"
    if getattr(state, field) not in rows:
        setattr(state, field, "job")
    lanes = getattr(state, field)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        stored_widgets.switcher("Rows", rows, binding(state, field))
        if instance.families:
            stored_widgets.switcher("Colour", COLOURS, binding(state, "colour"))
        stored_widgets.toggle("Now versus proposed", binding(state, "beside"))

    beside = baseline.schedule if state.beside else None
    selected = instance.names.index(state.selected) if state.selected in instance.names else None
    look: dict[str, Any] = {"baseline": beside, "rows": lanes}
    more: dict[str, Any] = {"colour": state.colour, "selected": selected}
    more["names"] = baseline.short, "Proposed"
    more["skip_days_off"] = state.skip_days_off
    needs = (schedule, *look.values(), *more.values())
    if selected is not None:  # go to the job's page once, when it is selected or has moved
        place = schedule.order.index(selected)
        state.memo("page of job", (selected, place), lambda: setattr(state, "page", page_of(place)))
    else:
        state.memos.pop("page of job", None)

    def draw() -> str:
        return encode(plan_spec(schedule, page=state.page, **look, **more))

    spec = state.memo("chart", needs, draw)
    view = f"{_export_key(shown)}-{lanes}-{state.beside}-{state.skip_days_off}-{len(instance)}"
    with st.container(key="plan-chart", gap=None):
        st.html(
            f"<style>.st-key-plan-chart {{ --needs: {plan_height(schedule, **look)}px }}</style>"
        )
        live_chart.show("gantt", spec, view, "The plan as a Gantt chart")
        data = {"names": instance.names, "order": schedule.order, "byJob": lanes == "job"}
        _interactive(_BARS, "plan-bars", shown, data)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click a bar to ask about its job, or drag it. Drag elsewhere to zoom in.")
        if state.memo("days off", (schedule,), lambda: Cuts(Timeline(schedule)).intervals):
            stored_widgets.toggle("Skip days off", binding(state, "skip_days_off"))


def _export_key(shown: ShownPlan) -> int:
    """Return a number that changes with the orders, so that the browser resets its zoom."""
    return shown.page.serial("export", shown.plan.data.export[shown.machine])


def _run_list(shown: ShownPlan) -> None:
    """Draw the plan as a list whose rows can be clicked and dragged."""
    state, schedule = shown.page, shown.schedule
    with st.container(horizontal=True, vertical_alignment="center"):
        stored_widgets.toggle("Late orders only", binding(state, "late_only"))
        st.caption("Click a row to ask about its job, or drag it to another position.")
    rows = state.memo("list", (schedule,), lambda: _run_list_json(schedule))
    data = {
        "table": rows,
        "lateOnly": state.late_only,
        "selected": state.selected,
        "of": _export_key(shown),
    }
    _interactive(_LIST, "plan-list", shown, data)


def _run_list_json(schedule: Schedule) -> str:
    """Return the columns and rows of the run list as JSON, for the browser to draw."""
    columns, rows = run_list.run_list(schedule)
    instance = schedule.instance
    texts = [
        {
            "name": instance.names[row.job],
            "position": position,
            "late": row.late,
            "cells": [run_list.format_cell(instance, cell) for cell in row.cells],
        }
        for position, row in enumerate(rows, 1)
    ]
    return json.dumps({"columns": [column._asdict() for column in columns], "rows": texts})


def _interactive(component: Any, key: str, shown: ShownPlan, data: dict[str, Any]) -> None:
    """Show a component in which a job can be selected, or dragged to a position."""
    state = shown.page

    def act() -> None:
        """Handle the browser's event: a dragged job, a turned page or a clicked job."""
        event = browser_tab.session_value(key).get("act") or {}
        if "position" in event and not state.search:
            move = (str(event.get("job")), event["position"])
            plan_actions.on_machine(shown, shown.planner.move, *move)
        elif "page" in event:
            state.page = int(event["page"])
        elif "job" in event:
            state.selected = str(event["job"])

    limits = {"frozen": len(shown.instance.first), "locked": bool(state.search)}
    component(key=key, data=data | limits, on_act_change=act)
