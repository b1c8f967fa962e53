"""The nodes and distances here are made up."""

import itertools

import numpy as np
import pytest

import solver
from solver.model.schedule import ranking_key
from tests.formats.facts import refused
from tests.paths import ROOT

SYMMETRIC = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
SOP = "4\n0 5 1 1000000\n-1 0 7 2\n-1 -1 0 3\n-1 -1 -1 0"
WINDOWS = "3\n0 1 5\n5 0 1\n1 5 0\n0 30\n8 20\n2 6\n# made up\n"


def explicit(numbers, kind="TSP", layout="FULL_MATRIX", n=4):
    return (
        f"NAME : toy.tsp\nTYPE : {kind} (made up)\nCOMMENT: a\nCOMMENT: b\nDIMENSION : {n}\n"
        f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout} \n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nDISPLAY_DATA_SECTION\n1 0 0\nEOF\n"
    )


def coordinates(measure, lines):
    return f"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {measure}\nNODE_COORD_SECTION\n{lines}"


def best(instance):
    sequences = itertools.permutations(range(len(instance)))
    return min((solver.evaluate(instance, sequence) for sequence in sequences), key=ranking_key)


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        (["FULL_MATRIX"], "9 1 2 3 1 9 4 5\n2 4 9 6 3 5 6 9"),
        (["UPPER_ROW", "LOWER_COL"], "1 2 3 4 5 6"),
        (["LOWER_ROW", "UPPER_COL"], "1 2 4 3 5 6"),
        (["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 1 2 3 0 4 5 0 6 0"),
        (["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_each_layout_of_a_matrix(read, layouts, numbers):
    for layout in layouts:
        instance = read(explicit(numbers, layout=layout))
        assert (instance.title, instance.names) == ("toy", ("2", "3", "4", "back to 1"))
        assert instance.initial_setups.tolist() == [1, 2, 3, 0]
        assert instance.setups[:3].tolist() == SYMMETRIC[1:, [1, 2, 3, 0]].tolist()


@pytest.mark.parametrize("seed", range(3))
def test_the_least_setup_time_is_the_shortest_tour(read, seed):
    matrix = np.random.default_rng(seed).integers(1, 99, (5, 5))
    tours = ((0, *rest, 0) for rest in itertools.permutations(range(1, 5)))
    shortest = min(matrix[tour[:-1], tour[1:]].sum() for tour in tours)
    plan = best(read(explicit(" ".join(map(str, matrix.flat)), "ATSP", n=5)))
    assert (plan.feasible, plan.cost, plan.setup_time) == (True, 0, shortest)


@pytest.mark.parametrize(
    ("measure", "lines", "distance"),
    [
        ("EUC_2D", "1 0 0\n2 1.5 2e0", 3),  # 2.5 goes up
        ("EUC_3D", "2 0 0 0\n1 2 3 6", 7),  # √(4 + 9 + 36)
        ("CEIL_2D", "0 0 0\n1 1 1", 2),  # √2 goes up
        ("MAN_2D", "1 0 0\n2 -3 4.2", 7),  # 3 + 4.2, rounded
        ("MAX_2D", "1 0 0\n2 -3 4.2", 4),  # 4.2, rounded
        ("ATT", "1 0 0\n2 30 40", 16),  # √(2500 / 10) = 15.8 goes up
        ("GEO", "1 0.00 -0.30\n2 0.00 0.30", 112),  # a degree along the equator
    ],
)
def test_distances_from_coordinates(read, measure, lines, distance):
    assert best(read(coordinates(measure, lines))).setup_time == 2 * distance


@pytest.mark.parametrize("numbers", [SOP, SOP[2:]])
def test_a_sequential_ordering_problem(read, numbers):
    plan = best(read(explicit(numbers, "SOP")))
    # The precedences allow only this path, whose length is 5 + 7 + 3.
    assert (tuple(plan.sequence), plan.setup_time, plan.feasible) == (("2", "3", "4"), 15, True)


def test_a_tour_with_time_windows(read):
    plan = best(read(WINDOWS))
    # Node 1 opens at 8 and node 2 closes at 6, so the tour takes the long way: 5 + 5 + 5.
    assert (tuple(plan.sequence), plan.setup_time, plan.feasible) == (
        ("2", "1", "back to 0"),
        15,
        True,
    )
    assert plan.instance.release.tolist()[:2] == [8, 2]


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (explicit("1 2 3"), [3, 16]),  # 4 nodes need 16 numbers
        (explicit(SOP[:-2], "SOP"), [15, 16]),
        (explicit("1 2 x"), ["Line 9", "'x'"]),
        (explicit(SOP[2:], "ATSP"), ["node 2", "node 1", "-1"]),
        (explicit("1", "CVRP"), ["'CVRP'"]),
        (explicit("1 2 3 4 5 6", "ATSP", "UPPER_ROW"), ["'UPPER_ROW'"]),
        (explicit("1", n=85900), ["85,900", "5,000"]),
        (explicit(SOP, "SOP") * 2, ["twice"]),
        (explicit("1\nFIXED_EDGES_SECTION\n1 2\n-1"), ["FIXED_EDGES_SECTION"]),
        (coordinates("XRAY1", "1 0 0\n2 1 1"), ["'XRAY1'"]),
        (coordinates("EUC_2D", "1 0 0\n1 1 1"), ["node 2"]),
        (WINDOWS.replace("2 6\n", ""), [6, 4]),  # 3 nodes need 6 numbers for their windows
    ],
)
def test_refusals(read, text, facts):
    with refused("1.csv", *map(str, facts)):
        read(text)


def test_a_public_file_gives_its_published_optimum():
    path = ROOT.parent / "shared/benchmarks/tsplib/ESC12.sop"
    if not path.exists():
        pytest.skip("the public instances are absent")
    instance = solver.read(path)
    n = len(instance)
    needs = [sum(1 << a for a, b in instance.precedences if b == job) for job in range(n)]
    least = {(1 << job, job): instance.initial_setups[job] for job in range(n) if not needs[job]}
    for _ in range(n - 1):
        before, least = least, {}
        for ((done, last), time), job in itertools.product(before.items(), range(n)):
            if not done >> job & 1 and not needs[job] & ~done:
                key = done | 1 << job, job
                least[key] = min(least.get(key, np.inf), time + instance.setups[last, job])
    assert min(least.values()) == 1675  # TSPLIB's optimum for ESC12
