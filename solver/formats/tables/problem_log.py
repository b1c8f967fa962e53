"""The log of one read: its options, its findings, and what is known of the files so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.formats.findings import Findings
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import ListedOrder
from solver.formats.tables.detect.table import MOST_KEPT, Keys, T, Table
from solver.model.errors import quote

_MOST_NAMED = 60
_LONGEST_NAME = 300  # characters
_NO_OPTIONS = ReadOptions()


def full_listing(names: Sequence[str]) -> str:
    """Quote and list names for a question, with far more room than `errors.listing` gives them.

    The user answers by repeating one of the names, so they should not be cut short.
    """
    shown = ", ".join(quote(name, _LONGEST_NAME) for name in names[:_MOST_NAMED])
    return shown if len(names) <= _MOST_NAMED else f"{shown} and {len(names) - _MOST_NAMED} more"


@dataclass
class ProblemLog(Findings[ReadOptions]):
    """The state of one read, which every step of the reader gets and adds to.

    Besides the options, problems, questions and warnings, it holds what the steps have learned
    about the files. The fields from `machines` on are copied to the `ReadResult`, which describes
    them.
    """

    written_by_antplan: bool = False
    """Whether antplan itself wrote the tables. If so, nothing in them is guessed."""
    each_machine: bool = False
    """Whether the other machines are read too. If so, an option may be about one of them."""
    order_names: frozenset[str] = frozenset()
    """The names of the orders of all machines in the orders table that is planned."""
    other_names: dict[str, str] = field(default_factory=dict)
    """The name that the orders use for a machine, by the key of each other name for it."""
    uses: dict[str, str] = field(default_factory=dict)
    """What each column has been read as, by its id. An empty text means that it was passed over."""
    doubted: set[str] = field(default_factory=set)
    """The ids of the unused columns that a warning names."""
    machines: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    count: int = 1
    assigned: tuple[str, ...] = ()
    completed: tuple[str, ...] = ()
    listed: tuple[ListedOrder, ...] = ()
    read_back: tuple[str, ...] = ()

    @property
    def machine(self) -> str | None:
        """Return the name of the machine that is planned, or None if that is not yet known."""
        return self.options.machine or (self.assigned[0] if len(self.assigned) == 1 else None)

    def use(self, table: Table, at: int, purpose: str) -> None:
        """Record that column `at` has been read. `purpose` is a role, or else a few words."""
        self.uses[table.column_id(at)] = purpose

    def replayed(
        self,
        table: Table,
        step: Callable[[Table, "ProblemLog", *Keys], T],
        *keys: *Keys,
        most: int = MOST_KEPT,
    ) -> T:
        """Call a step through `Table.cached`, and log its warnings and problems at every call.

        The step runs only once for the same keys. It gets a log that has this log's
        `written_by_antplan` but no options, and it must ask no questions.
        """
        recording: Callable[..., tuple[T, ProblemLog]] = _Recording(step)
        result, recorded = table.cached(recording, self.written_by_antplan, keys, most=most)
        for warning in recorded.warnings:
            self.add_note(warning)
        for problem in recorded.problems:
            self.add_problem(problem)
        self.more_problems += recorded.more_problems
        return result


@dataclass(frozen=True)
class _Recording:
    """A wrapper that runs a step with a fresh log, and returns the result and that log.

    Two wrappers of the same step are equal, so they share their entries in a table's cache.
    """

    step: Callable[..., Any]

    def __call__(
        self, table: Table, written_by_antplan: bool, keys: tuple[Any, ...]
    ) -> tuple[Any, ProblemLog]:
        log = ProblemLog(_NO_OPTIONS, written_by_antplan)
        return self.step(table, log, *keys), log
