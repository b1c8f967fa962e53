"""Keeps the past of a watched run: readings of its diagnostics, and states to replay."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Floats
from solver.model.snapshot import Snapshot
from solver.search import diagnostics

# The gap between readings is a 40th of the run so far, so 10**9 iterations have fewer than 800.
SPACING = 40
REPLAY_BYTES = 12 * 2**20


class Readings(NamedTuple):
    """The effort and the diagnostics at the end of some iterations, as arrays of one length."""

    iteration: Floats
    ants: Floats
    seconds: Floats
    branching: Floats
    entropy: Floats
    diversity: Floats
    """The diversity of the population, which is NaN for a colony that keeps none."""


NO_READINGS = Readings(*np.empty((len(Readings._fields), 0)))


class Checkpoint(NamedTuple):
    """The best sequence and the pheromone at the end of one iteration, for a replay."""

    iteration: int
    order: NDArray[np.int32]
    pheromone: NDArray[np.float32]


class RunLog:
    """The readings and checkpoints of one run.

    One thread adds to the log. Its attributes are replaced whole, so any thread may read them.
    """

    def __init__(self) -> None:
        self.readings = NO_READINGS
        self.checkpoints: tuple[Checkpoint, ...] = ()
        self.due = 1
        """The next iteration for which the log wants a snapshot."""
        self._stride = 1  # One reading in this many also gets a checkpoint.

    def add(self, snapshot: Snapshot) -> None:
        """Add a reading from a snapshot that was taken between two iterations, if one is due."""
        if snapshot.iteration < self.due:
            return
        self.due = snapshot.iteration + max(1, snapshot.iteration // SPACING)
        if len(self.readings.iteration) % self._stride == 0:
            self._add_checkpoint(snapshot)
        tau = diagnostics.choices(snapshot)
        row = (
            *(snapshot.iteration, snapshot.ants, snapshot.seconds),
            diagnostics.branching_factor(tau),
            diagnostics.entropy(tau),
            diagnostics.diversity(snapshot.population, len(snapshot.schedule.instance.first)),
        )
        self.readings = Readings(*np.column_stack([np.array(self.readings), row]))

    def _add_checkpoint(self, snapshot: Snapshot) -> None:
        """Add a checkpoint. If that exceeds `REPLAY_BYTES`, drop every second one.

        No checkpoints are kept if τ is so large that fewer than two would fit.
        """
        room = REPLAY_BYTES // (4 * snapshot.pheromone.size)
        if room < 2:
            return
        sequence = np.array(snapshot.order, np.int32)
        tau = snapshot.pheromone.astype(np.float32)
        kept = (*self.checkpoints, Checkpoint(snapshot.iteration, sequence, tau))
        if len(kept) > room:
            kept = kept[::2]
            self._stride = 2 * self._stride
        self.checkpoints = kept
