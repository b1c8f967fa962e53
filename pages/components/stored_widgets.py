"""Widgets whose value lives in the workspace, and so survives a page switch or a reload.

When the workspace changes a value, its widget is replaced under a new key. Assigning to
st.session_state would not do: the browser misses that when another rerun overtakes it, and then
reports the old value as the user's choice.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias, TypeVar

import streamlit as st

from pages.shell import browser_tab

T = TypeVar("T")
Wording: TypeAlias = Callable[[Any], object]
"""A function that returns the label of a widget's value.

The browser reports a choice by its label, so a widget needs a new key when that label changes.
"""


class Binding(NamedTuple):
    """The tie between a widget and the place where its value is kept."""

    name: str
    """A name that no other widget has, from which the widget's key is made."""
    value: Any
    store: Callable[[Any], object]
    """The function that is called with what the user entered."""


def field(owner: object, name: str, prefix: str = "") -> Binding:
    """Return a binding to the attribute `name` of `owner`.

    `prefix` keeps apart the widgets of two pages whose attributes share a name.
    """
    return Binding(prefix + name, getattr(owner, name), lambda value: setattr(owner, name, value))


def arguments(binding: Binding, wording: Wording = lambda _: None) -> dict[str, Any]:
    """Return the `value`, `key` and `on_change` arguments that bind a Streamlit widget."""
    return {"value": binding.value, **_key_and_callback(binding, wording)}


def select(label: str, names: Mapping[T, str], binding: Binding, **options: Any) -> None:
    """Draw a bound drop-down menu. `names` maps each value to its label."""
    choices = list(names)
    index = choices.index(binding.value) if binding.value in choices else None
    options |= _key_and_callback(binding, names.get)
    st.selectbox(label, choices, index, names.__getitem__, **options)


def segments(label: str, names: Mapping[T, str], binding: Binding, **options: Any) -> None:
    """Draw a bound row of buttons to choose from. `names` maps each value to its label."""
    options |= {"default": binding.value, "format_func": names.__getitem__}
    st.segmented_control(label, list(names), **_key_and_callback(binding, names.get), **options)


def switcher(label: str, names: Mapping[T, str], binding: Binding) -> None:
    """Draw a row of buttons of which one is always chosen. Only screen readers get the label."""
    segments(label, names, binding, required=True, label_visibility="collapsed")


def toggle(label: str, binding: Binding, help: str | None = None) -> None:
    st.toggle(label, help=help, **arguments(binding))


def _key_and_callback(binding: Binding, wording: Wording) -> dict[str, Any]:
    """Return a widget's `key`, and the `on_change` callback that stores what the user enters.

    The key changes whenever the bound value or its label differs from what the widget shows.
    """
    versions = browser_tab.tab().widget_versions
    wanted = binding.value, wording(binding.value)
    version, shown = versions.get(binding.name, (0, wanted))
    if shown != wanted:
        version += 1
    versions[binding.name] = version, wanted
    key = f"{binding.name}-{version}"

    def store_entered_value() -> None:
        latest, (before, _) = versions[binding.name]
        # The browser goes on reporting a replaced widget for a moment, which looks like a change.
        if version == latest and (entered := browser_tab.read(key)) != before:
            versions[binding.name] = version, (entered, wording(entered))
            workspace = browser_tab.workspace()
            binding.store(entered)
            workspace.retune()

    return {"key": key, "on_change": store_entered_value}
