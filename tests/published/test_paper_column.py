"""Why the paper's own column cannot be compared: the calculation in docs/concepts/paper.md."""

import pytest

from solver import evaluate, published, read
from solver.lessons.claim_check import appendix_sequence

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def rows(benchmarks):
    """For each row of Table 1: its published figures, and a schedule for each first job."""
    instances = [read(benchmarks / "wtsds" / f"wt_sds_{n}.instance") for n in range(41, 121)]
    return [
        (
            published.look_up(case),
            [evaluate(case, appendix_sequence(case, job)) for job in range(60)],
        )
        for case in instances
    ]


def matches(printed, schedules):
    return [schedule for schedule in schedules if schedule.slots[-1].cost == printed]


def test_most_printed_values_lie_below_the_optimum(rows):
    # docs/concepts/paper.md reports this count, of the 80 rows.
    assert sum(known.paper_proposed < known.optimum for known, _ in rows) == 71


def test_they_are_the_last_jobs_cost_alone(rows):
    rows = [row for row in rows if row[0].paper_proposed]
    found = [(known, matches(known.paper_proposed, schedules)) for known, schedules in rows]
    # Four of the 80 rows print 0. docs/concepts/paper.md reports that 73 of the other 76 match.
    assert (sum(bool(hits) for _, hits in found), len(rows)) == (73, 76)
    assert min(hit.cost / known.optimum for known, hits in found for hit in hits) > 1.5

    neighbours = zip(rows, rows[1:] + rows[:1], strict=True)
    assert not any(matches(other.paper_proposed, mine) for (_, mine), (other, _) in neighbours)
