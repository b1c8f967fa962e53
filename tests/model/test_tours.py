import itertools
import pickle

import numpy as np
import pytest

import solver
from solver import Instance
from solver.model import tours
from solver.model.display.terms import terms_of
from solver.model.edits import changed, subset, version
from solver.model.errors import InputError
from solver.model.instance import fingerprint
from solver.model.shops.workload import Workload

NAMES = ["Ayr", "Bath", "Cork", "Derry"]
POSITIONS = np.array([[0.0, 0], [4, 0], [4, 3], [0, 3]])
# Each distance has the digits of its two cities, counted from 1, so that none can be mistaken.
DISTANCES = np.array([[0.0, 12, 13, 14], [21, 0, 23, 24], [31, 32, 0, 34], [41, 42, 43, 0]])
TOUR = tours.tour_instance(DISTANCES, NAMES, POSITIONS)


@pytest.mark.parametrize("tour", [TOUR, subset(TOUR, [3, 0, 1, 2])], ids=["last", "first"])
def test_the_return_job_is_the_first_city_wherever_it_is_listed(tour):
    cities = tours.cities_of(tour)
    assert list(cities.names) == NAMES
    assert sorted(tours.shown_names(tour)) == NAMES
    assert np.array_equal(cities.positions, POSITIONS)
    assert np.array_equal(tours.distances_of(tour), DISTANCES)


def test_the_cost_of_each_sequence_is_the_length_of_its_round_trip():
    weighted = tours.with_length_as_cost(TOUR)
    for jobs in itertools.permutations(range(3)):
        sequence = [*jobs, 3]
        trip = tours.round_trip(TOUR, sequence)
        assert trip == [0, *(job + 1 for job in jobs), 0]
        length = DISTANCES[trip[:-1], trip[1:]].sum()
        assert tours.tour_length(TOUR, sequence) == length
        assert solver.evaluate(weighted, sequence).cost == length


@pytest.mark.parametrize(
    "change",
    [
        {"durations": [1, 0, 0, 0]},
        {"due": [50, None, None, None]},
        {"release": [5, None, None, None]},
        {"deadlines": [None, None, None, 500]},
        {"forbidden": [(0, 1)]},
        {"precedences": [(0, 1), (1, 3), (2, 3)]},
        {"names": ["B", "C", "D", "end"]},
    ],
    ids=str,
)
def test_more_than_distances_make_a_scheduling_instance(change):
    instance = changed(TOUR, **change)
    assert not tours.is_tour(instance)
    assert tours.with_length_as_cost(instance) is instance
    assert terms_of(TOUR, instance).job == "job"
    with pytest.raises(InputError, match="not a tour"):
        tours.cities_of(instance)


@pytest.mark.parametrize("trip", ["Ayr Cork Bath Derry Ayr", "Bath Derry Ayr Cork"])
def test_a_round_trip_may_begin_anywhere(trip):
    sequence = tours.sequence_of_cities(TOUR, trip.split())
    assert sequence == ["Cork", "Bath", "Derry", "back to Ayr"]


@pytest.mark.parametrize("cities", [2, 6, 300])
def test_made_up_cities_are_apart_and_lie_where_their_distances_say(cities):
    tour = tours.made_up_tour(cities, seed=4)
    points = tours.cities_of(tour).positions
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    assert np.array_equal(tours.distances_of(tour), straight.round())
    assert np.count_nonzero(straight) == cities * (cities - 1)
    assert fingerprint(tour) == fingerprint(tours.made_up_tour(cities, seed=4))
    assert fingerprint(tour) != fingerprint(tours.made_up_tour(cities, seed=5))


def test_coordinates_follow_their_jobs_and_change_no_hash():
    plain = Instance([1, 2, 3], names="ABC")
    placed = changed(plain, coordinates=[[0, 1], [2, 3], [-4, 5]])
    assert (fingerprint(placed), version(placed)) == (fingerprint(plain), version(plain))
    assert subset(placed, [2, 0]).coordinates.tolist() == [[-4, 5], [0, 1]]
    assert np.array_equal(pickle.loads(pickle.dumps(placed)).coordinates, placed.coordinates)
    workload = Workload.of("M", placed).only("AC").with_jobs_renamed({"A": "B"})
    assert workload.instance.coordinates.tolist() == [[0, 1], [-4, 5]]


@pytest.mark.parametrize(
    ("coordinates", "named"), [([1, 2], "an x and a y"), ([[0, 0], [1, np.nan]], "'B'")]
)
def test_bad_coordinates_are_refused(coordinates, named):
    with pytest.raises(InputError, match=named):
        Instance([1, 2], names="AB", coordinates=coordinates)
