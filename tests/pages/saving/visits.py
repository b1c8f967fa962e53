"""What a tab does to the store, with no page."""

import solver
from pages.state.loaded_shop import LoadedShop
from pages.state.saving import store_notices


def visit(store, token="", browser="mine"):
    stored = store.claim(token, False, browser)
    stored.connect()
    with stored.saved.drawing("Solve", stored.workspace):
        pass
    return stored


def work(store, seed, browser="mine", jobs=30):
    """Load a made-up instance in a new tab, save it, and close the tab."""
    stored = visit(store, browser=browser)
    stored.workspace.load(LoadedShop.of(solver.generate(jobs, seed=seed)))
    stored.workspace.seed = seed
    store.save([stored])
    stored.disconnect(stored.connection)
    return stored


def notices(store, stored):
    return " ".join(notice.text for notice in store_notices.for_tab(store, stored))


def tokens(store, browser="mine"):
    return [listed.token for listed in store.recent(browser)]
