"""What the Learn page's link carries."""

from typing import Any

from pages.widgets.learn import claim
from pages.widgets.learn.desk import HIGHEST, PARAMETERS, SAMPLES, SIX, STEPS
from pages.widgets.link_reader import OWN, Reader, own_mark
from pages.widgets.workspace import Workspace
from solver.lessons import recording
from solver.lessons.experiments import EXPERIMENTS

CARRIES = "the sample, the parameters, the seed and the step, down to the ant and its choice"


def settings(workspace: Workspace) -> dict[str, Any]:
    desk = workspace.learning
    return {
        "step": desk.step,
        "ant": desk.ant,
        "choice": desk.choice,
        "move": None if desk.improve_mine else desk.move or None,
        "moment": desk.moment or None,
        "experiment": desk.experiment if desk.step == 6 else None,
        "claim_on": desk.claim_on if desk.step == 7 else None,
        "try_alpha": desk.try_alpha,
        "try_beta": desk.try_beta,
        "pencil": desk.pencil or None,
        "sample": desk.sample(workspace.subject),
        "jobs": own_mark(desk.lesson(workspace.subject)),
        **{name: getattr(desk.params, name) for name in PARAMETERS},
        "seed": desk.seed,  # last, so that a link that was cut short is noticed
    }


def apply(workspace: Workspace, reader: Reader) -> None:
    desk, subject = workspace.learning, workspace.subject
    reader.expect("sample", *PARAMETERS, "seed")
    sample = reader.choice("sample", [*SAMPLES, OWN], SIX)
    desk.pick(sample, subject)
    if sample == OWN:
        reader.check_own(desk.lesson(subject))
    desk.params = reader.params(recording.PARAMS, PARAMETERS, HIGHEST)
    desk.seed = reader.whole("seed", recording.SEED, 0)
    desk.step = reader.whole("step", 1, 1, len(STEPS))
    desk.ant = reader.whole("ant", recording.ANT, 1)
    desk.choice = reader.whole("choice", 1, 1, recording.MOST_JOBS)
    desk.move, desk.moment = reader.whole("move", 0, 0), reader.whole("moment", 0, 0)
    desk.improve_mine, desk.pencil = False, reader.switch("pencil", False)
    desk.experiment = reader.choice("experiment", EXPERIMENTS, desk.experiment)
    desk.claim_on = reader.choice("claim_on", claim.SUBJECTS, desk.claim_on)
    desk.try_alpha = reader.number("try_alpha", None, 0, HIGHEST["alpha"])
    desk.try_beta = reader.number("try_beta", None, 0, HIGHEST["beta"])
