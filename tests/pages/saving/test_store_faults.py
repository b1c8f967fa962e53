import sqlite3
from contextlib import closing

import pytest

import solver
from pages.state.loaded_shop import LoadedShop
from solver.runtime.store import store_faults, store_file
from solver.runtime.store.store_file import FILE_NAME, SCHEMA_VERSION
from tests.pages.saving.visits import notices, tokens, visit, work

PAGE = 4096


def restrict(monkeypatch, pragma):
    """SQLite's own limits stand in for the disk's, which the root user does not feel."""
    connect = store_file._connect

    def restricted(path):
        db = connect(path)
        db.execute(f"PRAGMA {pragma}")
        return db

    monkeypatch.setattr(store_file, "_connect", restricted)


@pytest.mark.parametrize(
    ("pragma", "cause"),
    [("max_page_count = 1", store_faults.FULL), ("query_only = ON", store_faults.READ_ONLY)],
)
def test_a_store_that_cannot_be_written_is_read_and_later_catches_up(start, pragma, cause):
    token = work(start(), seed=5).token
    with pytest.MonkeyPatch.context() as patch:
        restrict(patch, pragma)
        stored = visit(store := start(), token)
        assert stored.workspace.seed == 5
        stored.workspace.load(LoadedShop.of(solver.generate(200, seed=1)))
        store.save()
        assert cause in notices(store, stored)
        assert len(visit(start(beside=True), token).workspace.active.instance) == 30
    store.saver.check()
    store.save()
    assert not notices(store, stored)
    assert len(visit(start(), token).workspace.active.instance) == 200


def test_a_folder_that_cannot_be_made_leaves_the_dashboard_usable(start, folder):
    folder.write_text("a file")
    stored = work(store := start(), seed=5)
    assert store_faults.READ_ONLY in notices(store, stored)
    assert visit(store, stored.token) is stored
    assert folder.read_text() == "a file"


def test_a_store_from_a_newer_release_is_not_touched(start, folder):
    token = work(start(), seed=5).token
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        db.execute(f"PRAGMA user_version = {SCHEMA_VERSION + 1}")
    before = (folder / FILE_NAME).read_bytes()
    stored = visit(store := start(), token)
    stored.workspace.seed = 6
    store.save()
    assert store_faults.NEWER in notices(store, stored)
    assert (folder / FILE_NAME).read_bytes() == before


def test_a_file_that_is_no_store_is_kept_and_a_new_one_begun(start, folder):
    folder.mkdir()
    (folder / FILE_NAME).write_bytes(garbage := b"not a database " * 1000)
    stored = work(store := start(), seed=5)
    (copy,) = folder.glob("*damaged*")
    assert copy.read_bytes() == garbage
    assert copy.name in notices(store, stored)
    assert visit(start(), stored.token).workspace.seed == 5


@pytest.mark.parametrize("cut_short", [False, True])
def test_whichever_page_is_damaged_no_loss_is_silent_and_saving_goes_on(start, folder, cut_short):
    store = start()
    keys = {one.token: one.workspace.active.key for one in (work(store, s) for s in range(2, 6))}
    sound, survivors = (folder / FILE_NAME).read_bytes(), 0
    places = range(PAGE, len(sound), PAGE)
    for at in places:
        damaged = sound[:at] + (b"" if cut_short else b"\xff" * PAGE + sound[at + PAGE :])
        (folder / FILE_NAME).write_bytes(damaged)
        store = start()
        for token, key in keys.items():
            back = store.claim(token, False, "mine")
            survivors += back.workspace.active.key == key
            assert back.workspace.active.key == key or "damaged" in notices(store, back)
        new = work(store, seed=9)
        assert visit(start(), new.token).workspace.seed == 9
    assert survivors > (0 if cut_short else len(places) * len(keys) / 2)


def test_open_work_is_written_again_when_the_store_is_destroyed_or_removed(start, folder):
    stored = work(store := start(), seed=5)
    for seed, destroy in enumerate((lambda f: f.write_bytes(b"x" * PAGE), lambda f: f.unlink())):
        destroy(folder / FILE_NAME)
        stored.workspace.seed = seed
        store.save()
        store.save()
        back = visit(start(beside=True), stored.token).workspace
        assert (back.seed, back.active.key) == (seed, stored.workspace.active.key)


def test_two_servers_both_save_and_neither_writes_over_the_other(start):
    first, second = start(), start(beside=True)
    here = work(first, seed=5)
    there = visit(second, here.token)
    assert "Another antplan server" in notices(second, there)
    assert not notices(first, here)
    here.workspace.seed, there.workspace.seed = 6, 7
    first.save()
    for _ in range(3):
        second.save()
    store = start()
    assert [visit(store, token).workspace.seed for token in tokens(store)] == [7, 6]
