from playwright.sync_api import expect

import solver
from tests.browser.instance_page import InstancePage


def test_from_the_template_through_edits_to_an_export(open_tab, dashboard, tmp_path):
    tab = InstancePage(open_tab(f"{dashboard.rstrip('/')}/instance").page)
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.enter("Jobs", 9)
    tab.press("Generate")
    tab.wait_for_chart("setups", "chart.data[0].x.length == 9")

    tab.upload(tab.download("Template workbook", tmp_path))
    expect(tab.heading).to_contain_text("5 jobs from antplan-template.xlsx")
    tab.section("Jobs")
    tab.type_in_cell(0, 2, "**soon**")
    expect(tab.errors).to_contain_text("(job 'Order 1'), Duration (h): '**soon**' is not a number")

    tab.go_to("Solve")
    expect(tab.page.locator(".notice")).to_contain_text("edits have a mistake")
    tab.go_to("Instance")
    expect(tab.errors).to_contain_text("'**soon**'")
    tab.type_in_cell(0, 2, "7,5")
    expect(tab.errors).to_have_count(0)

    rows = "Order 5\tDark\t1\t2027-03-17\n007\tLight\t0:45\t18.3.2027"
    tab.page.evaluate("rows => navigator.clipboard.writeText(rows)", rows)
    tab.select_cell(4, 0)
    tab.page.keyboard.press("Control+v")
    expect(tab.heading).to_contain_text("6 jobs")
    tab.press("Undo")
    expect(tab.heading).to_contain_text("5 jobs")
    tab.press("Redo")
    expect(tab.heading).to_contain_text("6 jobs")

    tab.section("Changeovers")
    tab.type_in_cell(3, 1, "x")
    expect(tab.errors).to_contain_text("from 'Dark' to 'Light'")
    tab.type_in_cell(3, 1, "9")
    expect(tab.errors).to_have_count(0)

    tab.section("Export")
    instance = solver.read(tab.download("Workbook", tmp_path))
    assert instance.durations.tolist() == [7.5, 2.5, 4, 1.5, 1, 0.75]
    assert (instance.names[-1], instance.setups[0, 1]) == ("007", 9)
