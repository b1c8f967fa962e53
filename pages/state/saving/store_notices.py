"""What a person must know about the saving of their work."""

from typing import Literal, NamedTuple

from pages.state.stored_workspace import MB, MOST_BYTES, StoredWorkspace
from pages.state.workspace_store import WorkspaceStore

MEANWHILE = "It lasts while the server runs. To keep a plan, save a project on the Plan page."


class Notice(NamedTuple):
    kind: Literal["error", "warning"]
    """A warning can be dismissed. An error stays for as long as it is true."""
    text: str


def for_tab(store: WorkspaceStore, stored: StoredWorkspace) -> list[Notice]:
    errors = []
    warnings = [stored.news]
    saver = store.saver
    if stored.too_large:
        errors.append(
            f"This tab holds {stored.size // MB:,} MB, and the limit is {MOST_BYTES // MB:,} MB, "
            "so the solver waits. Reset the run, remove scenarios or load a smaller instance. "
            "You can still save your work."
        )
    if saver:
        if problem := stored.saved.problem or saver.problem:
            errors.append(f"Your work is not being saved, because {problem}. {MEANWHILE}")
        elif parts := stored.saved.left_out:
            errors.append(f"Because of an error in antplan, {parts} cannot be saved. {MEANWHILE}")
        if copy := saver.database.file.damaged_copy:
            warnings.append(
                "The store was damaged. All that could be read is in a new one, and the damaged "
                f"file is kept in the data folder, as {copy.name}."
            )
        if saver.has_other_server:
            warnings.append(
                "Another antplan server is using the same data folder. Your work is saved all "
                "the same, but Recent work lists only what was done at this address."
            )
    unread = (text for text in warnings if text and text not in stored.dismissed)
    return [*(Notice("error", text) for text in errors), *(Notice("warning", t) for t in unread)]
