"""The solver's parameters in the form that kernels take, which is numbers only."""

from typing import NamedTuple

# These are the values of `KernelSettings.visibility`.
BY_DUE_DATE, BY_SETUP, BY_ATCS = range(3)

# These are the values of the fields `pheromone`, `population` and `update` of a `Design`.
ON_ARCS, ON_POSITIONS = range(2)
NO_POPULATION, BEST_DISTINCT, FIRST_IN_FIRST_OUT = range(3)
REBUILD, BEST_SO_FAR, ANT_SYSTEM, ELITIST, RANK_BASED, MAX_MIN = range(6)


class Design(NamedTuple):
    """The choices that set one kind of colony apart. `search/colonies.py` makes them for each."""

    pheromone: int
    """The thing that has a τ: a step from job to job (ON_ARCS), or a job in a position."""
    population: int
    """The sequences that are kept: none, the best distinct ones, or each iteration's best."""
    update: int
    """The pheromone update that follows every K ants."""
    local_update: bool = False
    """Whether an ant weakens each trail as it takes it."""


class KernelSettings(NamedTuple):
    """The colony's design, and the values of `Params`, which explains each of them.

    A parameter that the colony does not use is 0, which switches it off.
    """

    design: Design
    visibility: int
    alpha: float
    beta: float
    rho: float
    q0: float
    m: int
    K: int
    O: float
    local_search: bool
    window: int
    crossover: float
    spacing: int
    restart: int
