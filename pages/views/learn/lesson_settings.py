"""Shows and edits the lesson's instance, parameters and seed."""

from typing import Any

import streamlit as st

from pages.components import parameter_panel, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.shell import navigation
from pages.state import explained_terms
from pages.state.active_instance import ActiveInstance
from pages.state.learn.learn_state import (
    HIGHEST,
    PARAMETERS,
    SAMPLES,
    LearnState,
    suits_lesson,
)
from pages.state.link_reader import OWN
from pages.state.parameter_choices import VISIBILITY_NAMES
from pages.state.workspace import Workspace
from pages.views.learn.lesson_controls import binding
from pages.views.learn.lesson_html import say
from solver.charts import style
from solver.lessons import recording, tour_run
from solver.model.display.terms import terms_of
from solver.model.tours import is_tour
from solver.search.params import SPECS


def show(workspace: Workspace) -> None:
    """Draw the Settings button, which opens the choice of jobs, the parameters and the seed."""
    state = workspace.learning
    active = workspace.active
    with st.popover("Settings"), st.container(width=520):
        choices = dict(SAMPLES)
        if suits_lesson(active):
            size = terms_of(active.instance).count(len(active.instance))
            choices[OWN] = f"Your own instance of {size}"
        sample = Binding("learn-sample", state.sample(active), lambda s: state.pick(s, active))
        stored_widgets.select("Instance", choices, sample)
        upload = f"Load a tour, or up to {recording.MOST_JOBS} jobs with no plant rules"
        if is_tour(active.instance):
            upload = "Load another instance"
        st.page_link(navigation.script("instance"), label=upload, icon=":material/upload:")
        _parameter_controls(state, is_tour(state.lesson(active).instance))
        with st.container(horizontal=True):
            st.button("Back to the lesson's settings", on_click=_restore_defaults, args=(state,))
            st.button("Copy from Solve", on_click=_copy_from_solve, args=(workspace,))
        st.caption(explained_terms.PAPER)


def heading(workspace: Workspace, title: str) -> None:
    """Draw the step's title, and under it the jobs and settings that its numbers come from."""
    state = workspace.learning
    active = workspace.active
    lesson = state.lesson(active)
    params = state.params
    source = _source(state.tour(active) if state.step == "tour" else lesson, active)
    reason = "" if is_tour(active.instance) else recording.obstacle(active.instance)
    if reason and state.step != "tour":
        source += f". The loaded jobs ({len(active.instance):,}) {reason}"
    population = f"K = {params.K}, m = {params.m}, O = {params.O:g}"
    on_tour = tour_run.PARAMS
    values = ", ".join(f"{SPECS[name].symbol} = {getattr(params, name):g}" for name in HIGHEST)
    details = {
        "bridge": "The double bridge, with simulated ants.",
        "tour": f"{source}. α = {on_tour.alpha:g}, β = {on_tour.beta:g}, seed {state.seed}.",
        "problem": f"{source}. {explained_terms.PAPER}",
        "experiments": "The experiments run live on a made-up sample of 60 jobs.",
        "claim": explained_terms.PAPER,
        "colonies": f"{source}. {population}, seed {state.seed}.",
        "homework": "The figures are made up, and differ from student to student.",
        "exercises": "The figures are made up, and differ from sheet to sheet.",
    }
    user_text.heading(title, details.get(state.step, f"{source}. {values}, seed {state.seed}."))


def _source(used: ActiveInstance, loaded: ActiveInstance) -> str:
    """Say which instance a step uses, such as "A made-up sample of 6 jobs"."""
    size = terms_of(used.instance).count(len(used.instance))
    if used.sample:
        return f"A made-up sample of {size}"
    if len(used.instance) < len(loaded.instance):
        return f"The first {size} of your {len(loaded.instance):,}"
    return f"Your own instance of {size}"


def letter_key(workspace: Workspace, lesson: ActiveInstance) -> None:
    """Say which job each letter stands for, if the lesson has replaced the jobs' names."""
    loaded = workspace.active.instance
    if not (lesson.sample or is_tour(loaded)) and lesson.instance.names != loaded.names:
        pairs = zip(lesson.instance.names, style.labels(loaded.names, 60), strict=True)
        say("; ".join(f"<b>{letter}</b> is {name}" for letter, name in pairs), "aside")


def _parameter_controls(state: LearnState, on_tour: bool) -> None:
    def parameter(name: str) -> Binding:
        def store(value: object) -> None:
            state.use_params(state.params.replace(**{name: value}))

        return Binding(f"learn-{name}", getattr(state.params, name), store)

    cells = [column for _ in range(2) for column in st.columns(3)]
    for cell, name in zip(cells, HIGHEST, strict=False):
        with cell:
            parameter_panel.slider(name, parameter(name), HIGHEST[name])
    left, right = st.columns(2)
    deposit = stored_widgets.arguments(parameter("O"))
    deposit.update(help=SPECS["O"].help, format="%g")
    left.number_input("**O** deposit", 0.0, float(HIGHEST["O"]), step=1.0, **deposit)
    right.number_input("Seed", 0, **stored_widgets.arguments(binding(state, "seed")))
    if not on_tour:  # On a tour, η is always 1 / distance.
        visibility = parameter("visibility")
        explanation = explained_terms.VISIBILITY
        stored_widgets.select("**η** visibility", VISIBILITY_NAMES, visibility, help=explanation)
    stored_widgets.toggle("Local search for every ant", parameter("local_search"))


def _restore_defaults(state: LearnState) -> None:
    state.use_params(recording.PARAMS)
    state.seed = recording.SEED
    state.go_to_ant(recording.ANT)


def _copy_from_solve(workspace: Workspace) -> None:
    """Give the lesson Solve's parameters and seed, lowered to the lesson's limits if needed."""
    values: dict[str, Any] = {name: getattr(workspace.params, name) for name in PARAMETERS}
    values |= {name: min(values[name], high) for name, high in HIGHEST.items()}
    workspace.learning.use_params(recording.PARAMS.replace(**values))
    workspace.learning.seed = workspace.seed
