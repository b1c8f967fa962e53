"""Decides which tables are used when several hold orders, or several hold changeovers."""

from pathlib import PurePath

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.table import Table
from solver.formats.tables.plant.machine_names import is_for
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.setups.other_forms import attribute_columns
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import says
from solver.model.errors import quote


def keep_orders(
    tables: list[Table], kinds: dict[str, str], chosen: dict[str, str], log: ProblemLog
) -> dict[str, Table]:
    """Choose among the orders tables, and set the kind of the others to "ignore" in `kinds`.

    The user's choice wins, then visible sheets, then the most complete tables, and then the planned
    machine's. Ask if several remain. If each machine has a table of its own, return them all by
    machine, and otherwise an empty dictionary.
    """
    rivals = [table for table in tables if kinds[table.id] == "orders"]
    kept = _chosen_or_visible(rivals, chosen, log)
    if not any(table.id in chosen for table in kept):
        scores = {table: table.cached(_completeness) for table in kept}
        likeliest = max(scores.values(), default=0)
        for table in (table for table in kept if scores[table] < likeliest):
            if table_content.has_jobs(table):
                log.warn("table_without_due_dates", table.where)
            else:
                log.warn("table_without_durations", table.where)
        kept = [table for table in kept if scores[table] == likeliest]
    sheets = {table.cached(_machine_named): table for table in kept}
    if "" in sheets or not len(sheets) == len(kept) > 1:
        sheets = {}
    else:
        log.machines = log.assigned = tuple(sorted(sheets))
    machine = log.options.machine
    kept = [table for table in kept if machine and is_for(table, machine)] or kept
    kinds |= {table.id: "ignore" for table in rivals if table not in kept}
    if len(kept) > 1 and not all(t.id in chosen and t.headers == kept[0].headers for t in kept):
        _ask(kept, "orders", log)
    return sheets


def _machine_named(table: Table) -> str:
    """Return the name of the table's sheet or file if it names a machine, like "Press 2", or ""."""
    name = table.sheet.name or PurePath(table.file).stem
    return name if says(name, "equipment") else ""


def keep_for_machine(
    tables: list[Table], kinds: dict[str, str], chosen: dict[str, str], log: ProblemLog
) -> None:
    """Set other machines' changeovers, products and calendars to "ignore" in `kinds`.

    A table belongs to the machine that its sheet, file or title names. Ask if several changeover
    tables remain that are not for different attributes.
    """
    machine = log.machine
    others = [name for name in log.assigned if name != machine]
    for kind in ("changeovers", "forbidden", "products", "downtime", "hours"):
        if not (rivals := [table for table in tables if kinds[table.id] == kind]):
            continue
        kept = _chosen_or_visible(rivals, chosen, log) if kind == "changeovers" else rivals
        if machine:
            named = [table for table in kept if is_for(table, machine)]
            foreign = {t for t in kept if t not in named and t.cached(_is_for_any, log.assigned)}
            shared = [table for table in kept if table not in foreign or table.id in chosen]
            if kind == "changeovers" and len(kept) == 1 and not shared:
                log.warn("changeovers_of_other_machine", kept[0].where, machine=quote(machine))
            kept = (named or shared or kept) if kind == "changeovers" else shared
        kinds |= {table.id: "ignore" for table in rivals if table not in kept}
    kept = [table for table in tables if kinds[table.id] == "changeovers"]
    if len(kept) > 1 and (machine or not others):  # otherwise a machine is chosen first
        about_jobs = [table for table in tables if kinds[table.id] in ("orders", "products")]
        if not attribute_columns.are_for_different_columns(kept, about_jobs):
            _ask(kept, "changeovers", log)


def _is_for_any(table: Table, machines: tuple[str, ...]) -> bool:
    return any(is_for(table, machine) for machine in machines)


def _chosen_or_visible(rivals: list[Table], chosen: dict[str, str], log: ProblemLog) -> list[Table]:
    """Return the tables that the user chose, or else the visible ones, or else all.

    Warn of each hidden table that is left out.
    """
    kept = [table for table in rivals if table.id in chosen] or rivals
    kept = [table for table in kept if table.id in chosen or not table.sheet.hidden] or kept
    for table in (table for table in rivals if table.sheet.hidden and table not in kept):
        log.warn("hidden_sheet_left_out", table.where)
    return kept


def _completeness(table: Table) -> int:
    """Score a table of orders: 2 with work and due dates, 1 with work alone, and otherwise 0."""
    roles = {meaning(header).role for header in table.headers}
    if "due" in roles and not table.sideways and "product" in roles:  # the times may be elsewhere
        return 2
    return table_content.has_jobs(table) * (1 + bool(roles & {"due", "hard_deadline"}))


def _ask(rivals: list[Table], kind: str, log: ProblemLog) -> None:
    """Ask which one of several tables of the same kind is meant."""
    ids = [table.id for table in rivals]
    message = (
        f"{full_listing(ids)} each have {kind}, and only one of them can be used. Which is meant?"
    )
    log.ask("tables", message, ids, key=kind)
