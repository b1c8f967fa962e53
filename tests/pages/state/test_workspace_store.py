import contextvars
import time

import numpy as np
import pytest

import solver
from pages.state import stored_workspace, workspace_store
from pages.state.loaded_shop import LoadedShop
from pages.state.memory_size import footprint
from solver.search import compiling, cpu_share


@pytest.fixture
def store():
    return workspace_store.WorkspaceStore()


@pytest.fixture
def busy(store):
    """A workspace in use, with a run that would never end."""
    compiling.ensure_ready()
    stored = store.claim("", False)
    stored.connect()
    workspace = stored.workspace
    workspace.use_preset("classroom")
    workspace.speed, workspace.params = None, workspace.params.replace(iterations=10**9)
    context = contextvars.copy_context()
    context.run(cpu_share.OWNER.set, stored.owner)
    context.run(workspace.start)
    assert advances(stored, within=30)
    yield stored
    stored.owner.dismiss()


def advances(stored, within):
    before, end = stored.workspace.snapshot.ants, time.monotonic() + within
    while stored.workspace.snapshot.ants == before and time.monotonic() < end:
        time.sleep(0.01)
    return stored.workspace.snapshot.ants > before


def stands_still(stored):
    while not stored.owner.waiting:  # the slice that was under way
        time.sleep(0.01)
    return not advances(stored, within=0.3)


def test_work_stands_still_while_its_tab_is_gone(busy):
    old, new = busy.connection, busy.connect()
    busy.disconnect(old)
    assert advances(busy, within=30)
    busy.disconnect(new)
    assert stands_still(busy)
    busy.connect()
    assert advances(busy, within=30)


def test_an_abandoned_workspace_expires_and_its_thread_ends(store, busy):
    busy.disconnect(busy.connection)
    store.tidy()
    assert store.all() == [busy]
    busy.left_at -= workspace_store.KEEP_SECONDS + 1
    store.tidy()
    assert store.all() == []
    assert busy.workspace.run.wait(30)


def test_work_waits_while_the_workspace_is_too_large(store, busy, monkeypatch):
    monkeypatch.setattr(stored_workspace, "MOST_BYTES", 1000)
    store.tidy()
    assert busy.too_large
    assert stands_still(busy)
    monkeypatch.undo()
    store.tidy()
    assert advances(busy, within=30)


def test_only_unused_workspaces_are_forgotten(store):
    in_use, unused = store.claim("", False), store.claim("", False)
    in_use.connect()
    for _ in range(workspace_store.KEEP_MOST):
        store.claim("unknown", False)
    assert store.claim(in_use.token, False) is in_use
    assert store.claim(unused.token, False) is not unused


def test_abandoned_workspaces_share_a_budget_but_the_latest_stays(store, monkeypatch):
    monkeypatch.setattr(workspace_store, "KEEP_BYTES", 4 * workspace_store.MB)
    small, older, latest = (store.claim("", False) for _ in range(3))
    for minutes, stored in enumerate((latest, older, small), start=2):
        stored.left_at -= 60 * minutes
    for stored in (older, latest):
        stored.workspace.load(LoadedShop.of(solver.generate(600, seed=1)))  # 2.9 MB of setups
    store.tidy()
    assert store.all() == [small, latest]


def test_a_full_server_still_lets_its_own_tabs_reload(store, monkeypatch):
    monkeypatch.setattr(workspace_store, "MOST_OPEN", 1)
    first = store.claim("", False)
    connection = first.connect()
    assert store.claim("", False) is None
    assert store.claim(first.token, False) is first
    first.disconnect(connection)
    assert store.claim("", False) is not None


def test_the_footprint_counts_an_array_once_and_estimates_long_lists():
    array = np.zeros(10**6)
    assert footprint({"whole": array, "view": array[1:]}) == pytest.approx(8e6, rel=0.01)
    assert footprint([bytes(1000) + b"%d" % i for i in range(5000)]) == pytest.approx(
        5.2e6, rel=0.1
    )
