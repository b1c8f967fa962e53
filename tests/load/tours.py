"""Measures how far above the optimum each preset ends on tours, with a fixed number of ants.

    python -m tests.load.tours tsplib/eil76.tsp tsplib/kroA100.tsp --made-up 50 70 --seeds 5
    python -m tests.load.tours tsplib/eil76.tsp --prove

The second form proves each tour's optimum with CP-SAT, which needs `pip install ortools`. A tour
without a published optimum is always proven first.
"""

import argparse
import itertools
import statistics

import solver
from solver import published
from solver.model import tours
from solver.search.params import PRESETS

ITERATIONS_WITH_LOCAL_SEARCH = 100


def proven_optimum(tour):
    """Return the length of the shortest tour, as CP-SAT proves it. Distances must be whole."""
    from ortools.sat.python import cp_model

    distances = tours.distances_of(tour)
    model = cp_model.CpModel()
    arcs = [(a, b, model.new_bool_var("")) for a, b in itertools.permutations(range(len(tour)), 2)]
    model.add_circuit(arcs)
    model.minimize(sum(int(distances[a, b]) * is_taken for a, b, is_taken in arcs))
    search = cp_model.CpSolver()
    search.parameters.num_workers = 1
    search.parameters.linearization_level = 2
    assert search.solve(model) == cp_model.OPTIMAL
    return round(search.objective_value)


def mean_gap(tour, optimum, params, iterations, seeds):
    """Return the mean gap in percent of the runs with the seeds 1 to `seeds`."""
    runs = (solver.solve(tour, params, seed, iterations=iterations) for seed in range(1, seeds + 1))
    return statistics.mean(100 * (run.cost / optimum - 1) for run in runs)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*")
    parser.add_argument("--made-up", nargs="*", type=int, default=[], metavar="CITIES")
    parser.add_argument("--presets", nargs="*", default=list(PRESETS))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--prove", action="store_true")
    arguments = parser.parse_args()
    optima = {}
    from_files = [tours.with_length_as_cost(solver.read(path)) for path in arguments.files]
    for tour in [*from_files, *map(tours.made_up_tour, arguments.made_up)]:
        optima[tour] = (not arguments.prove and published.optimum(tour)) or proven_optimum(tour)
        print(f"{tour.title}: {len(tour)} cities, optimum {optima[tour]}", flush=True)
    for name in arguments.presets:
        params = solver.Params.preset(name, prove=False)
        iterations = ITERATIONS_WITH_LOCAL_SEARCH if params.local_search else params.iterations
        gaps = [mean_gap(*case, params, iterations, arguments.seeds) for case in optima.items()]
        cells = " ".join(f"{gap:5.1f}" for gap in gaps)
        ants = iterations * params.K
        print(f"{name:<10} {ants:>6} ants {cells}  mean {statistics.mean(gaps):.2f} %", flush=True)


if __name__ == "__main__":
    main()
