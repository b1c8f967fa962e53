"""Carries along the columns of the orders that the instance has no field for."""

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table

_CARRIED = ("product", "machine", "quantity", "made", "priority", "rate", "cycle_time", "status")


def read(fitted: TableWithRoles, table: Table) -> dict[str, list[str]]:
    """Return the cells of each column that is carried along with the jobs, by its header."""
    extras: dict[str, list[str]] = {}
    for at in sorted([*fitted.unassigned(), *(fitted.at[r] for r in _CARRIED if r in fitted.at)]):
        title = table.title(at)
        while title in extras:
            title += "'"
        if table.headers[at] or any(table.texts(at)):
            extras[title] = table.texts(at)
    return extras
