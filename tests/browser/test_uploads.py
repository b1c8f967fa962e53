from playwright.sync_api import expect

import solver
from solver.model.display import number_text
from tests.browser.instance_page import InstancePage
from tests.paths import DATA

INPUTS = DATA / "inputs"


def test_names_stay_text_and_a_question_leads_to_the_instance_page_and_back(tab, tmp_path):
    # B is due far beyond the end, so the chart marks it with a symbol and words but no line.
    far_due = tmp_path / "far_due.csv"
    far_due.write_text("job,duration,due\nA,3,6\nB,4,100\nC,2,5\n")
    tab.upload(far_due)
    expect(tab.heading).to_contain_text("far_due")
    tab.press("Start")
    tab.says("Finished")
    expect(tab.chart("gantt").locator(".ytick")).to_have_count(3)
    expect(tab.chart("gantt")).to_contain_text("due 100")
    expect(tab.chart("gantt").get_by_role("button", name="Due later")).to_be_visible()

    names = ["<b>x</b>", "007", "7", "2027-03-15", "&amp;", "%{x}"]
    path = tmp_path / "<i>*mine*.csv"
    path.write_text("job,duration,due\n" + "".join(f"{name},2,3\n" for name in names))
    tab.upload(path)
    expect(tab.heading).to_contain_text("<i>*mine*")
    expect(tab.chart("gantt").locator(".ytick")).to_have_text(names[::-1])  # from the bottom
    expect(tab.chart("pheromone").locator(".xtick text")).to_have_text(names)

    page = InstancePage(tab.page)
    page.upload(*(INPUTS / "priority-numbers").glob("*.csv"))
    page.choose("Which priorities are urgent", "Low numbers")
    expect(page.heading).to_contain_text("7 jobs from")

    page.upload(INPUTS / "workbook" / "plan.xlsx")
    expect(page.page.get_by_text("These files need an answer")).to_be_visible()
    page.set_start("202703150600")
    expect(page.heading).to_contain_text("7 jobs from plan.xlsx")
    page.press("Watch the ants solve it")
    given = solver.evaluate(
        solver.read(INPUTS / "workbook" / "plan.xlsx", start="2027-03-15 06:00")
    )
    expect(tab.metric("Cost as given")).to_have_text(f"{number_text.format_number(given.cost)} h")
