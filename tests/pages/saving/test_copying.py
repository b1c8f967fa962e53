import sqlite3
from contextlib import closing

import pytest

from pages.state.workspace_store import LONGEST_NAME
from solver.runtime.store import store_faults, work_database
from solver.runtime.store.store_faults import StoreError
from solver.runtime.store.store_file import FILE_NAME
from tests.pages.saving.visits import notices, tokens, visit, work


def test_a_copy_has_the_unsaved_changes_and_outlasts_its_original(start):
    store = start()
    original = visit(store, work(store, seed=3, jobs=200).token)
    key = original.workspace.active.key
    original.workspace.seed = 4
    store.copy("mine", original.token)
    original.workspace.seed = 5
    store.save()
    (token,) = set(tokens(store)) - {original.token}
    store.delete("mine", original.token)
    copy = visit(store := start(), token)
    assert (copy.workspace.seed, copy.workspace.active.key, notices(store, copy)) == (4, key, "")


def test_each_copy_gets_a_name_of_its_own(start):
    token = work(store := start(), seed=3).token
    store.rename("mine", token, "Week 11")
    store.copy("mine", token)
    store.copy("mine", tokens(store)[0])
    store.rename("mine", token, "x" * LONGEST_NAME)
    store.copy("mine", token)
    shortened = "x" * (LONGEST_NAME - len(" (copy)")) + " (copy)"
    names = [listed.name for listed in store.recent("mine")]
    assert names[:3] == [shortened, "Week 11 (copy 2)", "Week 11 (copy)"]


def test_no_browser_copies_the_work_of_another(start):
    token = work(store := start(), seed=3).token
    with pytest.raises(StoreError, match=store_faults.GONE):
        store.copy("theirs", token)
    assert (tokens(store), tokens(store, "theirs")) == ([token], [])


def test_a_copy_that_does_not_fit_is_refused_and_the_original_stays(start, folder, monkeypatch):
    token = work(store := start(), seed=3).token
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        (size,) = db.execute("SELECT size FROM work").fetchone()
    monkeypatch.setattr(work_database, "MOST_BYTES", 2 * size - 1)
    with pytest.raises(StoreError, match=store_faults.AT_LIMIT):
        store.copy("mine", token)
    assert tokens(store) == [token]


def test_the_copy_is_of_this_server_s_work_if_another_has_changed_it(start):
    first, second = start(), start(beside=True)
    here = work(first, seed=5)
    there = visit(second, here.token)
    here.workspace.seed = 6
    there.workspace.seed = 7
    first.save()
    second.copy("mine", there.token)
    store = start()
    assert [visit(store, token).workspace.seed for token in tokens(store)] == [7, 7, 6]
