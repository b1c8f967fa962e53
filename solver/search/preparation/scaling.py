"""Scales an instance to the integers of a `ScaledProblem`, so that ties are exact."""

from collections.abc import Iterable, Sequence

import numpy as np

from solver.model.instance import (
    MAX_COST,
    Floats,
    Instance,
    breach_factor,
    finite_due,
    has_costs,
    time_span,
)
from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import ScaledProblem
from solver.search.preparation.families import find_families

MAX_DECIMALS = 18
TYPED_DECIMALS = 9  # Times with more decimals than this probably come from a conversion of units.
CLOCK_FACTORS = (1, 60, 3600, 86_400)
STRIP = 64  # The setups are transposed in strips of this many rows.


def to_problem(instance: Instance) -> ScaledProblem:
    """Return the instance with its times and weights scaled to integers, but without its rules.

    The scale suits the releases and deadlines too. If exact costs could overflow, digits are given
    up, and `Problem.rounding` says how far a cost can be off.
    """
    n = len(instance)
    due = finite_due(instance)
    span = time_span(instance)
    limits = (times for times in (instance.release, instance.deadlines) if times is not None)
    binding = [times[(times > 0) & (times <= span)] for times in limits]
    factor, places = _time_grid(
        (instance.durations, due, *binding, instance.initial_setups, *instance.setups)
    )
    weights = np.append(instance.weights, instance.setup_weight)
    time_places, weight_places = places_needed = places, _decimals([weights])
    time_places = min(time_places, MAX_DECIMALS)
    weight_places = min(weight_places, MAX_DECIMALS)
    span = span * factor
    weight = float(weights.sum())
    breach_spans = breach_factor(instance)
    if span * max(weight, breach_spans) > MAX_COST:
        span = span / factor
        factor = 1
        places_needed = (MAX_DECIMALS + 1, places_needed[1])
    # Where exact costs would overflow, give up digits of whichever has more of them.
    while True:
        longest = span * 10**time_places
        heaviest = weight * 10**weight_places
        if (
            max(longest, 1) * max(heaviest, breach_spans) <= MAX_COST
            or time_places == weight_places == 0
        ):
            break
        if weight_places == 0 or (
            time_places > 0 and (longest > heaviest or breach_spans >= heaviest)
        ):
            time_places -= 1
        else:
            weight_places -= 1
    time_scale = factor * 10.0**time_places
    weight_scale = 10.0**weight_places

    def scaled(values: Floats, scale: float) -> Ints:
        """Return the values scaled and rounded to integers, with a 0 added for the start state."""
        return np.append(np.rint(values * scale), 0).astype(np.int64)

    s, s_into = np.zeros((2, n + 1, n + 1), np.int64)
    for i, row in enumerate((*instance.setups, instance.initial_setups)):
        s[i, :n] = np.rint(row * time_scale)
    for i in range(0, n + 1, STRIP):  # A strip fits into the processor's cache.
        s_into[:, i : i + STRIP] = s[i : i + STRIP].T
    rounding = (n + 1) * (heaviest + n) if time_places < places_needed[0] else 0
    rounding += n * longest / 2 if weight_places < places_needed[1] else 0
    p = scaled(instance.durations, time_scale)
    return ScaledProblem(
        n=n,
        p=p,
        d=scaled(due, time_scale),
        w=scaled(instance.weights, weight_scale),
        s=s,
        s_into=s_into,
        family=find_families(s, s_into),
        busy_time=int(p.sum()),
        has_costs=has_costs(instance),
        rules=None,
        time_scale=time_scale,
        cost_scale=time_scale * weight_scale,
        rounding=float(rounding),
    )


def _time_grid(rows: Sequence[Floats]) -> tuple[int, int]:
    """Return a factor, and the decimal places that all the times have once multiplied by it.

    For example, 20 minutes are 0.333... hours, which gives the factor 60 and 0 places.
    """
    places = _decimals(rows)
    for factor in CLOCK_FACTORS if places > TYPED_DECIMALS else ():
        if all(np.allclose((row * factor).round(3), row * factor, 1e-15, 0) for row in rows):
            return factor, _decimals((row * factor).round(3) for row in rows)
    return 1, places


def _decimals(rows: Iterable[Floats]) -> int:
    """Return the fewest decimal places that write every value, but at most `MAX_DECIMALS` + 1."""
    places = 0
    for row in rows:
        while places <= MAX_DECIMALS and not np.array_equal(row.round(places), row):
            places += 1
    return places


def least_setups(problem: ScaledProblem) -> Ints:
    """Return each job's smallest setup, from the start state or from any other job."""
    into = problem.s_into[: problem.n]
    others = (min(row[:j].min(initial=row[-1]), row[j + 1 :].min()) for j, row in enumerate(into))
    return np.fromiter(others, np.int64)
