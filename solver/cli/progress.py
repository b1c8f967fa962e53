"""How far a run has come, on standard error: a bar on a terminal, else a line now and then."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from solver.cli import console
from solver.model.figures import show
from solver.search.limits import Limits

SECONDS_PER_LINE = 5.0

Display = Callable[[int, float, float], None]
"""Told the iteration, the seconds and the best cost."""


def display(limits: Limits) -> AbstractContextManager[Display]:
    return _bar(limits) if sys.stderr and sys.stderr.isatty() else nullcontext(_lines())


def _lines() -> Display:
    last = 0.0

    def update(iteration: int, seconds: float, cost: float) -> None:
        nonlocal last
        if seconds - last >= SECONDS_PER_LINE:
            last = seconds
            console.note(f"{seconds:.0f} s, {_status(iteration, cost)}")

    return update


@contextmanager
def _bar(limits: Limits) -> Iterator[Display]:
    # Imported here, so that scripts do not wait for it.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}"))
    terminal = Console(stderr=True)
    with Progress(*columns, console=terminal, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)

        def update(iteration: int, seconds: float, cost: float) -> None:
            share = limits.share_used(iteration, seconds)
            bar.update(task, completed=share, description=_status(iteration, cost))

        yield update


def _status(iteration: int, cost: float) -> str:
    return f"iteration {iteration:,}" + (f", best cost {show(cost)}" if cost < math.inf else "")
