"""The menu of the lesson's steps, and the choice of which step to draw."""

from functools import partial

import streamlit as st

from pages.components import stored_widgets
from pages.state.active_instance import ActiveInstance
from pages.state.learn.learn_state import STEPS, LearnState
from pages.views.learn.lesson_controls import binding, when_done
from pages.views.learn.steps import (
    step0_bridge,
    step1_problem,
    step2_one_ant,
    step3_population,
    step4_local_search,
    step5_whole_run,
    step6_experiments,
    step7_claim,
    step8_colonies,
    step9_exercises,
)

TITLES = (
    "The idea: how ants find the short way",
    "The problem: can you beat the dispatch rules?",
    "One ant, one choice",
    "The population: who gets in, and what it deposits",
    "Local search, one move at a time",
    "The whole run",
    "Experiments: what does each part do?",
    "Check a claim: better than the optimum?",
    "Four colonies, the same ants",
    "Exercises",
)
STEPS_WITH_RECORDING = {
    1: step1_problem,
    2: step2_one_ant,
    3: step3_population,
    4: step4_local_search,
    5: step5_whole_run,
    8: step8_colonies,
}
_STEPS_WITHOUT_RECORDING = {0: step0_bridge, 6: step6_experiments, 9: step9_exercises}


def menu(state: LearnState) -> None:
    names = {number: f"**{number}** {name}" for number, name in enumerate(STEPS)}
    with st.container(key="step-menu", width="content"):
        stored_widgets.switcher("Step", names, binding(state, "step"))


def back_and_next(state: LearnState) -> None:
    for label, target in (("Back", state.step - 1), ("Next step", state.step + 1)):
        st.button(
            label,
            on_click=setattr,
            args=(state, "step", target),
            disabled=not 0 <= target < len(STEPS),
        )


def show(state: LearnState, lesson: ActiveInstance) -> None:
    """Draw the current step. A step that needs the recorded run waits for it."""
    if step := STEPS_WITH_RECORDING.get(state.step):
        when_done(state.recording(lesson), "Recording the colony's run.", partial(step.draw, state))
    elif step := _STEPS_WITHOUT_RECORDING.get(state.step):
        step.draw(state)
    else:
        step7_claim.draw(state, lesson)
