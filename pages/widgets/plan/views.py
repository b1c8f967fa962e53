"""The plan as a chart or a run list, and what its last change moved."""

import json
from typing import Any

import streamlit as st

from pages.widgets import bound, live_chart, session
from pages.widgets.plan import actions, fields, phrases, scenarios
from pages.widgets.plan.baselines import Baseline
from pages.widgets.plan.desk import PlanDesk
from pages.widgets.web import asset
from pages.widgets.workspace import Workspace
from solver.charts.days_off import Cuts
from solver.charts.plan import plan_height, plan_spec
from solver.charts.plan_axes import page_of
from solver.charts.timeline import Timeline
from solver.model import run_list, wording
from solver.model.figures import count
from solver.model.schedule import Schedule

VIEWS = {"chart": "Chart", "list": "Run list", "moved": "What moved", "scenarios": "Scenarios"}
ROWS = {"job": "By job", "family": "By family", "machine": "One lane"}
COLOURS = {"family": "Family colours", "lateness": "Lateness colours"}
MOST_LISTED = 500

_DRAG = asset("plan_drag.js")
_LIST = st.components.v2.component(
    "plan_list", js=_DRAG + asset("plan_list.js"), isolate_styles=False
)
_BARS = st.components.v2.component("plan_bars", js=_DRAG + asset("plan_bars.js"))


def show(workspace: Workspace, baseline: Baseline) -> None:
    desk = workspace.planning
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _segments("View", VIEWS, desk, "view")
        st.space("stretch")
        jobs = phrases.job_labels(desk.plan.schedule.instance)
        options = {"placeholder": "Ask about a job", "label_visibility": "collapsed", "width": 235}
        bound.select("Job", jobs, fields.binding(desk, "selected"), **options)
    if desk.view == "chart":
        _chart(desk, baseline)
    elif desk.view == "list":
        _run_list(desk)
    elif desk.view == "moved":
        _moved(desk)
    else:
        scenarios.show(workspace)


def _segments(label: str, names: dict[str, str], desk: PlanDesk, field: str) -> None:
    bound.segments(
        label, names, fields.binding(desk, field), required=True, label_visibility="collapsed"
    )


def _chart(desk: PlanDesk, baseline: Baseline) -> None:
    schedule = desk.plan.schedule
    instance = schedule.instance
    rows = {key: name for key, name in ROWS.items() if key != "family" or instance.families}
    field = "rows_beside" if desk.beside else "rows"
    if getattr(desk, field) not in rows:
        setattr(desk, field, "job")
    lanes = getattr(desk, field)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _segments("Rows", rows, desk, field)
        if instance.families:
            _segments("Colour", COLOURS, desk, "colour")
        st.toggle("Now versus proposed", **bound.arguments(fields.binding(desk, "beside")))

    beside = baseline.schedule if desk.beside else None
    selected = instance.names.index(desk.selected) if desk.selected in instance.names else None
    look: dict[str, Any] = {"baseline": beside, "rows": lanes}
    more: dict[str, Any] = {"colour": desk.colour, "selected": selected}
    more["names"] = baseline.short, "Proposed"
    more["skip_days_off"] = desk.skip_days_off
    needs = (desk.step, *look.values(), *more.values())
    if selected is not None:  # turn to the job's page once, when it is selected or has moved
        place = schedule.order.index(selected)
        desk.memo("turned", (selected, place), lambda: setattr(desk, "page", page_of(place)))
    else:
        desk.memos.pop("turned", None)

    def draw() -> str:
        return live_chart.encode(plan_spec(schedule, page=desk.page, **look, **more))

    spec = desk.memo("chart", needs, draw)
    view = f"{desk.key}-{lanes}-{desk.beside}-{desk.skip_days_off}-{len(instance)}"
    with st.container(key="plan-chart", gap=None):
        st.html(
            f"<style>.st-key-plan-chart {{ --needs: {plan_height(schedule, **look)}px }}</style>"
        )
        live_chart.show("gantt", spec, view, "The plan as a Gantt chart")
        data = {"names": instance.names, "order": schedule.order, "byJob": lanes == "job"}
        _listen(_BARS, "plan-bars", desk, data)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click a bar to ask about its job, or drag it. Drag elsewhere to zoom in.")
        if desk.memo("days off", (desk.step,), lambda: Cuts(Timeline(schedule)).stretches):
            st.toggle("Skip days off", **bound.arguments(fields.binding(desk, "skip_days_off")))


def _run_list(desk: PlanDesk) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle("Late orders only", **bound.arguments(fields.binding(desk, "late_only")))
        st.caption("Click a row to ask about its job, or drag it to another position.")
    table = desk.memo("list", (desk.step,), lambda: _table(desk.plan.schedule))
    data = {"table": table, "lateOnly": desk.late_only, "selected": desk.selected, "of": desk.key}
    _listen(_LIST, "plan-list", desk, data)


def _table(schedule: Schedule) -> str:
    columns, rows = run_list.run_list(schedule)
    instance = schedule.instance
    texts = [
        {
            "name": instance.names[row.job],
            "position": position,
            "late": row.late,
            "cells": [run_list.text(instance, cell) for cell in row.cells],
        }
        for position, row in enumerate(rows, 1)
    ]
    return json.dumps({"columns": [column._asdict() for column in columns], "rows": texts})


def _listen(component: Any, key: str, desk: PlanDesk, data: dict[str, Any]) -> None:
    """Show a component in which a job can be selected, or dragged to a position."""

    def act() -> None:
        event = session.read(key).get("act") or {}
        if "position" in event and not desk.search:
            actions.move(desk, str(event.get("job")), event["position"])
        elif "page" in event:
            desk.page = int(event["page"])
        elif "job" in event:
            desk.selected = str(event["job"])

    limits = {"frozen": len(desk.plan.schedule.instance.first), "locked": bool(desk.search)}
    component(key=key, data=data | limits, on_act_change=act)


def _moved(desk: PlanDesk) -> None:
    changes, instance = desk.step.changes, desk.plan.schedule.instance
    if changes is None:
        phrases.say("After a change or Optimise, this lists the jobs that moved.")
        return
    moved = f"The last change moved {count(len(changes.moved), 'job')}"
    phrases.say(
        f"{moved}. The others kept their order." if changes.moved else "No job changed its order.",
        f"Added: {phrases.names(changes.added, 20)}." if changes.added else "",
        f"Taken out: {phrases.names(changes.removed, 20)}." if changes.removed else "",
    )
    lists = {"Moved": changes.moved, "Later": changes.slipped, "Less late": changes.gained}
    for title, shifts in lists.items():
        if not shifts:
            continue
        cut = f", the first {MOST_LISTED}" if len(shifts) > MOST_LISTED else ""
        st.markdown(f"**{title}** ({len(shifts):,}{cut})")
        rows = (
            (
                shift.name,
                f"{shift.old_position} → {shift.new_position}",
                wording.when(instance, shift.new.finish),
                wording.lateness(instance, shift.old.lateness),
                wording.lateness(instance, shift.new.lateness),
            )
            for shift in shifts[:MOST_LISTED]
        )
        phrases.table(title, ("Job", "Position", "Finishes", "Was", "Is now"), rows)
