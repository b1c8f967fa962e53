"""The instance at a glance: its three factors, its setups, and its load against the due dates.

A tour has its distances and its map instead.
"""

from typing import NamedTuple

import numpy as np
import streamlit as st

from pages.components import live_chart, stored_widgets
from pages.state.active_instance import ActiveInstance
from pages.state.workspace import Workspace
from solver.charts.instance.city_map import city_map_spec
from solver.charts.instance.setup_heatmap import distances_spec, setups_spec
from solver.charts.instance.workload import load, load_spec
from solver.model import factors, tours
from solver.model.display import number_text
from solver.model.edits import changeovers_by_family
from solver.model.instance import Instance, has_due_dates
from solver.model.rules import forbidden_arcs

TIGHTNESS = "1 − mean due date / estimated makespan. 0.3 is loose and 0.9 is tight."
RANGE = "The spread of the due dates, as a share of the estimated makespan."
SEVERITY = "The mean setup divided by the mean duration."


class _Drawn(NamedTuple):
    """The figures and the encoded charts of the instance with this `key`."""

    key: str
    factors: factors.Factors
    shortfall: float
    load: str
    by_job: str
    by_family: str | None


def show(workspace: Workspace) -> None:
    if tours.is_tour(workspace.in_use.instance):
        _show_tour(workspace.in_use)
    else:
        _show_jobs(workspace)


def _show_tour(in_use: ActiveInstance) -> None:
    """Draw a tour's figures, its map if the cities have positions, and its distances."""
    tour = in_use.instance
    cities = tours.cities_of(tour)
    with st.container(horizontal=True, key="instance-figures"):
        st.metric("Cities", number_text.format_number(len(tour)))
        as_given = number_text.format_number(in_use.for_colonies.unsolved.cost)
        st.metric("Tour length as given", as_given, help="The cities are visited as listed.")
        if (optimum := in_use.for_colonies.optimum) is not None:
            st.metric("Known optimum", number_text.format_number(optimum))
    with st.container(key="instance-charts"):
        *left, right = st.columns(1 if cities.positions is None else 2, gap="medium")
    if left:
        with left[0]:
            st.markdown("**Map**")
            spec = live_chart.encode(city_map_spec(cities))
            live_chart.show("cities", spec, in_use.key, "The cities on a map")
            st.caption("Every tour begins and ends at the square.")
    with right:
        st.markdown("**Distances**")
        spec = live_chart.encode(distances_spec(tour))
        live_chart.show("setups", spec, in_use.key, "The distance from each row to each column")
        if tours.is_symmetric(tour):
            st.caption("Each distance is the same in both directions.")
        else:
            st.caption("Some distances depend on the direction.")
    st.caption(
        "The other sections show the tour as jobs: a city is a job that takes no time, a distance "
        "is a setup, and one last job stands for the way back to the first city."
    )


def _show_jobs(workspace: Workspace) -> None:
    instance, key, state = workspace.in_use.instance, workspace.in_use.key, workspace.editing
    drawn: _Drawn | None = st.session_state.get("instance-drawn")
    if drawn is None or drawn.key != key:
        drawn = st.session_state["instance-drawn"] = _draw(instance, key)
    unit = f" {instance.unit}" if instance.unit else ""

    with st.container(horizontal=True, key="instance-figures"):
        st.metric("Jobs", number_text.format_number(len(instance)))
        if instance.durations.any():
            _work(instance, drawn.factors, unit)
    if rules := _rules(instance):
        st.caption(f"Rules: {', '.join(rules)}.")

    with st.container(key="instance-charts"):
        left, *right = st.columns(2 if has_due_dates(instance) else 1, gap="medium")
    with left:
        with st.container(horizontal=True, vertical_alignment="center", height=40, border=False):
            st.markdown("**Setups**", width="stretch")
            if drawn.by_family:
                binding = stored_widgets.bind_attribute(state, "setups_by")._replace(
                    name="instance-setups-by"
                )
                names = {"family": "By family", "job": "By job"}
                stored_widgets.segments(
                    "Setups", names, binding, label_visibility="collapsed", required=True
                )
        spec = (state.setups_by == "family" and drawn.by_family) or drawn.by_job
        view = f"{key}-{state.setups_by}"
        live_chart.show("setups", spec, view, "The setup from each row to each column")
        st.caption(_about_setups(instance, spec is drawn.by_family))
    if not right:
        st.caption("No job has a due date, so the best sequence has the least setup time.")
        return
    with right[0]:
        with st.container(horizontal=True, vertical_alignment="center", height=40, border=False):
            st.markdown("**Load against due dates**")
        live_chart.show("load", drawn.load, key, "The work due and the time available")
        if drawn.shortfall:
            st.caption(
                "More work is due than fits, even without setups. In any sequence, some job is at "
                f"least {number_text.format_number(round(drawn.shortfall, 2))}{unit} late."
            )
        else:
            st.caption("Without setups, all the work would fit before its due dates.")


def _work(instance: Instance, measured: factors.Factors, unit: str) -> None:
    """Draw the total work, and the tightness, due date range and setup severity."""
    work = number_text.format_number(round(float(instance.durations.sum()), 2)) + unit
    st.metric("Work", work, help="All durations, without setups.")
    if has_due_dates(instance):
        tightness = measured.tightness
        word = "loose" if tightness < 0.45 else "moderate" if tightness < 0.75 else "tight"
        st.metric("Tightness", f"{tightness:.2f}, {word}", help=TIGHTNESS)
        st.metric("Due date range", f"{measured.due_range:.2f}", help=RANGE)
    st.metric("Setup severity", f"{measured.severity:.2f}", help=SEVERITY)


def _rules(instance: Instance) -> list[str]:
    """Return phrases that count the instance's rules and stops, such as "2 releases"."""
    limits = [
        0 if t is None else int(np.isfinite(t).sum())
        for t in (instance.release, instance.deadlines)
    ]
    by_family = instance.changeovers.forbidden if instance.changeovers else ()
    counts = {
        "release": limits[0],
        "hard deadline": limits[1],
        "precedence": len(instance.precedences),
        "forbidden changeover": len(instance.forbidden) + len(by_family),
        "stop": len(instance.calendar.downtime) if instance.calendar else 0,
    }
    words = [number_text.count(number, noun) for noun, number in counts.items() if number]
    weight = number_text.format_number(instance.setup_weight)
    return [*words, f"a setup weight of {weight}"] if instance.setup_weight else words


def _about_setups(instance: Instance, is_by_family: bool) -> str:
    """Return the caption under the chart of the setups."""
    if is_by_family and instance.own_setups is not None:
        return "Each job's own setup comes on top of these."
    if not factors.mean_setup(instance):
        return "There are no setups."
    crosses = " × is forbidden." if forbidden_arcs(instance) is not None else ""
    return f"The top row is spent before the first job.{crosses}"


def _draw(instance: Instance, key: str) -> _Drawn:
    """Work out the figures and encode the charts, which is done once for each instance."""
    table = changeovers_by_family(instance)
    return _Drawn(
        key,
        factors.measure_factors(instance),
        load(instance).shortfall,
        live_chart.encode(load_spec(instance)),
        live_chart.encode(setups_spec(instance)),
        live_chart.encode(setups_spec(instance, table)) if table else None,
    )
