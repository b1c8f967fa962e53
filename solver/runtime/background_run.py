"""A colony that works in a thread of its own, while someone watches and retunes it."""

import contextlib
import threading
import time
from typing import NamedTuple

from solver.model.instance import Instance
from solver.model.snapshot import Snapshot
from solver.runtime.run_log import RunLog
from solver.runtime.saved_run import SavedSnapshot, SnapshotSaver, continued
from solver.runtime.task import failure, in_background
from solver.search import compiling
from solver.search.limits import Limits
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.proofs.prover import A_SECOND, Prover
from solver.search.running.driver import NEVER, Driver, check_colony

FRAME = 0.04  # the fewest seconds between snapshots
FEW_JOBS = 100  # up to here a snapshot is cheap, so the log gets each one that it asks for
CROWDED_FRAME = 0.1  # from here on so many watch that the log makes do with their snapshots
GRACE = 0.1  # how long a pause or a snapshot waits for the iteration to end


class Change(NamedTuple):
    """`params` held from the end of `iteration` on."""

    iteration: int
    params: Params


class SavedRun(NamedTuple):
    instance: Instance
    params: Params
    seed: int
    limits: Limits
    changes: tuple[Change, ...]
    stopped: str | None
    error: str
    lower_bound: float
    snapshot: SavedSnapshot | None
    setup_optimal: bool = False
    proven_infeasible: bool = False


