"""Writes the Learn page's settings and position into its link, and applies a link."""

from contextlib import suppress
from typing import Any

from pages.state.active_instance import ActiveInstance
from pages.state.learn import steps
from pages.state.learn.learn_state import (
    HIGHEST,
    MOST_EVAPORATION,
    MOST_FADING,
    PARAMETERS,
    SAMPLES,
    SIX_JOBS,
    LearnState,
)
from pages.state.link_reader import OWN, LinkReader, own_instance_key
from pages.state.workspace import Workspace
from pages.views.learn.steps import claim_step
from solver.lessons import recording, tour_run
from solver.lessons.homework.assignment import MOST_ANTS, Assignment, checked_name
from solver.lessons.lesson_experiments import EXPERIMENTS
from solver.model.errors import InputError

CARRIES = (
    "the sample, the parameters, the seed and the step, down to the ant and its choice. It leaves "
    "out the number of the exercise sheet, so that each student gets their own"
)
ASSIGNMENT_CARRIES = "the assignment, but not your student ID, answers or settings"


def settings(workspace: Workspace) -> dict[str, Any]:
    """Return the values for the link. Those that are None are left out of it."""
    state = workspace.learning
    if state.step == "homework":
        return assignment_settings(state.assignment)
    sample = state.sample(workspace.active)
    return {
        "step": state.step,
        "ant": state.ant,
        "choice": state.choice,
        "move": None if state.improve_mine else state.move or None,
        "moment": state.moment or None,
        "experiment": state.experiment if state.step == "experiments" else None,
        "claim_on": state.claim_on if state.step == "claim" else None,
        "fading": state.fading if state.step == "bridge" else None,
        "opens_late": state.opens_late if state.step == "bridge" else None,
        "colony": state.tour_colony if state.step == "tour" else None,
        "tour_rho": state.tour_rho if state.step == "tour" else None,
        "tour_iteration": state.tour_iteration if state.step == "tour" else None,
        "all_colonies": state.all_colonies if state.step == "colonies" else None,
        "iteration": state.iteration if state.step == "colonies" else None,
        "evaporation": state.evaporation if state.step == "colonies" else None,
        "first_job": state.first_job if state.step == "colonies" else None,
        "exercise": state.exercise if state.step == "exercises" else None,
        "try_alpha": state.try_alpha,
        "try_beta": state.try_beta,
        "pencil": state.pencil or None,
        "sample": sample,
        "jobs": own_instance_key(workspace.active) if sample == OWN else None,
        **{name: getattr(state.params, name) for name in PARAMETERS},
        "seed": state.seed,  # The seed is last, so that a link that was cut short is noticed.
    }


def assignment_settings(assignment: Assignment) -> dict[str, Any]:
    """Return the values for an assignment's link."""
    return {
        "homework": assignment.name,
        "exercises": assignment.has_exercises,
        "contest": assignment.contest_ants,
        "end": 1,  # A link that was cut short lacks this, and so is noticed.
    }


def apply(workspace: Workspace, reader: LinkReader) -> None:
    """Give the lesson the link's sample, parameters, seed and position."""
    state = workspace.learning
    active = workspace.active
    if reader.peek("homework") is not None:
        _open_assignment(state, reader)
        return
    reader.expect("sample", *PARAMETERS, "seed")
    sample = reader.choice("sample", [*SAMPLES, OWN], SIX_JOBS)
    state.pick(sample, active)
    if sample == OWN:
        _check_own_instance(state, active, reader)
    state.params = reader.params(recording.PARAMS, PARAMETERS, HIGHEST)
    state.seed = reader.whole_number("seed", recording.SEED, 0)
    _open_step(state, reader)
    state.ant = reader.whole_number("ant", recording.ANT, 1)
    state.choice = reader.whole_number("choice", 1, 1, recording.MOST_JOBS)
    state.move = reader.whole_number("move", 0, 0)
    state.moment = reader.whole_number("moment", 0, 0)
    state.improve_mine = False
    state.pencil = reader.switch("pencil", False)
    state.experiment = reader.choice("experiment", EXPERIMENTS, state.experiment)
    state.claim_on = reader.choice("claim_on", claim_step.INSTANCES, state.claim_on)
    state.fading = reader.whole_number("fading", state.fading, 0, MOST_FADING)
    state.opens_late = reader.switch("opens_late", state.opens_late)
    state.tour_colony = reader.choice("colony", tour_run.NAMES, state.tour_colony)
    state.tour_rho = reader.number("tour_rho", state.tour_rho, 0, MOST_EVAPORATION)
    state.pause_tour(
        reader.whole_number("tour_iteration", state.tour_iteration, 0, tour_run.ITERATIONS)
    )
    state.iteration = reader.whole_number("iteration", state.iteration, 1)
    state.evaporation = reader.number("evaporation", state.evaporation, 0, MOST_EVAPORATION)
    state.first_job = reader.whole_number("first_job", state.first_job, 0, recording.MOST_JOBS - 1)
    state.exercise = reader.whole_number("exercise", state.exercise, 1)
    state.try_alpha = reader.number("try_alpha", None, 0, HIGHEST["alpha"])
    state.try_beta = reader.number("try_beta", None, 0, HIGHEST["beta"])


def _check_own_instance(state: LearnState, active: ActiveInstance, reader: LinkReader) -> None:
    """Have the reader note if the link was made with another file than the one that is loaded."""
    lesson = state.lesson(active)
    # The first release's links have the key of the jobs after the lesson has given them letters.
    is_released_key = reader.peek("jobs") == own_instance_key(lesson)
    reader.check_own_instance(lesson if is_released_key else active)


def _open_step(state: LearnState, reader: LinkReader) -> None:
    """Open the link's step. A number means the step that had it in the first release."""
    by_number = {str(number): key for number, key in enumerate(steps.NUMBERED_IN_VERSION_1)}
    keys = [key for key in steps.STEPS if key != "homework"]
    step = reader.choice("step", [*keys, *by_number], "problem")
    state.step = by_number.get(step, step)
    showed_all_four = step in by_number and state.step == "colonies"
    state.all_colonies = reader.switch("all_colonies", showed_all_four)


def _open_assignment(state: LearnState, reader: LinkReader) -> None:
    """Open the link's assignment. A faulty link opens none, since it would be other homework."""
    is_whole = all(map(reader.peek, assignment_settings(state.assignment)))
    name = reader.text("homework")
    has_exercises = reader.choice("exercises", ("on", "off"), None)
    ants = reader.whole_number("contest", None, 0, MOST_ANTS)
    reader.text("end")
    with suppress(InputError):
        if is_whole and has_exercises and ants is not None and (has_exercises == "on" or ants):
            state.assignment = Assignment(checked_name(name), has_exercises == "on", ants)
            state.step = "homework"
            return
    state.step = "bridge"
    reader.notes.append(
        "This homework link was cut short or changed, so it was not opened. Copy the whole link "
        "again, or ask your lecturer for it."
    )
