"""The log of one read: its options, its findings, and what is known of the files so far."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from solver.formats.findings import Findings
from solver.formats.read_options import ReadOptions
from solver.model.errors import quote

_MOST_NAMED, _LONGEST_NAME = 60, 300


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
    elsewhere: frozenset[str] = frozenset()
    """The names of the other machines' orders."""
    other_names: dict[str, str] = field(default_factory=dict)
    """By the key of each name that a table of machines has for one: what the orders call it."""
    machines: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    count: int = 1
    assigned: tuple[str, ...] = ()
    completed: tuple[str, ...] = ()

    @property
    def machine(self) -> str | None:
        """The one that is planned, if that is known."""
        return self.options.machine or (self.assigned[0] if len(self.assigned) == 1 else None)
