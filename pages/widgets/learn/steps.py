"""The seven steps, and the way through them."""

from functools import partial

import streamlit as st

from pages.widgets import bound
from pages.widgets.learn import (
    claim,
    experiments,
    local_search,
    one_ant,
    parts,
    population,
    problem,
    whole_run,
)
from pages.widgets.learn.desk import STEPS, LearnDesk
from pages.widgets.subject import Subject

TITLES = (
    "The problem: can you beat the rules?",
    "One ant, one choice",
    "The population: who gets in, and what it lays",
    "Local search, one move at a time",
    "The whole run",
    "Experiments: what does each part do?",
    "Check a claim: better than the optimum?",
)
_ON_THE_RECORDING = (problem, one_ant, population, local_search, whole_run)


def menu(desk: LearnDesk) -> None:
    names = {number: f"**{number}** {name}" for number, name in enumerate(STEPS, 1)}
    step = parts.field(desk, "step")
    bound.segments("Step", names, step, required=True, label_visibility="collapsed")


def back_and_next(desk: LearnDesk) -> None:
    for label, to in (("Back", desk.step - 1), ("Next step", desk.step + 1)):
        st.button(
            label, on_click=setattr, args=(desk, "step", to), disabled=not 0 < to <= len(STEPS)
        )


def show(desk: LearnDesk, lesson: Subject) -> None:
    if desk.step == 6:
        experiments.draw(desk)
    elif desk.step == 7:
        claim.draw(desk, lesson)
    else:
        draw = partial(_ON_THE_RECORDING[desk.step - 1].draw, desk)
        parts.when_done(desk.recording(lesson), "Recording the colony's run.", draw)
