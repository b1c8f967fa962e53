import numpy as np
import pytest

import solver
from solver import Params
from solver.model import tours
from solver.model.edits import changed
from solver.search import trace
from solver.search.limits import Limits
from solver.search.params import VISIBILITIES
from solver.search.preparation.problem_data import ProblemData
from solver.search.running import budget
from solver.search.running.driver import Driver

TOUR = tours.made_up_tour(9)


def nearest_neighbour_length(tour):
    distances = tours.distances_of(tour)
    trip = [0]
    while waiting := [city for city in range(len(tour)) if city not in trip]:
        trip.append(min(waiting, key=lambda city: distances[trip[-1], city]))
    return distances[trip, [*trip[1:], 0]].sum()


def test_eta_is_one_over_the_distance():
    data = ProblemData(TOUR)
    params = Params.preset("classroom")
    first_choice = next(trace.traces(data, params, 1)).situations[0]
    choice = trace.weigh(data, first_choice, params)
    # The last job is the way back, which is closed until every city has been visited.
    assert np.allclose(np.exp(choice.log_eta[:-1]), 1 / tours.distances_of(TOUR)[0, 1:])


def test_the_chosen_visibility_changes_no_run_and_no_study():
    tour = tours.made_up_tour(25)
    costs = set()
    for visibility in VISIBILITIES:
        params = Params.preset("as", visibility=visibility)
        costs.add(solver.solve(tour, params, seed=1, iterations=2).cost)
        two_iterations = budget.Budget(ants=2 * params.K)
        costs.add(budget.run_on_budget(ProblemData(tour), params, 1, two_iterations).cost)
    assert len(costs) == 1


@pytest.mark.parametrize(("algorithm", "multiple"), [("as", 30), ("mmas", 50), ("acs", 1 / 9)])
def test_tau0_follows_the_nearest_neighbour_tour(algorithm, multiple):
    # The textbook's τ0 is K / C for Ant System, 1 / (ρ C) for MAX-MIN and 1 / (n C) for ACS.
    params = Params(algorithm=algorithm, K=30, rho=0.02)
    tau = Driver(ProblemData(TOUR), params, 1).snapshot().pheromone
    assert np.allclose(tau, multiple / nearest_neighbour_length(TOUR))


@pytest.mark.parametrize(
    ("tour", "is_two_way"),
    [
        (TOUR, True),
        (changed(TOUR, setup_weight=0), True),
        (tours.made_up_tour(9, symmetric=False), False),
        (changed(TOUR, first=["4"]), False),
    ],
)
@pytest.mark.parametrize(("preset", "deposits"), [("as", 1), ("elitist", 1 + 5), ("rank", 5 + 6)])
def test_a_deposit_goes_both_ways_on_a_symmetric_tour(tour, is_two_way, preset, deposits):
    # The only ant is also the best so far. With e = 5 and w = 6 it deposits several times.
    driver = Driver(ProblemData(tour), Params.preset(preset, K=1, rho=0.5), 1)
    expected = 0.5 * tours.between_cities(tour, driver.snapshot().pheromone)
    driver.advance(Limits(iterations=1))
    snapshot = driver.snapshot()
    tau = tours.between_cities(tour, snapshot.pheromone)
    if tour.first:  # A frozen city fixes the direction.
        assert not np.allclose(tau[1:3, 4:], tau[4:, 1:3].T)
        return
    trip = tours.round_trip(tour, snapshot.order)
    expected[trip[:-1], trip[1:]] += deposits / snapshot.schedule.setup_time
    if is_two_way:
        expected[trip[1:], trip[:-1]] += deposits / snapshot.schedule.setup_time
    assert np.allclose(tau, expected)


def test_mmas_learns_a_tour():
    tour = tours.made_up_tour(30, seed=3)
    result = solver.solve(tour, Params.preset("mmas"), seed=1)
    optimum = 4749  # `python -m tests.load.tours sample_instances/cities_30.tsp` proves it.
    assert optimum <= result.cost <= 1.03 * optimum
