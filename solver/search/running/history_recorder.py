"""Records a run's costs by iteration, in bounded memory however long it runs."""

import numpy as np

from solver.model.instance import Floats
from solver.model.snapshot import History
from solver.search.kernels.aco.iteration_log import FIGURES
from solver.search.preparation.state_setup import LOG_COLUMNS

MOST_ENTRIES = 1000


class HistoryRecorder:
    """The rows of a run's log. In a long run, neighbouring iterations are merged into one row."""

    def __init__(self) -> None:
        self._rows = np.empty((0, LOG_COLUMNS))

    def add(self, rows: Floats) -> None:
        """Append rows of the kernels' log, and merge neighbouring rows if there are too many."""
        self._rows = np.concatenate([self._rows, rows])
        if len(self._rows) > 4 * MOST_ENTRIES:
            self._rows = _thinned(self._rows)

    def histories(self) -> tuple[History, History]:
        """Return the history of the costs and that of the setup times."""
        rows = _thinned(self._rows) if len(self._rows) > MOST_ENTRIES else self._rows
        iteration, *figures = rows.T.copy()
        return History(iteration, *figures[:FIGURES]), History(iteration, *figures[FIGURES:])


def _thinned(rows: Floats) -> Floats:
    """Return at most `MOST_ENTRIES` rows, by merging equal spans of iterations.

    The first and the last row stay as they are. A merged row has the lowest, mean and highest ant
    of its span, and takes its other figures from the span's last iteration.
    """
    iteration = rows[:, 0]
    # The span is a power of two, so that the spans of an earlier thinning nest inside these.
    span = 2 ** np.ceil(np.log2(iteration[-1] / (MOST_ENTRIES - 2)))
    group = np.ceil(iteration / span)
    group[0] = -1
    group[-1] = -2
    starts = np.flatnonzero(np.diff(group, prepend=-3))
    ends = np.append(starts[1:], len(rows)) - 1
    covered = np.diff(iteration, prepend=0)
    merged: Floats = rows[ends]
    for column in (2, 2 + FIGURES):
        low, mean, high = rows[:, column : column + 3].T
        merged[:, column] = np.minimum.reduceat(low, starts)
        merged[:, column + 1] = np.add.reduceat(mean * covered, starts) / np.add.reduceat(
            covered, starts
        )
        merged[:, column + 2] = np.maximum.reduceat(high, starts)
    return merged
