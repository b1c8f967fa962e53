"""Work that release 2793d4e saved. Expected values are from its facts.json and its record.py."""

import json
import shutil
import sqlite3
import zlib
from contextlib import closing
from dataclasses import replace
from datetime import datetime

import pytest

from pages.state.instance import edit_actions, instance_actions
from pages.state.plan import export_upload
from pages.state.saving import saved_work
from pages.state.saving.saved_records import RECORDS
from pages.state.saving.version1 import old_records
from pages.state.saving.version1.old_records import OldRecord
from solver.formats.native.earlier_plans import EarlierPlan
from solver.formats.writers import instance_csv
from solver.model.edits import subset, version
from solver.runtime.store import store_faults
from solver.runtime.store.record_encoder import Encoder
from solver.runtime.store.store_file import FILE_NAME, SCHEMA_VERSION
from solver.runtime.store.work_database import WorkDatabase
from tests import week
from tests.page_app import page_app, stub_components
from tests.pages.person import Person, file
from tests.pages.saving.test_store_faults import PAGE, restrict
from tests.pages.saving.visits import notices, tokens, visit
from tests.saved_state import through_the_store
from tests.worked_workspace import BROWSER, RELEASE, TOKEN, released_store

FACTS = json.loads((RELEASE / "facts.json").read_text(encoding="utf-8"))
STORES = {"release": RELEASE / FILE_NAME, "v1": released_store(1), "v2": released_store(2)}
OLD_WORKS = [*(("release", token) for token in FACTS), ("v1", TOKEN)]
WEDNESDAY = datetime(2027, 3, 17, 6)


@pytest.fixture
def install(folder):
    def install(name="release"):
        folder.mkdir(exist_ok=True)
        shutil.copyfile(STORES[name], folder / FILE_NAME)

    return install


@pytest.fixture
def opened(install, folder):
    """Restores some work with no server, so that no study resumes."""

    def opened(token, store="release"):
        install(store)
        workspace, lost = saved_work.restore(WorkDatabase(folder).load(token))
        assert not lost
        return workspace

    return opened


def query(folder, statement, *values):
    with closing(sqlite3.connect(folder / FILE_NAME)) as db, db:
        return db.execute(statement, values).fetchall()


def facts_of(plan, machine):
    schedule = plan.schedule(machine)
    finishes = [str(each.finish) for each in schedule.dates or schedule.slots]
    return {"sequence": schedule.sequence, "cost": schedule.cost, "finishes": finishes}


def is_subsequence(some, whole):
    rest = iter(whole)
    return all(item in rest for item in some)


def assert_has_plans(history, machines):
    plan = history.state.plan
    assert len(plan.busy_machines) == len(machines)
    for name, old in machines.items():
        name = name or plan.busy_machines[0]
        assert facts_of(plan, name) == {key: old[key] for key in ("sequence", "cost", "finishes")}
        old_kinds = {"on_time": "on time", "precedence": "precedences"}
        pins = (each for each in plan.data.decisions_of[name] if each.is_pin)
        assert sorted([old_kinds[each.kind], *each.jobs] for each in pins) == old["pins"]
        scenarios = {kept.name: kept.plan for kept in history.scenarios}
        for title, wanted in old["scenarios"].items():
            assert facts_of(scenarios[title], name) == wanted
        previous = history.state.previous
        assert (previous and facts_of(previous, name)) == old["previous"]


@pytest.mark.parametrize("store", ["release", "v2"])
@pytest.mark.parametrize("token", FACTS)
def test_the_recorded_facts_survive(opened, token, store):
    workspace, facts = opened(token, store), FACTS[token]
    history = workspace.planner.history
    if token == "cut_short":  # the facts are from before the best plan so far was taken
        assert workspace.planner.plan.cost == facts["runs"][0][1]
        history = replace(history, states=history.states[:-1])
    assert_has_plans(history, facts["machines"])
    for name, old in facts["machines"].items():
        name = name or workspace.loaded.shown_machine
        for states, wanted in ((history.states, old["undo"]), (history.undone, old["redo"])):
            assert is_subsequence(wanted, (list(s.plan.machines[name].sequence) for s in states))
    runs = (*workspace.earlier, *filter(None, [workspace.current]))
    assert [[run.iterations, run.cost] for run in runs] == facts["runs"]
    studies = workspace.tuning.results.items()
    assert {k: [run["cost"] for run in s.results.runs] for k, s in studies} == facts["studies"]
    assert json.loads(json.dumps(workspace.learning.answers)) == facts["answers"]


