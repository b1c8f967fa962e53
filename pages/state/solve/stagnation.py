"""Says when a colony has stopped gaining, why, and which slider would help."""

from pages.state.workspace import Workspace
from solver.model.instance import has_due_dates
from solver.search.colonies import COLONIES
from solver.search.kernels.aco.kernel_settings import NO_POPULATION
from solver.search.params import Params, ignored

LEAST_WAIT = 40  # iterations with no gain, and a quarter of the run
ALIKE = 0.1  # of the members' arcs differ
NARROW = 2.0  # strong trails out of a job
PEAKED = 0.35  # entropy. Branching alone is low even when τ is nearly level.
GREEDY = 0.9
ONLY_SETUPS = (
    "With no due dates only the setup time counts. Try η by setup, under Colony and local search: "
    "on a tour, that is the textbook's 1 / distance."
)


def advice(workspace: Workspace) -> str:
    """Silent on stagnation while it gains, while its settings are new, or at the optimum."""
    run, current = workspace.run, workspace.current
    if _visibility_misleads(workspace):
        return ONLY_SETUPS
    if not run or not current or not current.changes or not len(current.readings.iteration):
        return ""
    bound = max(run.lower_bound, workspace.active.optimum or 0)
    if run.setup_optimal or run.proven_infeasible or 0 < current.cost <= bound:
        return ""
    (changed_at, params), now = current.changes[-1], current.iterations
    if params != workspace.params:
        return ""
    if now - max(current.found_at, changed_at) < max(LEAST_WAIT, now // 4):
        return ""
    history, readings = current.progress, current.readings
    since, branching = f"since iteration {current.found_at:,}", readings.branching[-1]
    state = "Narrowed"  # in the textbook's sense, and Learn's, stagnation needs all ants to agree
    if history.ants_low[-1] == history.ants_high[-1] and params.K > 1:
        state, sign = "Stagnated", "all ants do equally well"
    elif params.alpha == 0:
        return f"No gain {since}: at α = 0 the ants ignore τ. Raise α to let them learn."
    elif readings.diversity[-1] < ALIKE:
        sign = f"the population shares {100 * (1 - readings.diversity[-1]):.0f} % of its arcs"
    elif branching < NARROW and readings.entropy[-1] < PEAKED:
        sign = f"only {branching:.1f} strong trails lead out of a job"
    else:
        return f"No gain {since}, but the colony has not stagnated: it still tries other orders."
    return f"{state}: no gain {since}, and {sign}. {_explore_more(params)}"


def _visibility_misleads(workspace: Workspace) -> bool:
    """On a tour, η by due date says nothing, and ATCS is so sharp that the ants barely differ."""
    params, instance = workspace.params, workspace.active.instance
    if "visibility" in ignored(params.algorithm) or params.local_search:
        return False
    return params.visibility != "setup" and not has_due_dates(instance)


def _explore_more(params: Params) -> str:
    q0 = 0 if "q0" in ignored(params.algorithm) else params.q0
    has_population = COLONIES[params.algorithm].design.population != NO_POPULATION
    if q0 >= GREEDY or (q0 and not has_population):
        return "Lower q0, so that more choices are drawn."
    if params.alpha > 1:
        return "Lower α, so that weak trails get a chance."
    if params.alpha == 0:
        return "Lower β, so that η decides less."
    if has_population:
        return "Raise m, so that more sequences lay trails."
    return "Lower ρ and run again, so that the other trails evaporate more slowly."
