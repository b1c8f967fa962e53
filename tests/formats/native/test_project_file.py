"""Project files of version 3. `test_earlier_projects.py` has those of versions 1 and 2."""

import contextlib
import copy
import io
import json
import math
import random
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

import solver
from solver import Changeovers, Job
from solver.formats.native import decision_json, project_file
from solver.formats.source import load
from solver.model.calendar import changed_calendar
from solver.model.edits import changed, instance_arguments, subset
from solver.model.plans.plan import MachinePlan
from solver.model.plans.project import Plant, PlantFile, Project, Scenario
from solver.planning.interactive_planner import InteractivePlanner
from tests.messages import refused
from tests.night_shift import INSTANCE, PLAN, WITH_RULES
from tests.paths import DATA
from tests.planning import exports
from tests.planning.exports import TUESDAY, WEDNESDAY, edit, export_with, instance
from tests.planning.planner_machine import facts, plan_facts

BY_JOB = solver.Instance([1 / 3, 0.1, 2], [-1, 1e-7, None], None, np.eye(3)[::-1] / 7, [1, 0, 2.5])
EVERY_DECISION = DATA / "v3" / "every-decision.antplan"


def source(data, name="week.antplan"):
    return load(exports.file(name, data if isinstance(data, bytes) else json.dumps(data)))


def keywords(data):
    return instance_arguments(data) | {"changeovers": data.changeovers and vars(data.changeovers)}


def with_every_decision():
    """Return the made-up Tuesday that `EVERY_DECISION` was saved from. Winch is idle on it."""
    columns = "Machine,Qty"
    cells = {"A": "Winch,300", "B": "Jet,400", "C": "Jet,200", "D": "Beam,200", "E": "Beam,100"}
    planner = exports.monday(
        export_with(columns, **cells), exports.changeovers(), all_machines=True
    )
    planner.change("C", weight=5)
    planner.add_order(Job("R", 1, due=date(2027, 3, 17), family="Red"), machine="Jet")
    planner.keep_scenario("Monday")
    rows = [
        f"{exports.HEADER},{columns}",
        "B,Red,4,2027-03-15,1,Jet,400",
        "C,Navy,2,2027-03-17,2,Jet,200",
        "D,White,2,2027-03-17,1,Beam,250",
        "E,Red,1,2027-03-18,1,Beam,100",
        "F,Navy,3,2027-03-16,4,Beam,300",
        "G,White,1,,1,Beam,100",
    ]
    planner.roll_forward(exports.file("tuesday.csv", "\n".join(rows)), start=TUESDAY)
    planner.set_running("B", quantity_left=100)
    planner.mark_done("B")
    planner.move("R", 2)
    planner.pin("C", on_time=True, before="R")
    planner.add_stop("2027-03-16 08:00", "2027-03-16 09:00", machine="Jet")
    planner.freeze(1, machine="Jet")
    edit(planner, "Jet", calendar=changed_holidays(planner), for_every_machine=["holidays"])
    edit(planner, "Jet", changeovers=Changeovers(["Red", "Navy"], [[0, 0.5], [1, 0]]))
    planner.edit("Beam", subset(instance(planner, "Beam"), [0, 1, 2]))
    planner.edit("Beam", changed(instance(planner, "Beam"), names="DXF"), {"E": "X"})
    edit(planner, "Beam", forbidden=[("F", "D")])
    edit(planner, "Beam", changeovers=None, setups=np.ones((3, 3)))
    edit(planner, "Beam", setups=[[0, 1, 9], [1, 0, 1], [1, 1, 0]])
    planner.set_running("D", time_left=1.5)
    planner.move("F", 3)
    planner.hand_out()
    return planner


def changed_holidays(planner):
    return changed_calendar(instance(planner, "Jet").calendar, holidays=["2027-03-26"])


@pytest.fixture
def document():
    return json.loads(EVERY_DECISION.read_text())