def test_each_old_field_is_converted_or_dropped_for_a_reason(opened, monkeypatch):
    read, get = set(), OldRecord.__getattr__

    def noting(record, field):
        read.add((record.record_name, field))
        return get(record, field)

    monkeypatch.setattr(OldRecord, "__getattr__", noting)
    for token in FACTS:
        opened(token)
    saved = json.loads((RELEASE / "saved_fields.json").read_text(encoding="utf-8"))
    forgotten = {}
    for name, fields in saved.items():
        if name in old_records.UNCHANGED:
            handled = set(RECORDS[name].names_in_code)
        elif name == "Scenario":
            handled = set(EarlierPlan._fields)
        elif old_records.DROPPED_RECORDS.get(name):
            handled = set(fields)
        else:
            handled = {field for field in fields if (name, field) in read}
            handled |= {f for f, why in old_records.DROPPED_FIELDS.get(name, {}).items() if why}
        if missing := set(fields) - handled:
            forgotten[name] = missing
    assert not forgotten


@pytest.mark.slow
@pytest.mark.parametrize(("store", "token"), [*OLD_WORKS, ("v2", "rare_records")])
def test_every_page_draws(opened, store, token, monkeypatch):
    workspace = opened(token, store)
    stub_components(monkeypatch)
    for script in ("solve.py", "learn.py", "tune.py", "plan.py"):
        assert not page_app(script, workspace).run().exception, script
    for workspace.editing.section in ("glance", "files", "jobs", "setups", "settings", "export"):
        assert not page_app("instance.py", workspace).run().exception


def next_export(workspace):
    """Return the shop's exported orders as one table, without the first that is planned."""
    plan = workspace.loaded.plan
    first = plan.busy_machines[0]
    done = next(job for job in plan.machines[first].sequence if job in plan.data.export[first].jobs)
    lines = []
    for machine in plan.busy_machines:
        instance = plan.data.export[machine].instance
        jobs = [at for at, name in enumerate(instance.names) if name != done]
        head, *rows = instance_csv.files(subset(instance, jobs))["orders"].splitlines()
        lines += rows
    return done, "\n".join([head, *lines])


@pytest.mark.parametrize(("store", "token"), OLD_WORKS)
def test_the_next_export_rolls_the_plan_on(opened, store, token):
    person = Person(opened(token, store))
    if token == "faulty_upload":  # its data in use are generated, and have no plan
        person.workspace.load(person.workspace.set_aside[-1])
        person.planner.move("B", position=1)
    person.uploads.discard()
    before = person.workspace.loaded.plan
    done, table = next_export(person.workspace)
    person.upload(file("next.csv", table))
    if before.start:
        export_upload.answer(person.workspace, start=before.start.replace(hour=7))
    state = person.planner.state
    assert not person.uploads.is_waiting, person.result
    assert (state.step.kind, state.previous) == ("rolled_forward", before)
    assert state.arrivals.names("done") == [done]
    pins = [each for each in before.data.decisions if each.is_pin and done not in each.jobs]
    assert [each for each in state.plan.data.in_effect if each.is_pin] == pins


@pytest.mark.parametrize(("store", "token"), OLD_WORKS)
def test_saving_and_reopening_changes_nothing(opened, store, token):
    workspace = opened(token, store)
    back = through_the_store(workspace)
    assert (back.active.key, back.in_use.key) == (workspace.active.key, workspace.in_use.key)
    assert back.planner.plan.sequences == workspace.planner.plan.sequences


@pytest.mark.parametrize("token", ["every_page", "rolled", "three_lines", "waiting_export"])
def test_the_files_give_the_export_that_is_in_use(opened, token):
    state = opened(token).planner.state
    read, used = (
        [version(each.instance) for each in export.values() if each.jobs]
        for export in (state.files.reading.export, state.plan.data.export)
    )
    assert read == used


def test_edits_become_decisions_and_an_invalid_cell_stays_in_its_grid(opened):
    workspace = opened("every_page")
    assert "no number" in edit_actions.grids(workspace).problems[0]
    assert workspace.active.instance.first == ()  # the runs were made without the frozen job
    weights = []
    while workspace.can_undo:
        weights.append(workspace.loaded.instance.weights[0])
        workspace.undo()
    # These steps had the weight: its edit, the holiday, Optimise and the freeze.
    assert (weights, workspace.loaded.plan.data.decisions) == ([7] * 4, ())


def test_only_an_unanswered_conflict_is_asked_about(opened, monkeypatch):
    assert opened("rolled").loaded.plan.data.conflicts == ()
    get = OldRecord.__getattr__
    monkeypatch.setattr(OldRecord, "__getattr__", lambda r, f: () if f == "upheld" else get(r, f))
    conflicts = opened("rolled").loaded.plan.data.conflicts
    assert [(each.jobs, each.field) for each in conflicts] == [(("A-6",), "due")]


def test_an_export_is_one_step_for_all_machines(opened):
    workspace = opened("three_lines")
    arrivals = workspace.planner.state.arrivals
    assert (arrivals.names("done"), arrivals.names("moved")) == (["A-1", "A-4", "A-6"], ["A-3"])
    while workspace.planner.state.previous:
        workspace.undo()
    monday = {"Line 1": ["A-1", "A-2", "A-3"], "Line 2": ["A-4", "A-5"], "Line 3": ["A-6"]}
    assert workspace.planner.plan.sequences == monday


