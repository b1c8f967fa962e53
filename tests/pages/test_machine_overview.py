"""Every machine on the Plan page, with the sample of two extruders."""

import io
import json

import openpyxl
import pytest

import solver
from pages.state import samples
from pages.state.instance import instance_actions
from pages.state.plan.shown_plan import shows_all
from pages.state.workspace import Workspace
from tests.page_app import html_of, page_app, stub_components

SAMPLE = "12 + 8 orders on two extruders, with rules"


@pytest.fixture
def downloads(monkeypatch):
    """What each download button would give, by its label."""
    makers = {}
    stub_components(monkeypatch)
    for component in ("_BARS", "_LIST"):
        monkeypatch.setattr(f"pages.views.plan.plan_views.{component}", lambda **_: None)
    monkeypatch.setattr(
        "streamlit.download_button", lambda label, make, *_, **__: makers.update({label: make})
    )
    return makers


def press(app, label, at=0):
    [button for button in app.button if button.label == label][at].click().run()
    assert not app.exception


def test_one_optimise_plans_every_machine_and_one_file_holds_them(downloads):
    workspace = Workspace.with_sample()
    instance_actions.use_sample(workspace, SAMPLE)
    app = page_app("plan.py", workspace).run()
    assert "Extruder 2: This plan breaks 1 rule" in html_of(app) and "EX-403" in html_of(app)
    press(app, "Optimise")
    search = workspace.planning.search
    assert not search or search.task.wait(120)
    assert "breaks" not in html_of(app.run()) and "Optimised" in html_of(app)

    exact = solver.Params(algorithm="exact")
    best = {
        name: solver.solve(one.instance, exact) for name, one in samples.workloads(SAMPLE).items()
    }
    result = json.loads(downloads["JSON"]())
    assert result["feasible"] and list(result["machines"]) == list(best)
    assert result["cost"] == pytest.approx(sum(one.cost for one in best.values()))
    book = openpyxl.load_workbook(io.BytesIO(downloads["Excel workbook"]()))
    assert book.sheetnames == ["Machines", *best]

    press(app, "Run list", 1)
    sheet = downloads["Operator's run list"]().decode()
    assert "Extruder 2" in sheet and "EX-408" in sheet and "EX-301" not in sheet
    assert workspace.planning.view == "list"
    next(box for box in app.selectbox if box.label == "Machine").select_index(0).run()
    assert shows_all(workspace) and "EX-301" in downloads["CSV"]().decode()

    press(app, "The floor has this plan")
    workspace.planner.move("EX-301", 12)
    assert "Moved job" in html_of(app.run()) and "Customers to call" in html_of(app)
    press(app, "Undo")
    press(app, "Undo")
    press(app, "Undo")  # one step takes back the search of both machines
    assert "Extruder 2: This plan breaks 1 rule" in html_of(app) and not workspace.can_undo

    instance_actions.use_sample(workspace, samples.FIRST)
    assert "Extruder" not in html_of(app.run())