def test_a_version_3_file_with_every_kind_of_decision_opens_whole():
    planner = InteractivePlanner.open(EVERY_DECISION)
    assert {each.kind for each in planner.state.plan.data.decisions} == set(decision_json.KINDS)
    assert planner.plan.sequences == {"Beam": list("DXF"), "Jet": list("CR"), "Winch": []}
    # B's last hour ends at 07:00. C takes 0.5 + 2 h around the stop, and R 1 + 1 h.
    finishes = [dates.finish for dates in planner.plan.schedules["Jet"].dates]
    assert finishes == [datetime(2027, 3, 16, 10, 30), datetime(2027, 3, 16, 12, 30)]
    # D has 1.5 h left, and each of the others has a setup of 1 h.
    assert [slot.finish for slot in planner.plan.schedules["Beam"].slots] == [1.5, 3.5, 7.5]
    built = with_every_decision()
    assert facts(planner) == facts(built) == facts(exports.reopened(built))
    assert plan_facts(planner.state.previous) == plan_facts(built.state.previous)
    assert plan_facts(planner.scenario("Monday").plan) == plan_facts(built.scenario("Monday").plan)


@pytest.mark.parametrize("data", [INSTANCE, WITH_RULES, BY_JOB])
def test_an_instance_the_plant_and_the_parameters_come_back_exactly(data):
    files = (PlantFile("products.csv", "id,rate\nRosé,5\n", b""), PlantFile("a.ods", "", b"PK\3\4"))
    plant = Plant({"columns": [["due", "Needed"]], "day_hours": 7.5}, files)
    params = {"algorithm": "omicron", "alpha": 0.5, "local_search": True, "time_limit": None}
    project = replace(Project.of(data), plant=plant, params=params)
    opened = project_file.parse(source(project_file.render(project)))
    np.testing.assert_equal(keywords(opened.plan.any_instance()), keywords(data))
    assert (opened.plant, opened.params) == (plant, params)


def test_equal_instances_and_equal_setups_are_stored_once():
    versions = (changed(BY_JOB), changed(BY_JOB, due=[1, 2, 3]))
    kept = tuple(Scenario("s", Project.of(each).plan) for each in versions)
    data = project_file.render(replace(Project.of(BY_JOB), scenarios=kept))
    assert [len(json.loads(data)[key]) for key in ("instances", "setups")] == [2, 1]
    opened = project_file.parse(source(data))
    same, other = (each.plan.any_instance() for each in opened.scenarios)
    assert same is opened.plan.any_instance() and other.due.tolist() == [1, 2, 3]


def test_it_is_recognised_by_content_or_if_damaged_by_name(document, data):
    assert project_file.recognise(source(dict(sorted(document.items())), "any.txt"))
    assert project_file.recognise(source(b'{"form'))
    assert not project_file.recognise(load(data / "v1/result.json"))
    assert not project_file.recognise(source(b"job,duration,due"))


@pytest.mark.parametrize("text", [b'{"form', b'{"format": "antplan project", "format_version": 9}'])
def test_a_refusal_names_the_file_once(text):
    file = io.BytesIO(text)
    file.name = "week.antplan"
    with pytest.raises(solver.InputError) as refusal:
        solver.read(file)
    assert str(refusal.value).count("week.antplan") == 1


def test_edited_data_are_timed_anew_and_lose_what_was_proven():
    planner = InteractivePlanner(INSTANCE)
    known = MachinePlan(tuple(PLAN.sequence), "optimised", lower_bound=10)
    planner.take_sequences({"Machine": known}, "from_solve")
    document = json.load(exports.saved(planner))
    document["instances"][0]["due"][0] = None
    plan = project_file.parse(source(document)).plan
    assert plan.timed.cost == 11.5 - 10.5  # without D's cost
    assert plan.machines["Machine"] == MachinePlan(known.sequence, "trial")


def edited(document, path, value):
    part = document = copy.deepcopy(document)
    for key in path[:-1]:
        part = part[key]
    if value is ...:
        del part[path[-1]]
    else:
        part[path[-1]] = value
    return document


