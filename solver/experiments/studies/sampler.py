"""Wraps Optuna, which proposes the configurations that a parameter search tries."""

import contextlib
import math
import warnings
from collections.abc import Mapping
from typing import Any

import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import TrialState, create_trial

from solver.experiments.studies.parameter_space import Span, Values, is_logarithmic
from solver.search.params import SPECS


class Sampler:
    """Optuna's TPE sampler over a space of parameters.

    The same seed and the same calls give the same proposals.
    """

    def __init__(self, space: Mapping[str, Values], seed: int) -> None:
        self._space = space
        self._distributions = {name: _distribution(name, values) for name, values in space.items()}
        with warnings.catch_warnings(action="ignore"):  # some releases call these experimental
            tpe = optuna.samplers.TPESampler(
                seed=seed % 2**32, multivariate=True, constant_liar=True
            )
        self._study = _new_study(tpe)

    def ask(self) -> tuple[optuna.Trial, dict[str, Any]]:
        """Propose a configuration, and return Optuna's trial with the values by parameter."""
        trial = self._study.ask(self._distributions)
        return trial, {name: self._value(name, drawn) for name, drawn in trial.params.items()}

    def tell(self, trial: optuna.Trial, score: float | None, dropped_after: int = 0) -> None:
        """Report a proposed trial's score to Optuna, or None if the trial failed.

        `dropped_after` is the number of runs after which racing dropped it, or 0 if it did them
        all.
        """
        if score is None:
            self._study.tell(trial, state=TrialState.FAIL)
        elif dropped_after:
            trial.report(score, dropped_after)
            self._study.tell(trial, state=TrialState.PRUNED)
        else:
            self._study.tell(trial, score)

    def add(self, values: Mapping[str, Any], score: float) -> None:
        """Report the score of a configuration that Optuna did not propose, such as the start.

        A configuration outside the searched space is ignored.
        """
        with contextlib.suppress(ValueError):  # outside the space
            drawn = {
                name: values[name] if isinstance(allowed, Span) else allowed.index(values[name])
                for name, allowed in self._space.items()
            }
            trial = create_trial(params=drawn, distributions=self._distributions, value=score)
            self._study.add_trial(trial)

    def _value(self, name: str, drawn: Any) -> Any:
        """Convert Optuna's draw to a parameter's value: a choice by index, or a rounded number."""
        values = self._space[name]
        if not isinstance(values, Span):
            return values[drawn]
        # Round to the decimals of the parameter's slider, or to more if the range is narrow.
        step = min(SPECS[name].step, (values.high - values.low) / 20)
        rounded = round(drawn, max(math.ceil(-math.log10(step) - 1e-9), 0))
        return min(max(rounded, values.low), values.high)


def _distribution(name: str, values: Values) -> BaseDistribution:
    """Return the Optuna distribution for one parameter's range or list of choices."""
    if not isinstance(values, Span):  # a choice is drawn by its index, so numbers stay ordered
        positions = range(len(values))
        is_number = name in SPECS
        return (
            IntDistribution(0, positions[-1]) if is_number else CategoricalDistribution(positions)
        )
    if isinstance(SPECS[name].step, int):
        return IntDistribution(int(values.low), int(values.high), is_logarithmic(name, values))
    return FloatDistribution(values.low, values.high, is_logarithmic(name, values))


def _new_study(sampler: optuna.samplers.BaseSampler) -> optuna.Study:
    """Create an Optuna study in memory, without the message that Optuna would log about it."""
    storage = optuna.storages.InMemoryStorage()
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(max(verbosity, optuna.logging.WARNING))
    try:
        return optuna.create_study(storage=storage, sampler=sampler)
    finally:
        optuna.logging.set_verbosity(verbosity)
