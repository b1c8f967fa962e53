"""What is said of each read option. `read_options` has the options themselves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from solver.formats.findings import Findings
from solver.formats.read_result import ReadResult


@dataclass(frozen=True)
class Option:
    """How one read option is given, checked and shown."""

    metavar: str  # stands for its value in --help
    help: str
    label: str = ""  # of its control; with none, it is set elsewhere, as on a column's card
    keyword: str = ""  # of `solver.read`, and with dashes the flag, if not the field's name
    flag_help: str = ""  # where the command line needs other words than `help`
    flag_type: Any = str  # a list may be given repeatedly, in the settings table too
    pairs: Callable[..., Any] | None = None  # the container, for values like "left=right"
    example: str = ""  # follows the flag in an error that asks for it; {key} is `Question.key`

    check: Callable[[Any], Any] = lambda value: value  # normalises it, or raises `InputError`
    resolve: Callable[[Any, Findings[Any]], Any] | None = None  # next, and may use other options
    is_setting: bool = True  # may the settings table give it?
    tables_only: bool = False  # is it of no use to a benchmark file or a project?
    daily: bool = False  # does it belong to one day's orders, and not to the next upload?

    # The control is a menu if there are `choices`, a number if there are `limits`, or else a text.
    applies: Callable[[ReadResult], bool] | None = None  # when it shows; None folds it away
    choices: Mapping[str, str] | Callable[[ReadResult], tuple[str, ...]] | None = None
    limits: tuple[float, float | None] | None = None
    placeholder: str = ""
    tooltip: str | None = None

    @property
    def flag(self) -> str:
        return "--" + self.keyword.replace("_", "-")

    @property
    def is_switch(self) -> bool:
        """Is it a flag with no value, and a toggle on the page?"""
        return self.flag_type is bool

    @property
    def repeats(self) -> bool:
        return bool(self.flag_type == list[str])


def option_field(metavar: str, help: str, label: str = "", **details: Any) -> Any:
    if details.get("pairs"):
        details |= {"flag_type": list[str], "is_setting": False, "tables_only": True}
    option = Option(metavar, help, label, **details)
    return field(default_factory=option.pairs or (lambda: None), metadata={"option": option})
