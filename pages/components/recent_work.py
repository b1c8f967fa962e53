"""The dialog that lists this browser's work, to open, copy, rename or delete it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from pages.components import user_text
from pages.shell import browser_tab
from pages.shell.server_store import store
from pages.state.stored_workspace import StoredWorkspace
from pages.state.workspace_store import LONGEST_NAME, MOST_OPEN
from solver.runtime.store.store_faults import StoreError
from solver.runtime.store.work_database import KEEP_DAYS, Listed

TITLE = "Recent work"
AT_FIRST = 8  # rows
KEPT = (
    "Your work is saved as you go, and only this browser can see it. Work with no name and no "
    f"scenario is removed after {KEEP_DAYS} days without use, or sooner if the store is full."
)
NOTHING_KEPT = "This server keeps no work. To keep a plan, save a project on the Plan page."


@dataclass
class _Dialog:
    is_open: bool = False
    has_earlier: bool | None = None
    rows: int = AT_FIRST
    renaming: str = ""
    deleting: str = ""
    error: str = ""


def show(stored: StoredWorkspace) -> None:
    dialog: _Dialog = st.session_state.setdefault("recent-work-dialog", _Dialog())
    if dialog.has_earlier is None:
        dialog.has_earlier = not stored.saved.kept and bool(_listed(_Dialog()))

    def open_dialog() -> None:
        store().save([stored])  # so that the list has this tab's work as it is now
        vars(dialog).update(vars(_Dialog(is_open=True, has_earlier=False)))

    with st.container(key="recent-work", width="content"):
        # It stands out in a new tab of someone who has been here before.
        offer = dialog.has_earlier and not stored.saved.kept
        icon = ":material/history:"
        st.button(TITLE, on_click=open_dialog, type="primary" if offer else "tertiary", icon=icon)
        if dialog.is_open:
            close = partial(setattr, dialog, "is_open", False)
            st.dialog(TITLE, width="medium", on_dismiss=close)(_contents)(stored, dialog)


def _contents(stored: StoredWorkspace, dialog: _Dialog) -> None:
    if browser_tab.tab().next_token or stored.dropped:
        st.rerun()  # the whole page, which tells the browser
    if not store().saver:
        st.markdown(NOTHING_KEPT)
        return
    works = _listed(dialog)
    if dialog.error:
        user_text.notice("error", dialog.error)
    elif not works:
        st.markdown("Nothing yet. Your work is listed here from your first change.")
    for work in works[: dialog.rows]:
        key = f"work-row-{work.token[:8]}"
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key):
            _row(work, work.token == stored.token, dialog, key)
    if more := len(works[dialog.rows :]):
        show_more = (dialog, "rows", dialog.rows + 50)
        st.button(f"Show older work ({more:,})", on_click=setattr, args=show_more, type="tertiary")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(KEPT, width="stretch")
        begin = _attempt(dialog, partial(_switch, ""))
        st.button("New work", on_click=begin, disabled=not stored.saved.kept)


def _row(work: Listed, is_here: bool, dialog: _Dialog, key: str) -> None:
    browser, token, name = browser_tab.tab().browser, work.token, work.name or work.title

    def button(label: str, action: Callable[[], object], kind: str = "secondary") -> None:
        st.button(label, f"{label}-{key}", on_click=_attempt(dialog, action), type=kind)  # type: ignore[arg-type]

    if dialog.renaming == token:
        with st.form(f"rename-{key}", border=False, width="stretch"):
            row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
            box = f"name-{key}"
            words = {"placeholder": work.title, "key": box, "max_chars": LONGEST_NAME}
            row.text_input("Name", work.name, label_visibility="collapsed", **words)  # type: ignore[call-overload]
            rename = _attempt(dialog, lambda: store().rename(browser, token, browser_tab.read(box)))
            row.form_submit_button("Save", on_click=rename, type="primary")
        button("Cancel", lambda: None)
    elif dialog.deleting == token:
        _show_text(
            f"Delete {name}?", f"With all that it holds: {work.detail}. This cannot be undone."
        )
        button("Delete for good", partial(store().delete, browser, token), "primary")
        button("Cancel", lambda: None)
    else:
        elsewhere = not is_here and store().is_open(token)
        place = "In this tab" if is_here else "In another tab" if elsewhere else ""
        held = f"{work.title}, {work.detail}" if work.name else work.detail
        _show_text(
            name, " · ".join(filter(None, (place, browser_tab.local_time(work.changed), held)))
        )
        # On a narrow screen, the buttons move below the text together.
        with st.container(horizontal=True, gap="xsmall", width="content"):
            if not is_here:
                button("Open a copy" if elsewhere else "Open", partial(_switch, token), "primary")
            button("Copy", partial(store().copy, browser, token))
            button("Rename", partial(setattr, dialog, "renaming", token))
            button("Delete", partial(setattr, dialog, "deleting", token))


def _show_text(title: str, detail: str) -> None:
    html = f'<div class="work"><b>{escape(title)}</b><small>{escape(detail)}</small></div>'
    st.html(html, width="stretch")


def _switch(token: str) -> None:
    if not browser_tab.switch_to(token):
        raise StoreError(f"this server has {MOST_OPEN} tabs open, which is its limit")


def _attempt(dialog: _Dialog, action: Callable[[], object]) -> Callable[[], None]:
    """Return a button's callback, which shows a fault of the store in the dialog."""

    def attempt() -> None:
        dialog.renaming = dialog.deleting = dialog.error = ""
        try:
            action()
        except StoreError as error:
            dialog.error = f"That was not done, because {error}."

    return attempt


def _listed(dialog: _Dialog) -> list[Listed]:
    try:
        return store().recent(browser_tab.tab().browser)
    except StoreError as error:
        dialog.error = f"Your work cannot be listed, because {error}."
        return []