class Run:
    """Any thread may call the methods, and each is safe to call twice.

    `params`, `limits` and `speed` may be replaced at any time. A thread exists only while there
    is work, so a paused run costs memory alone.
    """

    def __init__(self, instance: Instance, params: Params, seed: int, limits: Limits) -> None:
        self.instance, self.seed, self.limits = instance, seed, limits
        self.params = check_colony(params)
        self.speed: float | None = None
        """The most iterations in a second."""
        self.frame = FRAME
        """Seconds between snapshots. Whoever looks less often may say so."""
        self.snapshot: Snapshot | None = None
        self.log = RunLog()
        self.changes: tuple[Change, ...] = ()
        """The settings that have been used, beginning with the first."""
        self.stopped: str | None = None
        """Once the run is over: a key of `REASONS`, or `error`."""
        self.error = ""
        self.lower_bound = 0.0
        self.setup_optimal = self.proven_infeasible = False
        """As in `Result`."""
        self._driver: Driver | None = None
        self._resumed_from: Snapshot | None = None
        self._saver = SnapshotSaver()
        self._goal = 0  # work until this iteration is complete
        self._next_frame = 0.0
        self._lock = threading.Lock()
        self._paused = threading.Event()
        self._idle = threading.Event()
        self._idle.set()

    @property
    def busy(self) -> bool:
        return not self._idle.is_set()

    @property
    def running(self) -> bool:
        """Started and not paused since, as opposed to finishing a step."""
        return self.busy and self._goal == NEVER and not self._paused.is_set()

    @property
    def paused(self) -> bool:
        """Told to pause, though the work may not have ended yet."""
        return self._paused.is_set()

    def start(self) -> None:
        with self._lock:
            self._work_until(NEVER)

    def step(self) -> None:
        """Complete one more iteration. Ignored while there is other work."""
        with self._lock:
            if not self.busy:
                self._work_until(self._iteration + 1)

    def pause(self) -> None:
        self._paused.set()

    def wait(self, seconds: float) -> bool:
        """Wait for the work to end. False if it has not."""
        return self._idle.wait(seconds)

    def saved(self) -> SavedRun:
        stopped = self.stopped  # first, since the last snapshot comes before it
        running, readings, snapshot = self.running and not stopped, self.log.readings, self.snapshot
        return SavedRun(
            *(self.instance, self.params, self.seed, self.limits, self.changes),
            *(stopped, self.error, self.lower_bound),
            snapshot=self._saver.saved(snapshot, readings, running) if snapshot else None,
            setup_optimal=self.setup_optimal,
            proven_infeasible=self.proven_infeasible,
        )

    @classmethod
    def restored(cls, saved: SavedRun) -> "Run":
        """Paused. It goes on with new random numbers, and so not as it would have."""
        run = cls(saved.instance, saved.params, saved.seed, saved.limits)
        run.changes, run.stopped, run.error = saved.changes, saved.stopped, saved.error
        run.lower_bound = saved.lower_bound
        run.setup_optimal, run.proven_infeasible = saved.setup_optimal, saved.proven_infeasible
        if saved.snapshot:
            run.snapshot = run._resumed_from = saved.snapshot.snapshot()
            run.log.readings = saved.snapshot.whole.readings
            run.log.due = run.snapshot.iteration + 1
        return run

    @property
    def _iteration(self) -> int:
        reached = self._driver or self._resumed_from
        return reached.iteration if reached else 0

    def _new_driver(self) -> Driver:
        params, earlier = self.params, self._resumed_from
        compiling.ensure_can_start(self.instance, params)
        data = ProblemData(self.instance)
        if earlier is None:
            return Driver(data, params, self.seed, Prover(data.problem))
        compiling.ensure_ready(self.instance)
        # Its τ and its population belong to the settings that it had.
        used = (change.params for change in reversed(self.changes))
        params = next((p for p in used if p.algorithm == earlier.algorithm), self.params)
        driver = Driver(data, params, self.seed + earlier.ants, Prover(data.problem))
        driver.resume(earlier)
        return driver

    def _work_until(self, goal: int) -> None:
        if self.stopped:
            return
        self._goal = goal
        self._paused.clear()
        if not self.busy:
            self._idle.clear()
            in_background(self._work)

    def _work(self) -> None:
        try:
            while True:
                self._search()
                with self._lock:  # Start may have been pressed while the work wound down
                    if not self._wanted():
                        self._idle.set()
                        return
        except Exception as error:
            with contextlib.suppress(Exception):  # failing that, the last frame stays
                if self._driver and self._driver.ants:
                    self._publish(self._driver)
            self.error, self.stopped = failure(error), "error"
            self._idle.set()

    def _wanted(self) -> bool:
        return not self.stopped and not self._paused.is_set() and self._iteration < self._goal

    def _search(self) -> None:
        if self._driver is None:
            self._driver = self._new_driver()
        driver = self._driver
        reason = driver.reason_to_stop(self.limits) if driver.ants else None
        began = time.perf_counter()
        while not reason and self._wanted():
            speed = self.speed
            one_only = speed is not None or time.perf_counter() >= self._next_frame
            is_cheap = len(self.instance) <= FEW_JOBS and self.frame < CROWDED_FRAME
            stop_at = self.log.due if is_cheap else NEVER
            last = driver.iteration + 1 if one_only else min(self._goal, stop_at)
            self._advance(driver, max(last, driver.iteration + 1))
            reason = driver.reason_to_stop(self.limits)
            # Between iterations, τ is freshly laid and agrees with the population.
            delay = 0 if driver.between_iterations else GRACE
            if driver.iteration >= stop_at or time.perf_counter() >= self._next_frame + delay:
                self._publish(driver)
            if speed and driver.between_iterations and not reason and self._goal == NEVER:
                self._paused.wait(began + 1 / speed - time.perf_counter())
                began = time.perf_counter()

        deadline = time.perf_counter() + GRACE
        while not reason and not driver.between_iterations and time.perf_counter() < deadline:
            self._advance(driver, driver.iteration + 1)
            reason = driver.reason_to_stop(self.limits)
        self._publish(driver)
        self._prove(driver, A_SECOND if reason else 0)
        self.stopped = reason

    def _prove(self, driver: Driver, slices: int) -> None:
        prover, snapshot = driver.prover, self.snapshot
        assert prover and snapshot
        while prover.slices < slices and not prover.spent and not self._paused.is_set():
            compiling.ensure_ready(self.instance)
            prover.work_up_to(prover.slices + 1, driver.data.unfrozen.part(snapshot.order))
        self.lower_bound = driver.data.lower_bound(prover, snapshot.cost)
        self.setup_optimal = driver.data.has_least_setup_time(prover, snapshot.schedule)
        self.proven_infeasible = driver.data.is_infeasible(prover, snapshot.schedule)

    def _advance(self, driver: Driver, last_iteration: int) -> None:
        iteration, driver.next_params = driver.iteration, self.params
        compiling.ensure_can_start(self.instance, driver.next_params)
        driver.simple_only = not compiling.is_ready(self.instance)
        driver.advance(self.limits, last_iteration)
        if not self.changes or self.changes[-1].params != driver.params:
            self.changes += (Change(iteration, driver.params),)

    def _publish(self, driver: Driver) -> None:
        began, effort = time.perf_counter(), time.thread_time()
        snapshot = driver.snapshot()
        if self._resumed_from:
            snapshot = continued(self._resumed_from, snapshot)
        if driver.between_iterations:
            self.log.add(snapshot)
        self.snapshot = snapshot
        # However large the instance, nine tenths of the time go to the search.
        self._next_frame = began + max(self.frame, 10 * (time.thread_time() - effort))