@pytest.mark.parametrize(
    ("path", "value", "facts"),
    [
        (["format_version"], 4, ["version", 4, 3]),
        (["format"], ..., ["'format'"]),
        (["plan", "machines", 0, "export"], -1, ["'export'", 0, -1]),
        (["instances", 0, "weights"], ..., ["instance 0", "'weights'"]),
        (["instances", 0, "durations", 0], True, ["'durations'", "'True'"]),
        (["instances", 0, "durations"], [1] * 5001, ["5,001", "5,000"]),
        (["instances", 0, "due", 0], "2027-02-30", ["'due'", "'2027-02-30'"]),
        (["instances"], [{"durations": [1] * 5000}] * 9, [9, "5,000", 8]),
        (["scenarios"], [{}] * 201, [201, 200]),
        (["plan", "machines", 0, "population"], [[0, 0, 9]], ["plan", "'population'"]),
        (["plan", "machines", 0, "name"], "Jet", ["'name'"]),
        (["plan", "machines", 0, "status"], "best", ["'status'"]),
        (["plan", "decisions", 0, "kind"], "wish", ["decision 1", "'wish'"]),
        (["plan", "decisions", 0, "machine"], "Kiln", ["decision 1", "'Kiln'"]),
        (["scenarios", 0, "plan", "decisions", 0, "value"], -1, ["scenario 1", -1]),
        (["arrivals", "events", 0, "kind"], "lost", ["'lost'"]),
        (["plant", "options", "colour"], "red", ["'colour'"]),
        (["files", 0, "data"], "?", ["'data'"]),
        (["plan", "machines", 0, "sequence", 0], "7", ["plan", "'7'"]),
        (["plan", "machines", 0, "lower_bound"], 99, ["'lower_bound'", 99]),
    ],
)
def test_refusals(document, path, value, facts):
    with refused("week.antplan", *facts):
        project_file.parse(source(edited(document, path, value)))


def paths(part, path=()):
    """Yield the path to each value of a JSON document, and to each list and object in it."""
    if isinstance(part, dict | list):
        for key in part if isinstance(part, dict) else range(len(part)):
            yield (*path, key)
            yield from paths(part[key], (*path, key))


DAMAGE = (..., None, -1, 0, 2.5, 10**400, 1e300, math.nan, True, "", "\ud800", [], [[1]], {})
DAMAGE += ("C", "Jet", "name", "due", "shifts", "2027-03-15", "9999-12-31 23:00", ["C", "C"])


def check_damaged(document):
    """Check that a project is refused by name, or else can be shown, changed and saved."""
    try:
        planner = InteractivePlanner.open(exports.file("week.antplan", json.dumps(document)))
    except solver.InputError as error:
        assert "week.antplan" in str(error)
        return
    assert facts(exports.reopened(planner))["plan"] == facts(planner)["plan"]
    assert all(planner.warnings)
    for action in (
        lambda: planner.roll_forward(exports.export_on(Jet="C", Beam="D"), start=WEDNESDAY),
        planner.undo,
        lambda: planner.remove(*planner.decisions[::2]),
        lambda: [planner.show_scenario(kept.name) for kept in planner.history.scenarios],
    ):
        with contextlib.suppress(solver.InputError):
            action()


@pytest.mark.slow
def test_any_damage_gives_a_message_or_a_project_that_works(document):
    rng = random.Random(1)
    every = list(paths(document))
    in_decisions = [path for path in every if path[:2] == ("plan", "decisions")]
    for path in rng.choices(every, k=80) + rng.choices(in_decisions, k=80):
        check_damaged(edited(document, path, rng.choice(DAMAGE)))


def test_a_file_that_is_cut_short_is_refused():
    data = EVERY_DECISION.read_bytes()
    for length in range(1, len(data) - 1, 97):
        with refused("week.antplan"):
            project_file.parse(source(data[:length]))


def test_the_writer_refuses_what_could_not_be_opened(monkeypatch):
    project = Project.of(INSTANCE)
    with refused("saved", 201, 200):
        project_file.render(replace(project, scenarios=(Scenario("s", project.plan),) * 201))
    with refused("saved", "JSON"):
        project_file.render(replace(project, params={"alpha": object()}))
    monkeypatch.setattr(project_file, "MAX_BYTES", 500)
    with refused("saved", "MB"):
        project_file.render(project)
