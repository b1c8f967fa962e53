"""How good the schedules are. Seeds and iteration counts are fixed, so no clock has a say."""

import csv
from statistics import mean

import pytest

from solver import Params, generate, read, solve
from solver.published import known_optima

NUMBERS = (41, 52, 63, 74, 85, 96, 107, 118)  # one from each class in the paper's Table 1


@pytest.fixture(scope="module")
def published(benchmarks):
    """Pairs of an instance and its row of published costs."""
    with (benchmarks / "published.csv").open(encoding="utf-8") as file:
        rows = {row["file"]: row for row in csv.DictReader(file)}
    names = [f"wt_sds_{number}.instance" for number in NUMBERS]
    return [(read(benchmarks / "wtsds" / name), rows[name]) for name in names]


@pytest.fixture(scope="module")
def optima(published):
    return [(instance, int(row["optimum"])) for instance, row in published]


@pytest.fixture(scope="module")
def made_up():
    """Pairs of an instance and a cost that is close to its optimum."""
    instances = [generate(30, tightness=0.4, seed=seed) for seed in range(4)]
    return [(instance, solve(instance, seed=1, iterations=50).cost) for instance in instances]


def mean_gap(references, params):
    return mean(
        solve(instance, params, seed=1, iterations=300).cost / reference - 1
        for instance, reference in references
    )


def test_pheromone_helps_in_the_classroom(made_up):
    guided = mean_gap(made_up, Params.preset("classroom"))
    blind = mean_gap(made_up, Params.preset("classroom", alpha=0))
    # The factor is no theory. It only asks for a clear gain from the pheromone.
    assert blind > 1.4 * guided > 0


@pytest.mark.parametrize("preset", ["as", "elitist", "rank", "mmas"])
def test_each_classic_colony_learns(preset):
    instance = generate(60, seed=1)
    guided, blind = (
        solve(instance, Params.preset(preset, alpha=alpha), seed=1, iterations=250).cost
        for alpha in (1, 0)
    )
    assert guided < 0.97 * blind


@pytest.mark.slow
def test_paper_is_as_good_as_the_columns_it_was_compared_with(published):
    wins = 0
    for instance, row in published:
        rivals = min(int(row["cicirello_2003"]), int(row["liao_juan_2007"]))
        cost = solve(instance, Params.preset("paper"), seed=1, iterations=50, target=rivals).cost
        assert cost >= int(row["optimum"])
        wins += cost <= rivals
    assert wins >= len(published) - 1


def test_best_comes_close_to_the_optimum(optima):
    for instance, optimum in optima:
        close = 1.02 * optimum
        result = solve(instance, Params.preset("best"), seed=1, iterations=3000, target=close)
        assert optimum <= result.cost <= close


@pytest.mark.slow
def test_best_finds_which_of_a_thousand_jobs_should_be_late(benchmarks):
    instance = read(benchmarks / "geiger" / "wt_1000_24.txt")
    # This is the published optimum, as solver/published/geiger.csv has it.
    assert known_optima.optimum(instance) == 7_309_791
    params, close = Params.preset("best", prove=False), 1.002 * 7_309_791
    assert solve(instance, params, seed=1, iterations=4000, target=close).cost <= close
