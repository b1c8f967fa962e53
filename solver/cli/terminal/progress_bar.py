"""Shows a run's progress on standard error: as a bar on a terminal, or else as lines of text."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from solver.cli.terminal import console

SECONDS_PER_LINE = 5.0

Display = Callable[[float, str], None]
"""A function that shows the share that is done, from 0 to 1, and a short text."""


def display() -> AbstractContextManager[Display]:
    """Return a context manager that yields the function with which to show progress."""
    return _bar() if sys.stderr and sys.stderr.isatty() else nullcontext(_lines())


def _lines() -> Display:
    """Return a display that prints at most one line every `SECONDS_PER_LINE` seconds."""
    began = last = time.monotonic()

    def update(_: float, words: str) -> None:
        nonlocal last
        if time.monotonic() - last >= SECONDS_PER_LINE:
            last = time.monotonic()
            console.note(f"{last - began:.0f} s, {words}")

    return update


@contextmanager
def _bar() -> Iterator[Display]:
    """Yield a display that draws a progress bar, which disappears when the block ends."""
    # rich is imported here, so that scripts do not wait for it.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False))
    terminal = Console(stderr=True)
    with Progress(*columns, console=terminal, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, words: bar.update(task, completed=share, description=words)
