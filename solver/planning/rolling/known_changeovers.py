"""Writes a known machine's changeovers as a table, for a plant that has no file with them."""

from typing import Any

from solver.formats.native.earlier_plans import WRITTEN_CHANGEOVERS
from solver.formats.number_parsing import plain
from solver.formats.source import Source
from solver.formats.writers import instance_csv, instance_tables
from solver.model.changeovers import Changeovers, label_key
from solver.model.shops.workload import Workload


def knows_family(table: Changeovers | None, family: str) -> bool:
    return table is not None and label_key(family) in map(label_key, table.families)


def written_changeovers(workload: Workload, decimal: str | None) -> Source | None:
    """Return a CSV file of the machine's changeovers with this decimal mark, if it has any."""
    if table := workload.machine.changeovers:
        rows = instance_tables.family_matrix(table, workload.unit)
    elif workload.job_setups:
        rows = instance_tables.changeovers(workload.instance)
    else:
        return None

    def cell(value: Any) -> Any:
        if not isinstance(value, float):
            return value
        text = plain(value)
        if len(text.partition(".")[2]) == 3:
            text += "0"  # since 1.125 could be read as over a thousand
        return text.replace(".", ",") if decimal and "point" not in decimal else text

    return Source(WRITTEN_CHANGEOVERS, instance_csv.text([*map(cell, row)] for row in rows))
