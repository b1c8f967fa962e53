from playwright.sync_api import expect

import solver
from tests.browser.instance_page import InstancePage
from tests.browser.plan_page import PlanPage


def test_from_the_template_through_edits_to_an_export(open_tab, dashboard, tmp_path):
    tab = InstancePage(open_tab(f"{dashboard.rstrip('/')}/instance").page)
    tab.enter("Jobs", 9)
    tab.press("Generate")
    tab.wait_for_chart("setups", "chart.data[0].x.length == 9")

    tab.upload(tab.download("Template workbook", tmp_path))
    expect(tab.heading).to_contain_text("5 jobs from antplan-template.xlsx")
    tab.section("Jobs")
    tab.type_in_cell(0, 2, "**soon**")
    expect(tab.errors).to_contain_text("(job 'Order 1'), Duration (h): '**soon**' is not a number")

    tab.go_to("Solve")
    expect(tab.page.locator(".notice.warning")).to_contain_text("edits have a mistake")
    tab.go_to("Instance")
    expect(tab.errors).to_contain_text("'**soon**'")
    tab.type_in_cell(0, 2, "7,5")
    expect(tab.errors).to_have_count(0)

    tab.paste(4, 0, "Order 5\tDark\t1\t2027-03-17\n007\tLight\t0:45\t18.3.2027")
    expect(tab.heading).to_contain_text("6 jobs")
    tab.press("Undo")
    expect(tab.heading).to_contain_text("5 jobs")
    tab.press("Redo")
    expect(tab.heading).to_contain_text("6 jobs")

    tab.section("Changeovers")
    tab.type_in_cell(3, 1, "long")
    expect(tab.errors).to_contain_text("from 'Dark' to 'Light'")
    tab.type_in_cell(3, 1, "9")
    expect(tab.errors).to_have_count(0)

    tab.section("Export")
    instance = solver.read(tab.download("Workbook", tmp_path))
    assert instance.durations.tolist() == [7.5, 2.5, 4, 1.5, 1, 0.75]
    assert (instance.names[-1], instance.setups[0, 1]) == ("007", 9)


def test_dropped_files_are_questioned_corrected_and_set_up(open_tab, dashboard, tmp_path):
    orders, matrix = tmp_path / "export.csv", tmp_path / "wash.csv"
    orders.write_text(
        "Order;Colour;Run time;Due;Prio;Agreed;Machine\n"
        "A;Red;1,5;16.03.2027;1;19.03.2027;Jet\nB;Blue;2;17.03.2027;3;18.03.2027;Jet\n"
        "C;Red;2;17.03.2027;3;18.03.2027;Vat\n"
    )
    matrix.write_text("Setup (min);Red;Blue\nRed;0;15\nBlue;45;0\n")
    tab = InstancePage(open_tab(f"{dashboard}/instance").page)
    tab.section("Files")
    tab.drop(matrix, orders)
    tab.answer("Machine", "Jet")  # which rewords the chosen unit of the due dates
    tab.answer("Unit of time", "Hours")
    tab.answer("Which priorities are urgent", "Low numbers")
    tab.set_start("202703150600")
    expect(tab.heading).to_contain_text("2 jobs from")
    tab.answer("Role of Agreed", "Due date")
    tab.write("Shifts", "whenever")
    expect(tab.errors.last).to_contain_text("whenever")
    tab.write("Shifts", "Mon-Fri 06:00-14:00")
    expect(tab.errors).to_have_count(0)

    tab.section("Changeovers")
    tab.paste(1, 1, "0\t30 min\r\n1,25\t0\r\n")
    expect(tab.heading).to_contain_text("edited")
    tab.section("Settings")
    tab.answer("Family now on the machine", "Blue")
    tab.answer("Frozen jobs", "B")
    tab.page.keyboard.press("Escape")
    tab.section("Export")
    instance = solver.read(tab.download("Workbook", tmp_path))
    assert (instance.due.tolist(), instance.weights.tolist()) == ([40, 32], [3, 1])
    assert instance.setups.tolist() == [[0, 0.5], [1.25, 0]]
    assert (instance.current, [*instance.first]) == ("Blue", [1])


def test_no_page_takes_an_earlier_result_for_a_current_one(tab):
    page, plan = InstancePage(tab.page), PlanPage(tab.page)
    tab.sample("6 jobs, to work by hand")
    tab.step(1)
    page.go_to("Plan")
    plan.ready().optimise()
    page.go_to("Tune")
    tab.enter("Seeds for each instance", 2)
    expect(tab.page.locator(".tune-plan")).to_contain_text("6 runs")
    tab.press("Start")
    expect(tab.page.locator(".tune-verdict")).to_contain_text("Finished", timeout=150_000)

    page.go_to("Instance")
    page.section("Jobs")
    page.press("Remove jobs")
    tab.page.get_by_role("combobox", name="Jobs to remove").click()
    tab.page.get_by_role("option", name="F", exact=True).click()
    page.press("Remove")
    expect(page.heading).to_contain_text("5 jobs")
    page.press("Paste rows")
    tab.page.get_by_label("Rows from a spreadsheet").fill("G\t2\t\t1\nH\t3\t9\t1")
    page.press("Paste")
    expect(page.heading).to_contain_text("7 jobs")

    page.go_to("Tune")
    expect(tab.page.get_by_role("alert")).to_contain_text("The instance has changed")
    page.go_to("Learn")
    page.segment("2 Problem")
    expect(tab.page.locator("tr", has_text="Your sequence")).to_contain_text("A B C D E G H")
    page.go_to("Plan")
    expect(plan.status).to_be_visible()
    expect(plan.status).not_to_contain_text("Optimised")
    page.go_to("Solve")
    tab.ready()
    expect(tab.page.locator(".st-key-messages")).to_contain_text("no due date for 'G'")
    tab.press("Hide")
    expect(tab.page.locator(".st-key-messages", has_text="'G'")).to_have_count(0)
