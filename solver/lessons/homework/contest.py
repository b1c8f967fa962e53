"""Checks and scores the settings that students enter for the tuning contest."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean
from typing import Any

from solver.model.errors import InputError, check_number, listing, quote
from solver.model.instance import Instance
from solver.model.rules import has_rules
from solver.model.tours import is_tour
from solver.search import compiling
from solver.search.colonies import COLONIES
from solver.search.params import SPECS, Params, unused_parameters
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.budget import Budget, run_on_budget

NUMBERS = ("alpha", "beta", "rho", "q0", "m", "K", "O")
SETTINGS = ("algorithm", "visibility", *NUMBERS)
"""The parameters that a student may set. All others would do work that is not counted in ants."""
START = Params.preset("classroom")
USUAL_SEEDS = 5


def settings_of(params: Params) -> dict[str, Any]:
    """Return the settings to hand in, without those that the chosen colony does not use."""
    unused = unused_parameters(params.algorithm)
    return {name: getattr(params, name) for name in SETTINGS if name not in unused}


def checked_params(settings: Mapping[str, Any]) -> Params:
    """Return the parameters for handed-in settings, or raise `InputError` if they are not allowed.

    Each number must lie within its slider's range, which bounds the work for each ant.
    """
    if others := [name for name in settings if name not in SETTINGS]:
        raise InputError(f"The contest does not allow setting {listing(others, 3)}.")
    if (algorithm := settings.get("algorithm", START.algorithm)) not in tuple(COLONIES):
        raise InputError(f"algorithm must be a colony, not {quote(algorithm)}.")
    for name in NUMBERS:
        if name in settings:
            check_number(name, settings[name], SPECS[name].low, SPECS[name].usual_high)
    return START.replace(**settings)


class Contest:
    """The instances, ants and seeds with which all settings are scored.

    Raises:
        InputError: An instance has plant rules, or the dispatch rule ATCS solves it at no cost.
    """

    def __init__(self, instances: Sequence[Instance], ants: int, seeds: int = USUAL_SEEDS) -> None:
        self._budget = Budget(ants=ants)
        self._seeds = range(1, seeds + 1)
        self._instances: list[tuple[ProblemData, float]] = []
        self._scores: dict[Params, float] = {}
        for instance in instances:
            unfit = f"The contest cannot use {quote(instance.title)}"
            if has_rules(instance) and not is_tour(instance):
                raise InputError(f"{unfit}, since breaking its plant rules could lower the cost.")
            compiling.ensure_ready(instance)
            data = ProblemData(instance)
            if not (atcs_cost := data.schedule(data.dispatch("atcs")).cost):
                raise InputError(f"{unfit}, since the dispatch rule ATCS solves it at no cost.")
            self._instances.append((data, atcs_cost))

    def score(self, params: Params, stop: Callable[[], bool] = lambda: False) -> float:
        """Return the mean over all runs of the best cost, in percent of what ATCS costs.

        Lower is better, and no score depends on the other entries. If `stop` returns True, the
        runs end early and neither the score nor this contest can be used.
        """
        if params not in self._scores:
            percentages = (
                100 * run_on_budget(data, params, seed, self._budget, stop).cost / atcs_cost
                for data, atcs_cost in self._instances
                for seed in self._seeds
            )
            self._scores[params] = round(fmean(percentages), 3)
        return self._scores[params]
