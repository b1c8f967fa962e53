"""Defines the records that show a colony's state between two steps.

They hold copies, so they stay valid while the colony runs on.
"""

from dataclasses import dataclass, field

import numpy as np

from solver.model.instance import Floats
from solver.model.schedule import HasSchedule, Schedule


@dataclass(frozen=True)
class History:
    """The costs of a run by iteration, as arrays of equal length.

    In a long run, one entry stands for several iterations.

    Attributes:
        iteration: The number of each entry's last iteration, counted from 1.
        best: The cost of the best schedule so far. It can rise while a rule is still broken.
        ants_low: The lowest cost among the entry's ants.
        ants_mean: The mean cost of the entry's ants.
        ants_high: The highest cost among the entry's ants.
        population_low: The lowest cost in the population, or NaN if the colony keeps none.
        population_high: The highest cost in the population, or NaN if the colony keeps none.
    """

    iteration: Floats
    best: Floats
    ants_low: Floats
    ants_mean: Floats
    ants_high: Floats
    population_low: Floats
    population_high: Floats

    def __len__(self) -> int:
        return len(self.iteration)


NO_HISTORY = History(*np.empty((7, 0)))


@dataclass(frozen=True)
class Snapshot(HasSchedule):
    """The state of a colony at one moment of its run.

    Attributes:
        algorithm: The colony's name, as in `Params`.
        iteration: The number of complete iterations.
        ants: The number of ants sent so far, including those of the initial population.
        seconds: The time spent searching so far.
        schedule: The best schedule so far. Before the first ant, it has the given sequence.
        pheromone: A matrix in which `[i, j]` is the pheromone τ from job i to job j. An extra last
            row holds τ for the first job. For `acs`, `[i, j]` is τ for job j at position i, and
            there is no extra row.
        population: The sequence of each member of the population. The best comes first for
            `omicron`, and the oldest for `paco`.
        population_costs: The cost of each member of `population`.
        ant_costs: The costs of the ants of the last complete iteration.
        history: The costs by iteration.
        setup_history: The setup times by iteration. They show the progress once the cost is 0.
    """

    algorithm: str
    iteration: int
    ants: int
    seconds: float
    schedule: Schedule
    pheromone: Floats = field(repr=False)
    population: list[list[int]] = field(repr=False)
    population_costs: list[float] = field(repr=False)
    ant_costs: list[float] = field(repr=False)
    history: History = field(repr=False)
    setup_history: History = field(default=NO_HISTORY, repr=False)
