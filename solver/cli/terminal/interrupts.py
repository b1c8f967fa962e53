"""Decides what Ctrl-C does while the solver compiles and while it runs."""

import gc
import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver.cli.terminal import console
from solver.model.instance import Instance
from solver.runtime import warm_up
from solver.search import compiling

# A launcher may pass one Ctrl-C on twice, so signals this close together count as one press.
SAME_PRESS = 1.0  # seconds


def get_ready(instance: Instance | None = None) -> None:
    """Compile or load the solver, and say so if that takes a while."""
    # The compiler can swallow a KeyboardInterrupt, and there is no result to save yet.
    with _on_ctrl_c(lambda: os._exit(console.INTERRUPTED)):
        if not compiling.is_cached(instance):
            console.note(warm_up.reason_to_wait(instance))
            compiling.ensure_ready(instance)
        elif not compiling.is_ready(instance):
            # numba's many objects all live to the end. Skipping garbage collection saves 0.3 s.
            gc.disable()
            try:
                compiling.ensure_ready(instance)
                gc.freeze()
            finally:
                gc.enable()


@contextmanager
def deferred() -> Iterator[Callable[[], bool]]:
    """Hold back Ctrl-C in the block, and yield a function that says whether it was pressed.

    A second press raises `KeyboardInterrupt` at once.
    """
    first_press = math.inf

    def pressed() -> None:
        nonlocal first_press
        first_press = min(first_press, time.monotonic())
        if time.monotonic() - first_press > SAME_PRESS:
            raise KeyboardInterrupt

    with _on_ctrl_c(pressed):
        yield lambda: first_press < math.inf


@contextmanager
def _on_ctrl_c(action: Callable[[], object]) -> Iterator[None]:
    """Call `action` at each Ctrl-C in the block. Outside the main thread, do nothing."""
    if threading.current_thread() is not threading.main_thread():  # Only it gets signals.
        yield
        return
    before = signal.signal(signal.SIGINT, lambda *_: action())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
