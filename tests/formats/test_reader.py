import contextlib
import itertools
import random

import pytest

import solver
from solver.formats.benchmarks import cicirello
from solver.formats.native.saved_schedule import read_schedule
from tests.formats.facts import refused


@pytest.mark.parametrize(
    ("names", "least"),
    [
        (["orders.csv", "changeovers.csv"], 25.5),
        (["orders.csv", "changeovers-with-start.csv"], 43),
    ],
)
def test_the_least_cost_of_all_sequences(data, names, least):
    """The least costs are those of trying all 5,040 sequences of the seven orders."""
    instance = solver.read(*(data / "clean" / name for name in names))
    other_way = solver.read(*(data / "clean" / name for name in reversed(names)))
    assert solver.evaluate(other_way).cost == solver.evaluate(instance).cost
    sequences = itertools.permutations(range(7))
    assert min(solver.evaluate(instance, sequence).cost for sequence in sequences) == least


@pytest.mark.parametrize(
    ("names", "options", "facts"),
    [
        ([], {}, ["file"]),
        (["clean/changeovers.csv"], {}, ["'changeovers.csv'", "orders"]),
        (["clean/orders.csv"] * 2, {}, ["'orders.csv'", "'orders.csv (2)'", "--table"]),
        (["clean/orders.csv"], {"index": 2}, ["orders.csv", "index", "2"]),
        (["clean/orders.csv"], {"jobs": 4}, ["orders.csv", "OR-Library"]),
        (["v1/result.json"], {}, ["result.json", "antplan evaluate"]),
        (["v1/schedule.csv"], {}, ["schedule.csv", "antplan evaluate"]),
    ],
)
def test_files_that_are_no_instance(data, names, options, facts):
    with refused(*facts):
        solver.read(*(data / name for name in names), **options)


@pytest.mark.slow
def test_damaged_files_raise_only_input_errors(data, clean, read, file):
    orders, matrix, schedule, result = (
        (data / name).read_text()
        for name in (
            "clean/orders.csv",
            "clean/changeovers.csv",
            "v1/schedule.csv",
            "v1/result.json",
        )
    )
    readers = {
        orders: lambda text: read(text, matrix),
        matrix: lambda text: read(orders, text),
        cicirello.render(clean): read,
        "26 24 79\n1 10 9\n150 120 0\n": read,
        schedule: lambda text: read_schedule(file(text), clean),
        result: lambda text: read_schedule(file(text), clean),
    }
    junk = ["", "\n", ",", ";", '"', "'", "-", "\t", "9e99", "²", "start", "total", "job", "{"]
    rng, tried, accepted = random.Random(1), 0, 0
    for original, reader in readers.items():
        for _ in range(300):
            text = original
            for _ in range(rng.randint(1, 3)):
                at = rng.randint(0, len(text))
                text = text[:at] + rng.choice(junk) + text[at + rng.choice([0, 1, 5, 40, 999]) :]
            tried += 1
            with contextlib.suppress(solver.InputError):
                reader(text)
                accepted += 1
    assert 0 < accepted < tried / 2
