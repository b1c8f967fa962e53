import io
from datetime import datetime

import numpy as np
import pytest

import solver
from pages.state.instance import edit_actions, instance_actions, pasting
from pages.state.instance.draft import draft_of
from pages.state.instance.draft_checks import check
from pages.state.workspace import Workspace
from pages.views.instance import changeovers_section, jobs_section
from pages.views.instance.editable_grid import GridChanges
from solver.formats.writers import template
from solver.model.rules import forbidden_arcs
from tests.messages import assert_facts
from tests.night_shift import WITH_RULES
from tests.page_app import page_app, stub_components

THREE = draft_of(solver.Instance([1, 2, 3], [4, 5, 6], None, np.ones((3, 3)), names="ABC"))
DYES = draft_of(template.example())


def typed(draft, cells, removed=()):
    return jobs_section.apply(draft, GridChanges(cells, [], [*removed]))


def test_a_rules_column_shows_once_it_is_used_or_asked_for():
    rules = {"release", "hard_deadline", "predecessors"}
    assert THREE.shown_columns(True).keys() - THREE.shown_columns(False).keys() == rules
    assert typed(THREE, {0: {"release": "2"}}).shown_columns(False).keys() & rules == {"release"}


def test_predecessors_follow_a_renamed_job_and_drop_a_removed_one():
    draft = typed(THREE, {2: {"predecessors": "A, B"}, 0: {"job": "Z; rush"}})
    assert check(draft).instance.precedences == ((0, 2), (1, 2))
    assert draft.text(draft.rows["C"]["predecessors"]) == '"Z; rush"; B'
    assert check(typed(draft, {}, removed=[0])).instance.precedences == ((0, 1),)
    pasted = pasting.paste(THREE, "job\tpredecessors\tduration\nD\tE\t1\nE\tA\t1")
    assert check(pasted).instance.precedences == ((4, 3), (0, 4))


@pytest.mark.parametrize(
    ("draft", "facts"),
    [
        (typed(THREE, {1: {"predecessors": "A; Q"}}), ["row 2", "Predecessors", "'Q'"]),
        (typed(THREE, {1: {"predecessors": "B"}}), ["row 2", "Predecessors"]),
        (typed(THREE, {0: {"predecessors": "B"}, 1: {"predecessors": "A"}}), ["'A'", "'B'"]),
        (typed(THREE, {2: {"release": "4", "hard_deadline": "5"}}), ["'C'", "deadline"]),
        (THREE.with_setups({(None, "A"): "x"}), ["start", "'A'"]),
        (THREE.with_settings(setup_weight="-1"), ["Settings", "setup", "'-1'"]),
        (THREE.with_settings(downtime="2027-03-15"), ["downtime", "start"]),
        (DYES.with_settings(downtime="2027-03-15 10:00"), ["Settings", "2027-03-15 10:00"]),
    ],
)
def test_refusals(draft, facts):
    assert_facts(check(draft).problems[0], *facts)


def test_a_changeover_is_forbidden_by_typing_x_and_allowed_by_typing_a_time():
    assert check(THREE.with_setups({("A", "C"): " X"})).instance.forbidden == ((0, 2),)
    instance = check(DYES.with_setups({("dark", "light"): "x"})).instance
    assert instance.changeovers.forbidden == (("Dark", "Light"),)
    draft = draft_of(instance)
    assert changeovers_section.texts(draft, ["dark"], ["light"]) == {"light": ["forbidden"]}
    assert not check(draft.with_setups({("dark", "light"): "2"})).instance.changeovers.forbidden


def test_forbidden_pairs_stay_when_changeovers_go_by_job_and_back():
    by_job = draft_of(WITH_RULES).with_setups_by("job", WITH_RULES)
    spread = check(by_job).instance
    back = check(by_job.with_setups_by("family", spread)).instance
    for instance in (spread, back):
        assert np.array_equal(forbidden_arcs(instance), forbidden_arcs(WITH_RULES))


def test_a_ban_on_following_the_family_on_the_machine_is_not_lost_by_job():
    table = solver.Changeovers(["x", "y"], [[0, 1], [1, 0]], forbidden=[("x", "y")])
    instance = solver.Instance(
        [1, 1], [5, 5], names="AB", families="xy", changeovers=table, current="x"
    )
    by_job = draft_of(instance).with_setups_by("job", instance)
    assert_facts(*check(by_job).problems, "'B'", "Undo")
    assert check(by_job.with_setups({(None, "B"): "2"})).instance.initial_setups[1] == 2


def test_a_day_and_month_are_not_taken_for_hours():
    assert_facts(*check(typed(DYES, {0: {"release": "18.03"}})).problems, "'18.03'", "year")
    assert check(typed(DYES, {0: {"release": "18.030"}})).instance.release[0] == 18.03


def test_rules_that_were_typed_survive_reading_the_files_again():
    workspace, file = Workspace.of(WITH_RULES), io.BytesIO(b"job,p,d\nA,1,2\nB,1,2\n")
    file.name = "orders.csv"
    instance_actions.upload(workspace, [file])
    draft = typed(edit_actions.grids(workspace).draft, {0: {"predecessors": "B", "release": "3"}})
    edit_actions.edit(workspace, draft.with_settings(setup_weight="2"))
    instance_actions.set_option(workspace, "unit", "min")
    now = workspace.active.instance
    assert (now.unit, now.precedences, now.release[0], now.setup_weight) == ("min", ((1, 0),), 3, 2)


def test_the_settings_take_downtime_and_a_time_zone(monkeypatch):
    stub_components(monkeypatch)
    workspace = Workspace.of(template.example())
    workspace.editing.section = "settings"
    app = page_app("instance.py", workspace).run()
    app.text_area[0].set_value("2027-03-16 10:00..12:00\n2027-03-18").run()
    next(box for box in app.selectbox if box.label == "Time zone").select("Asia/Tokyo").run()
    calendar = workspace.active.instance.calendar
    assert calendar.downtime[0] == (datetime(2027, 3, 16, 10), datetime(2027, 3, 16, 12))
    assert (len(calendar.downtime), calendar.timezone.key) == (2, "Asia/Tokyo")
