"""Shows the idea before any formula: simulated ants find the shorter of two branches."""

import streamlit as st

from pages.components import stored_widgets
from pages.components.web import asset
from pages.state.learn.learn_state import MOST_FADING, LearnState
from pages.views.learn.lesson_charts import chart
from pages.views.learn.lesson_controls import binding, controls
from pages.views.learn.lesson_html import introduce, say
from solver.charts.lesson.bridge_chart import bridge_spec
from solver.lessons import double_bridge
from solver.lessons.double_bridge import ANTS, COLONIES, CROSSING, BridgeRuns

_BRIDGE = st.components.v2.component(
    "bridge",
    html=asset("learn_bridge.html", "learn"),
    js=asset("learn_bridge.js", "learn"),
    isolate_styles=False,
)
OPENINGS = {False: "Open from the start", True: "Opens late"}
CLEAR_MAJORITY = 0.8  # With this share of the ants on the short branch, the colony has found it.


def draw(state: LearnState) -> None:
    """Draw the animated double bridge, its controls, and how many ants find the way."""
    runs = double_bridge.simulate(state.fading / 100, state.opens_late, state.seed)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        with controls():
            opening = binding(state, "opens_late")
            stored_widgets.segments("The short branch", OPENINGS, opening, required=True)
            fading = stored_widgets.arguments(binding(state, "fading"))
            st.slider("Evaporation each second", 0, MOST_FADING, format="%d%%", width=280, **fading)
        animation = {
            "name": f"{state.fading} {state.opens_late} {state.seed}",
            "opensAt": runs.opens_at,
            "seconds": CROSSING,
            "pheromone": runs.pheromone.round(1).tolist(),
            "crossings": runs.crossings,
        }
        _BRIDGE(key="learn-bridge", data=animation)
        say(_describe_outcome(state, runs), "result")
        spec = bridge_spec(runs.short_share, runs.opens_at)
        chart("bridge", spec, animation["name"], "The share of ants on the short branch, over time")
    with right:
        introduce(
            "No ant knows which branch is shorter. Each marks its way with **pheromone**, and "
            "tends to follow the stronger trail. The short branch is marked sooner and more "
            "densely, so more ants take it, and mark it again."
        )
        st.markdown(
            "**Try it.** Let the short branch open late. Do the ants find it? Then add "
            "**evaporation**: first a little, then a lot."
        )
        st.markdown(
            "Ant colony optimisation does the same with the steps of a solution. In the next step, "
            "a path is a round trip through cities."
        )
        with st.expander("The model, and real ants"):
            st.markdown(
                f"{ANTS} ants walk to and fro. The branches take {CROSSING[0]} and {CROSSING[1]} "
                "seconds. An ant picks a branch in proportion to 1 + the branch's pheromone. Once "
                "across, it adds 1 to the short branch's pheromone or ½ to the long one's."
            )
            st.markdown(
                "Goss, Aron, Deneubourg and Pasteels (1989) saw Argentine ants choose the short "
                "branch of such a bridge, mostly because ants come back by it sooner. Marking "
                "by length, and such quick evaporation, are what artificial ants add."
            )


def _describe_outcome(state: LearnState, runs: BridgeRuns) -> str:
    """Return HTML that says how many ants end up on the short branch, and why.

    If more evaporation would raise that share, the cause is the long branch's old trail. Otherwise
    the trails already fade too fast.
    """
    share = runs.final_share
    result = (
        f"In the end, <b>{100 * share:.0f}&nbsp;%</b> of the ants take the short branch, on "
        f"average over {COLONIES} colonies."
    )
    if share >= CLEAR_MAJORITY:
        if runs.opens_at:
            return f"{result} The old trail fades, so they find the better way."
        return f"{result} Together they find it, with no leader."
    with_more_fading = double_bridge.simulate(
        (state.fading + 5) / 100, state.opens_late, state.seed
    )
    if with_more_fading.final_share > share + 0.05:
        return (
            f"{result} The long branch's old trail still holds {'many' if share > 0.2 else 'them'}."
        )
    return f"{result} The trails fade so fast that chance decides much of the time."
