"""Defines a study's options, which are keywords in `solver.tuning` and flags of `antplan tune`."""

import inspect
import os
from dataclasses import Field, dataclass, field, fields
from typing import Any

from solver.model.errors import InputError, check_number, check_whole, quote
from solver.search.running.budget import Budget
from solver.search.solve import MAX_THREADS

USUAL_TRIALS = 40
MOST_TRIALS = 5000
MOST_SEEDS = 1000
SCHEDULER_HELP = "Do the runs on this Dask scheduler's workers, like tcp://127.0.0.1:8786."

# The groups of options, which are panels in `--help`.
SEARCH_ONLY = None
RUNS = "The runs"
WORK = "Where the work is done and kept"


def _option(
    group: str | None, metavar: str | None, help: str, *limits: int, default: Any = None
) -> Any:
    """Declare a field of `StudyOptions` with its help.

    `limits` are a number's lowest value and, if given, its highest. An option whose `metavar` is
    None has no command-line flag.
    """
    about = {"group": group, "metavar": metavar, "help": help, "limits": limits}
    return field(default=default, metadata=about)


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    """The options that say how much work a study does, and where. None means the default.

    Attributes:
    """

    trials: int | None = _option(
        SEARCH_ONLY,
        "N",
        f"How many settings to try. The default is {USUAL_TRIALS}, unless time is limited.",
        1,
        MOST_TRIALS,
    )
    time_limit: float | None = _option(
        SEARCH_ONLY, "S", "Seconds for the search, without the winner's check.", 0
    )
    racing: bool = _option(
        SEARCH_ONLY, "", "Drop a trial once it is clearly worse than the best so far.", default=True
    )
    ants: int | None = _option(
        RUNS, "N", "Each run's budget in ants. The default is 5,000 for classroom on 60 jobs."
    )
    seconds: float | None = _option(RUNS, "S", "Each run's budget in time, not in ants.")
    seeds: int | None = _option(
        RUNS,
        "N",
        "Seeds for each instance. The default is higher for fewer instances.",
        1,
        MOST_SEEDS,
    )
    seed: int = _option(RUNS, "N", "The first seed.", 0, default=1)
    target_gap: float | None = _option(
        RUNS,
        "PERCENT",
        "The gap in % that counts as the target. By default, half of the runs reach it.",
        0,
    )
    reference_ants: int | None = _option(
        RUNS,
        "N",
        "Ants for the run of the preset best that gaps are measured from, if no optimum is "
        "published. The default is 20,000 on 60 jobs. With 0, the study's own best run is used.",
        0,
        10**12,
    )
    workers: int | None = _option(
        WORK, "N", "Runs at a time. The default is one for each core.", 1, MAX_THREADS
    )
    scheduler: str | None = _option(WORK, "ADDRESS", SCHEDULER_HELP)
    store: str | os.PathLike[str] | None = _option(  # noqa: RUF009
        WORK, None, "A folder that gets each finished run. The same call resumes from it."
    )

    def __post_init__(self) -> None:
        """Check each number against its limits, and store it as an int or a float."""
        for option in fields(self):
            value = getattr(self, option.name)
            limits = option.metadata["limits"]
            if limits and not (value is None and option.default is None):
                check = check_whole if option.type in (int, int | None) else check_number
                value = check(option.name.replace("_", " "), value, *limits)
                object.__setattr__(self, option.name, value)
        if not isinstance(self.racing, bool):
            raise InputError(f"racing must be True or False, not {quote(self.racing)}.")
        self.budget()  # making the budget checks ants and seconds

    def budget(self) -> Budget | None:
        """Return each run's budget, or None if neither ants nor seconds are given."""
        given = self.ants is not None or self.seconds is not None
        return Budget(ants=self.ants, seconds=self.seconds) if given else None


def option_fields(for_search: bool) -> list[Field[Any]]:
    """Return the options that a search takes, or those that a comparison and a grid take."""
    return [f for f in fields(StudyOptions) if for_search or f.metadata["group"] != SEARCH_ONLY]


def with_options_explained(docstring: str | None, for_search: bool) -> str:
    """Append each option's help to the `Args:` or `Attributes:` section of a docstring.

    That section must be the last, apart from an `Example:`.
    """
    lines = (f"    {f.name}: {f.metadata['help']}" for f in option_fields(for_search))
    text, heading, example = inspect.cleandoc(docstring or "").partition("\n\nExample:")
    return "\n".join([text, *lines]) + heading + example


StudyOptions.__doc__ = with_options_explained(StudyOptions.__doc__, for_search=True)
