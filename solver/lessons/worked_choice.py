"""Lays out one choice of an ant so that it can be checked with a pencil."""

import math
from decimal import Context, Decimal
from typing import NamedTuple

import numpy as np

from solver.model.tours import distances_of, is_tour, return_job
from solver.search import trace
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.trace import Situation

DIGITS = 5
_WIDE = Context(prec=DIGITS, Emin=-(10**17), Emax=10**17, traps=[])


class Candidate(NamedTuple):
    """The figures of one waiting job.

    Those that may not fit into a float are kept as logarithms.
    """

    job: int
    inputs: tuple[float, ...]
    """The numbers that η is made of, which `INPUTS` names."""
    tau: float
    log_eta: float
    log_tau_alpha: float
    log_eta_beta: float
    probability: float
    low: float
    """The start of the job's range. A random number from here up to `high` draws this job."""
    high: float

    @property
    def log_score(self) -> float:
        return self.log_tau_alpha + self.log_eta_beta


class WorkedChoice(NamedTuple):
    """The figures of all the waiting jobs, the random numbers, and the job that was chosen."""

    candidates: tuple[Candidate, ...]
    log_sum: float
    """The logarithm of the sum of all scores."""
    q: float
    drawn: float | None
    job: int
    clock: float
    """The time at which the previous job finishes, counted from the end of the frozen jobs."""


INPUTS = {"edd": ("d",), "setup": ("s", "p"), "atcs": ("w", "p", "slack", "s")}


def work_out(data: ProblemData, situation: Situation, params: Params) -> WorkedChoice:
    """Return every figure of the choice that an ant makes in this situation."""
    choice = trace.weigh(data, situation, params)
    highs = np.cumsum(choice.probability).tolist()
    columns = zip(
        situation.waiting,
        [_inputs(data, situation, job, params.visibility) for job in situation.waiting],
        situation.tau,
        choice.log_eta.tolist(),
        choice.log_tau_alpha.tolist(),
        choice.log_eta_beta.tolist(),
        choice.probability.tolist(),
        [0.0, *highs[:-1]],
        highs,
        strict=True,
    )
    candidates = tuple(Candidate(*row) for row in columns)
    if len(candidates) > 1:  # An ant can return to a tour's first city only at the end.
        candidates = tuple(one for one in candidates if one.job != return_job(data.instance))
    log_sum = float(np.logaddexp.reduce([one.log_score for one in candidates]))
    clock = situation.clock / data.problem.time_scale
    return WorkedChoice(candidates, log_sum, choice.q, choice.drawn, choice.job, clock)


def input_names(data: ProblemData, visibility: str) -> tuple[str, ...]:
    """Return the names of the numbers that η is made of, such as ("s", "p"), for column heads."""
    if is_tour(data.instance):
        return ("Distance d",)
    shift = _due_shift(data) if visibility == "edd" else 0
    return (f"d + {digits(shift)}",) if shift else INPUTS[visibility]


def _due_shift(data: ProblemData) -> float:
    """Return what the visibility "edd" adds to every due date so that all are above 0."""
    if (earliest := data.problem.d[:-1].min()) > 0:
        return 0
    shifted = math.exp(-data.visibility.log_inverse_due.max())
    return float(shifted - earliest) / data.problem.time_scale


def atcs_scales(data: ProblemData) -> tuple[float, float]:
    """Return the two divisors of the ATCS index, k1 × mean duration and k2 × mean setup.

    Both are in the instance's unit of time.
    """
    scale = data.problem.time_scale
    return data.visibility.slack_scale / scale, data.visibility.setup_scale / scale


def visibility_notes(data: ProblemData, visibility: str) -> list[str]:
    """Return a note for each way in which η does not use the instance's numbers as they are."""
    part = data.unfrozen.instance
    if is_tour(data.instance):
        n = len(data.instance)
        if np.count_nonzero(distances_of(data.instance)) == n * (n - 1):
            return []
        return [f"A distance of 0 counts as {0.5 / data.problem.time_scale:g}."]
    notes = []
    if visibility != "setup":
        if data.unfrozen.frozen:
            notes.append("Times count from the end of the frozen jobs.")
        if np.isinf(part.due).any():
            notes.append(
                "A job with no due date counts as due at a time that no sequence can miss."
            )
    if visibility == "edd" and (shift := _due_shift(data)):
        notes.append(
            f"1/d needs d > 0, so {digits(shift)} is added to every d. The earliest due date "
            "then equals the mean duration."
        )
    if visibility != "edd" and not part.durations.all():
        notes.append(f"Division by a time of 0 uses {0.5 / data.problem.time_scale:g} instead.")
    if visibility == "atcs" and not part.weights.all():
        notes.append("A weight of 0 counts as a tiny one, so that the job can still be taken.")
    return notes


def digits(value: float) -> str:
    """Format a number with `DIGITS` significant digits."""
    return f"{value:.{DIGITS}g}"


def from_log(logarithm: float) -> str:
    """Format the number that has this natural logarithm, even if it does not fit into a float."""
    if abs(logarithm) < 700:
        return digits(math.exp(logarithm))
    return f"{_WIDE.exp(Decimal(logarithm)):g}"


def _inputs(
    data: ProblemData, situation: Situation, job: int, visibility: str
) -> tuple[float, ...]:
    """Return the numbers that a job's η is made of in this situation, in the instance's units."""
    problem = data.problem
    instance = data.instance
    (index,) = data.unfrozen.without_frozen([job])
    scale = problem.time_scale
    if visibility == "edd":
        return (math.exp(-data.visibility.log_inverse_due[index]) / scale,)
    row = instance.setups[situation.placed[-1]] if situation.placed else instance.initial_setups
    setup = float(row[job])
    duration = float(instance.durations[job])
    if visibility == "setup":
        return (setup,) if is_tour(instance) else (setup, duration)
    slack = max(int(problem.d[index] - problem.p[index]) - situation.clock, 0) / scale
    return float(instance.weights[job]), duration, slack, setup
