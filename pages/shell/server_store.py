"""Holds the server's one `WorkspaceStore`, from the server's start to its end."""

import ipaddress
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st

from pages.state.workspace_store import WorkspaceStore
from solver.runtime.store import data_folder

_store: WorkspaceStore | None = None
_lock = threading.Lock()


def store() -> WorkspaceStore:
    """Return the server's store of workspaces, which is started at the first call."""
    global _store
    with _lock:
        if _store is None:
            _store = WorkspaceStore(data_folder.chosen(), _is_shared())
            _store.start()
        return _store


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Start the store with the server, before any page is opened, and save it at shutdown."""
    started = store()
    try:
        yield
    finally:
        started.save()


def _is_shared() -> bool:
    """Return whether other computers can reach this server, directly or through a proxy."""
    names = [st.get_option("server.address") or "", *st.get_option("server.allowedHosts")]
    return not all(map(_is_this_computer, names))


def _is_this_computer(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"
