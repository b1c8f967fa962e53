from datetime import date, datetime

from playwright.sync_api import expect

from solver import Calendar, Changeovers, Instance
from solver.formats.writers import instance_workbook
from tests import week
from tests.browser.instance_page import InstancePage
from tests.browser.plan_page import PlanPage

# The night shift has 8 h until Saturday 06:00, and goes on on Monday at 22:00.
# In working hours, the due dates are 18, none, 8 and 3.
NIGHTS = Instance(
    names=["<b>", "**D**", "007", "=1+1"],
    families=["White", "Navy", "Navy", "White"],
    durations=[5, 2, 3, 4],
    weights=[3, 1, 2, 1],
    due=[date(2027, 3, 23), None, datetime(2027, 3, 20, 6), datetime(2027, 3, 20, 1)],
    changeovers=Changeovers(["White", "Navy"], [[0, 1], [3, 0]]),
    current="White",
    unit="h",
    calendar=Calendar("2027-03-19 22:00", "Mon-Fri 22:00-06:00"),
    extras={"Customer": ["North", "East", "South", "West"]},
)
# Worked by hand. The jobs finish after 5, 8, 11 and 18 h; 4, 8, 10 and 18 h; 5, 9, 13 and 15 h.
AS_GIVEN = ["2 of 4", "21 h", "15 h", "4 h", "2", "Wed 24 Mar 00:00"]
OPTIMAL = ["1 of 4", "1 h", "1 h", "4 h", "2", "Wed 24 Mar 00:00"]
MOVED = ["2 of 4", "16 h", "6 h", "1 h", "1", "Tue 23 Mar 05:00"]


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_monday_tuesday_and_wednesday(open_tab, dashboard):
    def holds_the_pin(plan):
        return "A-5" not in plan.late

    plan = PlanPage(open_tab(f"{dashboard}/plan").page).ready()
    plan.upload(file("monday.csv", week.export(week.MONDAY)), file("times.csv", week.changeovers()))
    data = InstancePage(plan.page)
    expect(plan.page.get_by_text("These files need an answer")).to_be_visible()
    data.set_start("202703150600")
    data.section("Settings")
    data.write("Shifts", week.SHIFTS)
    plan.press("Make a plan")
    plan.ready().optimise()
    plan.shows_week(week.best(week.MONDAY, 0))
    plan.choose("Job", "A-5")
    plan.press("Move it and pin it")
    monday = week.best(week.MONDAY, 0, keeps=holds_the_pin)
    plan.optimise("Re-plan", until="Your pin costs 30 min")
    plan.shows_week(monday)
    plan.press("Export")
    saved = plan.download("Save the project")
    plan.page.keyboard.press("Escape")

    # Tuesday begins with the project file, and takes the export, the start and Optimise.
    orders, colour = monday.left_after(0) + week.NEW[1], monday.colour_after(0)
    plan.upload(file("monday.antplan", saved), file("tuesday.csv", week.export(orders)))
    expect(plan.card).to_contain_text("2 done: A-2, A-3.")
    expect(plan.card).to_contain_text("2 new: A-7, A-8.")
    plan.press("Plan from Tue 16 Mar 06:00")
    tuesday = week.best(orders, 1, colour, holds_the_pin)
    price = week.hours(tuesday.cost - week.best(orders, 1, colour).cost)
    plan.optimise(until=f"Your pin costs {price}")
    plan.shows_week(tuesday)
    for fact in ("Tue 16 Mar 2027 06:00", week.SHIFTS, "3 families", f"set up for {colour}"):
        expect(plan.assumptions).to_contain_text(fact)
    plan.segment("What moved")
    worse = [o for o in orders if tuesday.late.get(o.name, 0) > monday.late.get(o.name, 0)]
    rows = plan.page.get_by_role("table", name="Customers to call").locator("tbody tr")
    expect(rows).to_have_count(len(worse))
    for order in worse:
        expect(rows.filter(has_text=order.customer)).to_contain_text(
            week.when(tuesday.finish[order.name])
        )

    # On Wednesday the export still has all of an order of which an hour is left.
    running, *others = tuesday.left_after(1)
    plan.upload(file("wednesday.csv", week.export([running, *others, *week.NEW[2]])))
    plan.press("Plan from Wed 17 Mar 06:00")
    plan.says("1 done, 2 new")
    plan.unfold("An order is running")
    plan.choose("Running order", running.name)
    plan.enter("Or quantity left", 100)
    plan.says("1 h to go")
    plan.optimise("Re-plan", until="proven optimal")
    orders = [running._replace(hours=1), *others, *week.NEW[2]]
    wednesday = week.best(orders, 2, running.colour, lambda each: each.names[0] == running.name)
    plan.shows_week(wednesday)
    plan.segment("Run list")
    plan.lists(wednesday.names)


def test_dragging_and_a_long_plan(open_tab, dashboard):
    plan = PlanPage(open_tab(f"{dashboard}/plan").page).ready()
    plan.upload(file("nights.xlsx", instance_workbook.render(NIGHTS)))
    plan.shows(AS_GIVEN)
    plan.optimise()
    plan.shows(OPTIMAL)
    plan.page.mouse.click(*plan.bar(3))
    expect(plan.job).to_contain_text("No, whatever the sequence")
    plan.drag(plan.bar(0), plan.bar(3))
    plan.shows(MOVED)
    plan.press("Undo")
    plan.shows(OPTIMAL)

    plan.segment("Run list")
    plan.lists(["=1+1", "007", "**D**", "<b>"])
    plan.drag(plan.row(4), plan.row(1))
    plan.shows(MOVED)
    plan.page.get_by_text("Late orders only").click()
    plan.lists(["=1+1", "007"])
    plan.rows.last.click()
    expect(plan.job).to_contain_text("Would be later still: =1+1")

    plan.sample("300 jobs in 12 families")
    plan.segment("Chart")
    plan.slide(0.5)
    plan.segment("Lateness colours")
    plan.wait_for_chart("gantt", "chart.data.some(trace => trace.name == 'On time')")
    plan.settle()
    assert plan.read_chart("gantt", "chart._fullLayout.yaxis.range") == [149.5, 124.5]
    plan.segment("Family colours")
    plan.wait_for_chart("gantt", "chart.data.some(trace => trace.name == 'F1')")
    for width in (900, 1440):  # the legend takes more rows, and then fewer
        plan.page.set_viewport_size({"width": width, "height": 900})
        plan.settle()
    legend, plot = (plan.page.locator(part).bounding_box() for part in (".legend .bg", ".nsewdrag"))
    assert legend["y"] + legend["height"] <= plot["y"] + 1
    plan.segment("1 min")
    plan.press("Optimise")
    plan.says("so far")
    plan.optimise("Stop", until="Stopped early. Weighted lateness falls")
