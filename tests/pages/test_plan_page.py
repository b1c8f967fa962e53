"""The Plan page's forms and views, with no browser. The figures are those of tests/week.py."""

import html
import re
from datetime import date, datetime

import pytest

from pages.state.plan import plan_searches
from solver.search import compiling
from tests import week
from tests.page_app import html_of, page_app, stub_components
from tests.pages.person import Person, file

SETTINGS = f"setting,value\nstart,2027-03-15 06:00\nshifts,{week.SHIFTS}".encode()
BEST = week.best(week.MONDAY, 0)


class PlanPage(Person):
    def __init__(self):
        super().__init__()
        self.upload(monday=week.export(week.MONDAY), times=week.changeovers(), settings=SETTINGS)
        plan_searches.optimise(self.workspace, self.workspace.loaded.plan.busy_machines)
        assert self.state.search.task.wait(120)
        self.app = page_app("plan.py", self.workspace).run()

    @property
    def state(self):
        return self.workspace.planning

    @property
    def text(self):
        return html.unescape(re.sub(r"</?span>", "", html_of(self.app)))

    def upload(self, **files):
        super().upload(*(file(f"{name}.csv", data) for name, data in files.items()))

    def run(self, **state):
        vars(self.state).update(state)
        assert not self.app.run().exception
        return self

    def widget(self, kind, label):
        return next(each for each in self.app.get(kind) if each.label.startswith(label))

    def press(self, label):
        self.widget("button", label).click()
        return self.run()

    def optimise(self, button="Optimise"):
        self.press(button)
        if self.state.search:
            assert self.state.search.task.wait(120)
            self.run()

    def change(self, job, subject, kind, label, value):
        self.run(selected=job).widget("selectbox", "What to change").set_value(subject)
        self.run().widget(kind, label).set_value(value)
        return self.press("Change")


@pytest.fixture
def page(monkeypatch):
    stub_components(monkeypatch)
    monkeypatch.setattr("pages.views.plan.plan_views._interactive", lambda *_: None)
    compiling.ensure_ready()
    return PlanPage()


def test_a_worse_move_is_set_against_the_plan_and_can_be_pinned(page):
    assert page.shown.schedule.sequence == BEST.names
    page.run(selected="A-5").press("Run it first")
    moved = week.timed(sorted(BEST.orders, key=lambda order: order.name != "A-5"), 0)
    assert page.widget("metric", "Weighted").delta == f"+{week.hours(moved.cost - BEST.cost)}"
    page.press("Pin this move").optimise("Re-plan")
    pinned = week.best(week.MONDAY, 0, keeps=lambda plan: plan.finish["A-5"] < plan.finish["A-3"])
    assert page.shown.schedule.sequence == pinned.names
    assert page.state.pricing[1].wait(120)
    assert f"pin costs {week.hours(pinned.cost - BEST.cost)}" in page.run(view="decisions").text
    page.press("Remove").optimise()
    assert page.shown.schedule.cost == BEST.cost and not page.shown.decisions
    page.optimise("Change as little")
    assert page.shown.schedule.cost <= BEST.cost + 0.1 * (pinned.cost - BEST.cost)


def test_a_jobs_rules_and_the_first_thing_that_is_said(page):
    page.change("A-5", "release", "date_time_input", "Not before", datetime(2027, 3, 17, 8))
    assert "Wed 17 Mar 08:00, and the machine waits 4 h" in page.text
    page.change("A-6", "weight", "number_input", "New weight", 9)
    assert "idle for 4 h, until A-5" in page.text
    page.change("A-6", "predecessors", "multiselect", "It runs", ["A-1"])
    assert "'A-6' runs before its predecessor 'A-1'" in page.text.split('role="alert"')[1]
    page.change("A-4", "deadline", "date_time_input", "Finished by", datetime(2027, 3, 15, 7))
    assert "'A-4'" in page.state.error
    kinds = [decision.kind for decision in page.shown.decisions]
    assert kinds == ["field", "field", "precedence"]


def test_a_stop_a_promise_and_jobs_that_are_done(page):
    page.widget("date_time_input", "Down until").set_value(datetime(2027, 3, 15, 8))
    page.press("Add the stop")
    assert page.widget("metric", "Finish").value == week.when(max(BEST.finish.values()) + 2)
    page.press("Undo")
    page.widget("text_input", "Customer").set_value("<b>Kite")
    page.widget("number_input", "Quantity").set_value(150)
    page.press("Find a date")
    rush = week.Order("Rush 1", "", "White", 1.5, 9, 1)
    last = week.timed([*BEST.orders, rush], 0)
    assert page.widget("button", "Promise").label.endswith(week.when(last.finish["Rush 1"]))
    assert "Alder: A-1" in page.text
    page.press("Promise")
    assert page.shown.instance.extras["Customer"][-1] == "<b>Kite"
    assert "&lt;b&gt;Kite" in html_of(page.run(view="decisions").app)
    page.widget("number_input", "Frozen jobs").set_value(2)
    page.press("Freeze").widget("number_input", "Jobs done").set_value(1)
    page.run().press("Update the plan")
    instance = page.shown.instance
    assert (instance.calendar.start.hour, instance.current, len(instance.first)) == (10, "Red", 1)


def test_both_values_are_shown_and_an_old_scenario_is_told_forwards(page):
    page.change("A-6", "due", "date_time_input", "New due", datetime(2027, 3, 17, 9))
    page.run(view="scenarios").press("Keep this plan")
    orders = [o._replace(due_day=4) if o.name == "A-6" else o for o in BEST.left_after(0)]
    page.upload(tuesday=week.export(orders + week.NEW[1]))
    assert not page.run().app.metric
    page.press("Plan from Tue 16 Mar 06:00")
    assert "Wed 17 Mar 09:00, and the export now has Fri 19 Mar" in page.text
    assert "since then 1 done, 2 new, 1 changed" in page.text
    assert "<td>Tue 16 Mar</td><td>Fri 19 Mar</td>" in page.run(view="came").text
    page.press("Take the export's")
    instance = page.shown.instance
    assert instance.due_dates[instance.names.index("A-6")] == date(2027, 3, 19)
    page.run(view="scenarios").press("Show")
    assert page.shown.instance.names == instance.names


def test_a_corrected_export_keeps_the_floors_plan_and_a_cancelled_order_is_asked_for(page):
    gone = BEST.names[:2]
    tuesday = [*BEST.orders[2:], *week.NEW[1]]
    page.upload(tuesday=week.export(tuesday))
    page.run().widget("multiselect", "Were any").set_value(gone[-1:])
    assert f"1 cancelled: {gone[-1]}" in page.run().text
    page.press("Plan from Tue 16 Mar 06:00")
    colours = {order.name: order.colour for order in week.MONDAY}
    assert page.shown.instance.current == colours[gone[-2]]
    page.upload(corrected=week.export(tuesday[:-1]))
    page.run().press("Keep the start")
    assert "Figures are against the plan of Mon 15 Mar" in page.text
    page.press("The floor has this plan")
    assert "Figures are against the plan that was handed out" in page.text


def test_lateness_does_not_stay_after_edits_of_which_one_changed_it(page):
    late = next(iter(BEST.late))
    page.edit(late, weight="50").edit(late, **{"+Customer": "Kite"})
    assert "Weighted lateness rises" in page.run().text and "stays at" not in page.text


def test_a_reopened_trial_is_not_called_optimised(page):
    page.run(selected="A-5").press("Run it first")
    Person.upload(page, page.saved())
    assert "Optimise looks for a better sequence" in page.run().text
