"""The Files section reads orders back, asks about doubts, and lets a column be set aside."""

import pytest

from pages.state.instance import pasting
from pages.state.instance.draft import draft_of
from pages.state.instance.draft_checks import check
from solver import Instance
from tests.page_app import page_app
from tests.pages.person import Person, file


def shown(text):
    person = Person().upload(file("orders.csv", text))
    return person, page_app("instance.py", person.workspace).run()


def notices(app):
    return " ".join(each.proto.body for each in app.get("html"))


def choose(app, label, value):
    (menu,) = (each for each in app.selectbox if each.label == label)
    assert not menu.set_value(value).run().exception


def test_a_doubt_about_a_unit_is_asked_in_place_of_the_green_notice():
    person, app = shown("job,Setup,hours,due\nA,30,3,5\nB,45,2,9\n")
    assert "notice done" not in notices(app)
    assert "30 h" in notices(app)
    choose(app, "Unit of the column", "min")
    assert person.instance.own_setups.tolist() == [30 / 60, 45 / 60]
    assert "notice done" in notices(app)


def test_a_word_is_mapped_and_the_answer_can_be_changed_after_a_restart():
    person, app = shown("job,hours,due,Priority\nA,3,5,Gold\nB,2,9,Low\n")
    choose(app, "Priority Gold", "5")
    assert person.instance.weights.tolist() == [5, 1]
    person = person.restart()
    choose(page_app("instance.py", person.workspace).run(), "Priority Gold", "2")
    assert person.instance.weights.tolist() == [2, 1]


def test_a_column_that_does_not_matter_loses_its_warning():
    person, app = shown("job,hours,due,cooling (min)\nA,3,5,10\nB,2,9,20\n")
    assert person.instance.warnings
    (button,) = (each for each in app.button if each.label == "It does not matter")
    assert not button.click().run().exception
    assert not person.instance.warnings


@pytest.mark.parametrize(
    "rows",
    [
        "job\tduration (min)\tdue (h)\nX\t90\t4",
        "Auftrag;Dauer;Einheit;Termin (min)\nX;90;MIN;240",
        "Order,Qty (t),Rate (kg/h),Due\nX,3,2000,4",
        "job\tRun time (hh.mm)\tdue\nX\t1.30\t4",
    ],
)
def test_pasted_rows_have_the_units_of_a_file(rows):
    draft = draft_of(Instance([1], [9], names=["A"], unit="h"))
    instance = check(pasting.paste(draft, rows)).instance
    assert (instance.names[1], instance.durations[1], instance.due[1]) == ("X", 1.5, 4)
