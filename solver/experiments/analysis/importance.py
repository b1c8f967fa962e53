"""Estimates which parameters matter in a search, and how certain that is.

A trial's score is taken as a sum of one smooth curve for each parameter, and noise. A parameter's
importance is its curve's share of the variance of that sum over the searched ranges: its main
effect, in a functional analysis of variance. A few dozen trials leave the curves uncertain, so many
sets of curves that fit are drawn (Bayesian regression, by Gibbs sampling), each with its shares.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from solver.experiments.studies.parameter_space import Span, Values, is_logarithmic
from solver.model.instance import Floats
from solver.search.params import SPECS

FEWEST_TRIALS = 12
TERMS = 6  # cosines in a curve
DRAWS = 700
WARM_UP = 100  # draws that are discarded first
SURE = 0.95  # the share of the draws in which a parameter must be ahead of another
LEAD = 2  # the percentage points by which a parameter must lead to count as ahead


class Share(NamedTuple):
    """A parameter's share of the variance in percent, with a 90 % credible interval."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Importance:
    """The importance of each searched parameter, and which ones clearly lead others."""

    shares: dict[str, Share]
    """The shares by parameter, sorted by how many others each is clearly ahead of."""
    ahead_of: dict[str, list[str]]
    """The parameters that clearly matter more than some others, each with those others."""


def importance(
    space: Mapping[str, Values], trials: Sequence[Mapping[str, Any]], scores: Sequence[float]
) -> Importance | None:
    """Estimate each parameter's share of the variance in the trials' scores.

    Return None with fewer than two parameters or `FEWEST_TRIALS` trials, or if all scores are
    equal.
    """
    if len(space) < 2 or len(scores) < FEWEST_TRIALS or not np.ptp(scores):
        return None
    bases = [_basis(name, space[name], [trial[name] for trial in trials]) for name in space]
    variances = _draw_variances(bases, _normal_scores(scores))
    drawn = dict(zip(space, 100 * variances.T / variances.sum(axis=1), strict=True))
    ahead_of = {a: [b for b in space if np.mean(drawn[a] > drawn[b] + LEAD) >= SURE] for a in space}
    shares = {
        name: Share(float(drawn[name].mean()), *np.quantile(drawn[name], (0.05, 0.95)).tolist())
        for name in sorted(space, key=lambda name: -len(ahead_of[name]))
    }
    return Importance(shares, {name: ahead_of[name] for name in shares if ahead_of[name]})


def _normal_scores(scores: Sequence[float]) -> Floats:
    """Replace each score by the normal quantile of its rank.

    Otherwise one hopeless trial would be blamed on whichever of its values was unusual.
    """
    _, place, counts = np.unique(scores, return_inverse=True, return_counts=True)
    quantiles = (counts.cumsum() - counts / 2) / len(scores)
    return np.array([*map(NormalDist().inv_cdf, quantiles)])[place]


class _Basis(NamedTuple):
    """The cosine terms from which one parameter's curve is built."""

    terms: Floats
    """Each term's value at each trial. The terms are orthonormal, so their variances add up."""
    prior: Floats
    """The part of the curve's variance that each term is expected to have."""


def _basis(name: str, allowed: Values, values: Sequence[Any]) -> _Basis:
    """Scale a parameter's tried values to between 0 and 1, and evaluate the cosine terms there."""
    if isinstance(allowed, Span):
        scale = np.log if is_logarithmic(name, allowed) else np.asarray
        places = np.interp(scale(values), scale(allowed), (0, 1))
        count = TERMS
    else:
        places = (np.array([allowed.index(value) for value in values]) + 0.5) / len(allowed)
        count = min(len(allowed) - 1, TERMS) if name in SPECS else len(allowed) - 1
    frequencies = np.arange(1.0, count + 1)
    prior = frequencies ** (-2 if name in SPECS else 0)  # close numbers give close scores
    return _Basis(np.sqrt(2) * np.cos(np.pi * np.outer(places, frequencies)), prior / prior.sum())


def _draw_variances(bases: Sequence[_Basis], scores: Floats) -> Floats:
    """Return the variance of each parameter's curve (columns) in each Gibbs draw (rows).

    Each curve's size has a half-Cauchy prior, as in the horseshoe model.
    """
    rng = np.random.default_rng(0)
    terms = np.column_stack([*(basis.terms for basis in bases), np.ones(len(scores))])
    prior = np.concatenate([basis.prior for basis in bases])
    counts = np.array([len(basis.prior) for basis in bases])
    starts = counts.cumsum() - counts
    products = terms.T @ terms
    targets = terms.T @ scores
    usual = 0.5 / len(bases)  # a curve's variance, if together they explained half
    sizes = np.full(len(bases), usual)
    noise = 0.5
    draws = []
    for _ in range(WARM_UP + DRAWS):
        prior_precision = np.append(1 / (sizes.repeat(counts) * prior), 0.01)
        precision = products / noise + np.diag(prior_precision)
        perturbation = np.linalg.cholesky(precision) @ rng.standard_normal(len(precision))
        weights = np.linalg.solve(precision, targets / noise + perturbation)
        squares = weights[:-1] ** 2
        # Makalic and Schmidt's (2016) two inverse gammas, which make the half-Cauchy.
        rates = np.add.reduceat(squares / prior, starts) / 2
        rates += rng.exponential(1 / (1 / usual + 1 / sizes))
        sizes = rates / rng.gamma((counts + 1) / 2)
        squared_error = ((scores - terms @ weights) ** 2).sum()
        noise = (0.01 + squared_error / 2) / rng.gamma(1 + len(scores) / 2)
        draws.append(np.add.reduceat(squares, starts))
    return np.array(draws[WARM_UP:])
