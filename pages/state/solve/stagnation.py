"""Says when a colony has stopped improving, why, and which slider would help."""

import math

from pages.state.workspace import Workspace
from solver.model.display.terms import Terms, terms_of
from solver.model.instance import has_due_dates
from solver.model.tours import is_tour
from solver.search.colonies import COLONIES
from solver.search.kernels.aco.kernel_settings import NO_POPULATION
from solver.search.params import Params, unused_parameters

# Advice waits for this many iterations with no improvement, and for a quarter of the run.
LEAST_WAIT = 40
LOW_DIVERSITY = 0.1  # The share of their arcs in which the members differ.
LOW_BRANCHING = 2.0  # The number of strong trails that lead out of a job.
LOW_ENTROPY = 0.35  # Entropy must be low too, because a nearly level τ can have low branching.
HIGH_Q0 = 0.9
NO_DUE_DATES_ADVICE = (
    "These jobs have no due dates, so only the setup time counts. Under “Colony and local "
    "search”, set the visibility η to “setup”, which is like the textbook's 1 / distance on a "
    "tour."
)


def advice(workspace: Workspace) -> str:
    """Return advice for a colony that has stopped improving or has an unsuitable η, or "".

    There is no advice on stagnation while the run improves, soon after its settings changed, or
    once it has reached a known optimum.
    """
    run = workspace.run
    current = workspace.current
    if _visibility_misleads(workspace):
        return NO_DUE_DATES_ADVICE
    if not run or not current or not current.changes or not len(current.readings.iteration):
        return ""
    bound = max(run.lower_bound, workspace.active.optimum or 0)
    if run.setup_optimal or run.proven_infeasible or 0 < current.cost <= bound:
        return ""
    changed_at, params = current.changes[-1]
    now = current.iterations
    if params != workspace.params:
        return ""
    if now - max(current.found_at, changed_at) < max(LEAST_WAIT, now // 4):
        return ""
    terms = terms_of(workspace.active.instance)
    history = current.progress
    readings = current.readings
    branching = readings.branching[-1]
    if math.isnan(branching):  # The run ended within an iteration, which was not measured.
        return ""
    since = f"since iteration {current.found_at:,}"
    # In textbooks and on Learn, a colony has stagnated only when all its ants agree.
    state = "Narrowed"
    if history.ants_low[-1] == history.ants_high[-1] and params.K > 1:
        state = "Stagnated"
        sign = "all ants do equally well"
    elif params.alpha == 0:
        return (
            f"Nothing has improved {since}: at α = 0 the ants ignore τ. Raise α to let them learn."
        )
    elif readings.diversity[-1] < LOW_DIVERSITY:
        shared = 100 * (1 - readings.diversity[-1])
        sign = f"the population's {terms.sequences} share {shared:.0f} % of their arcs"
    elif branching < LOW_BRANCHING and readings.entropy[-1] < LOW_ENTROPY:
        sign = f"on average only {branching:.1f} strong trails lead out of a {terms.job}"
    else:
        return (
            f"Nothing has improved {since}, but the colony has not stagnated: it still tries "
            f"other {terms.sequences}."
        )
    remedy = _exploration_advice(params, terms)
    return f"{state}: nothing has improved {since}, and {sign}. {remedy}"


def _visibility_misleads(workspace: Workspace) -> bool:
    """Return whether the ants rely on a visibility η that does not suit jobs without due dates.

    For such jobs, η by due date says nothing, and η by ATCS is so sharp that the ants barely
    differ. A tour always has η = 1 / distance.
    """
    params = workspace.params
    instance = workspace.active.instance
    if "visibility" in unused_parameters(params.algorithm) or params.local_search:
        return False
    return params.visibility != "setup" and not has_due_dates(instance) and not is_tour(instance)


def _exploration_advice(params: Params, terms: Terms) -> str:
    """Return a sentence that says which slider would make these ants explore more."""
    q0 = 0 if "q0" in unused_parameters(params.algorithm) else params.q0
    has_population = COLONIES[params.algorithm].design.population != NO_POPULATION
    if q0 >= HIGH_Q0 or (q0 and not has_population):
        return f"Lower q0, so that the ants draw more of their {terms.jobs} at random."
    if params.alpha > 1:
        return "Lower α, so that weak trails get a chance."
    if params.alpha == 0:
        return "Lower β, so that η decides less."
    if has_population:
        return f"Raise m, so that more {terms.sequences} lay trails."
    return "Lower ρ and run again, so that the other trails evaporate more slowly."
