"""Generates made-up instances with a chosen tightness, due date range and setup severity."""

import numpy as np

from solver.model.errors import check_number, check_whole
from solver.model.factors import estimate_makespan
from solver.model.instance import MAX_JOBS, Instance

MEAN_DURATION = 100
MAX_WEIGHT = 10


def generate(
    jobs: int = 60,
    *,
    tightness: float = 0.6,
    due_range: float = 0.25,
    severity: float = 0.25,
    families: int | None = None,
    seed: int | None = None,
) -> Instance:
    """Generate a made-up instance with random durations, weights, due dates and setups.

    Args:
        jobs: The number of jobs.
        tightness: 1 - mean due date / estimated makespan. 0.3 is loose and 0.9 is tight.
        due_range: The spread of the due dates, as a share of the estimated makespan.
            At a tightness of exactly 0 or 1, all jobs get the same due date.
        severity: The mean setup divided by the mean duration.
        families: The number of product families. If it is given, a setup depends only on the two
            jobs' families, and is 0 within a family.
        seed: The random seed. The same seed and settings give the same instance. Without a seed,
            each call gives another instance.

    Returns:
        An instance in whole numbers and with no unit, whose jobs are named "0", "1" and so on.

    Raises:
        InputError: A setting is outside its range.

    Example:
        >>> generate(3, seed=1).names
        ('0', '1', '2')
    """
    jobs = check_whole("jobs", jobs, 1, MAX_JOBS)
    tightness = check_number("tightness", tightness, 0, 1)
    due_range = check_number("range", due_range, 0, 1)
    severity = check_number("severity", severity, 0, 100)
    family_count = jobs if families is None else check_whole("families", families, 1, jobs)
    rng = np.random.default_rng(None if seed is None else check_whole("seed", seed, 0))

    durations = rng.integers(MEAN_DURATION // 2, MEAN_DURATION * 3 // 2, jobs, endpoint=True)
    weights = rng.integers(1, MAX_WEIGHT, jobs, endpoint=True)

    mean_setup = severity * MEAN_DURATION
    makespan = estimate_makespan(jobs, MEAN_DURATION, mean_setup)
    mean_due = (1 - tightness) * makespan
    # Each due date is drawn from an interval below the mean or from one above it. This mixture has
    # the mean and the range that the factors ask for.
    early = rng.uniform(mean_due * (1 - due_range), mean_due, jobs)
    late = rng.uniform(mean_due, mean_due + (makespan - mean_due) * due_range, jobs)
    due = np.where(rng.random(jobs) < tightness, early, late).round()

    table = rng.integers(
        0, round(2 * mean_setup), (family_count + 1, family_count), np.int32, endpoint=True
    )
    np.fill_diagonal(table, 0)  # the extra last row holds the initial setups
    family_of = np.arange(jobs) if families is None else rng.permutation(jobs) % family_count
    return Instance(
        durations,
        due,
        weights,
        table[np.ix_(family_of, family_of)],
        table[-1, family_of],
        names=range(jobs),  # from 0, as Cicirello's format numbers them
        families=None if families is None else [f"F{number + 1}" for number in family_of],
        title=(
            f"Made up: {jobs} jobs, tightness {tightness:g}, range {due_range:g}, "
            f"severity {severity:g}"
        ),
    )
