"""Everything that a colony's kernels read and write, allocated once."""

from typing import NamedTuple

from solver.search.kernels.aco.choice_rule import Ant
from solver.search.kernels.aco.pheromone import Trails
from solver.search.kernels.aco.population import Population
from solver.search.kernels.jit import Floats, Ints, Record
from solver.search.kernels.local_search.descent import Descent
from solver.search.kernels.problem import Problem
from solver.search.kernels.sequence import TimedSequence

INITIAL_TRIES = 3  # ants for each member; a bound, since there may be fewer than m orders
ELITE = 8  # sequences


class State(NamedTuple):
    problem: Problem
    sequence: TimedSequence
    ant: Ant
    descent: Descent
    trails: Trails
    population: Population
    best: Population
    """One member: the best sequence so far."""
    iteration_best: Population
    """The best ant of this iteration, or the best few for a rank-based update."""
    current: Population
    """One member or none: on a large instance, the current solution, which all ants perturb."""
    elite: Population
    """The best of the sequences that the colony had reached at its restarts."""
    migrant: Population
    """One member or none: a sequence from another colony, which an ant is to bring in."""
    work_by_operator: Ints
    ant_merits: Record
    last_ant_merits: Record
    """Those of the last completed iteration."""
    log: Floats
    gains: Ints
    """For each ant that lowered the best cost: its number, that cost and the work so far."""
    is_large: bool
    """Too large to improve m sequences, so ants with a window all perturb the current solution."""
    counts: Record
    """Of iterations and ants. `initial_ants` may still be sent to fill the first population."""
