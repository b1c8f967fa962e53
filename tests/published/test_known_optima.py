import csv

from solver import Instance, generate, published, read, solve
from solver.experiments.benchmark.cases import Case


def test_all_public_instances_are_recognised(benchmarks):
    with (benchmarks / "published.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = [published.optimum(read(benchmarks / "wtsds" / row["file"])) for row in rows]
    assert found == [int(row["optimum"]) for row in rows]
    # OR-Library gives 913 for the first instance of wt40.
    assert published.look_up(read(benchmarks / "orlib" / "wt40.txt", index=1))[:3] == (
        "wt40",
        1,
        913,
    )


def test_one_changed_number_makes_another_instance(benchmarks):
    known = read(benchmarks / "wtsds" / "wt_sds_41.instance")
    rest = (known.weights, known.setups, known.initial_setups)
    # This is the optimum that Tanaka and Araki (2013) proved for instance 41.
    assert published.optimum(Instance(known.durations, known.due, *rest)) == 69102
    assert published.optimum(Instance(known.durations, [1, *known.due[1:]], *rest)) is None


def test_a_made_up_instance_has_no_known_optimum():
    assert published.optimum(generate(60, seed=1)) is None


def test_a_tour_is_recognised_once_its_setup_time_is_its_cost(benchmarks):
    tour = read(benchmarks / "tsplib" / "ESC12.sop")
    # TSPLIB gives 1675 as the optimum of ESC12.
    assert (published.optimum(tour), Case.of(tour).optimum) == (None, 1675)
    assert solve(Case.of(tour).instance, seed=1).cost == 1675