def test_an_idle_machine_keeps_its_shifts(opened):
    person = Person(opened("three_lines"))
    head, row = week.export(week.MONDAY[4:5]).decode().splitlines()
    person.upload(file("wednesday.csv", f"{head},Machine\n{row},Line 3"))
    export_upload.answer(person.workspace, start=WEDNESDAY)
    assert person.workspace.loaded.plan.instance("Line 3").calendar.shifts == "Mon-Sat 08:00-20:00"


def test_the_plans_for_other_data_are_set_aside(opened):
    workspace = opened("among_samples")
    sample, own = sorted(workspace.set_aside, key=lambda shop: shop.sample is None)
    assert_has_plans(own.planner.history, FACTS["three_lines"]["machines"])
    assert own.files.names == ["tuesday.csv", "times.csv"]
    for state in own.planner.history.states:
        assert {"Line 1", "Line 2"} <= set(state.plan.busy_machines)
    instance_actions.use_sample(workspace, "6 jobs, to work by hand")
    assert workspace.loaded is sample
    assert Person(workspace).shown.schedule.sequence[0] == "F"


def test_faulty_files_still_wait_and_replaced_files_keep_their_edits(opened):
    workspace = opened("faulty_upload")
    assert "soon" in str(workspace.uploads.waiting.reading.problems[0])
    (aside,) = workspace.set_aside
    assert (aside.files.names, aside.instance.durations.tolist()) == (["first.csv"], [8, 2])


def test_an_export_that_waits_needs_only_its_start(opened):
    workspace = opened("waiting_export")
    export_upload.answer(workspace, start=datetime(2027, 3, 16, 6))
    assert workspace.planner.state.arrivals.names("new") == ["A-7", "A-8"]


def test_a_damaged_part_costs_no_other(install, start, folder):
    install()
    ((data,),) = query(folder, "SELECT parts FROM work WHERE token = 'rolled'")
    parts = json.loads(zlib.decompress(data)) | {"uploads": {"json": "missing"}}
    damaged = zlib.compress(json.dumps(parts).encode())
    query(folder, "UPDATE work SET parts = ? WHERE token = 'rolled'", damaged)
    back = visit(store := start(), "rolled")
    assert "the uploaded files" in notices(store, back)
    assert_has_plans(back.workspace.planner.history, FACTS["rolled"]["machines"])


def test_a_row_is_written_in_the_new_format_only_when_its_work_changes(install, start, folder):
    install()
    before = query(folder, "SELECT token, parts FROM work")
    stored = visit(store := start(), "every_page")
    store.save()
    assert query(folder, "SELECT token, parts FROM work WHERE format = 1") == before
    stored.workspace.seed = 9
    store.save()
    assert query(folder, "SELECT token FROM work WHERE format = 2") == [("every_page",)]
    encoder = Encoder(RECORDS)
    encoder.encode(stored.workspace)
    blobs = query(folder, "SELECT name FROM blob WHERE token = 'every_page'")
    assert {name for (name,) in blobs} == encoder.blobs
    back = visit(store := start(), "every_page")
    assert (back.workspace.seed, notices(store, back)) == (9, "")


def test_a_read_only_store_of_version_1_opens(install, start, folder, monkeypatch):
    install()
    restrict(monkeypatch, "query_only = ON")
    back = visit(store := start(), "rolled")
    assert_has_plans(back.workspace.planner.history, FACTS["rolled"]["machines"])
    assert store_faults.READ_ONLY in notices(store, back)
    assert (folder / FILE_NAME).read_bytes() == STORES["release"].read_bytes()


def test_the_rows_that_are_salvaged_from_version_1_keep_their_format(install, start, folder):
    install()
    ((page,),) = query(folder, "SELECT rootpage FROM sqlite_master WHERE name = 'work_by_browser'")
    with (folder / FILE_NAME).open("r+b") as stream:
        stream.seek((page - 1) * PAGE)
        stream.write(b"\xff" * PAGE)
    database = WorkDatabase(folder)
    assert len(database.listed(BROWSER)) == len(FACTS)
    assert database.file.damaged_copy
    back = visit(start(), "rolled")
    assert_has_plans(back.workspace.planner.history, FACTS["rolled"]["machines"])


def test_a_row_from_a_newer_release_is_left_as_it_is(install, start, folder):
    install("v2")
    newer = "UPDATE work SET format = ?, seen = 0 WHERE token = 'without_dates'"
    query(folder, newer, SCHEMA_VERSION + 1)
    before = query(folder, "SELECT * FROM work WHERE token = 'without_dates'")
    back = visit(store := start(), "without_dates", BROWSER)
    back.workspace.seed = 9
    store.save()
    assert "newer release" in notices(store, back)
    assert back.token in tokens(store, BROWSER)
    assert query(folder, "SELECT * FROM work WHERE token = 'without_dates'") == before
