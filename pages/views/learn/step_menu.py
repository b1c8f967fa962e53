"""The menu of the lesson's steps, and the choice of which step to draw."""

from functools import partial

import streamlit as st

from pages.components import stored_widgets
from pages.state.active_instance import ActiveInstance
from pages.state.learn import steps
from pages.state.learn.learn_state import LearnState
from pages.state.learn.steps import COURSE, STEPS
from pages.views.learn.lesson_controls import binding, when_done
from pages.views.learn.steps import (
    bridge_step,
    claim_step,
    colonies_step,
    exercises_step,
    experiments_step,
    homework_step,
    local_search_step,
    one_ant_step,
    population_step,
    problem_step,
    tour_step,
    whole_run_step,
)
from solver.model.tours import is_tour

_TITLES = {
    "bridge": "The idea: how ants find the short way",
    "tour": "Ant System on a tour: trails form and fade",
    "problem": "From a tour to a schedule",
    "colonies": "From Ant System to the paper's colony",
    "ant": "One ant, one choice",
    "population": "The population: who gets in, and what it deposits",
    "local_search": "Local search, one move at a time",
    "run": "The whole run",
    "experiments": "Experiments: what does each part do?",
    "exercises": "Exercises",
    "claim": "Check a claim: better than the optimum?",
}
STEPS_WITH_RECORDING = {
    "problem": problem_step,
    "colonies": colonies_step,
    "ant": one_ant_step,
    "population": population_step,
    "local_search": local_search_step,
    "run": whole_run_step,
}
_STEPS_WITHOUT_RECORDING = {
    "bridge": bridge_step,
    "experiments": experiments_step,
    "exercises": exercises_step,
}
_AROUND_OPTIONAL = {"claim": ("experiments", "exercises"), "homework": ("exercises", None)}
"""The steps to which Back and Next step lead from each optional step."""


def title(state: LearnState, lesson: ActiveInstance) -> str:
    if state.step == "homework":
        return f"Homework: {state.assignment.name}"
    if state.step == "problem" and is_tour(lesson.instance):
        return "The problem: can you find a shorter tour?"
    return _TITLES[state.step]


def menu(state: LearnState) -> None:
    """Draw a button for each step of the course, and for an optional step that is in use."""
    names = {step: f"**{steps.number(step)}** {name}" for step, name in COURSE.items()}
    if state.step == "claim":
        names["claim"] = f"**{STEPS['claim']}**"
    if state.assignment.name:
        names["homework"] = f"**{STEPS['homework']}**"
    with st.container(key="step-menu", width="content"):
        stored_widgets.switcher("Step", names, binding(state, "step"))


def back_and_next(state: LearnState) -> None:
    targets: tuple[str | None, str | None]
    if state.step in COURSE:
        padded = [None, *COURSE, None]
        at = padded.index(state.step)
        targets = padded[at - 1], padded[at + 1]
    else:
        targets = _AROUND_OPTIONAL[state.step]
    for label, target in zip(("Back", "Next step"), targets, strict=True):
        st.button(label, on_click=_open, args=(state, target), disabled=target is None)


def show(state: LearnState, lesson: ActiveInstance, tour: ActiveInstance) -> None:
    """Draw the current step. A step that needs a recorded run waits for it."""
    busy_text = "Recording the colony's run."
    if step := STEPS_WITH_RECORDING.get(state.step):
        when_done(state.recording(lesson), busy_text, partial(step.draw, state), lesson.instance)
    elif state.step == "tour":
        when_done(state.tour_task(tour), busy_text, partial(tour_step.draw, state), tour.instance)
    elif state.step == "claim":
        claim_step.draw(state, lesson)
    elif state.step == "homework":
        homework_step.draw(state, state.assignment)
    else:
        _STEPS_WITHOUT_RECORDING[state.step].draw(state)


def _open(state: LearnState, step: str | None) -> None:
    state.step = step or state.step  # A second click can arrive after the button was disabled.
