"""The controls that the steps share, and their wait for work in the background."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from pages.components import live_refresh, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_html import say
from solver.lessons.recording import Recording
from solver.model.instance import Instance
from solver.model.tours import is_tour
from solver.runtime import warm_up
from solver.runtime.task import Task
from solver.search import compiling

T = TypeVar("T")

WAIT_SECONDS = 1.5  # Work that ends so soon is waited for, so that the page does not blink.


def binding(state: LearnState, name: str) -> Binding:
    """Return a binding to the named field of the lesson's state."""
    return stored_widgets.bind_attribute(state, name, "learn-")


def clamped(state: LearnState, name: str, last: int) -> int:
    """Return the state's named counter, after lowering it to `last` with a warning if needed.

    A link, or a change of settings, can leave a counter past its end.
    """
    wanted: int = getattr(state, name)
    if wanted > last:
        setattr(state, name, last)
        noun = "stage" if name == "moment" else name
        user_text.notice("warning", f"There is no {noun} {wanted:,}, so the last one is shown.")
    return min(wanted, last)


def stepper(state: LearnState, name: str, first: int, last: int, noun: str) -> None:
    """Draw Previous and Next buttons that move the state's named counter within its range."""

    def move(by: int) -> None:
        target = min(max(getattr(state, name) + by, first), last)
        if name == "ant":
            state.go_to_ant(target)
        else:
            setattr(state, name, target)

    at = getattr(state, name)
    st.button(f"Previous {noun}", on_click=move, args=(-1,), disabled=at <= first)
    st.button(f"Next {noun}", on_click=move, args=(1,), disabled=at >= last, type="primary")


def ant_input(state: LearnState, run: Recording) -> None:
    box = stored_widgets.arguments(Binding("learn-ant", state.ant, state.go_to_ant))
    st.number_input("Ant", 1, len(run.traces), width=130, **box)


def controls() -> Any:
    """Return a container that lays out a step's controls in a row."""
    return st.container(horizontal=True, vertical_alignment="bottom", gap="small")


def when_done(
    task: Task[T], busy_text: str, show: Callable[[T], None], instance: Instance | None = None
) -> None:
    """Call `show` with the task's result. Until there is one, show `busy_text` or the error."""
    if compiling.is_ready(instance):
        task.wait(WAIT_SECONDS)
    refresh = live_refresh.LiveRefresh(
        lambda: (task.busy, task.busy and compiling.is_ready(instance))
    )
    if task.busy:
        refresh.show(lambda: say(waiting_text(busy_text, instance)), least_pause=0.5)
    elif task.error:
        user_text.notice(
            "error", f"The solver failed ({task.error}). Try other values under Settings."
        )
    else:
        assert task.result is not None
        show(task.result)


def waiting_text(busy_text: str, instance: Instance | None = None) -> str:
    """Return `busy_text`, or a notice about compiling if the solver is not yet ready."""
    if compiling.is_ready(instance):
        return busy_text
    if instance and is_tour(instance) and not compiling.is_cached(instance):
        return warm_up.NOTICE  # A tour needs the kernels for plant rules, but has no such rules.
    return warm_up.reason_to_wait(instance)
