import pytest

# The corners of a rectangle of 4 by 3 are listed crosswise, so the file's tour is 5 + 3 + 5 + 3.
RECTANGLE = (
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 4 3\n3 4 0\n4 0 3\n"
)
PERIMETER = 2 * (4 + 3)


@pytest.fixture(autouse=True)
def rectangle(folder):
    (folder / "r.tsp").write_text(RECTANGLE)


@pytest.mark.parametrize("flags", ["", "--setup-weight 1", "--setup-weight 2"])
def test_the_summary_speaks_of_cities_and_its_tour_can_be_evaluated(antplan, flags):
    outcome = antplan(f"solve r.tsp --seed 1 {flags}")
    summary = outcome.summary
    assert "4 cities" in summary["Instance"]
    assert summary["Tour length"] == str(PERIMETER)
    assert summary["Guarantee"] == "proven optimal"
    assert summary["Tour"] in ("1, 3, 2, 4, 1", "1, 4, 2, 3, 1")
    assert not [word for word in ("job", "cost", "back to") if word in outcome.out.lower()]
    again = antplan("evaluate r.tsp --sequence", summary["Tour"]).summary
    assert again["Tour length"] == str(PERIMETER)


def test_a_dispatch_rule_claims_nothing(antplan):
    summary = antplan("solve r.tsp --algorithm given").summary
    assert summary["Tour length"] == "16"
    assert "Guarantee" not in summary


def test_the_json_keeps_the_meaning_of_its_keys(antplan):
    result = antplan("solve r.tsp --seed 1 --json").json
    assert (result["cost"], result["setup_time"]) == (0, PERIMETER)


def test_flags_that_do_not_apply_to_a_tour_get_a_warning(antplan):
    warnings = antplan("solve r.tsp --seed 1 --visibility edd --target 14").err
    assert "1 / distance" in warnings
    assert "--setup-weight 1" in warnings


def test_a_published_tour_gets_its_gap(antplan, benchmarks):
    summary = antplan("evaluate", benchmarks / "tsplib" / "eil76.tsp").summary
    assert summary["Known optimum"].startswith("538 ")  # TSPLIB's optimum
