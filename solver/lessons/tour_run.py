"""Records Ant System or MAX-MIN on a tour, with every ant's tour and τ after each iteration."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from solver.model import tours
from solver.model.arrays import Floats
from solver.model.display.number_text import format_number
from solver.model.instance import Instance
from solver.search import compiling
from solver.search.cpu_share import holding_core
from solver.search.kernels.aco.main_loop import StopConditions, advance
from solver.search.kernels.aco.pheromone import quality
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER
from solver.search.trace import JobSequence

NAMES = {"as": "Ant System", "mmas": "MAX-MIN"}
PARAMS = Params.preset("as", K=5, rho=0.3, visibility="setup")
SAMPLE = tours.made_up_tour(12, seed=3)  # On this map, the ants beat the nearest neighbour.
ITERATIONS = 30
MOST_CITIES = 100


class AntTour(NamedTuple):
    """The tour that one ant built."""

    sequence: JobSequence
    length: float
    divisor: float
    """The C of the ant's deposit 1/C. It is the length, unless that is 0."""


@dataclass(frozen=True)
class TourRun:
    """A short run of a classic colony on a tour. Iterations count from 1, and 0 is the start."""

    data: ProblemData
    params: Params
    ants: tuple[tuple[AntTour, ...], ...]
    """The ants of each iteration. The start has none."""
    taus: tuple[Floats, ...]
    """τ by job after each iteration, laid out like `Snapshot.pheromone`."""

    @property
    def nearest_neighbour_length(self) -> float:
        return self.data.schedule(self.data.dispatch("atcs")).setup_time

    def best(self, iteration: int) -> AntTour:
        """Return the shortest tour up to the end of this iteration, which must be at least 1."""
        so_far = (ant for ants in self.ants[: iteration + 1] for ant in ants)
        return min(so_far, key=lambda ant: ant.length)

    def arcs(self, ant: AntTour) -> list[tuple[int, int]]:
        """Return the arcs on which an ant deposits, as indices into τ."""
        return deposit_arcs(self.data.instance, ant.sequence)

    def depositors(self, iteration: int) -> list[AntTour]:
        """Return the ants that add pheromone: all in Ant System, and the best in MAX-MIN."""
        ants = self.ants[iteration]
        return (
            [min(ants, key=lambda ant: ant.length)] if self.params.algorithm == "mmas" else [*ants]
        )

    def working(self, iteration: int, arc: tuple[int, int]) -> str:
        """Return the arithmetic of an arc's update, such as "0.7 × 0.002 + 1/2,500 = 0.0018"."""
        before, after = (float(tau[arc]) for tau in self.taus[iteration - 1 : iteration + 1])
        kept = 1 - self.params.rho
        ants = self.depositors(iteration)
        divisors = [ant.divisor for ant in ants for taken in self.arcs(ant) if taken == arc]
        terms = (f"1/{format_number(round(divisor, 9))}" for divisor in divisors)
        words = " + ".join([f"{kept:g} × {before:.4g}", *terms])
        unlimited = kept * before + sum(1 / divisor for divisor in divisors)
        if math.isclose(unlimited, after):
            return f"{words} = {after:.4g}"
        limit = "raised to τmin" if after > unlimited else "cut to τmax"
        return f"{words} = {unlimited:.4g}, {limit} = {after:.4g}"


def is_two_way(instance: Instance) -> bool:
    """Return whether Ant System and MAX-MIN deposit on both directions of an arc."""
    return tours.is_tour(instance) and not instance.first and tours.is_symmetric(instance)


def deposit_arcs(instance: Instance, sequence: JobSequence) -> list[tuple[int, int]]:
    """Return the arcs, as indices into τ, on which Ant System deposits for this sequence."""
    start = len(instance)
    arcs = list(pairwise((start, *sequence)))
    if is_two_way(instance):
        *cities, way_back = sequence
        arcs += pairwise((start, *reversed(cities), way_back))
    return arcs


def first_cities(tour: Instance, most: int) -> Instance:
    """Return the tour through at most this many of a tour's first cities, with none frozen."""
    cities = tours.cities_of(tour)
    positions = None if cities.positions is None else cities.positions[:most]
    distances = tours.distances_of(tour)[:most, :most]
    return tours.tour_instance(distances, cities.names[:most], positions, setup_weight=1)


def record(
    tour: Instance, params: Params, seed: int, stop: Callable[[], bool] = lambda: False
) -> TourRun:
    """Record the run that `solver.Colony` makes on a tour from `first_cities`.

    The recording ends early if `stop` returns True.
    """
    compiling.ensure_ready(tour)
    data = ProblemData(tour)
    settings = to_settings(params)
    state = new_state(data, settings, seed)

    def send_ant() -> AntTour:
        until = StopConditions(NEVER, NEVER, -1, NEVER, int(state.counts.ants) + 1)
        with holding_core():
            advance(state, state.descent, settings, until)
        sequence = tuple(state.sequence.job[1:-1].tolist())
        divisor = 1 / quality(data.problem, state.sequence.merit)
        return AntTour(sequence, tours.tour_length(tour, sequence), divisor)

    ants: list[tuple[AntTour, ...]] = [()]
    taus = [state.trails.tau.copy()]
    while len(ants) <= ITERATIONS and not stop():
        ants.append(tuple(send_ant() for _ in range(params.K)))
        taus.append(state.trails.tau.copy())
    return TourRun(data, params, tuple(ants), tuple(taus))
