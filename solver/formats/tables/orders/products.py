"""Matches the products table to the orders, by product code, name or family."""

from collections import ChainMap
from dataclasses import dataclass

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_finder import MAX_PLANT_ROWS
from solver.formats.tables.orders import job_rows
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values.labels import loose_key, rows_by_key
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.model.errors import listing, quote

_KEYS = ("id", "name", "family")
FIGURES = ("rate", "cycle_time", "duration", "setup")


@dataclass(frozen=True)
class JoinedTable:
    """A table of products or machines, rearranged to have one row for each job."""

    fitted: TableWithRoles
    table: Table
    figures: NumericColumns

    def labels(self) -> list[list[str]]:
        """Return each job's family, product code and name, as a list for each that is given."""
        roles = [role for role in ("family", "id", "name") if role in self.fitted.at]
        return [self.table.texts(self.fitted.at[role]) for role in roles]


def join(
    products: TableWithRoles, orders: TableWithRoles, jobs: Table, needed: bool, log: ProblemLog
) -> JoinedTable | None:
    """Find each job's row in the products table, by the pair of columns that matches most jobs.

    Return None if some job has no product. That is a problem if the products are `needed`, and
    otherwise a warning.
    """
    if products.table.sheet.cut:
        log.add_problem(
            products.table.problem(f"the table is over the limit of {MAX_PLANT_ROWS:,} rows.")
        )
        return None
    table = rows_of_machine(products, job_rows.without_remarks(products.table, log), log)
    keys = [products.at[role] for role in _KEYS if role in products.at]
    keys = keys or [at for at in products.unassigned()[:1] if at not in products.chosen]
    sides = [orders.at[role] for role in ("product", "family") if role in orders.at]
    sides += [*orders.unassigned()[:30], *(at for role, at in orders.at.items() if role == "job")]
    indexes = {key: table.cached(rows_by_key, key) for key in keys}
    wanted = {side: [loose_key(label) for label in jobs.texts(side)] for side in sides}
    matches = [
        (sum(label in indexes[key] for label in wanted[side]), side, key)
        for side in sides
        for key in keys
    ]
    count, side, key = max(matches, key=lambda match: match[0], default=(0, 0, 0))
    if count == 0:
        if needed:
            remark = f"no order in {jobs.where} names a product of this table."
            named = [jobs.title(orders.at[r]) for r in ("product", "family") if r in orders.at]
            advice = "Give the orders a product column."
            if named and keys:
                ordered = listing(jobs.texts(sides[0])[:1])
                advice = f"The orders' column {quote(named[0])} begins with {ordered}, and "
                if listed := listing(table.texts(keys[0])[:1]):
                    advice += f"this table begins with {listed}. Use the same labels in both."
                else:
                    advice += "this table has no rows for them. Add the products."
            log.add_problem(table.problem(f"{remark} {advice}"))
        else:
            log.warn("products_not_named", table.where, orders=jobs.where)
        return None
    index = ChainMap(indexes[key], *indexes.values())  # some may give the id, and others the name
    used = [at for role, at in products.at.items() if role in (*FIGURES, "family")]
    picked = []
    for row, label in enumerate(wanted[side]):
        missing = quote(text(jobs.rows[row][side])) if label not in index else ""
        if missing and needed:
            log.add_problem(
                jobs.problem(f"{missing} is not in {table.where}. Add it there.", row, side)
            )
        elif missing:
            log.warn("product_missing", table.where, product=missing)
            return None
        else:
            first, *others = index[label]
            picked.append(first)
            for twin in others:
                if any(table.rows[twin][at] != table.rows[first][at] for at in used):
                    advice = f"row {table.lines[first]} has the same product with other values."
                    log.add_problem(table.problem(f"{advice} Keep one.", twin, key))
    if len(picked) < len(jobs.rows):
        return None
    log.use(jobs, side, "product")
    for at in keys:
        log.use(table, at, "id")
    lined_up = table.picked(picked)
    job_rows.refuse_errors(products, lined_up, ["family"], log)
    figures = NumericColumns(products, lined_up, FIGURES, log)
    figures.share_marks(table)  # products with no order may prove the decimal mark
    return JoinedTable(products, lined_up, figures)
