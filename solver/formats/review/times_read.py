"""Defines the record of lengths of time that the reader has read, whose scale is checked later."""

from typing import NamedTuple

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.model.arrays import Floats


class TimesRead(NamedTuple):
    """The times of one column or matrix, in the plan's unit."""

    fitted: TableWithRoles
    role: str
    """The column's role. It is "time" for changeovers."""
    values: Floats
    has_unit: bool
    """Whether the file or the user gave these times a unit of their own."""
