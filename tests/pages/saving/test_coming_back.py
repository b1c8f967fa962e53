import contextvars
import json
import shutil
import sqlite3
import time
import zlib
from contextlib import closing

import pytest

from pages.state import workspace_store
from pages.state.plan import plan_searches
from pages.state.tune import study_tasks
from pages.state.workspace import Workspace
from solver.runtime.background_run import Run, SavedRun
from solver.runtime.store.store_file import FILE_NAME, SCHEMA_VERSION
from solver.search import cpu_share
from tests import worked_workspace
from tests.page_app import page_app, stub_components
from tests.pages.saving.visits import notices, tokens, visit, work
from tests.worked_workspace import assert_has_that_work, work_on_every_page


def test_all_of_a_run_is_saved_or_known_to_be_transient():
    workspace = Workspace.with_sample()
    run = Run(workspace.active.instance, workspace.params, 1, workspace.limits)
    public = {name for name in vars(run) if not name.startswith("_")}
    set_by_the_page = {"speed", "frame"}
    of_the_followed_ant = {"choice", "is_mid_iteration"}  # a run resumes between two iterations
    assert public - set(SavedRun._fields) == {"log", *set_by_the_page, *of_the_followed_ant}


def test_the_work_of_every_page_comes_back_and_is_drawn(start, monkeypatch):
    stored = visit(store := start())
    work_on_every_page(stored.workspace)
    store.save()
    back = visit(store := start(), stored.token)
    assert_has_that_work(back.workspace)
    assert (back.token, notices(store, back)) == (stored.token, "")
    assert back.workspace.snapshot.order == stored.workspace.snapshot.order
    store.save()
    assert back.saved.revision == 1  # to open it changes nothing
    stub_components(monkeypatch)
    for script in ("solve.py", "tune.py"):
        assert not page_app(script, back.workspace).run().exception


@pytest.mark.parametrize("version", range(1, SCHEMA_VERSION + 1))
def test_a_store_of_each_version_opens_whole(start, folder, version):
    """If this fails, a saved field has changed. CONTRIBUTING.md says what to do."""
    folder.mkdir()
    shutil.copy(worked_workspace.released_store(version), folder)
    back = visit(store := start(), worked_workspace.TOKEN)
    assert not notices(store, back)
    assert_has_that_work(back.workspace)
    names = {listed.token: listed.name for listed in store.recent(worked_workspace.BROWSER)}
    assert names[worked_workspace.TOKEN] == "Week 11"


def test_a_part_that_cannot_be_restored_takes_no_other_and_is_not_overwritten(start, folder):
    token = work(start(), seed=5).token
    with closing(sqlite3.connect(folder / FILE_NAME)) as db, db:
        parts = json.loads(zlib.decompress(db.execute("SELECT parts FROM work").fetchone()[0]))
        parts["tuning"]["fields"]["from_a_later_release"] = 1
        parts["from_a_later_release"] = 1
        db.execute("UPDATE work SET parts = ?", (zlib.compress(json.dumps(parts).encode()),))
    store = start()
    original = store.saver.database.load(token)
    back = visit(store, token)
    assert (back.workspace.seed, len(back.workspace.active.instance)) == (5, 30)
    assert "the studies and some settings" in notices(store, back)
    back.workspace.seed = 6
    store.save()
    assert tokens(store) == [back.token, token]
    assert store.saver.database.load(token) == original


def test_the_saver_takes_up_a_click_at_its_next_turn(start):
    stored = visit(store := start())
    store.saver.tick()
    stored.workspace.seed = 9
    stored.touch()
    store.saver.tick()
    assert visit(start(), stored.token).workspace.seed == 9


def test_work_that_leaves_the_memory_comes_back_from_the_store(start):
    stored = work(store := start(), seed=3)
    stored.workspace.seed = 4
    stored.left_at -= workspace_store.KEEP_SECONDS + 1
    store.tidy()
    assert store.all() == []
    assert visit(store, stored.token).workspace.seed == 4


def test_a_duplicated_tab_is_saved_apart(start):
    store = start()
    stored = visit(store, work(store, seed=3).token)
    copy = store.claim(stored.token, True, "mine")
    copy.workspace.seed = 4
    store.save()
    store = start()
    assert [visit(store, one.token).workspace.seed for one in (stored, copy)] == [3, 4]


def until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.005)


def test_an_optimise_that_was_cut_short_leaves_its_best_plan(start):
    stored = visit(store := start())
    workspace = stored.workspace
    given, machine = workspace.planner.plan.cost, workspace.loaded.shown_machine
    workspace.planning.seconds = 600
    plan_searches.optimise(workspace, [machine])
    best = workspace.planning.best_so_far
    until(lambda: set(best.sequences.values()) - {best.base.machines[machine].sequence})
    store.save()
    workspace.planning.drop_search()
    workspace = visit(start(), stored.token).workspace
    for _ in range(2):
        plan_searches.collect(workspace)
    assert workspace.planner.plan.cost < given
    workspace.undo()
    assert workspace.planner.plan.cost == given


def journal(stored):
    pages = stored.workspace.tuning.under_way.journal.saved()
    return [outcome for page in pages for outcome in page.outcomes]


def begin_study(stored, kind, seeds):
    form = stored.workspace.tuning.form
    form.kind, form.ants, form.seeds[kind], form.trials = kind, 20, seeds, 6
    context = contextvars.Context()
    context.run(cpu_share.OWNER.set, stored.owner)
    context.run(study_tasks.start, stored.workspace)


@pytest.mark.parametrize("kind", ["compare", "search"])
def test_a_study_resumes_from_its_journal_with_no_tab_open(start, kind):
    stored = visit(store := start())
    begin_study(stored, kind, 4)
    under_way = stored.workspace.tuning.under_way
    assert stored.workspace.tuning.task.wait(120)
    whole = stored.workspace.tuning.results.pop(kind).results
    # As it was after five runs, with other settings in the form since.
    first = under_way.journal.saved()[0].outcomes[:5]
    cut = type(under_way.journal)()
    for outcome in first:
        cut.add(outcome._replace(seconds=123))
    stored.workspace.tuning.under_way = under_way._replace(journal=cut)
    stored.workspace.tuning.form.ants, stored.workspace.seed = 30, 77
    store.save()

    (store := start()).resume_studies()
    (back,) = store.all()
    assert back.workspace.tuning.task.wait(120)
    resumed = back.workspace.tuning.results[kind].results
    assert [run["cost"] for run in resumed.runs] == [run["cost"] for run in whole.runs]
    assert sum(run["seconds"] == 123 for run in resumed.runs) >= 5
    store.save()
    (store := start()).resume_studies()
    assert store.all() == []


def test_on_a_shared_server_an_abandoned_study_waits_after_its_limit(start):
    stored = visit(store := start(is_shared=True))
    stored.disconnect(stored.connection)
    begin_study(stored, "compare", 1000)
    until(lambda: len(journal(stored)) > 3)
    stored.left_at -= workspace_store.SHARED_STUDY_SECONDS
    store.tidy()
    until(lambda: time.monotonic() > stored.owner.worked_at + 0.2)
    done = len(journal(stored))
    store.save()

    (store := start(is_shared=True)).resume_studies()
    assert store.all() == []
    back = visit(store, stored.token)
    until(lambda: len(journal(back)) > done)
    study_tasks.cancel(back.workspace.tuning)
    store.save()
    assert not visit(start(), stored.token).workspace.tuning.busy
