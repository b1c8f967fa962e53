"""What the reader asks can be answered on the page, however the files arrive."""

import pytest

from pages.state.instance import instance_actions
from pages.state.workspace import Workspace
from tests.page_app import page_app
from tests.pages.person import file

ORDERS = "job,colour,size,hours,due\nA,Red,S,1,5\nB,Blue,L,1,5\n"
COLOURS = "from/to,Red,Blue\nRed,0,1\nBlue,2,0\n"
OVENS = "job,hours,due,Where\nA,1,5,Oven 1\nB,1,5,Oven 2\n"


def uploaded(**files):
    workspace = Workspace.with_sample()
    for name, text in files.items():
        instance_actions.upload(workspace, [file(f"{name}.csv", text)])
    return workspace


@pytest.mark.parametrize(
    ("files", "answers", "holds"),
    [
        (["job,hours,when\nA,1,5\n"], {"Column for due": "when"}, lambda i: i.due[0] == 5),
        (["job,hours,when\nA,1,5\n"], {"No due dates": True}, lambda i: i.due[0] > 1e9),
        ([OVENS], {"What it is": "none"}, lambda i: len(i) == 2),
        ([OVENS], {"What it is": "machine", "Machine": "Oven 2"}, lambda i: i.names == ("B",)),
        (
            [ORDERS, COLOURS, "from/to,S,L\nS,0,3\nL,4,0\n"],
            {"When several attributes change": "add"},
            lambda i: i.setups[0, 1] == 4,
        ),
        (
            [ORDERS, COLOURS.replace("2", "X")],
            {"An X among the changeovers": "forbidden"},
            lambda i: i.changeovers.forbidden == (("Blue", "Red"),),
        ),
    ],
)
def test_an_answer_leads_to_the_instance(files, answers, holds):
    workspace = uploaded(**dict(zip("abc", files, strict=False)))
    app = page_app("instance.py", workspace).run()
    for label, answer in answers.items():
        (control,) = (each for each in (*app.selectbox, *app.toggle) if each.label == label)
        assert not control.set_value(answer).run().exception
    assert workspace.loaded.files.reading.instance is workspace.active.instance
    assert holds(workspace.active.instance)


def test_a_legend_may_follow_its_codes():
    codes, legend = "from/to,Red,Blue\nRed,-,A\nBlue,B,-\n", "Code,Minutes\nA,30\nB,60\n"
    assert uploaded(a=ORDERS, b=codes, c=legend).active.instance.setups[0, 1] == 0.5


def test_stops_add_up_and_doubtful_ones_are_asked_about():
    stop = "from,to\n2027-03-15 10:00,2027-03-15 12:00\n"
    workspace = uploaded(a=ORDERS, maintenance=stop, holidays="Date\n2027-03-16\n")
    instance_actions.set_option(workspace, "start", "2027-03-15")
    assert len(workspace.active.instance.calendar.downtime) == 2
    (asked,) = uploaded(a=ORDERS, b=stop).uploads.waiting.reading.questions
    assert asked.subject == "b.csv"
