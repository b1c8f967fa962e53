"""The limits of a run, and the reasons for which a run can stop."""

from dataclasses import dataclass

from solver.model.errors import check_number, check_whole

# Each value of `Result.stopped` has a clause here that explains it to the user.
REASONS = {
    "zero": "the cost is 0, which nothing can beat",
    "infeasible": "no schedule can keep every rule, and none breaks them less",
    "optimal": "no schedule can cost less",
    "target": "the target was reached",
    "iterations": "all iterations are done",
    "patience": "the best cost stopped improving",
    "time": "the time is up",
    "interrupted": "it was interrupted",
    "unproven": "the proof would take too much memory",
    "rule": "a dispatch rule gives only one sequence",
}


@dataclass(frozen=True)
class Limits:
    """The limits of a run, where None is no limit.

    A run stops at the first limit that it reaches, or at a proven optimum.
    """

    iterations: int | None = None
    time_limit: float | None = None
    target: float | None = None
    """A cost that is low enough to stop at."""
    patience: int | None = None
    """The most iterations in a row without a lower cost or, at cost 0, less setup time."""

    def __post_init__(self) -> None:
        for name in ("iterations", "patience"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, check_whole(name, value, 1))
        for name in ("time_limit", "target"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, check_number(name, value, 0))

    def share_used(self, iteration: int, seconds: float) -> float:
        """Return how far a run is towards its limit of iterations or of time, from 0 to 1.

        With both limits, the nearer one counts. With neither, return 0.
        """
        used = ((iteration, self.iterations), (seconds, self.time_limit))
        return min(max((spent / limit for spent, limit in used if limit), default=0.0), 1.0)
