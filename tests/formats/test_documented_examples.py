"""Reads the manual's examples of input files. The expected numbers are those on its pages."""

import re

import pytest

from tests.paths import ROOT

PAGE = "".join(
    (ROOT / "docs/reference" / name).read_text(encoding="utf-8")
    for name in ("files.md", "benchmark-files.md")
)
ORDERS, MATRIX, PAIRS, BANS, PRODUCTS, QUANTITIES, SETTINGS, *BENCHMARKS = re.findall(
    r"```\w+\n(.*?)```", PAGE, re.DOTALL
)


@pytest.mark.parametrize(
    "tables", [(ORDERS, MATRIX), (ORDERS, PAIRS), (PRODUCTS, QUANTITIES, MATRIX)]
)
def test_the_tables(read, tables):
    instance = read(*tables)
    assert (instance.durations.tolist(), instance.warnings) == ([3.5, 2], ())
    assert instance.setups.tolist() == [[0, 0.5], [3, 0]]
    assert instance.initial_setups.tolist() == pytest.approx([0, 1 / 3])


def test_the_settings(read):
    instance = read(ORDERS, MATRIX, SETTINGS)
    assert (instance.current, instance.calendar.start.hour, instance.warnings) == ("Navy", 6, ())


@pytest.mark.parametrize("text", BENCHMARKS)
def test_the_benchmarks(read, text):
    instance = read(text)
    assert (instance.durations.tolist(), instance.due.tolist()) == ([7, 4], [18, 12])


def test_the_dates(read):
    said = re.findall("`([^`]+)`", re.search(r"\| Numeric .*?\n\n", PAGE, re.DOTALL)[0])
    days = {read(f"p (h);due\n1;{due}\n", start="2027-03-01").due_dates[0] for due in said}
    assert set(map(str, days)) == {"2027-03-15", "2027-03-15 15:00:00"}


def test_the_forbidden_pairs(read):
    assert read(ORDERS, MATRIX, BANS).changeovers.forbidden == (("Navy", "White"),)


def test_the_numbered_priorities(read):
    assert "priorities 1, 2 and 5 weigh 5, 4 and 1" in " ".join(PAGE.split())
    instance = read("job,duration,due,priority\nA,1,1,1\nB,1,1,2\nC,1,1,5\n", urgent="low")
    assert instance.weights.tolist() == [5, 4, 1]
