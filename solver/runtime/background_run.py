"""Runs a colony in a thread of its own, while someone watches it and changes its settings."""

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
from solver.search.proofs.prover import SLICES_PER_SECOND, Prover
from solver.search.running.driver import NEVER, Driver, check_colony
from solver.search.trace import NextJob, TracingDriver

FRAME = 0.04  # This is the usual number of seconds between snapshots.
# Up to this many jobs a snapshot is cheap, so the log gets each one that it asks for.
FEW_JOBS = 100
# Frames this long mean that many people watch, so the log gets no snapshots of its own.
CROWDED_FRAME = 0.1
GRACE = 0.1  # A pause or a snapshot waits this many seconds for the iteration to end.
ANT_PACE = -1
"""The slowest value of `Run.speed`, at which one ant of each iteration is followed."""
CHOICE_SECONDS = 1.0  # A followed ant stops this long before each choice.
LONGEST_WALK = 30.0  # With many jobs it stops more briefly, so as to take this many seconds.


class Change(NamedTuple):
    """The settings that a run used from the end of `iteration` on."""

    iteration: int
    params: Params


class SavedRun(NamedTuple):
    """The state of a `Run` that the store keeps. The fields are explained there."""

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
    resumed: bool = False


class Run:
    """A colony that works in the background, and publishes snapshots for a page to show.

    Any thread may call the methods, and each is safe to call twice. `params`, `limits` and `speed`
    may be replaced at any time. A thread exists only while there is work, so a paused run costs
    only memory.
    """

    def __init__(self, instance: Instance, params: Params, seed: int, limits: Limits) -> None:
        self.instance = instance
        self.seed = seed
        self.limits = limits
        self.params = check_colony(params)
        self.speed: float | None = None
        """The most iterations in a second, `ANT_PACE`, or None for full speed."""
        self.choice: NextJob | None = None
        """The choice that a followed ant stands before. It stays while the run is paused."""
        self.frame = FRAME
        """The seconds between snapshots. A page that looks less often may raise this."""
        self.snapshot: Snapshot | None = None
        self.log = RunLog()
        self.changes: tuple[Change, ...] = ()
        """The settings that have been used, beginning with the first."""
        self.stopped: str | None = None
        """The reason why the run is over: a key of `REASONS`, or "error". None until then."""
        self.error = ""
        self.lower_bound = 0.0
        self.setup_optimal = False
        """Whether the best schedule is proven optimal, with the least setup time at that cost."""
        self.proven_infeasible = False
        """Whether it is proven that no sequence keeps every rule."""
        self.resumed = False
        """Whether the run went on after it was restored, so that its seed cannot repeat it."""
        self.is_mid_iteration = False
        """Whether `snapshot` was taken while an iteration was under way."""
        self._driver: TracingDriver | None = None
        self._resumed_from: Snapshot | None = None
        self._saver = SnapshotSaver()
        self._goal = 0  # The thread works until this iteration is complete.
        self._next_frame = 0.0
        self._lock = threading.Lock()
        self._paused = threading.Event()
        self._idle = threading.Event()
        self._idle.set()

    @property
    def busy(self) -> bool:
        """Whether the run's thread is at work."""
        return not self._idle.is_set()

    @property
    def running(self) -> bool:
        """Whether the run is at work after `start`, and has not been paused.

        A step does not count.
        """
        return self.busy and self._goal == NEVER and not self._paused.is_set()

    @property
    def paused(self) -> bool:
        """Whether the run was told to pause. Its thread may still be at work."""
        return self._paused.is_set()

    def start(self) -> None:
        """Let the colony work until it is paused or stops by itself. Return at once."""
        with self._lock:
            self._work_until(NEVER)

    def step(self) -> None:
        """Let the colony complete one more iteration, unless it is already at work.

        Return at once.
        """
        with self._lock:
            if not self.busy:
                self._work_until(self._iteration + 1)

    def pause(self) -> None:
        """Ask the colony to stop working, and return at once."""
        self._paused.set()

    def wait(self, seconds: float) -> bool:
        """Wait up to `seconds` for the work to end, and return whether it has."""
        return self._idle.wait(seconds)

    def saved(self) -> SavedRun:
        """Return the state of the run for the store."""
        stopped = self.stopped  # Read this first, since it is set after the last snapshot.
        running = self.running and not stopped
        readings = self.log.readings
        snapshot = self.snapshot
        return SavedRun(
            instance=self.instance,
            params=self.params,
            seed=self.seed,
            limits=self.limits,
            changes=self.changes,
            stopped=stopped,
            error=self.error,
            lower_bound=self.lower_bound,
            snapshot=self._saver.saved(snapshot, readings, running) if snapshot else None,
            setup_optimal=self.setup_optimal,
            proven_infeasible=self.proven_infeasible,
            resumed=self.resumed,
        )

    @classmethod
    def restored(cls, saved: SavedRun) -> "Run":
        """Return a paused run in the saved state.

        It goes on with new random numbers, and so takes another course than the saved run would
        have.
        """
        run = cls(saved.instance, saved.params, saved.seed, saved.limits)
        run.changes = saved.changes
        run.stopped = saved.stopped
        run.error = saved.error
        run.lower_bound = saved.lower_bound
        run.setup_optimal = saved.setup_optimal
        run.proven_infeasible = saved.proven_infeasible
        run.resumed = saved.resumed
        if saved.snapshot:
            run.snapshot = run._resumed_from = saved.snapshot.snapshot()
            run.log.readings = saved.snapshot.whole.readings
            run.log.due = run.snapshot.iteration + 1
        return run

    @property
    def _iteration(self) -> int:
        """The number of completed iterations, including those before the run was restored."""
        reached = self._driver or self._resumed_from
        return reached.iteration if reached else 0

    def _new_driver(self) -> TracingDriver:
        """Make the run's colony, which carries on from the saved snapshot if there is one."""
        params = self.params
        earlier = self._resumed_from
        compiling.ensure_can_start(self.instance, params)
        data = ProblemData(self.instance)
        if earlier is None:
            return TracingDriver(data, params, self.seed, Prover(data.problem))
        compiling.ensure_ready(self.instance)
        # The snapshot's τ and population belong to the settings that were in use for it.
        used = (change.params for change in reversed(self.changes))
        params = next((p for p in used if p.algorithm == earlier.algorithm), self.params)
        driver = TracingDriver(data, params, self.seed + earlier.ants, Prover(data.problem))
        driver.resume(earlier)
        return driver

    def _work_until(self, goal: int) -> None:
        """Let the colony work until the iteration `goal` is complete, starting a thread if need be.

        The caller holds the lock. A run that is over stays so.
        """
        if self.stopped:
            return
        self._goal = goal
        self.resumed = self.resumed or self._resumed_from is not None
        self._paused.clear()
        if not self.busy:
            self._idle.clear()
            in_background(self._work)

    def _work(self) -> None:
        """Search for as long as that is wanted, and record any failure.

        This is the thread's body.
        """
        try:
            while True:
                self._search()
                with self._lock:  # Start may have been pressed while the work wound down.
                    if not self._should_go_on():
                        self._idle.set()
                        return
        except Exception as error:
            with contextlib.suppress(Exception):  # If this fails too, the last snapshot stays.
                if self._driver and self._driver.ants:
                    self._publish(self._driver)
            self.choice = None
            self.error = failure(error)
            self.stopped = "error"
            self._idle.set()

    def _should_go_on(self) -> bool:
        """Return whether the colony should go on: it is not over, paused or at its goal."""
        return not self.stopped and not self._paused.is_set() and self._iteration < self._goal

    def _search(self) -> None:
        """Advance the colony and publish snapshots, until it stops, is paused or reaches its goal.

        After a pause, the iteration under way gets `GRACE` seconds to end, unless an ant is being
        followed.
        """
        if self._driver is None:
            self._driver = self._new_driver()
        driver = self._driver
        reason = driver.reason_to_stop(self.limits) if driver.ants else None
        began = time.perf_counter()
        while not reason and self._should_go_on():
            if self._follow_ant(driver):
                reason = driver.reason_to_stop(self.limits) if driver.between_iterations else None
                continue
            speed = 1 / CHOICE_SECONDS if self.speed == ANT_PACE else self.speed
            one_iteration_only = speed is not None or time.perf_counter() >= self._next_frame
            is_cheap = len(self.instance) <= FEW_JOBS and self.frame < CROWDED_FRAME
            log_due = self.log.due if is_cheap else NEVER
            last_iteration = (
                driver.iteration + 1 if one_iteration_only else min(self._goal, log_due)
            )
            self._advance(driver, max(last_iteration, driver.iteration + 1))
            reason = driver.reason_to_stop(self.limits)
            # Between iterations, τ is freshly laid and agrees with the population.
            delay = 0 if driver.between_iterations else GRACE
            if driver.iteration >= log_due or time.perf_counter() >= self._next_frame + delay:
                self._publish(driver)
            if speed and driver.between_iterations and not reason and self._goal == NEVER:
                self._paused.wait(began + 1 / speed - time.perf_counter())
                began = time.perf_counter()

        if self.choice and not reason:
            return
        self.choice = None
        deadline = time.perf_counter() + GRACE
        while not reason and not driver.between_iterations and time.perf_counter() < deadline:
            self._advance(driver, driver.iteration + 1)
            reason = driver.reason_to_stop(self.limits)
        self._publish(driver)
        self._prove(driver, SLICES_PER_SECOND if reason else 0)
        self.stopped = reason

    def _follow_ant(self, driver: TracingDriver) -> bool:
        """Show the next choice of a followed ant, and return False if there is none to show.

        A change of settings ends the ant's walk, so that the next ant soon shows its effect.
        """
        shown = self.choice
        is_wanted = self.speed == ANT_PACE and self._goal == NEVER
        if is_wanted and not shown and driver.between_iterations:
            iteration = driver.iteration
            self._pass_on_params(driver)
            has_choice = driver.send_ant()
            self._record_change(driver, iteration)
            self._publish(driver)
            if not has_choice and driver.iteration > iteration:
                self._paused.wait(CHOICE_SECONDS)
                return True
        else:
            has_choice = bool(
                is_wanted and shown and shown.choices_left and self.params == driver.params
            )
        self.choice = driver.choose() if has_choice else None
        if self.choice:
            self._paused.wait(min(CHOICE_SECONDS, LONGEST_WALK / len(self.instance)))
        return has_choice

    def _prove(self, driver: Driver, slices: int) -> None:
        """Work on the lower bound, and publish what is proven.

        The work ends when `slices` slices are done in all, or when the run is paused.
        """
        prover = driver.prover
        snapshot = self.snapshot
        assert prover and snapshot
        while prover.slices < slices and not prover.is_finished and not self._paused.is_set():
            compiling.ensure_ready(self.instance)
            prover.work_up_to(
                prover.slices + 1, driver.data.unfrozen.without_frozen(snapshot.order)
            )
        self.lower_bound = driver.data.lower_bound(prover, snapshot.cost)
        self.setup_optimal = driver.data.has_least_setup_time(prover, snapshot.schedule)
        self.proven_infeasible = driver.data.is_infeasible(prover, snapshot.schedule)

    def _advance(self, driver: Driver, last_iteration: int) -> None:
        """Work for one slice with the latest settings, and record any change of settings."""
        iteration = driver.iteration
        self._pass_on_params(driver)
        driver.advance(self.limits, last_iteration)
        self._record_change(driver, iteration)

    def _pass_on_params(self, driver: Driver) -> None:
        """Give the driver the latest settings, and wait until their kernels are compiled."""
        driver.next_params = self.params
        compiling.ensure_can_start(self.instance, driver.next_params)
        driver.simple_only = not compiling.is_ready(self.instance)

    def _record_change(self, driver: Driver, iteration: int) -> None:
        """Add the driver's settings to `changes` if they are new since the end of `iteration`."""
        if not self.changes or self.changes[-1].params != driver.params:
            self.changes += (Change(iteration, driver.params),)

    def _publish(self, driver: Driver) -> None:
        """Take a snapshot for the page and the log, and decide when the next one is due."""
        began = time.perf_counter()
        cpu_time_before = time.thread_time()
        snapshot = driver.snapshot()
        if self._resumed_from:
            snapshot = continued(self._resumed_from, snapshot)
        if driver.between_iterations:
            self.log.add(snapshot)
        self.snapshot = snapshot
        self.is_mid_iteration = not driver.between_iterations
        # However large the instance, nine tenths of the time go to the search.
        self._next_frame = began + max(self.frame, 10 * (time.thread_time() - cpu_time_before))
