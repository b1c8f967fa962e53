"""The island model: each colony works in a thread, and they pass sequences round a ring."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context

from solver.model.schedule import Schedule
from solver.search.cpu_share import clock
from solver.search.limits import Limits
from solver.search.running.driver import Driver

Watcher = Callable[[int, float, float], bool]
"""A function that is told the iteration, the seconds and the best cost now and then.

It returns True to interrupt the run.
"""

Keeper = Callable[[Schedule], None]
"""A function that is given each colony's best schedule so far, in that colony's thread."""
KEEP_SECONDS = 0.5  # A colony calls the keeper at most once in this many seconds.

# When one colony stops for one of these reasons, all colonies stop.
_REASONS_FOR_ALL = ("zero", "target", "optimal", "infeasible", "interrupted", "unproven")


def run_colonies(
    drivers: list[Driver],
    limits: Limits,
    watcher: Watcher,
    started: float,
    keeper: Keeper | None = None,
) -> str:
    """Run all the colonies to their end, and return why they stopped, as a key of `REASONS`.

    `started` is the reading of `cpu_share.clock` from which the run's seconds are counted.
    """
    preparation_seconds = clock() - started
    stop_all = threading.Event()
    offers = [driver.offer() for driver in drivers]
    reasons: list[str] = []

    def watch() -> None:
        """Tell the watcher the progress, and stop all colonies if it asks for that."""
        cost = min(driver.cost for driver in drivers)
        if watcher(drivers[0].iteration, max(driver.seconds for driver in drivers), cost):
            reasons.append("interrupted")
            stop_all.set()

    def run(number: int) -> None:
        """Advance one colony until it stops, and pass sequences on after each slice."""
        # Each thread has its own clock, so each needs its own starting point.
        driver = drivers[number]
        clock_start = clock() - preparation_seconds
        kept_at = time.monotonic()
        try:
            while not stop_all.is_set():
                driver.advance(limits)
                driver.seconds = clock() - clock_start
                if keeper and time.monotonic() >= kept_at + KEEP_SECONDS:
                    kept_at = time.monotonic()
                    keeper(driver.schedule())
                if len(drivers) == 1:
                    watch()
                else:
                    offers[number] = driver.offer()
                    driver.receive(offers[number - 1])
                if reason := driver.reason_to_stop(limits):
                    reasons.append(reason)
                    if reason not in _REASONS_FOR_ALL:
                        return
                    stop_all.set()
        except BaseException:
            stop_all.set()
            raise

    if len(drivers) == 1:
        run(0)
    else:
        with ThreadPoolExecutor(len(drivers)) as pool:
            try:
                tasks = [pool.submit(copy_context().run, run, at) for at in range(len(drivers))]
                while wait(tasks, timeout=0.05).not_done:
                    watch()
            finally:
                stop_all.set()
        for task in tasks:
            task.result()
    return next((reason for reason in reasons if reason in _REASONS_FOR_ALL), reasons[-1])
