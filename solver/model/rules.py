"""A plant's rules: which ones an order breaks, and which contradict each other on their face."""

import graphlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError, quote
from solver.model.job_data import JobData
from solver.model.timing import exact_times
from solver.model.units import Exact, exact, inexact

RULES = ("precedence", "forbidden", "deadline")
"""Those that an order can break, the gravest first. A release is always waited for."""


@dataclass(frozen=True)
class Violation:
    """A rule that a schedule breaks. `str()` says it in a sentence.

    Attributes:
        rule: "deadline", "forbidden" or "precedence".
        jobs: By name: the job that misses its hard deadline; the two of a forbidden changeover, or
            one if it follows the family on the machine; or a predecessor and the job that should
            have waited for it.
        amount: The working time by which a deadline is missed, and 1 for the other rules.
        unit: That of the instance's times.
    """

    rule: str
    jobs: tuple[str, ...]
    amount: float
    unit: str | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        first, last = quote(self.jobs[0]), quote(self.jobs[-1])
        if self.rule == "deadline":
            amount = f"{self.amount:,.10g} {self.unit or ''}".strip()
            return f"{first} finishes {amount} after its hard deadline."
        if self.rule == "precedence":
            return f"{last} runs before its predecessor {first}."
        origin = first if len(self.jobs) > 1 else "the family on the machine"
        return f"The changeover from {origin} to {last} is forbidden."


def forbidden_arcs(instance: JobData) -> NDArray[np.bool_] | None:
    """`[i, j]` is true if job j may not directly follow job i. The last row is the start state."""
    return instance._forbidden_arcs


def has_rules(instance: JobData) -> bool:
    """Is there a release, or a rule that an order could break?"""
    times = (instance.release, instance.deadlines)
    return (
        any(values is not None and np.isfinite(values).any() for values in times)
        or bool(instance.precedences)
        or forbidden_arcs(instance) is not None
    )


def violations(
    instance: JobData, order: Sequence[int], finishes: Iterable[Exact]
) -> Iterator[Violation]:
    """The rules that these jobs break if they run first, the gravest first."""
    names, place = instance.names, {job: at for at, job in enumerate(order)}
    for before, after in instance.precedences:
        if place.get(after, math.inf) < place.get(before, math.inf):
            yield Violation("precedence", (names[before], names[after]), 1)
    if (forbidden := forbidden_arcs(instance)) is not None:
        for at in np.flatnonzero(forbidden[[-1, *order][:-1], order]).tolist():
            jobs = order[max(at - 1, 0) : at + 1]
            yield Violation("forbidden", tuple(names[job] for job in jobs), 1)
    if (deadlines := instance.deadlines) is not None:
        for job, finish in zip(order, finishes, strict=True):
            if deadlines[job] < math.inf and (over := finish - exact(deadlines[job])) > 0:
                yield Violation("deadline", (names[job],), inexact(over), instance.unit)


def breach(broken: Sequence[Violation]) -> tuple[float, ...]:
    """How far the rules are broken: the sum of the amounts for each of `RULES`."""
    return tuple(
        inexact(sum(exact(each.amount) for each in broken if each.rule == rule)) for rule in RULES
    )


def refuse_contradictions(instance: JobData) -> None:
    """Only those that need no search to be seen. With any others, there is still a plan."""
    _refuse_circle(instance)
    _refuse_short_windows(instance)
    if instance.first:
        finishes = (times.finish for times in exact_times(instance, instance.first))
        if broken := list(violations(instance, instance.first, finishes)):
            said = " ".join(map(str, broken[:3]))
            raise InputError(f"The frozen jobs break a rule. {said}")


def _refuse_circle(instance: JobData) -> None:
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for before, after in instance.precedences:
        sorter.add(after, before)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        circle = " before ".join(quote(instance.names[job]) for job in error.args[1])
        raise InputError(f"The predecessors go round in a circle: {circle}.") from None


def _refuse_short_windows(instance: JobData) -> None:
    if instance.deadlines is None:
        return
    jobs = len(instance.names)
    release = np.zeros(jobs) if instance.release is None else instance.release.clip(0)
    room = instance.deadlines - release
    short = [
        f"{quote(instance.names[job])} takes {instance.durations[job]:.10g}, but its hard "
        f"deadline is {abs(room[job]):.10g} {'before' if room[job] < 0 else 'after'} "
        f"{'its release' if release[job] else 'the start'}"
        for job in np.flatnonzero(np.isfinite(room))
        if exact(instance.deadlines[job]) < exact(release[job]) + exact(instance.durations[job])
    ]
    if short:
        more = f"; and {len(short) - 5} more" if len(short) > 5 else ""
        unit = f" (in {instance.unit} of working time)" if instance.unit else ""
        raise InputError(f"A deadline cannot be kept{unit}: {'; '.join(short[:5])}{more}.")
