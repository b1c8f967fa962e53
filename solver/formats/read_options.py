"""Defines the read options, by which a user answers a question or corrects a guess.

Each is defined once, as a field of `ReadOptions`. That gives it its check, its flag, its row in the
settings table, its control on the Instance page and its help in `solver.read`, whose signature
repeats its name and type for editors.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Any

from solver.formats import option_checks as checks
from solver.formats.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from solver.formats.encodings import CODE_PAGES
from solver.formats.findings import Findings
from solver.formats.option_record import Option, option_field
from solver.formats.period_texts import EXAMPLE as PERIOD
from solver.formats.read_result import Question, ReadResult
from solver.formats.tables.kinds_and_roles import KINDS, NO_ROLE, ROLES
from solver.model.errors import InputError
from solver.model.units import NAMES

UNITS = {unit: name.capitalize() for unit, name in NAMES.items()}
URGENT = {"low": "Low numbers: 1 is the most urgent", "high": "High numbers are urgent"}
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
FIX, KEEP = "fix", "keep"  # the answers about swapped dates
CLOCK_TIMES = {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}
COMBINE_SETUPS = {"add": "Their times add", "longest": "The longest counts"}
REPEATED_ROWS = {"once": "The order runs once", "each": "Each row is a job"}
X_MEANS = {
    "forbidden": "It is forbidden",
    "zero": "It takes no time",
    "missing": "Its time is missing",
}


def _has_orders(result: ReadResult) -> bool:
    return "orders" in result.kinds


def _when_set(result: ReadResult) -> bool:
    """Return False, so that the page shows an option's control only once it has a value.

    Such an option answers a question, and would be clutter before that is asked.
    """
    return False


@dataclass(frozen=True)
class ReadOptions:
    """The answers and corrections that a user gives about their files.

    An option that is None is left to the files. The values are checked only when the files are
    read.
    """

    unit: str | None = option_field(
        "UNIT",
        'The unit of durations whose header has none: "s", "min", "h" or "day".',
        "Unit of time",
        check=checks.unit,
        applies=_has_orders,
        choices=UNITS,
    )
    start: date | str | None = option_field(  # noqa: RUF009 (the call returns a field)
        "DATE",
        "When the plan begins. Due dates and shifts need it.",
        "Start of the plan",
        flag_help='When the plan begins, like "2027-03-15 06:00".',
        resolve=checks.start,
        daily=True,
        example='"2027-03-15 06:00"',
        applies=_has_orders,
        placeholder="Like 2027-03-15 06:00",
    )
    date_order: str | None = option_field(
        "ORDER",
        '"day-first", "month-first" or "year-first", for dates like 03/04/2027.',
        "Order within dates",
        flag_help="day-first, month-first or year-first, for 03/04/2027.",
        check=checks.one_of("The date order", DATE_ORDERS),
        choices={
            DAY_FIRST: "Day first: 03/04 is 3 April",
            MONTH_FIRST: "Month first: 03/04 is March 4",
            YEAR_FIRST: "Year first: 27/03/04 is 4 March 2027",
        },
    )
    swapped_dates: str | None = option_field(
        "ANSWER",
        '"fix" or "keep", for dates whose day and month a spreadsheet may have swapped.',
        "Swapped day and month",
        check=checks.one_of("The answer about swapped dates", (FIX, KEEP)),
        tables_only=True,
        daily=True,
        choices={FIX: "Swap them back", KEEP: "They are right as they are"},
    )
    shifts: str | None = option_field(
        "HOURS",
        'The working hours, like "Mon-Fri 06:00-14:00".',
        "Shifts",
        check=checks.shifts,
        applies=_has_orders,
        placeholder="Like Mon-Fri 06:00-14:00",
        tooltip="Without shifts, the machine works round the clock. With them, work pauses outside "
        "them, and lateness counts working time only.",
    )
    holidays: tuple[date | str, ...] | None = option_field(
        "DATES",
        "Dates on which no shift begins.",
        "Holidays",
        flag_help="Days off, like 2027-05-01,2027-12-24..2027-12-31.",
        resolve=checks.holidays,
        flag_type=list[str],
        applies=_has_orders,
        placeholder="Like 2027-03-26, 2027-03-29",
    )
    downtime: tuple[tuple[date, date] | str, ...] | None = option_field(
        "FROM..TO",
        f'When the machine stands still: a list of pairs (from, to), or of texts like "{PERIOD}".',
        "Downtime",
        flag_help=f'When the machine stands still, like "{PERIOD}". Repeat it for more.',
        resolve=checks.downtime,
        flag_type=list[str],
        placeholder="Like 2027-03-17 10:00..14:00",
        tooltip="Work pauses, as in a break. Put a semicolon between stops.",
    )
    timezone: str | None = option_field(
        "ZONE",
        'The plant\'s time zone, like "Europe/Berlin". With it, real hours count when the clocks '
        "change.",
        "Time zone",
        check=checks.timezone,
        example="Europe/Berlin",
        placeholder="Like Europe/Berlin",
        tooltip="With it, real hours count when the clocks change, and times in UTC are converted.",
    )
    urgent: str | None = option_field(
        "END",
        'Which end of numbered priorities is urgent: "low" or "high".',
        "Which priorities are urgent",
        check=checks.one_of("The urgent end", URGENT),
        tables_only=True,
        applies=lambda result: "priority" in result.roles,
        choices=URGENT,
    )
    default_setup: float | str | None = option_field(
        "TIME",
        "The setup time for pairs that the changeovers lack: a number in the durations' unit, or "
        'a text like "30 min".',
        "Setup for missing pairs",
        flag_help='The setup time for pairs that the changeovers lack, like 0.5 or "30 min".',
        check=checks.time_of("The default setup"),
        tables_only=True,
        applies=lambda result: "changeovers" in result.kinds,
        placeholder="Like 0.5, or 30 min",
        tooltip="This time is used for pairs that the changeovers lack. A number with no unit is "
        "in the durations' unit.",
    )
    included_setup: float | str | None = option_field(
        "TIME",
        "How much of each duration is a setup that the changeovers replace: a number in the "
        'durations\' unit, or a text like "30 min".',
        "Setup within each duration",
        flag_help='How much of each duration the changeovers replace, like 0 or "30 min".',
        check=checks.time_of("The included setup"),
        tables_only=True,
        applies=_when_set,
        placeholder="Like 0, or 30 min",
    )
    combine_setups: str | None = option_field(
        "HOW",
        'With changeovers by several attributes, whether times "add" or the "longest" counts.',
        "When several attributes change",
        check=checks.one_of("How setups combine", COMBINE_SETUPS),
        tables_only=True,
        applies=_when_set,
        choices=COMBINE_SETUPS,
    )
    x_means: str | None = option_field(
        "WHAT",
        'What an X among the changeovers says: "forbidden", "zero" or "missing".',
        "An X among the changeovers",
        check=checks.one_of("The meaning of an X", X_MEANS),
        tables_only=True,
        applies=_when_set,
        choices=X_MEANS,
    )
    setup_weight: float | None = option_field(
        "W",
        "The cost of each unit of setup time, added to tardiness. The default is 0.",
        "Cost of setup time",
        check=checks.setup_weight,
        flag_type=float,
        limits=(0.0, None),
        tooltip="At 2, an hour of setup costs as much as a job of weight 1 that is two hours late.",
    )
    no_due_dates: bool | None = option_field(
        "",
        "Plan without due dates, for the least setup time.",
        "No due dates",
        check=checks.switch,
        flag_type=bool,
        applies=lambda result: _has_orders(result) and "due" not in result.roles,
        tooltip="No order can be late, so the plan with the least setup time wins.",
    )
    keep_completed: bool | None = option_field(
        "",
        "Plan the orders that a status column marks as completed, too.",
        "Plan completed orders too",
        check=checks.switch,
        flag_type=bool,
        tables_only=True,
        applies=lambda result: "status" in result.roles,
    )
    repeated_rows: str | None = option_field(
        "HOW",
        'Whether an order that has several rows runs "once", or once for "each".',
        "An order with several rows",
        check=checks.one_of("How repeated rows count", REPEATED_ROWS),
        tables_only=True,
        applies=lambda result: any(each.option == "repeated_rows" for each in result.problems),
        choices=REPEATED_ROWS,
    )
    current: str | None = option_field(
        "FAMILY",
        'The family now on the machine. For several machines, like "Jet 1=Navy; Jet 2=White".',
        "Family now on the machine",
        check=checks.name,
        daily=True,
        applies=lambda result: bool(result.families) and "changeovers" in result.kinds,
        choices=lambda result: result.families,
    )
    first: tuple[str, ...] | None = option_field(
        "A,B",
        "The names of jobs that run first, in this order.",
        "Frozen jobs",
        flag_help="Jobs that run first, in this order.",
        flag_type=list[str],
        daily=True,
        applies=lambda result: bool(result.names) and _has_orders(result),
        tooltip="They run first, in the order in which you choose them.",
    )
    machine: str | None = option_field(
        "NAME",
        "The machine whose orders are planned.",
        "Machine",
        check=checks.name,
        tables_only=True,
        applies=lambda result: bool(result.machines),
        choices=lambda result: result.machines,
    )
    columns: tuple[tuple[str, str], ...] = option_field(
        "ROLE=HEADER",
        'Headers by role, like {"due": "Needed on"}. The role "none" sets a column aside.',
        flag_help="Give a column a role, or none. Repeat it for more.",
        check=lambda pairs: tuple((checks.role(r, ROLES, NO_ROLE), str(c)) for r, c in pairs),
        pairs=tuple,
        keyword="column",
        example="{key}=HEADER",
    )
    column_units: Mapping[str, str] = option_field(
        "HEADER=UNIT",
        "The units of columns, by header. For a matrix, use the name of its sheet or file.",
        flag_help="The unit of a column, or of a file's matrix.",
        check=checks.each_value(checks.unit),
        pairs=dict,
        keyword="column_unit",
        example='"{key}=UNIT"',
    )
    tables: Mapping[str, str] = option_field(
        "NAME=KIND",
        f"The kind of each sheet or file: {', '.join(KINDS)}.",
        flag_help=f"Say what a sheet or file is: {', '.join(KINDS)}.",
        check=checks.each_value(checks.one_of("A table's kind", KINDS)),
        pairs=dict,
        keyword="table",
        example="NAME={key}",
    )
    words: Mapping[str, str] = option_field(
        "WORD=MEANING",
        'What the files\' own words mean, like {"Gold": "3", "Status:Z9": "completed"}. A header '
        "and a colon limit a word to that column.",
        flag_help='What a priority, status, flag or measure means, like "Gold=3" or '
        '"Status:Z9=completed". Repeat it for more.',
        check=checks.each_value(checks.word_meaning),
        pairs=dict,
        keyword="word",
        example='"{key}=MEANING"',
    )
    decimal: str | None = option_field(
        "MARK",
        '"point" or "comma", for numbers like 1,500.',
        "Decimal mark",
        check=checks.one_of("The decimal mark", ("point", "comma")),
        choices={"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    )
    clock_times: str | None = option_field(
        "FORM",
        'Whether a length of time like 1:30 is "h:mm" or "m:ss".',
        "Times like 1:30",
        check=checks.one_of("The form of a time like 1:30", CLOCK_TIMES),
        tables_only=True,
        choices=CLOCK_TIMES,
    )
    encoding: str | None = option_field(
        "NAME",
        'The encoding of text files that are not Unicode, like "cp1250".',
        "Text encoding",
        flag_help="The encoding of text that is not Unicode, like cp1250.",
        is_setting=False,
        choices=CODE_PAGES,
    )
    day_hours: float | None = option_field(
        "H",
        "How many working hours a day has, if durations are in days and there are shifts.",
        "Working hours in a day",
        flag_help="The working hours in a duration of one day, if there are shifts.",
        check=checks.day_hours,
        flag_type=float,
        example="8",
        limits=(0.5, 24.0),
    )
    index: int | None = option_field(
        "N",
        "Which instance of an OR-Library file to read, counted from 1.",
        flag_type=int,
        is_setting=False,
        daily=True,
    )
    jobs: int | None = option_field(
        "N",
        "How many jobs each instance of an OR-Library file has, if the file does not show that.",
        "Jobs in each instance",
        flag_type=int,
        is_setting=False,
        daily=True,
        applies=lambda result: result.count > 1,
        limits=(1, None),
    )

    def check_into(self, log: Findings["ReadOptions"]) -> None:
        """Check these options, and put their standard forms into `log.options`.

        A bad value is logged as a problem, and its option stays unset.
        """
        values = {}
        for name, option in OPTIONS.items():
            if (value := getattr(self, name)) is not None:
                try:
                    values[name] = option.check(value)
                except InputError as error:
                    log.add_problem(str(error))
        log.options = ReadOptions(**values)
        for name, value in values.items():
            if resolve := OPTIONS[name].resolve:
                log.options = replace(log.options, **{name: resolve(value, log)})

    def with_role(self, column: str, role: str | None) -> "ReadOptions":
        """Return a copy in which a column has this role, or no role if that is None.

        If several columns are given the same role, the latest wins.
        """
        kept = [pair for pair in self.columns if pair[1] != column]
        return replace(self, columns=(*kept, (role or NO_ROLE, column)))

    def with_unit(self, column: str, unit: str | None) -> "ReadOptions":
        """Return a copy with this unit for a column or a matrix.

        None leaves the unit to the files.
        """
        kept = {key: value for key, value in self.column_units.items() if key != column}
        return replace(self, column_units=kept | ({column: unit} if unit else {}))

    def with_kind(self, table: str, kind: str) -> "ReadOptions":
        """Return a copy in which a table is read as this kind, such as "orders"."""
        return replace(self, tables={**self.tables, table: kind})

    def answering(self, question: Question, answer: Any) -> "ReadOptions":
        """Return a copy that holds the answer to a question.

        The answer is one of the question's choices, or a value for its field if it has none.
        """
        if question.subject:
            choose = self.with_role if question.field == "columns" else self.with_kind
            return choose(question.subject, answer)
        if question.field == "columns":
            return self.with_role(answer, question.key)
        if question.field == "column_units":
            return self.with_unit(question.key, answer)
        if question.field == "words":
            return replace(self, words={**self.words, question.key: answer})
        if question.field == "tables":  # each of the choices could be the kind in `key`
            kinds = dict.fromkeys(question.choices, "ignore") | {answer: question.key}
            return replace(self, tables={**self.tables, **kinds})
        return replace(self, **{question.field: answer})


OPTIONS: dict[str, Option] = {
    each.name: replace(option := each.metadata["option"], keyword=option.keyword or each.name)
    for each in fields(ReadOptions)
}
"""The description of each read option, by its field's name in `ReadOptions`."""
