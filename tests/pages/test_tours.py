import re
from dataclasses import replace

import numpy as np
import pytest

from pages.state import samples
from pages.state.saving.version1.tour_runs import give_tour_lengths
from pages.state.solve.past_run import PastRun
from pages.state.tune import form_to_study, study_tasks
from pages.state.workspace import Workspace
from solver import Params, solve
from solver.experiments.analysis import printed_tables
from solver.experiments.studies import study, study_instances
from solver.formats.native import project_file
from solver.model import tours
from solver.model.errors import InputError
from tests.page_app import html_of, page_app, stub_components
from tests.pages.person import Person, file
from tests.saved_state import through_the_store

SAMPLE = "30 cities, a round trip"
PLANT_WORDS = re.compile(r"(?i)\b(jobs?|due|setups?|tard\w+|precedences?|back to|ATCS \()")


@pytest.fixture
def workspace(monkeypatch):
    monkeypatch.setattr(study, "REFERENCE_ANTS", 100)
    stub_components(monkeypatch)
    return Workspace.with_sample(SAMPLE)


def shown(script, workspace):
    page = page_app(script, workspace).run()
    assert not page.exception
    return page


def texts(page):
    """Return all that the page says, including its labels and tooltips."""
    protos = (getattr(each, "proto", None) for each in (*page.main, *page.sidebar))
    said = (str(getattr(p, key, "")) for p in protos for key in ("body", "label", "help"))
    return " ".join(text for text in said if not text.startswith("<style"))


def test_the_colonies_get_the_length_as_the_cost_and_the_data_stay_as_read(workspace):
    length = tours.tour_length(samples.load(SAMPLE), range(30))
    assert workspace.snapshot.cost == length
    assert workspace.in_use.instance.setup_weight == 0


def test_the_map_survives_edits_the_store_and_a_project(workspace):
    person = Person(workspace)
    positions = tours.cities_of(person.instance).positions
    person.edit("5", job="Ely")
    person.edit("7", weight=2)
    saved = project_file.render(person.planner.project({}))
    other = Person()
    other.upload(file("tour.antplan", saved))
    for each in (workspace, through_the_store(workspace), other.workspace):
        cities = tours.cities_of(each.active.instance)
        assert cities.names[4] == "Ely"
        assert np.array_equal(cities.positions, positions)


def test_runs_that_were_saved_with_cost_0_come_back_with_their_lengths(workspace):
    as_read = workspace.in_use
    old = solve(as_read.instance, Params.preset("as"), seed=1, iterations=5)
    run = PastRun(1, 1, (), 0, old.order, 5, 0.1, old.history, setup_history=old.setup_history)
    workspace.past[as_read.key] = (run,)
    give_tour_lengths(workspace, as_read)
    (restored,) = workspace.earlier
    assert restored.cost == restored.history.best[-1] == old.schedule.setup_time


@pytest.mark.parametrize("symmetric", [True, False])
def test_look_alikes_of_a_tour_are_tours_of_its_kind(symmetric):
    alikes = study_instances.look_alikes(tours.made_up_tour(12, symmetric=symmetric), 3)
    assert len(study_instances.to_cases(alikes)) == 3
    assert {(len(each), tours.is_symmetric(each)) for each in alikes} == {(12, symmetric)}


@pytest.mark.parametrize("kind", ["compare", "grid", "search"])
def test_tune_speaks_of_cities_and_tour_lengths(workspace, kind):
    state = workspace.tuning
    state.form = replace(state.form, kind=kind, ants=60, trials=2)
    study_tasks.start(workspace)
    assert state.task.wait(120)
    results = state.results[kind].results
    said = texts(shown("tune.py", workspace))
    tables = printed_tables.all_of(results).values()
    exported = " ".join([*results.sentences(), *(f"{t.heads} {t.caption}" for t in tables)])
    assert "30 cities" in said
    assert not PLANT_WORDS.findall(f"{said} {exported}")
    assert "cost" not in exported


def test_varying_the_visibility_on_tours_is_refused(workspace):
    workspace.tuning.form = replace(workspace.tuning.form, kind="grid", across="visibility")
    with pytest.raises(InputError, match="1 / distance"):
        form_to_study.build_study(workspace)


def test_at_a_glance_has_cities_and_no_rules(workspace):
    page = shown("instance.py", workspace)
    assert [(each.label, each.value) for each in page.metric] == [
        ("Cities", "30"),
        ("Tour length as given", f"{workspace.snapshot.cost:,}"),
    ]
    assert "precedence" not in texts(page)


def test_plan_shows_no_orders_for_a_tour(workspace):
    page = shown("plan.py", workspace)
    assert "no production plan" in texts(page)
    assert "Late orders" not in html_of(page)
