"""Lays out Solve's live charts, with their headings, help texts and switches."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components import parameter_panel, stored_widgets
from pages.state.explained_terms import in_terms
from pages.state.solve.live_frames import shows_trails
from pages.state.solve.time_charts import X_AXES
from pages.state.workspace import Workspace
from pages.views.solve import live_view
from solver.model.display.terms import terms_of
from solver.model.instance import has_due_dates
from solver.model.tours import is_tour
from solver.search.colonies import COLONIES

VIEWS = {False: "Schedule", True: "Trails"}

CONVERGENCE_HELP = (
    "Lower is better. The orange band spans the costs of each iteration's ants, and the green "
    "band those of the m sequences that the colony keeps. The axis is fitted to the best curve, "
    "and ↑ marks what lies above it; Autoscale in the chart's tool bar shows everything. Drag to "
    "zoom, and double-click to zoom out. Click a name in the legend to hide its curve. The "
    "bands are left out while an earlier run is shown."
)
RISING_HELP = (
    " The best curve can rise when a costlier schedule keeps a rule that the cheaper one broke."
)
PHEROMONE_HELP = (
    "The stronger a cell, the more likely ants are to put its column's job right after its row's "
    "job. With the jobs sorted by the best sequence, a colony that agrees on one sequence "
    "shows as a diagonal. Cells off the diagonal are alternatives that still have pheromone."
)
GANTT_HELP = (
    "Each job has a row, from the first job to the last. A line runs from a tardy job's due date "
    "to its finish. The line's length is the tardiness, and the tardiness times the weight is the "
    "job's cost. Hover over a job for details."
)
TRAILS_HELP = (
    "The wider a trail, the more pheromone it has above the weakest arc, in the stronger of its "
    "two directions. Trails turn grey as they matter less to the ants, which α decides. The blue "
    "line is the best sequence. Choose the speed “Follow an ant” to see one of the colony's ants "
    "pick each next job, with its five best chances."
)
PLACES_HELP = (
    " Jobs that are due sooner lie further left, and jobs with similar setups at similar heights."
)
DIAGNOSTICS_HELP = (
    "All three measures are low once the search has narrowed.\n\n"
    "The **λ-branching factor** is the average number of strong trails out of a job. A trail is "
    "strong if it is at least λ = 5 % of the way from the job's weakest trail to its strongest. "
    "The factor ignores how far apart those two are, so a factor of 1 means a single sequence "
    "only if the entropy is low too.\n\n"
    "The **pheromone entropy** is 1 when all trails out of a job are equal, and 0 when one trail "
    "has all the pheromone.\n\n"
    "The **diversity** is the share of the arcs (steps from job to job) in one member of the "
    "population that another member lacks. Ant System, its variants and Ant Colony System keep no "
    "population, so they have no diversity curve."
)


def show(workspace: Workspace, with_sliders: bool) -> None:
    """Draw the charts. `with_sliders` puts the main sliders under the first, for a phone."""
    instance = workspace.active.instance
    terms = terms_of(instance)
    with_trails = shows_trails(workspace)
    left, right = st.columns([9, 12] if with_trails else [11, 10])
    with left.container(gap=None):
        rising = "" if is_tour(instance) else RISING_HELP
        with _heading("convergence", "Convergence", in_terms(CONVERGENCE_HELP, terms) + rising):
            stored_widgets.switcher(
                "X axis", X_AXES, stored_widgets.bind_attribute(workspace, "x_axis")
            )
        live_view.chart(workspace, "convergence", f"{terms.cost.capitalize()} over time")
        with st.container():
            if with_sliders:
                parameter_panel.main_sliders(workspace)
                st.caption(_colony_caption(workspace.params.algorithm))
        with _heading("pheromone", "Pheromone τ", in_terms(PHEROMONE_HELP, terms)):
            sortings = {True: f"by best {terms.sequence}", False: f"by {terms.job}"}
            sorting = stored_widgets.bind_attribute(workspace, "by_sequence")
            stored_widgets.switcher(f"Sort the {terms.jobs}", sortings, sorting)
        live_view.chart(workspace, "pheromone", f"Pheromone between {terms.jobs}")
    with right.container(gap=None):
        _schedule_or_trails(workspace, with_trails)
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key="strip"
    ):
        if not with_trails:
            st.html('<div class="strip-key"><b>Machine</b><br><i></i>setups</div>', width="content")
            live_view.chart(workspace, "strip", "The schedule in one lane, with its setups")
    with _heading_row("diagnostics"):
        switch = stored_widgets.bind_attribute(workspace, "diagnostics")
        stored_widgets.toggle("Diagnostics", switch, help=in_terms(DIAGNOSTICS_HELP, terms))
        live_view.advice()
    if workspace.diagnostics:
        live_view.chart(workspace, "diagnostics", "Branching factor, entropy and diversity")


def _schedule_or_trails(workspace: Workspace, with_trails: bool) -> None:
    """Draw the Gantt chart or the graph of trails, and for jobs the switch between the two."""
    instance = workspace.active.instance
    terms = terms_of(instance)
    title = "Best schedule" if workspace.run else "Schedule as given"
    help_text = GANTT_HELP
    if with_trails:
        title = f"Trails between the {terms.jobs}"
        help_text = in_terms(TRAILS_HELP, terms)
        if instance.coordinates is None and has_due_dates(instance):
            help_text += PLACES_HELP
    with _heading("gantt", title, help_text):
        if not is_tour(instance):
            view = stored_widgets.bind_attribute(workspace, "trails")
            stored_widgets.switcher("Schedule or trails", VIEWS, view)
    if with_trails:
        live_view.chart(workspace, "trails", f"Graph of the {title.lower()}")
        live_view.trails_caption()
    else:
        live_view.chart(workspace, "gantt", "Gantt chart of the schedule")


def _colony_caption(algorithm: str) -> str:
    """Return a caption that names the colony, for a phone, where the sidebar is folded away."""
    name = COLONIES[algorithm].summary if algorithm in COLONIES else algorithm
    return f"Algorithm: **{name}**. For the other settings, tap » at the top."


def _heading(name: str, title: str, help_text: str) -> DeltaGenerator:
    """Draw a chart's title with its help text, and return the row so that a switch can join it."""
    row = _heading_row(name)
    row.markdown(f"**{title}**", help=help_text, width="content")
    return row


def _heading_row(name: str) -> DeltaGenerator:
    key = f"heading-{name}"
    return st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key)
