"""The record of a run that Solve keeps, to compare it with later runs."""

from typing import NamedTuple

import numpy as np

from solver.model.snapshot import NO_HISTORY, History, Snapshot
from solver.runtime.background_run import Change
from solver.runtime.run_log import NO_READINGS, Readings


class PastRun(NamedTuple):
    """A run's settings, best sequence and history."""

    number: int
    seed: int
    changes: tuple[Change, ...]
    """The parameters at the start and after each change, with the iteration of each."""
    cost: float
    order: list[int]
    """The best sequence, as job indices."""
    iterations: int
    seconds: float
    history: History
    readings: Readings = NO_READINGS
    hidden: bool = False
    """Whether the user has hidden the run's curves in the charts."""
    setup_history: History = NO_HISTORY
    broken_rules: int = 0

    def with_unfinished_iteration(self, snapshot: Snapshot) -> "PastRun":
        """Return the run with an entry for the iteration that the snapshot was taken in.

        The entry has the best result and the effort. What is measured only at the end of an
        iteration is NaN.
        """
        iteration = self.iterations + 1

        def extended(history: History, best: float) -> History:
            entry = (iteration, best, *[np.nan] * 5)
            return History(*map(np.append, vars(history).values(), entry))

        reading = (iteration, snapshot.ants, snapshot.seconds, *[np.nan] * 3)
        return self._replace(
            history=extended(self.history, self.cost),
            setup_history=extended(self.setup_history, snapshot.schedule.setup_time),
            readings=Readings(*map(np.append, self.readings, reading)),
        )

    @property
    def has_only_setups_to_gain(self) -> bool:
        """Return whether the run has reached cost 0 within the rules, and tracks setup times."""
        return bool(len(self.setup_history) and not self.history.best[-1] and not self.broken_rules)

    @property
    def progress(self) -> History:
        """Return the history of the cost or, once the cost is 0, of the setup time since then."""
        if not self.has_only_setups_to_gain:
            return self.history
        start = np.flatnonzero(np.append(True, self.history.best[:-1] > 0))[-1]
        return History(*(values[start:] for values in vars(self.setup_history).values()))

    @property
    def found_at(self) -> int:
        """Return the iteration in which the run found its best schedule."""
        history = self.progress
        return int(history.iteration[(history.best == history.best[-1]).argmax()])
