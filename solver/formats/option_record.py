"""Defines the record that describes a read option. The options are in `read_options`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from solver.formats.findings import Findings
from solver.formats.read_result import ReadResult


@dataclass(frozen=True)
class Option:
    """The description of how one read option is given, checked and shown."""

    metavar: str  # the placeholder for the value in --help
    help: str
    label: str = ""  # the control's label; without one, the page sets the option elsewhere
    keyword: str = ""  # the keyword of `solver.read` and the flag, if not the field's name
    flag_help: str = ""  # the command line's help, if it needs other words than `help`
    flag_type: Any = str  # a list may be given repeatedly, in the settings table too
    pairs: Callable[..., Any] | None = None  # the container, for values like "left=right"
    example: str = ""  # follows the flag in an error that asks for it; {key} is `Question.key`
    check: Callable[[Any], Any] = lambda value: value  # normalises a value, or raises `InputError`
    # A second step after `check`, which may use the other options.
    resolve: Callable[[Any, Findings[Any]], Any] | None = None
    is_setting: bool = True  # the settings table may give the option
    tables_only: bool = False  # the option has no effect on a benchmark file or a project
    daily: bool = False  # the value belongs to one day's orders, and not to the next upload

    # Says when the page shows the control. With None, the control is folded away.
    applies: Callable[[ReadResult], bool] | None = None
    # The control is a menu if there are `choices`, a number if there are `limits`, or else a text.
    choices: Mapping[str, str] | Callable[[ReadResult], tuple[str, ...]] | None = None
    limits: tuple[float, float | None] | None = None
    placeholder: str = ""
    tooltip: str | None = None

    @property
    def flag(self) -> str:
        return "--" + self.keyword.replace("_", "-")

    @property
    def is_switch(self) -> bool:
        """Return whether the option is a flag with no value, and a toggle on the page."""
        return self.flag_type is bool

    @property
    def repeats(self) -> bool:
        """Return whether the option may be given several times."""
        return bool(self.flag_type == list[str])


def option_field(metavar: str, help: str, label: str = "", **details: Any) -> Any:
    """Declare a field of `ReadOptions`, with its `Option` in the field's metadata."""
    if details.get("pairs"):
        details |= {"flag_type": list[str], "is_setting": False, "tables_only": True}
    option = Option(metavar, help, label, **details)
    return field(default_factory=option.pairs or (lambda: None), metadata={"option": option})
