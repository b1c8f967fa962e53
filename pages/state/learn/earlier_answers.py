"""Finds a browser's answers in its other work, since a link opens in a new, empty workspace."""

from contextlib import suppress

from pages.state.learn.learn_state import LearnState
from pages.state.saving import saved_work
from pages.state.workspace_store import WorkspaceStore
from solver.runtime.store.store_faults import StoreError

MOST_SEARCHED = 50  # Only this many of a browser's latest saved workspaces are read.


def from_open_tabs(state: LearnState, store: WorkspaceStore, browser: str) -> None:
    """Give a lesson the answers that this browser's other tabs have been given in the meantime."""
    for stored in store.all():
        if stored.browser == browser:
            state.take_answers_from(stored.workspace.learning)


def bring_back(state: LearnState, store: WorkspaceStore, browser: str) -> None:
    """Give a lesson the latest answers that were typed in any tab of this browser."""
    in_memory = {one.token: one.workspace for one in store.all() if one.browser == browser}
    lessons = [workspace.learning for workspace in in_memory.values()]
    with suppress(StoreError):  # The page shows a fault of the store by itself.
        for work in store.recent(browser)[:MOST_SEARCHED]:
            if store.saver and work.token not in in_memory:
                saved = store.saver.database.load(work.token)
                if saved and (lesson := saved_work.restore_lesson(saved)):
                    lessons.append(lesson)
    for lesson in lessons:
        state.take_answers_from(lesson)
