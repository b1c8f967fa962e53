"""The form in which the store keeps a run: enough to show it as it was, and to search on."""

import dataclasses
import time
from typing import ClassVar, NamedTuple
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Floats
from solver.model.schedule import evaluate
from solver.model.snapshot import History, Snapshot
from solver.runtime.run_log import Readings

MOST_TRAILS = 20_000  # About this many trails are saved, which is all of τ for up to 140 jobs.
# The time between a run's whole snapshots is this many seconds for each run under way.
WHOLE_SECONDS = 0.75
LONGEST_SECONDS = 15.0  # That time is never longer than this.
_NO_PHEROMONE = np.empty((0, 0))


class SavedPheromone(NamedTuple):
    """A compact τ, in which the `cells` have the values `trails` and all others have `level`.

    On a large instance only the strongest trails are kept, since nearly all of τ is at one level.
    """

    shape: tuple[int, ...]
    level: float
    cells: NDArray[np.int32]
    trails: Floats

    @staticmethod
    def of(tau: Floats) -> "SavedPheromone":
        """Return the compact form of τ.

        It is exact if at most `MOST_TRAILS` trails are stronger than the weakest.
        """
        flat = tau.ravel()
        level = floor = float(flat.min())
        cells = np.flatnonzero(flat > floor)
        if len(cells) > MOST_TRAILS:
            sample = flat[:: len(flat) // (5 * MOST_TRAILS) | 1]
            level, floor = np.quantile(sample, [0.5, 1 - MOST_TRAILS / len(flat)]).tolist()
            level = min(level, floor)
            cells = np.flatnonzero(flat > floor)
        return SavedPheromone(tau.shape, level, cells.astype(np.int32), flat[cells])

    def whole(self) -> Floats:
        """Return τ as a full array."""
        tau = np.full(self.shape, self.level)
        tau.flat[self.cells] = self.trails
        return tau


class WholeSnapshot(NamedTuple):
    """A complete snapshot with its τ in compact form, and the readings of the run's log."""

    without_pheromone: Snapshot
    pheromone: SavedPheromone
    readings: Readings


class Progress(NamedTuple):
    """The best sequence and the counts of a run, which cost little to save."""

    order: list[int]
    iteration: int
    ants: int
    seconds: float
    last_entries: tuple[list[float], ...]
    """The last entry of the cost history and of the setup history, or none if nothing is new."""


class SavedSnapshot(NamedTuple):
    """The last whole snapshot of a run, and the progress that the run has made since."""

    whole: WholeSnapshot
    since: Progress | None = None

    def snapshot(self) -> Snapshot:
        """Return the whole snapshot, brought up to date with the later progress."""
        earlier, pheromone, _ = self.whole
        earlier = dataclasses.replace(earlier, pheromone=pheromone.whole())
        if (since := self.since) is None:
            return earlier
        later = dataclasses.replace(
            earlier,
            schedule=evaluate(earlier.schedule.instance, since.order),
            iteration=since.iteration,
            ants=since.ants,
            seconds=since.seconds,
        )
        if not since.last_entries:
            return later
        costs, setups = (History(*np.array([entry]).T) for entry in since.last_entries)
        return continued(earlier, dataclasses.replace(later, history=costs, setup_history=setups))


class SnapshotSaver:
    """The saver of one run's snapshots. The more runs are under way, the rarer are whole ones."""

    _running: ClassVar[WeakSet["SnapshotSaver"]] = WeakSet()

    def __init__(self) -> None:
        self._last: tuple[Snapshot, SavedSnapshot] | None = None
        self._whole_at = 0.0

    def saved(self, snapshot: Snapshot, readings: Readings, running: bool) -> SavedSnapshot:
        """Return the form in which to save a snapshot now.

        If the run is under way and was lately saved whole, that is the earlier whole snapshot with
        the progress since. Otherwise it is a new whole snapshot.
        """
        if running:
            self._running.add(self)
        else:
            self._running.discard(self)
        source, saved = self._last or (None, None)
        if saved and source is snapshot and (running or saved.since is None):
            return saved
        now = time.monotonic()
        interval = min(WHOLE_SECONDS * len(self._running), LONGEST_SECONDS)
        is_recent = running and now < self._whole_at + interval
        if saved and is_recent and saved.whole.without_pheromone.algorithm == snapshot.algorithm:
            saved = saved._replace(since=_progress(saved.whole.without_pheromone, snapshot))
        else:
            without_pheromone = dataclasses.replace(snapshot, pheromone=_NO_PHEROMONE)
            whole = WholeSnapshot(
                without_pheromone, SavedPheromone.of(snapshot.pheromone), readings
            )
            saved = SavedSnapshot(whole)
            self._whole_at = now
        self._last = snapshot, saved
        return saved


def _progress(earlier: Snapshot, later: Snapshot) -> Progress:
    """Return the progress from the snapshot `earlier` to the snapshot `later`."""
    histories = (later.history, later.setup_history) if later.iteration > earlier.iteration else ()
    entries = tuple([float(column[-1]) for column in vars(h).values()] for h in histories)
    return Progress(later.order, later.iteration, later.ants, later.seconds, entries)


def continued(earlier: Snapshot, later: Snapshot) -> Snapshot:
    """Return the snapshot `later`, with the histories of `earlier` put in front of its own."""
    history = _joined(earlier.history, later.history)
    setups = _joined(earlier.setup_history, later.setup_history)
    return dataclasses.replace(later, history=history, setup_history=setups)


def _joined(earlier: History, later: History) -> History:
    """Return one history with the entries of `earlier` and then those of `later`."""
    return History(*map(np.append, vars(earlier).values(), vars(later).values()))
