"""Writes an instance as CSV files of orders, changeovers and settings."""

from solver.formats.writers import instance_tables, safe_cells
from solver.formats.writers.instance_tables import Rows
from solver.model.instance import Instance


def render(instance: Instance, note: str = "") -> tuple[str, str]:
    """Return the CSV texts of the orders and of the changeovers, each below any `note`.

    The settings are left out, so this is complete only for an instance of numbers, names and
    families.
    """
    orders = instance_tables.orders(instance)
    changeovers = instance_tables.changeovers(instance)
    return text(orders, note), text(changeovers, note)


def files(instance: Instance) -> dict[str, str]:
    """Return the CSV text of every table that the instance needs, by the table's name."""
    return {name: text(rows) for name, rows in instance_tables.tables(instance).items()}


def text(rows: Rows, note: str = "") -> str:
    """Return rows as CSV text, with `note` on a first line if there is one."""
    return (safe_cells.line([note]) if note else "") + "".join(map(safe_cells.line, rows))
