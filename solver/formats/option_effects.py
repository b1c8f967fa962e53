"""Derives the calendar and the frozen jobs from the checked read options."""

from collections.abc import Sequence

from solver.formats.option_checks import split_names
from solver.formats.tables.problem_log import ProblemLog
from solver.model.calendar import Calendar, changed_calendar
from solver.model.errors import InputError, listing


def calendar(log: ProblemLog, before: Calendar | None = None) -> Calendar | None:
    """Build the calendar from the checked options, taking what they leave open from `before`.

    Return None if there is no start date, or if a problem was logged.
    """
    names = ("start", "shifts", "holidays", "downtime", "timezone")
    given = {name: value for name in names if (value := getattr(log.options, name)) is not None}
    if "start" not in given and before is None:
        if any(given.get(name) for name in ("shifts", "holidays", "downtime")):
            log.ask("start", "Shifts, holidays and downtime need a date. When does the plan start?")
        return None
    if isinstance(given.get("start"), str):  # `option_checks.start` logged that it is no date
        return None
    try:
        return changed_calendar(before, **given) if before else Calendar(**given)
    except InputError as error:
        log.add_problem(str(error))
        return None


def frozen_job_names(names: Sequence[str], log: ProblemLog) -> list[str]:
    """Return the names of the jobs that the option `first` says must run first.

    A completed order or another machine's is left out. An unknown name is logged as a problem.
    """
    if not log.options.first:
        return []
    planned = set(names)
    known = planned.union(log.completed, log.order_names if log.each_machine else ())
    jobs: list[str] = []
    for given in map(str, log.options.first):
        try:
            jobs += [given] if given in known else _rejoin_names(split_names(given), known)
        except InputError as error:
            log.add_problem(str(error))
    if unknown := [job for job in jobs if job not in known]:
        log.add_problem(
            f"No job is named {listing(unknown)}, so that cannot run first. "
            f"The jobs are {listing(names)}."
        )
    return [job for job in jobs if job in planned or job not in known]


def _rejoin_names(parts: list[str], known: set[str]) -> list[str]:
    """Join neighbouring parts that together are a known name, which was split at its commas."""
    jobs = []
    at = 0
    while at < len(parts):
        joins = (
            (size, glue.join(parts[at : at + size])) for size in (1, 2, 3) for glue in (", ", ",")
        )
        size, name = next((join for join in joins if join[1] in known), (1, parts[at]))
        jobs.append(name)
        at += size
    return jobs
