"""The run on a tour, and the workings of τ0 and τmin, against plain arithmetic."""

import re
from itertools import pairwise

import numpy as np
import pytest

import solver
from solver.lessons import recording, tour_run, trail_limits
from solver.lessons.four_colonies import NAMES, FourColonies
from solver.model import tours
from tests.instances import random_instance


def redone(working):
    """Return the value of the first sum in a working, and the value that the working states."""
    terms, stated = re.search(r"([\d.e-]+ × [^=]*) = ([\d.e-]+)", working).groups()
    terms = re.sub(r"\(from \d+ ants\)", "", terms)
    return eval(terms.replace("×", "*").replace(",", "")), float(stated)


@pytest.mark.parametrize("symmetric", [True, False])
def test_ant_system_on_a_tour_is_the_textbooks(symmetric):
    tour = tours.made_up_tour(7, symmetric=symmetric)
    run = tour_run.record(tour, tour_run.PARAMS, seed=3)
    distances = tours.distances_of(tour)
    path = [0]
    while waiting := [city for city in range(7) if city not in path]:
        path.append(min(waiting, key=lambda city: distances[path[-1], city]))
    nearest_neighbour = sum(distances[arc] for arc in pairwise([*path, 0]))
    tau = (1 - np.eye(7)) * run.params.K / nearest_neighbour
    for ants, recorded in zip(run.ants[1:], run.taus[1:], strict=True):
        tau *= 1 - run.params.rho
        for ant in ants:
            arcs = list(pairwise(tours.round_trip(tour, ant.sequence)))
            for a, b in arcs:
                tau[a, b] += 1 / sum(distances[arc] for arc in arcs)
                tau[b, a] = tau[a, b] if symmetric else tau[b, a]
        assert tours.between_cities(tour, recorded) == pytest.approx(tau)
    colony = solver.Colony(tour, tour_run.PARAMS, seed=3)
    colony.step(tour_run.ITERATIONS)
    assert colony.snapshot().pheromone == pytest.approx(run.taus[-1])


@pytest.mark.parametrize("cities", [2, 7])
def test_each_working_on_a_tour_adds_up(cities):
    tour = tours.made_up_tour(cities)
    colonies = FourColonies(recording.record(tour), 0.2)
    for algorithm in tour_run.NAMES:
        run = tour_run.record(tour, tour_run.PARAMS.replace(algorithm=algorithm), seed=1)
        workings = [run.working(5, arc) for ant in run.ants[5] for arc in run.arcs(ant)]
        workings += [colonies.working(algorithm, 2, job) for job in range(cities - 1)]
        for working in workings:
            value, stated = redone(working)
            assert value == pytest.approx(stated, rel=2e-3)  # Each figure has four digits.
            assert algorithm == "mmas" or "τm" not in working


@pytest.mark.parametrize("instance", [random_instance(6), tours.made_up_tour(6)])
def test_the_worked_first_trail_is_the_colonys_own(instance):
    colonies = FourColonies(recording.record(instance), 0.2)
    for colony in NAMES:
        params = colonies.run.params.replace(algorithm=colony, rho=0.2)
        working = trail_limits.tau0_working(colonies.run.data, params)
        assert f"= {colonies.tau0(colony):.4g}," in working


def test_trails_form_on_the_lessons_tour():
    run = tour_run.record(tour_run.SAMPLE, tour_run.PARAMS, recording.SEED)
    best = run.best(tour_run.ITERATIONS)
    assert best.length < min(run.best(1).length, run.nearest_neighbour_length)
    # The best tour has 12 of the 66 pairs of cities, so level trails would give it under a fifth.
    on_best = sum(run.taus[-1][arc] for arc in run.arcs(best))
    assert on_best > 0.6 * run.taus[-1].sum()
