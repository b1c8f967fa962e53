"""Widgets whose value lives in the workspace, and so survives a page switch or a reload.

When the workspace changes a value, its widget is replaced under a new key. Assigning to
st.session_state would not do: the browser misses that when another rerun overtakes it, and then
reports the old value as the user's choice.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from pages.widgets import session

T = TypeVar("T")


class Binding(NamedTuple):
    name: str
    value: Any
    store: Callable[[Any], object]
    """Takes what the user entered."""


def field(owner: object, name: str) -> Binding:
    return Binding(name, getattr(owner, name), lambda value: setattr(owner, name, value))


def arguments(binding: Binding) -> dict[str, Any]:
    """For a widget that takes `value=`."""
    return {"value": binding.value, **_wiring(binding)}


def select(label: str, names: Mapping[T, str], binding: Binding, **options: Any) -> None:
    choices = list(names)
    index = choices.index(binding.value) if binding.value in choices else None
    st.selectbox(label, choices, index, names.__getitem__, **_wiring(binding), **options)


def segments(label: str, names: Mapping[T, str], binding: Binding, **options: Any) -> None:
    options |= {"default": binding.value, "format_func": names.__getitem__, **_wiring(binding)}
    st.segmented_control(label, list(names), **options)


def _wiring(binding: Binding) -> dict[str, Any]:
    controls = session.tab().controls
    version, shown = controls.get(binding.name, (0, binding.value))
    version += shown != binding.value
    controls[binding.name] = version, binding.value
    key = f"{binding.name}-{version}"

    def changed() -> None:
        latest, before = controls[binding.name]
        # The browser goes on reporting a replaced widget for a moment, which looks like a change.
        if version == latest and (entered := st.session_state[key]) != before:
            controls[binding.name] = version, entered
            workspace = session.workspace()
            binding.store(entered)
            workspace.retune()

    return {"key": key, "on_change": changed}
