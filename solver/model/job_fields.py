"""Lists the fields of a job, such as its duration and its due date, in one place.

The model's checks, edits, what-ifs, the project file, the exports, the orders table and the grid
all loop over `FIELDS`, and treat each field by its `Kind`. The setups between jobs are a matrix,
and so are not a field.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    """The type of value that a job's field holds."""

    TEXT = auto()
    NUMBER = auto()
    """A number of 0 or more."""
    LENGTH_OF_TIME = auto()
    """A time of 0 or more, in the instance's unit."""
    POINT_IN_TIME = auto()
    """Working time from the start, a date, or None for no limit."""


@dataclass(frozen=True)
class JobField:
    """The description of one value that each job has, such as its due date.

    Attributes:
        keyword: The argument of `Instance`. The attribute and the key in a project file have the
            same name.
        column: The field's header in files that antplan writes, and its role in an orders table.
        title: The field's header on the pages.
        noun: The field's name in a sentence, as in "2 due dates changed".
        kind: The type of the values.
        blank: The value that an empty cell stands for, or None if an empty cell is refused. It is
            infinity for a latest time, such as a due date, and minus infinity for an earliest time.
        optional: Whether an instance may lack the field altogether. Its attribute is then None. An
            optional field needs a `blank`, which the other jobs get when only some have a value.
        gives_setups: Whether the field affects the problem only through the setups derived from it.
        help: The tooltip of the field's header in the grid.
    """

    keyword: str
    column: str
    title: str
    noun: str
    kind: Kind
    blank: str | float | None = None
    optional: bool = False
    gives_setups: bool = False
    help: str | None = None

    def __post_init__(self) -> None:
        if self.optional and self.blank is None:
            raise ValueError(f"The optional field {self.keyword} needs a `blank`, such as 0.")

    @property
    def attribute(self) -> str:
        """The field's name in a `Job`."""
        return {"job": "name", "hard_deadline": "deadline"}.get(self.column, self.column)

    @property
    def is_time(self) -> bool:
        return self.kind in (Kind.LENGTH_OF_TIME, Kind.POINT_IN_TIME)

    @property
    def default(self) -> str | float | None:
        """The value to pass to `Instance` for a job whose cell is empty."""
        return None if self.kind is Kind.POINT_IN_TIME else self.blank

    @property
    def dates(self) -> str:
        """The name of the `Instance` attribute that holds this field's dates as they were given."""
        return f"{self.column}_dates"

    @property
    def means_end_of_day(self) -> bool:
        """Whether a date with no time means the end of that day, and not its start."""
        return self.blank == math.inf

    def unit_suffix(self, unit: str | None, has_dates: bool = False) -> str:
        """Return the unit to append to the field's header, such as " (h)".

        The suffix is empty if there is no unit, if the field is not a time, or if it shows dates.
        """
        is_dated = has_dates and self.kind is Kind.POINT_IN_TIME
        return f" ({unit})" if unit and self.is_time and not is_dated else ""


# Tables show their columns as listed here. A new field must be optional, and goes last.
FIELDS = (
    JobField("names", "job", "Job", "job", Kind.TEXT),
    JobField(
        "families", "family", "Family", "family", Kind.TEXT, "", optional=True, gives_setups=True
    ),
    JobField("durations", "duration", "Duration", "duration", Kind.LENGTH_OF_TIME),
    JobField(
        "due",
        "due",
        "Due",
        "due date",
        Kind.POINT_IN_TIME,
        blank=math.inf,
        help="A date like 2027-03-15, which means the end of that day, or 2027-03-15 14:00, or "
        "working time from the start. Blank means no due date.",
    ),
    JobField(
        "weights",
        "weight",
        "Weight",
        "weight",
        Kind.NUMBER,
        blank=1,
        help="The cost of each unit of time that the job is late. Blank means 1.",
    ),
    JobField(
        "own_setups",
        "setup",
        "Own setup",
        "own setup",
        Kind.LENGTH_OF_TIME,
        blank=0,
        optional=True,
        gives_setups=True,
        help="The setup time that the job needs, whatever ran before it.",
    ),
    JobField(
        "release",
        "release",
        "Release",
        "release",
        Kind.POINT_IN_TIME,
        blank=-math.inf,
        optional=True,
        help="The job cannot start earlier, but its setup can. A date alone means the start of "
        "that day. Blank means at once.",
    ),
    JobField(
        "deadlines",
        "hard_deadline",
        "Hard deadline",
        "hard deadline",
        Kind.POINT_IN_TIME,
        blank=math.inf,
        optional=True,
        help="The job must be finished by then, whatever that costs the others. A date alone "
        "means the end of that day. Blank means no limit.",
    ),
)

BY_COLUMN = {field.column: field for field in FIELDS}
BY_ATTRIBUTE = {field.attribute: field for field in FIELDS}
TEXTS = tuple(field for field in FIELDS if field.kind is Kind.TEXT)
POINTS_IN_TIME = tuple(field for field in FIELDS if field.kind is Kind.POINT_IN_TIME)
PROBLEM_FIELDS = tuple(field for field in FIELDS if field not in TEXTS and not field.gives_setups)
"""The fields that, together with the setups, define the problem that the search solves."""
