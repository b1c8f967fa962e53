"""The log of one read: its options, its findings, and what is known of the files so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.formats.findings import Findings
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import ListedOrder
from solver.formats.tables.detect.table import MOST_KEPT, Keys, T, Table
from solver.model.errors import quote

_MOST_NAMED, _LONGEST_NAME = 60, 300
_NO_OPTIONS = ReadOptions()


def in_full(names: Sequence[str]) -> str:
    """For a question, whose answer repeats one of the names."""
    shown = ", ".join(quote(name, _LONGEST_NAME) for name in names[:_MOST_NAMED])
    return shown if len(names) <= _MOST_NAMED else f"{shown} and {len(names) - _MOST_NAMED} more"


@dataclass
class ProblemLog(Findings[ReadOptions]):
    """Every step of the reader gets the log. The fields from `machines` on go to the result."""

    exact: bool = False
    """Did antplan write the tables? Then nothing in them is guessed."""
    each_machine: bool = False
    """Are the other machines read too? Then an option may be about one of them."""
    order_names: frozenset[str] = frozenset()
    """The names in the planned table of orders, of all its machines."""
    other_names: dict[str, str] = field(default_factory=dict)
    """By the key of each name that a table of machines has for one: what the orders call it."""
    machines: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    count: int = 1
    assigned: tuple[str, ...] = ()
    completed: tuple[str, ...] = ()
    listed: tuple[ListedOrder, ...] = ()

    @property
    def machine(self) -> str | None:
        """The one that is planned, if that is known."""
        return self.options.machine or (self.assigned[0] if len(self.assigned) == 1 else None)

    def replayed(
        self,
        table: Table,
        step: Callable[[Table, "ProblemLog", *Keys], T],
        *keys: *Keys,
        most: int = MOST_KEPT,
    ) -> T:
        """Call a step as `Table.cached` does, and log its warnings and problems at each call.

        The step gets a log with `exact` but with no options, and it asks no questions.
        """
        recording: Callable[..., tuple[T, ProblemLog]] = _Recording(step)
        result, recorded = table.cached(recording, self.exact, keys, most=most)
        for warning in recorded.warnings:
            self.add_note(warning)
        for problem in recorded.problems:
            self.fault(problem)
        self.more_problems += recorded.more_problems
        return result


@dataclass(frozen=True)
class _Recording:
    step: Callable[..., Any]

    def __call__(self, table: Table, exact: bool, keys: tuple[Any, ...]) -> tuple[Any, ProblemLog]:
        log = ProblemLog(_NO_OPTIONS, exact)
        return self.step(table, log, *keys), log
