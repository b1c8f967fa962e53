import os
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest

from pages.state import samples
from pages.state.instance import edit_actions
from solver.cli.main import main
from solver.runtime.store import data_folder, store_faults, work_database
from solver.runtime.store.store_file import FILE_NAME
from tests.pages.saving.visits import notices, tokens, visit, work


def test_no_browser_lists_renames_or_deletes_the_work_of_another(start):
    mine = work(store := start(), seed=2)
    theirs = work(store, seed=3, browser="theirs")
    store.rename("theirs", mine.token, "Taken")
    store.delete("theirs", mine.token)
    assert [(one.token, one.name) for one in store.recent("mine")] == [(mine.token, "")]
    assert tokens(store, "theirs") == [theirs.token]
    assert tokens(store, "") == tokens(store, "%") == []
    assert visit(start(), mine.token[:-1]).workspace.seed == 1


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such modes")
def test_only_its_owner_can_read_the_store(start, folder):
    work(start(), seed=2)
    (folder / FILE_NAME).chmod(0o644)
    start()
    assert {stat.S_IMODE(path.stat().st_mode) for path in folder.iterdir()} == {0o600}
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700


def test_deleted_work_leaves_no_trace_and_is_not_saved_again(start, folder):
    store = start()
    empty = (folder / FILE_NAME).stat().st_size
    stored = work(store, seed=2, jobs=100)
    store.rename("mine", stored.token, "  Secret \n order ")
    assert store.recent("mine")[0].name == "Secret order"
    store.delete("mine", stored.token)
    stored.workspace.seed = 3
    store.save([stored])
    left = (folder / FILE_NAME).read_bytes()
    assert (len(left), b"Secret" in left, stored.token.encode() in left) == (empty, False, False)


def test_visitors_who_only_look_leave_nothing(start, folder):
    store = start()
    empty = (folder / FILE_NAME).read_bytes()
    for visitor in range(50):
        stored = store.claim("", False, f"browser {visitor}")
        workspace = stored.workspace
        with stored.saved.drawing("Solve", workspace):  # by a class link
            workspace.load_sample(next(iter(samples.SAMPLES)))
            store.save([stored])
        with stored.saved.drawing("Instance", workspace):
            edit_actions.grids(workspace)
        store.save([stored])
    assert (folder / FILE_NAME).read_bytes() == empty
    workspace.seed = 2  # a change just before another page opens
    with stored.saved.drawing("Solve", workspace):
        pass
    store.save()
    assert tokens(store, "browser 49") == [stored.token]


@pytest.fixture
def kinds(start):
    """Work that is named, that has a scenario, that is open, and that is none of these."""
    store = start()
    named, with_scenario, in_use, plain = made = [work(store, seed) for seed in range(2, 6)]
    store.rename("mine", named.token, "Week 12")
    with_scenario.workspace.planner.keep_scenario("Overtime")
    in_use.connect()
    store.save()
    return store, {one.token for one in made if one is not plain}


def test_only_unnamed_work_expires(kinds, folder):
    store, staying = kinds
    for days, left in ((work_database.KEEP_DAYS - 1, 4), (2, 3)):
        with closing(sqlite3.connect(folder / FILE_NAME)) as db, db:
            db.execute("UPDATE work SET seen = seen - ?", (days * 86400,))
        store.saver.check()
        assert len(tokens(store)) == left
    assert set(tokens(store)) == staying


def test_at_its_limit_the_store_gives_up_unnamed_work_and_then_refuses(kinds, folder, monkeypatch):
    store, staying = kinds
    modest = work(store, seed=7, browser="modest")
    with closing(sqlite3.connect(folder / FILE_NAME)) as db, db:
        db.execute("UPDATE work SET seen = 0 WHERE browser = 'modest'")
        (size,) = db.execute("SELECT sum(size) FROM work").fetchone()
    monkeypatch.setattr(work_database, "MOST_BYTES", size + 500)
    new = work(store, seed=8)
    assert set(tokens(store)) == staying | {new.token}
    too_large = work(store, seed=9, jobs=300)
    assert store_faults.AT_LIMIT in notices(store, too_large)
    assert (len(tokens(store)), tokens(store, "modest")) == (4, [modest.token])


def test_the_tests_have_a_data_folder_of_their_own():
    assert data_folder.chosen().name.startswith("antplan-tests-")


@pytest.mark.parametrize(
    ("flags", "code", "chosen"),
    [
        (["--data-dir", "here"], 0, [Path("here").absolute()]),
        (["--no-store"], 0, [None]),
        (["--no-store", "--data-dir", "here"], 2, []),
        (["--data-dir", __file__], 2, []),
        (["--no-store", "generate"], 2, []),
    ],
)
def test_the_flags_choose_the_folder(flags, code, chosen, monkeypatch):
    monkeypatch.setenv(data_folder.DATA_DIR, os.environ[data_folder.DATA_DIR])
    monkeypatch.setenv(data_folder.NO_STORE, "")
    served = []
    serve = "solver.cli.commands.dashboard_command.serve"
    monkeypatch.setattr(serve, lambda *_: served.append(data_folder.chosen()) or 0)
    assert (main(flags), served) == (code, chosen)
