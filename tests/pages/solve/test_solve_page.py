import csv
import json
import re

import numpy as np
import pytest

from pages.state import samples
from pages.state.loaded_shop import LoadedShop
from pages.state.parameter_choices import PRESET_ROWS
from pages.state.solve import history_csv, tour_csv
from pages.state.solve.live_frames import LiveFrames
from pages.state.solve.past_run import PastRun
from pages.state.workspace import Workspace
from solver import Colony, Instance, Params, evaluate, generate
from solver.model.snapshot import History
from solver.runtime.background_run import ANT_PACE
from solver.search import compiling
from solver.search.colonies import COLONIES
from solver.search.params import PRESETS, SPECS, unused_parameters
from tests.page_app import html_of, page_app, stub_components
from tests.pages.solve.runs import PATIENCE, finish, step

SIX = "6 jobs, to work by hand"


@pytest.fixture
def workspace():
    compiling.ensure_ready()
    return Workspace.with_sample()


@pytest.fixture
def app(workspace, monkeypatch):
    stub_components(monkeypatch)
    return page_app("solve.py", workspace).run()


def press(app, workspace, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception
    assert workspace.run is None or workspace.run.wait(PATIENCE)


def slider(app, title):
    return next(one for one in app.slider if title in one.label)


def frame(workspace):
    return LiveFrames(workspace).frame()


def says(workspace):
    status = frame(workspace)["status"]
    return status["state"] + status["detail"]


def traces(workspace):
    return {trace["uid"]: trace for trace in frame(workspace)["convergence"]["data"]}


def test_it_opens_where_the_sliders_act_and_the_papers_colony_is_one_click_away(app, workspace):
    assert workspace.params == Params.preset("classroom")
    presets = app.sidebar.segmented_control[0]
    assert "the paper's colony" in presets.options
    captions = " ".join(one.value for one in app.sidebar.caption)
    assert "Jafari" in captions and "apparent tardiness cost" in captions
    presets.set_value("paper").run()
    assert (workspace.params, slider(app, "α").value) == (Params(), 0.1)  # The paper's α.


def test_steps_give_what_the_library_gives_and_the_ants_add_up(app, workspace):
    colony = Colony(workspace.active.instance, workspace.params, seed=1)
    colony.step()
    press(app, workspace, "Step")
    # The preset has K = 30, and the other ants built the first population.
    assert "30 ants" in says(workspace) and str(colony.snapshot().ants - 30) in says(workspace)
    colony.step()
    press(app, workspace, "Step")
    assert frame(workspace)["status"]["figures"][0][1] == f"{colony.snapshot().cost:,}"


def test_a_run_ends_by_itself_and_start_begins_another(app, workspace):
    workspace.load(LoadedShop.of(samples.load(SIX), SIX))
    next(box for box in app.run().number_input if box.label == "Iterations").set_value(2).run()
    press(app, workspace, "Start")
    assert "Finished at iteration 2" in says(workspace)
    press(app.run(), workspace, "Start")
    assert "run-1" in traces(workspace)
    assert re.findall("</i>([^<]+)</td>", html_of(app.run())) == ["2 (this)", "1"]
    press(app, workspace, "Forget earlier runs")
    assert "run-1" not in traces(workspace)


def test_a_change_is_marked_at_once_and_stays_where_it_was_made(app, workspace):
    press(app, workspace, "Step")
    slider(app, "α").set_value(2.0).run()
    for _ in range(2):
        (label,) = frame(workspace)["convergence"]["layout"]["annotations"]
        assert (label["x"], label["text"]) == (1, "α 1 → 2")
        press(app, workspace, "Step")


@pytest.mark.parametrize("algorithm", COLONIES)
def test_only_the_sliders_that_a_colony_uses_are_shown(app, workspace, algorithm):
    workspace.params = workspace.params.replace(algorithm=algorithm)
    keys = [one.key for one in (*app.run().slider, *app.select_slider)]
    assert {key.rpartition("-")[0] for key in keys} == SPECS.keys() - unused_parameters(
        algorithm
    ).keys()


def test_best_stops_at_a_proof_and_otherwise_gives_a_bound(workspace):
    workspace.load(LoadedShop.of(generate(30, tightness=0.9, seed=1)))
    finish(workspace, iterations=3, local_search=True)
    assert "% above the optimum" in says(workspace)
    workspace.load(LoadedShop.of(samples.load(SIX), SIX))
    workspace.use_preset("best")
    finish(workspace)
    # 46 is the least cost of all 720 sequences of the sample.
    assert "proven optimal" in says(workspace) and workspace.snapshot.cost == 46


def test_the_ants_axis_counts_the_ants_that_were_sent(workspace):
    workspace.x_axis, sent = "ants", []
    for ants in (30, 30, 5, 5):
        workspace.params = workspace.params.replace(K=ants)
        step(workspace)
        sent.append(workspace.snapshot.ants)
    assert traces(workspace)["best"]["x"] == sent
    assert frame(workspace)["convergence"]["layout"]["shapes"][0]["x0"] == sent[1]


def test_the_history_is_a_table_with_the_change_in_its_row(workspace):
    step(workspace)
    finish(workspace, alpha=0, iterations=3)
    rows = list(csv.DictReader(history_csv.render(workspace.current).splitlines()))
    assert [float(row["best"]) for row in rows] == workspace.snapshot.history.best.tolist()
    assert [row["changed_after"] for row in rows] == ["α 1 → 0", "", ""]
    assert int(rows[-1]["ants"]) == workspace.snapshot.ants
    assert 0 < float(rows[-1]["entropy"]) < 1


def test_at_cost_0_the_charts_follow_setup_time_and_optimal_says_what_it_covers():
    made = generate(30, seed=1)
    workspace = Workspace.of(Instance(made.durations, setups=made.setups))
    finish(workspace, iterations=5)
    best = traces(workspace)["best"]["y"]
    assert best[-1] == workspace.snapshot.schedule.setup_time > 0
    assert "Setup" in frame(workspace)["convergence"]["layout"]["yaxis"]["title"]["text"]
    assert "setup" in says(workspace) and not workspace.run.setup_optimal
    workspace.reset()
    assert traces(workspace)["run-1"]["y"][-1] == best[-1]


def test_setup_times_are_followed_only_from_when_the_cost_is_0():
    costs, setups = ([[1, 2, 3, 4], *[best] * 6] for best in ([9, 4, 0, 0], [5, 6, 8, 7]))
    costs, setups = History(*np.array(costs, float)), History(*np.array(setups, float))
    run = PastRun(1, 1, (), 0, [0], 4, 1, costs, setup_history=setups)
    # The cost is 0 from iteration 3, where the setup times are 8 and then 7.
    assert (run.progress.best.tolist(), run.found_at) == ([8, 7], 4)
    assert run._replace(broken_rules=1).progress is costs


def test_a_textbook_colony_names_its_sliders_in_its_own_way(app, workspace):
    app.sidebar.segmented_control[1].set_value("elitist").run()
    assert workspace.params == Params.preset("elitist")
    # The preset "elitist" has e = 5.
    assert "evaporation" in slider(app, "ρ").label and slider(app, "**e**").value == 5
    assert {*PRESETS} == {name for titles in PRESET_ROWS.values() for name in titles}


def test_a_broken_rule_comes_first_with_its_job():
    instance = Instance([5, 2], [9, 9], names=["A", "<b>B"], deadlines=[None, 3])
    alert = frame(Workspace.of(instance))["status"]["alert"]
    assert "<b>B" in alert and "deadline" in alert


@pytest.mark.parametrize(
    ("changes", "advised"),
    [({"q0": 1, "rho": 0}, "q0"), ({"alpha": 5, "m": 2}, "Lower α"), ({"alpha": 0}, "Raise α")],
)
def test_a_colony_that_has_stopped_gaining_is_told_which_slider_helps(changes, advised):
    workspace = Workspace.of(generate(30, seed=1))
    workspace.params = workspace.params.replace(**changes)
    step(workspace)
    assert not frame(workspace)["advice"]
    workspace.patience = 300
    finish(workspace, iterations=10_000)
    advice, history = frame(workspace)["advice"], workspace.current.progress
    assert advised in advice
    assert ("Stagnated" in advice) == (history.ants_low[-1] == history.ants_high[-1])


def test_a_textbook_colony_on_jobs_with_no_due_dates_is_told_of_the_visibility_that_suits():
    workspace = Workspace.of(Instance([1, 2, 3]))
    workspace.use_preset("mmas")
    assert "η" in frame(workspace)["advice"]
    workspace.params = workspace.params.replace(visibility="setup")
    assert not frame(workspace)["advice"]


@pytest.mark.parametrize(("preset", "said"), [("mmas", True), ("classroom", False)])
def test_the_diagnostics_say_why_there_is_no_diversity(workspace, preset, said):
    workspace.use_preset(preset)
    workspace.diagnostics = True
    step(workspace)
    assert ("population" in str(frame(workspace)["diagnostics"]["layout"]["annotations"])) == said


def test_each_machine_of_a_file_can_be_chosen_and_its_hours_have_two_decimals(app, workspace):
    assert "Machine" not in [box.label for box in app.selectbox]
    workspace.load_sample(next(name for name in samples.SAMPLES if "extruders" in name))
    cost = evaluate(workspace.active.instance).cost  # No run has begun, so it is the given cost.
    assert frame(workspace)["status"]["figures"][0][1] == f"{cost:.2f} h" == "420.42 h"
    next(box for box in app.run().selectbox if box.label == "Machine").select_index(1).run()
    assert not app.exception and len(workspace.active.instance) == 8


def test_the_trails_are_one_click_away_and_following_an_ant_opens_them(app, workspace):
    assert frame(workspace)["gantt"] and not frame(workspace)["trails"]
    switch = next(one for one in app.segmented_control if "Trails" in one.options)
    switch.set_value(True).run()
    assert frame(workspace)["trails"] and not app.exception
    workspace.trails = False
    next(box for box in app.run().selectbox if box.label == "Speed").select_index(0).run()
    assert (workspace.speed, workspace.trails) == (ANT_PACE, True)


@pytest.mark.parametrize("preset", ["classroom", "mmas", "best"])
def test_on_a_tour_the_page_speaks_of_cities_and_shows_the_map(app, workspace, preset):
    workspace.load_sample("30 cities, a round trip")
    workspace.use_preset(preset)
    finish(workspace, iterations=3)
    shown = frame(workspace)
    assert shown["trails"] and not shown["gantt"] and not shown["strip"]
    assert "tour length" in shown["status"]["figures"][0][0]
    app.run()
    kinds = ("markdown", "caption", "slider", "select_slider", "toggle", "number_input")
    texts = [str(one.proto) for kind in (*kinds, "download_button") for one in app.get(kind)]
    table = html_of(app).partition('<div class="run-table">')[2]
    status = json.dumps(list(shown["status"].values()))
    charts = json.dumps([shown["convergence"], shown["pheromone"]])
    words = r"\b(jobs?|tardy|atcs|setups?|rules?(?! of thumb)|schedules?|due|back to)\b"
    assert table and not re.findall(words, " ".join([*texts, table, status, charts]), re.I)
    stops = list(csv.DictReader(tour_csv.render(workspace.shown.schedule).splitlines()))
    assert len(stops) == 31 and stops[0]["city"] == stops[-1]["city"]
    assert float(stops[-1]["length_so_far"]) == workspace.snapshot.cost


def test_a_result_that_the_page_has_beaten_is_said_not_to_be_optimal():
    workspace = Workspace.of(generate(30, tightness=0.9, seed=1))
    blind = {"iterations": 1, "alpha": 0, "beta": 0, "q0": 0, "local_search": False}
    finish(workspace, **blind)
    assert workspace.snapshot.cost > workspace.active.atcs.cost
    assert "not optimal" in says(workspace) and "ATCS" in says(workspace)
    finish(workspace, iterations=3, local_search=True)
    assert "not optimal" not in says(workspace)
    finish(workspace, **blind)
    assert "not optimal" in says(workspace) and "run 2" in says(workspace)


@pytest.mark.parametrize("x_axis", ["iteration", "ants", "seconds"])
def test_a_run_that_ends_within_its_first_iteration_is_kept(app, workspace, x_axis):
    workspace.load_sample("300 jobs in 12 families")
    workspace.use_preset("paper")
    workspace.x_axis = x_axis
    workspace.diagnostics = True
    finish(workspace, time_limit=1e-9)  # The run gets one slice, in which no ant finishes.
    snapshot = workspace.snapshot
    assert snapshot.ants == 0 and snapshot.cost < workspace.active.unsolved.cost
    assert frame(workspace)["status"]["figures"][0][0] == "Best cost"
    assert traces(workspace)["best"]["y"] == [snapshot.cost]
    json.dumps(frame(workspace), allow_nan=False)
    workspace.reset()
    assert traces(workspace)["run-1"]["y"] == [snapshot.cost]
    assert f"{snapshot.cost:,}" in html_of(app.run()) and not app.exception
    (row,) = csv.DictReader(history_csv.render(workspace.earlier[0]).splitlines())
    assert float(row["best"]) == snapshot.cost
