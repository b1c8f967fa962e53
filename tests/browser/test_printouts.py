"""The manager's page stays one page, however much there is to say."""

import re
from datetime import date

import pytest

import solver
from solver.model.edits import subset
from solver.model.plans.arrivals import Arrivals, OrderChange
from solver.reports.export import export_plans
from solver.reports.report_contents import Contents


def crowded(machine):
    jobs = 60
    calendar = solver.Calendar(
        "2027-12-20 06:00", "Mon-Fri 6-22", downtime=[(f"2027-12-2{d}",) * 2 for d in (1, 2, 3)]
    )
    instance = solver.Instance(
        [7.3] * jobs,
        [date(2027, 12, 28 + job % 4) for job in range(jobs)],
        names=[f"{machine[-1:]}-a-production-order-with-a-long-name-{job}" for job in range(jobs)],
        own_setups=[1.1] * jobs,
        deadlines=[None] * 40 + [date(2027, 12, 31)] * 20,
        unit="h",
        calendar=calendar,
        extras={"Customer": ["A customer with a very long name indeed, Limited"] * jobs},
    )
    before = solver.evaluate(subset(instance, range(49, -1, -1)))
    now = solver.evaluate(subset(instance, range(10, jobs)))
    changes = tuple(OrderChange(machine, name, "weight", 1, 2) for name in instance.names)
    return Contents(now, previous=before, arrivals=Arrivals((), changes), machine=machine)


@pytest.mark.parametrize(
    "machines", [[""], *([f"Work centre {k}" for k in range(n)] for n in (2, 10))]
)
def test_the_managers_page_is_one_sheet(browser, machines):
    with browser.new_page() as page:
        page.set_content(export_plans(".html", list(map(crowded, machines)), "manager").decode())
        printed = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", printed)) == 1
