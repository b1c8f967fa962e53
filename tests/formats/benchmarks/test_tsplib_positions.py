import io

import numpy as np
import pytest

import solver
from solver.formats.writers import instance_workbook
from solver.model import tours

MATRIX = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 4 5\n"
POINTS = "2 3 0\n1 0 0\n3 0 -4\n"


def read(body):
    return solver.read(io.BytesIO(f"TYPE: TSP\nDIMENSION: 3\n{body}".encode()))


@pytest.mark.parametrize(
    "body",
    [
        f"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{POINTS}",
        "EDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n1 0 0 7\n2 3 0 7\n3 0 -4 7\n",
        f"{MATRIX}DISPLAY_DATA_SECTION\n{POINTS}",
        f"{MATRIX}NODE_COORD_SECTION\n{POINTS}",
    ],
)
def test_a_tour_keeps_its_positions_and_the_figures_of_the_release(body):
    tour = read(body)
    assert tours.cities_of(tour).positions.tolist() == [[0, 0], [3, 0], [0, -4]]
    schedule = solver.evaluate(tour)
    assert (schedule.cost, schedule.setup_time) == (0, 3 + 4 + 5)
    assert schedule.sequence == ["2", "3", "back to 1"]


@pytest.mark.parametrize("display", ["", "DISPLAY_DATA_SECTION\n1 0 0\n"])
def test_without_usable_positions_it_is_still_a_tour(display):
    assert tours.cities_of(read(MATRIX + display)).positions is None


def test_north_is_up_and_east_is_right():
    # The file gives latitude first. 59.30 is 59.5 degrees, and at 60 degrees a longitude is halved.
    tour = read("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 59.30 10\n2 60.30 10\n3 59.30 12\n")
    assert np.allclose(tours.cities_of(tour).positions, [[5, 59.5], [5, 60.5], [6, 59.5]])


def test_a_workbook_keeps_the_tour_but_not_its_map():
    tour = tours.made_up_tour(5)
    again = solver.read(io.BytesIO(instance_workbook.render(tour)))
    assert np.array_equal(tours.distances_of(again), tours.distances_of(tour))
    assert again.coordinates is None
