"""Writes out the arithmetic behind a colony's first trail τ0, and MAX-MIN's τmax and τmin."""

from solver.model.display.number_text import format_number
from solver.model.tours import is_tour
from solver.search.kernels.aco.ant_system import LEAST_EVAPORATION, P_BEST
from solver.search.kernels.aco.pheromone import quality
from solver.search.kernels.sequence import timed_sequence
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData


def tau0_working(data: ProblemData, params: Params) -> str:
    """Return a sentence that works out τ0 for "as", "mmas", "acs" or the paper's colony."""
    if params.algorithm == "omicron":
        return "τ0 = 1, since only the ratio to O matters."
    on_tour = is_tour(data.instance)
    dispatch_rule = "edd" if params.algorithm == "acs" and not on_tour else "atcs"
    merit = timed_sequence(data.problem, data.dispatch(dispatch_rule)).merit
    cost = 1 / quality(data.problem, merit)
    figure = format_number(round(cost, 9))
    rho = max(params.rho, LEAST_EVAPORATION)
    n = data.problem.n
    formula, tau0 = {
        "as": (f"K/C = {params.K}/{figure}", params.K / cost),
        "mmas": (f"1/(ρ C) = 1/({rho:g} × {figure})", 1 / (rho * cost)),
        "acs": (f"1/(n C) = 1/({n} × {figure})", 1 / (n * cost)),
    }[params.algorithm]
    source = f"the cost of {dispatch_rule.upper()}"
    if on_tour:
        source = "the length of the nearest-neighbour tour"
    return f"τ0 = {formula} = {tau0:.4g}, where C is {source}."


def limits_working(choices: int, rho: float, best_cost: float) -> list[str]:
    """Return the sentences that work out τmax and τmin, for an ant with this many choices."""
    rho = max(rho, LEAST_EVAPORATION)
    tau_max = 1 / (rho * best_cost)
    chance = P_BEST ** (1 / choices)
    others = max(choices / 2 - 1, 1)
    share = (1 - chance) / (others * chance)
    tau_min = f"{tau_max:.4g} × (1 − {chance:.4f}) / ({others:g} × {chance:.4f})"
    result = f"= {tau_max * share:.4g}" if share <= 1 else f"is too high, so τmin = {tau_max:.4g}"
    return [
        f"τmax = 1/(ρ C) = 1/({rho:g} × {format_number(round(best_cost, 9))}) = {tau_max:.4g}, "
        "where C is the best so far.",
        f"An ant should rebuild that best one with chance {P_BEST:g}, so each of its n = {choices} "
        f"choices must follow it with chance p = {P_BEST:g}^(1/{choices}) = {chance:.4f}. On "
        f"average a choice has k = n/2 − 1 other arcs, but at least 1. Here k = {others:g}.",
        f"τmin = τmax (1 − p) / (k p) = {tau_min} {result}.",
    ]
