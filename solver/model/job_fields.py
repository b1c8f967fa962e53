"""The fields of a job, listed once.

The model's checks, edits, what-ifs, the project file, the exports, the orders table and the grid
all go over `FIELDS`, and treat each by its `Kind`. Setups by job are a matrix, and no field.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    """0 or more."""
    LENGTH_OF_TIME = auto()
    """0 or more, in the instance's unit."""
    POINT_IN_TIME = auto()
    """Working time from the start, a date, or None for no limit."""


@dataclass(frozen=True)
class JobField:
    """Something that each job has.

    Attributes:
        keyword: That of `Instance`. It names the attribute and the key in a project file too.
        column: Its header in an export, and its role in an orders table.
        title: Its header on the pages.
        noun: As in "2 due dates changed".
        kind: What its values are.
        blank: What an empty cell stands for, or None if one is refused. For a point in time it is
            infinity if that is the latest, and minus infinity if it is the earliest.
        optional: May an instance lack it altogether? The attribute is then None. It needs a
            `blank`, which the other jobs get when only some have a value.
        gives_setups: Does it count only through the setups that follow from it?
        help: For the grid's header.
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
        """`blank` as `Instance` takes it."""
        return None if self.kind is Kind.POINT_IN_TIME else self.blank

    @property
    def dates(self) -> str:
        """The attribute of `Instance` with the dates of a point in time, as they were given."""
        return f"{self.column}_dates"

    @property
    def means_end_of_day(self) -> bool:
        """Or does a date with no time mean the start of that day?"""
        return self.blank == math.inf

    def unit_suffix(self, unit: str | None, has_dates: bool = False) -> str:
        """The " (h)" after its header. A column of dates has none."""
        is_dated = has_dates and self.kind is Kind.POINT_IN_TIME
        return f" ({unit})" if unit and self.is_time and not is_dated else ""


# In the order of the columns. A new field is optional, and goes last.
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
        help="Spent before the job, whatever ran before it.",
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
"""With the setups, these numbers are the problem that the search solves."""
