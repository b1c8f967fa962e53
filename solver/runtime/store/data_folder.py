"""Finds the store's folder in the environment, so that `streamlit run` and `antplan` agree."""

import os
from pathlib import Path

import platformdirs

from solver.model.errors import InputError

DATA_DIR = "ANTPLAN_DATA_DIR"
NO_STORE = "ANTPLAN_NO_STORE"


def choose(folder: Path | None, no_store: bool) -> None:
    """Write the command's flags into the environment, in place of what that says."""
    if folder and no_store:
        raise InputError("--no-store keeps nothing, so it cannot go with --data-dir.")
    if folder:
        os.environ.update({DATA_DIR: str(folder), NO_STORE: ""})
    if no_store:
        os.environ[NO_STORE] = "1"


def chosen() -> Path | None:
    """Return the store's folder, or None if nothing is to be saved."""
    if os.environ.get(NO_STORE, "") not in ("", "0"):
        return None
    usual = platformdirs.user_data_dir("antplan", appauthor=False)
    return Path(os.path.expanduser(os.environ.get(DATA_DIR) or usual)).absolute()  # noqa: PTH111
