"""Finds the rules that a sequence breaks, and refuses rules that plainly contradict each other."""

import graphlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from solver.model.display.number_text import count, show
from solver.model.errors import InputError, quote
from solver.model.job_data import JobData
from solver.model.timing import exact_times
from solver.model.units import Exact, exact, inexact

BREAKABLE_RULES = ("precedence", "forbidden", "deadline")
"""The kinds of rule that a sequence can break, the most serious first.

A release cannot be broken, because the machine waits for it.
"""


@dataclass(frozen=True)
class Violation:
    """A rule that a schedule breaks. `str()` describes the violation in a sentence.

    Attributes:
        rule: The kind of rule: "deadline", "forbidden" or "precedence".
        jobs: The names of the jobs involved. A missed hard deadline has one job. A forbidden
            changeover has two, or one if the changeover is from the family on the machine. A
            precedence has the predecessor and then the job that should have waited for it.
        amount: The working time by which a deadline is missed, and 1 for the other rules.
        unit: The instance's unit of time, in which a deadline's `amount` is given.
    """

    rule: str
    jobs: tuple[str, ...]
    amount: float
    unit: str | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        first, last = quote(self.jobs[0]), quote(self.jobs[-1])
        if self.rule == "deadline":
            amount = _with_unit(f"{self.amount:,.10g}", self.unit)
            return f"{first} finishes {amount} after its hard deadline."
        if self.rule == "precedence":
            return f"{last} runs before its predecessor {first}."
        origin = first if len(self.jobs) > 1 else "the family on the machine"
        return f"The changeover from {origin} to {last} is forbidden."


def forbidden_arcs(instance: JobData) -> NDArray[np.bool_] | None:
    """Return a matrix in which `[i, j]` is true if job j must not directly follow job i.

    An extra last row marks the jobs that must not run first. The result is None if nothing is
    forbidden.
    """
    return instance._forbidden_arcs


def has_rules(instance: JobData) -> bool:
    """Return whether the instance has a release, hard deadline, precedence or forbidden pair."""
    times = (instance.release, instance.deadlines)
    return (
        any(values is not None and np.isfinite(values).any() for values in times)
        or bool(instance.precedences)
        or forbidden_arcs(instance) is not None
    )


def violations(
    instance: JobData, sequence: Sequence[int], finishes: Iterable[Exact]
) -> Iterator[Violation]:
    """Yield a `Violation` for each rule that a sequence breaks, the most serious first.

    `finishes` holds the finish time at each position. The sequence may be only the beginning of a
    full one, and the missing jobs then count as running later.
    """
    names = instance.names
    position_of = {job: position for position, job in enumerate(sequence)}
    for before, after in instance.precedences:
        if position_of.get(after, math.inf) < position_of.get(before, math.inf):
            yield Violation("precedence", (names[before], names[after]), 1)
    if (forbidden := forbidden_arcs(instance)) is not None:
        for position in np.flatnonzero(forbidden[[-1, *sequence][:-1], sequence]).tolist():
            jobs = sequence[max(position - 1, 0) : position + 1]
            yield Violation("forbidden", tuple(names[job] for job in jobs), 1)
    if (deadlines := instance.deadlines) is not None:
        for job, finish in zip(sequence, finishes, strict=True):
            if deadlines[job] < math.inf and (overrun := finish - exact(deadlines[job])) > 0:
                yield Violation("deadline", (names[job],), inexact(overrun), instance.unit)


def breach(broken: Sequence[Violation]) -> tuple[float, ...]:
    """Return how far the rules are broken, as a total amount for each of `BREAKABLE_RULES`.

    The totals are the number of broken precedences, the number of forbidden changeovers, and the
    time by which hard deadlines are missed.
    """
    return tuple(
        inexact(sum(exact(each.amount) for each in broken if each.rule == rule))
        for rule in BREAKABLE_RULES
    )


def refuse_contradictions(instance: JobData) -> None:
    """Raise `InputError` for contradictions between rules that can be seen without a search.

    Other contradictions are accepted. The search then returns a plan that lists its broken rules.
    """
    _refuse_circle(instance)
    _refuse_short_windows(instance)
    if instance.first:
        finishes = (times.finish for times in exact_times(instance, instance.first))
        if broken := list(violations(instance, instance.first, finishes)):
            details = " ".join(map(str, broken[:3]))
            raise InputError(
                f"The frozen jobs break a rule. {details} Freeze fewer jobs, or change the rule."
            )


def _refuse_circle(instance: JobData) -> None:
    """Raise `InputError` if the precedences form a circle, such as A before B before A."""
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for before, after in instance.precedences:
        sorter.add(after, before)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        circle = " before ".join(quote(instance.names[job]) for job in error.args[1])
        raise InputError(
            f"The predecessors form a circle: {circle}. Remove one of these precedences."
        ) from None


def _refuse_short_windows(instance: JobData) -> None:
    """Raise `InputError` if a job cannot meet its hard deadline even when it starts at once."""
    if instance.deadlines is None:
        return
    jobs = len(instance.names)
    release = np.zeros(jobs) if instance.release is None else instance.release.clip(0)
    windows = instance.deadlines - release
    problems = [
        _describe_short_window(instance, job, windows[job], has_release=release[job] > 0)
        for job in np.flatnonzero(np.isfinite(windows)).tolist()
        if exact(instance.deadlines[job]) < exact(release[job]) + exact(instance.durations[job])
    ]
    if not problems:
        return
    sentences = problems[:5]
    if more := len(problems) - len(sentences):
        sentences.append(f"The same holds for {count(more, 'more job')}.")
    deadlines = "the hard deadline" if len(problems) == 1 else "these hard deadlines"
    raise InputError(f"{' '.join(sentences)} Move or remove {deadlines}.")


def _describe_short_window(instance: JobData, job: int, window: float, *, has_release: bool) -> str:
    """Say that a job does not fit the `window` from its earliest start to its hard deadline."""
    times = (instance.durations[job], abs(window))
    numbers = [show(time) for time in times]
    if numbers[0] == numbers[1]:  # rounding would hide why the job does not fit
        numbers = [f"{time:,.10g}" for time in times]
    duration, distance = (_with_unit(number, instance.unit) for number in numbers)
    if instance.unit:
        distance += " of working time"
    side = "before" if window < 0 else "after"
    earliest = "its release" if has_release else "the plan's start"
    return (
        f"{quote(instance.names[job])} takes {duration}, but its hard deadline is "
        f"{distance} {side} {earliest}."
    )


def _with_unit(number: str, unit: str | None) -> str:
    """Append the unit of time, if there is one, as in "3 h", "1 day" or "2 days"."""
    if unit == "day" and number != "1":
        unit = "days"
    return f"{number} {unit}" if unit else number
