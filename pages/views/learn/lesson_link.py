"""Writes the Learn page's settings and position into its link, and applies a link."""

from typing import Any

from pages.state.learn.learn_state import (
    HIGHEST,
    MOST_EVAPORATION,
    MOST_FADING,
    PARAMETERS,
    SAMPLES,
    SIX_JOBS,
    STEPS,
)
from pages.state.link_reader import OWN, LinkReader, own_instance_key
from pages.state.workspace import Workspace
from pages.views.learn.steps import step7_claim
from solver.lessons import recording
from solver.lessons.lesson_experiments import EXPERIMENTS

CARRIES = (
    "the sample, the parameters, the seed and the step, down to the ant and its choice. It leaves "
    "out the number of the exercise sheet, so that each student gets their own"
)


def settings(workspace: Workspace) -> dict[str, Any]:
    """Return the values for the link. Those that are None are left out of it."""
    state = workspace.learning
    return {
        "step": state.step,
        "ant": state.ant,
        "choice": state.choice,
        "move": None if state.improve_mine else state.move or None,
        "moment": state.moment or None,
        "experiment": state.experiment if state.step == 6 else None,
        "claim_on": state.claim_on if state.step == 7 else None,
        "fading": state.fading if state.step == 0 else None,
        "opens_late": state.opens_late if state.step == 0 else None,
        "iteration": state.iteration if state.step == 8 else None,
        "evaporation": state.evaporation if state.step == 8 else None,
        "first_job": state.first_job if state.step == 8 else None,
        "exercise": state.exercise if state.step == 9 else None,
        "try_alpha": state.try_alpha,
        "try_beta": state.try_beta,
        "pencil": state.pencil or None,
        "sample": state.sample(workspace.active),
        "jobs": own_instance_key(state.lesson(workspace.active)),
        **{name: getattr(state.params, name) for name in PARAMETERS},
        "seed": state.seed,  # The seed is last, so that a link that was cut short is noticed.
    }


def apply(workspace: Workspace, reader: LinkReader) -> None:
    """Give the lesson the link's sample, parameters, seed and position."""
    state = workspace.learning
    active = workspace.active
    reader.expect("sample", *PARAMETERS, "seed")
    sample = reader.choice("sample", [*SAMPLES, OWN], SIX_JOBS)
    state.pick(sample, active)
    if sample == OWN:
        reader.check_own_instance(state.lesson(active))
    state.params = reader.params(recording.PARAMS, PARAMETERS, HIGHEST)
    state.seed = reader.whole_number("seed", recording.SEED, 0)
    state.step = reader.whole_number("step", 1, 0, len(STEPS) - 1)  # A link defaults to step 1.
    state.ant = reader.whole_number("ant", recording.ANT, 1)
    state.choice = reader.whole_number("choice", 1, 1, recording.MOST_JOBS)
    state.move = reader.whole_number("move", 0, 0)
    state.moment = reader.whole_number("moment", 0, 0)
    state.improve_mine = False
    state.pencil = reader.switch("pencil", False)
    state.experiment = reader.choice("experiment", EXPERIMENTS, state.experiment)
    state.claim_on = reader.choice("claim_on", step7_claim.INSTANCES, state.claim_on)
    state.fading = reader.whole_number("fading", state.fading, 0, MOST_FADING)
    state.opens_late = reader.switch("opens_late", state.opens_late)
    state.iteration = reader.whole_number("iteration", state.iteration, 1)
    state.evaporation = reader.number("evaporation", state.evaporation, 0, MOST_EVAPORATION)
    state.first_job = reader.whole_number("first_job", state.first_job, 0, recording.MOST_JOBS - 1)
    state.exercise = reader.whole_number("exercise", state.exercise, 1)
    state.try_alpha = reader.number("try_alpha", None, 0, HIGHEST["alpha"])
    state.try_beta = reader.number("try_beta", None, 0, HIGHEST["beta"])
