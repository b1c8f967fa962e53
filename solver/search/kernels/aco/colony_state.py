"""The state of a colony: all that its kernels read and write, allocated once."""

from typing import NamedTuple

from solver.search.kernels.aco.choice_rule import AntState
from solver.search.kernels.aco.pheromone import Trails
from solver.search.kernels.aco.population import Population
from solver.search.kernels.jit import Floats, Ints, Record
from solver.search.kernels.local_search.descent import Descent
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence

# The first population gets at most this many ants for each member. A limit is needed, since a small
# instance may have fewer than m different sequences.
INITIAL_TRIES = 3
ELITE_SIZE = 8

COUNTERS = (
    "iteration",  # Iterations that are complete.
    "ants",  # Ants that have finished.
    "ants_in_iteration",  # Ants that have finished in the current iteration.
    "initial_ants",  # Ants that may still be sent to fill the first population.
    "stage",  # The current ant's stage: READY, BUILDING or IMPROVING.
    "log_rows",  # Rows in use in `ColonyState.log`.
    "improved_in_iteration",  # The last iteration that improved the best sequence.
    "new_leader_at_ant",  # The ant count when the population last got a new best member.
    "iteration_ended_at_ant",  # The ant count at the end of the last iteration.
    "gain_rows",  # Rows in use in `ColonyState.gains`.
    # The remaining counters serve the current solution of a large instance.
    "operator",  # The operator that the current ant applies.
    "work_before",  # The work meter when the current ant set out.
    "usual_worsening",  # The running median of how much worse a worse ant is.
    "cooled_at_ant",  # The ant count at which the temperature is cold again.
    "last_gain_at_ant",  # The ant count at the last gain that put off a restart.
    "objective_at_last_gain",  # The cost after that gain or, at cost 0, the setup time.
    "heated_from",  # The first position of the heated segment.
)


class ColonyState(NamedTuple):
    """The arrays and counters of one colony."""

    problem: ScaledProblem
    sequence: TimedSequence
    """The sequence that the current ant is working on."""
    ant: AntState
    descent: Descent
    trails: Trails
    population: Population
    """The sequences from which τ is rebuilt, in the colonies that keep a population."""
    best: Population
    """The best sequence so far, as a population of one."""
    iteration_best: Population
    """The best ant of this iteration, or the best few for a rank-based update."""
    current: Population
    """The solution that all ants perturb on a large instance, as a population of one or none."""
    elite: Population
    """The best of the sequences that the colony had reached when it restarted."""
    migrant: Population
    """A sequence from another colony that an ant is to bring in, as a population of one or none."""
    work_by_operator: Ints
    """The work that has gone into each operator on a large instance."""
    ant_merits: Record
    """The merit of each finished ant of this iteration."""
    last_ant_merits: Record
    """The merit of each ant of the last completed iteration."""
    log: Floats
    """A row of figures for each iteration that Python has not yet read."""
    gains: Ints
    """A row for each ant that lowered the best cost: its number, that cost and the work so far."""
    is_large: bool
    """Whether the instance is too large to improve m sequences, so that ants may share one."""
    counts: Record
    """The whole numbers that `COUNTERS` lists."""
