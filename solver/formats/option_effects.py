"""Derives the calendar, the current family and the frozen jobs from the checked read options."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from solver.formats.option_checks import split_names
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.labels import keys_of
from solver.model.calendar import Calendar, changed_calendar, has_breaks
from solver.model.changeovers import label_key
from solver.model.errors import InputError, listing, quote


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


def has_shifts(log: ProblemLog) -> bool:
    """Return whether the shifts in the options leave any time in which the machine is off."""
    try:
        return has_breaks(Calendar("2001-01-01", log.options.shifts or ""))
    except InputError:  # the check of the options has reported it
        return False


def pick_current_family(log: ProblemLog) -> None:
    """Reduce a current family like "Line A=Navy; Line B=White" to that of the planned machine.

    Warn if a single family is given for several machines.
    """
    current = log.options.current or ""
    machines = keys_of(log.assigned, label_key)
    if (by_machine := _current_by_machine(current)) and by_machine.keys() <= machines:
        family = by_machine.get(label_key(log.machine or ""))
        log.options = replace(log.options, current=family or None)
    elif current and log.each_machine and len(machines) > 1:
        example = quote(f"{log.assigned[0]}={current}; {log.assigned[1]}=…", 200)
        log.warn("current_on_every_machine", family=quote(current), example=example)


@lru_cache(maxsize=8)
def _current_by_machine(current: str) -> dict[str, str]:
    """Parse "Line A=Navy; Line B=White" into families by machine key. Any other text gives none."""
    pairs = [part.partition("=") for part in re.split(r"[;,]", current) if part.strip()]
    families = {label_key(name): now.strip() for name, _, now in reversed(pairs)}
    return families if all(sign for _, sign, _ in pairs) else {}
