"""Makes one instance of the tables."""

from dataclasses import replace
from pathlib import PurePath

from solver.formats import option_effects
from solver.formats.native import settings_table
from solver.formats.read_result import Problem, TableInfo
from solver.formats.tables.detect import column_roles, rival_tables, table_content, table_kinds
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import (
    extra_columns,
    job_rows,
    listed_orders,
    orders_table,
    predecessors,
    repeated_rows,
)
from solver.formats.tables.plant import (
    calendar_tables,
    machine_column,
    machine_names,
    machines_table,
)
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import forbidden_pairs, setup_join
from solver.formats.tables.setups.other_forms import attribute_columns, cleaning_codes
from solver.model.calendar import Calendar, has_breaks
from solver.model.errors import InputError, listing
from solver.model.instance import Instance
from solver.model.limits import MAX_MACHINES


def assemble(found: list[Table], log: ProblemLog) -> tuple[Instance | None, list[TableInfo]]:
    tables = table_kinds.named(attribute_columns.by_attribute(found))
    chosen = table_kinds.chosen_kinds(tables, log)
    settings = [t for t in tables if chosen.get(t.id, t.kind) == "settings"]
    title = settings_table.apply(settings, log)
    log.options.check_into(log)
    tables = cleaning_codes.decoded(tables, chosen, log)
    kinds = table_kinds.kinds_of(tables, chosen, log)
    sheets = rival_tables.keep_orders(tables, kinds, chosen, log)
    # What is wrong within a table does not matter until it is the one that is used.
    unheard = ProblemLog(log.options, log.exact)
    orders = [table for table in tables if kinds[table.id] == "orders"]
    whole = None
    if sheets:
        log.listed = listed_orders.in_sheets(sheets, unheard)
    elif orders and not any(asked.key == "orders" for asked in log.questions):
        whole = _orders(orders, unheard)
        log.listed = listed_orders.in_table(whole, unheard)
        if not _has_rivals(log):
            listed = job_rows.of(whole, unheard)
            machines = machine_names.assignment_of(whole, listed, unheard).machines
            log.machines = log.assigned = machines
    if log.each_machine and len(log.assigned) > MAX_MACHINES:
        _refuse_machines(whole, log)
        return None, [column_roles.fit(t, kinds[t.id], unheard).info() for t in tables]
    rival_tables.keep_for_machine(tables, kinds, chosen, log)
    fitted = [
        column_roles.fit(t, kinds[t.id], unheard if _has_rivals(log) else log) for t in tables
    ]
    instance = None if _has_rivals(log) else _instance(fitted, title, log)
    return instance, [each.info() for each in fitted]


def _refuse_machines(orders: Fitted | None, log: ProblemLog) -> None:
    """Report that there are too many machines. `orders` is None if each has a sheet."""
    advice = (
        f"the orders are for {len(log.assigned):,} machines, and the limit is {MAX_MACHINES}. "
        "Plan one of them (--machine), or split the export."
    )
    if orders is None:
        log.fault(f"With a table for each machine, {advice}")
    elif "machine" in orders.at:
        advice += " If this column names no machines, give it the role none."
        log.fault(orders.table.problem(advice, None, orders.at["machine"]))
    else:
        log.fault(orders.table.problem(advice))
    log.questions.clear()
    log.assigned = ()  # so that no caller goes on to read each of them


def _has_rivals(log: ProblemLog) -> bool:
    return any(question.field == "tables" for question in log.questions)


def _orders(tables: list[Table], log: ProblemLog, first: Fitted | None = None) -> Fitted:
    """As one table. It shares its roles with `first`, which the pages show."""
    whole = replace(
        first or column_roles.fit(tables[0], "orders", log), table=orders_table.merged(tables)
    )
    machine_column.take_named(whole, log)
    return whole if log.exact else replace(whole, table=repeated_rows.filled_down(whole))


def _instance(fitted: list[Fitted], title: str | None, log: ProblemLog) -> Instance | None:
    def of_kind(kind: str) -> list[Fitted]:
        return [each for each in fitted if each.kind == kind]

    if not of_kind("orders"):
        files = listing(list(dict.fromkeys(each.table.file for each in fitted)))
        has = "changeovers but no jobs" if of_kind("changeovers") else "no jobs"
        if not log.problems:
            log.fault(f"{files} has {has}. Add the orders file.")
        return None
    first = of_kind("orders")[0]
    whole = _orders([each.table for each in of_kind("orders")], log, first)
    table, machines = whole.table, of_kind("machines")
    if log.machine or not log.assigned:  # or else the machine is asked for first
        for each in (each for each in fitted if each.kind != "orders"):
            machine_column.take_named(each, log)
        machines_table.apply(machines, "duration" in whole.at, log)
        calendar_tables.apply(of_kind("hours"), of_kind("downtime"), log)
    calendar = option_effects.calendar(log)
    jobs = orders_table.read(whole, of_kind("products"), machines, _has_shifts(log), log)
    if jobs is None:
        return None
    if log.options.start is not None:
        jobs.clock.need_unit("the plan has a start")
    beside = (*machines, *of_kind("products"), *of_kind("settings"))  # may have "same family" too
    changeovers = of_kind("changeovers") or [e for e in beside if table_content.likenesses(e.table)]
    bans = forbidden_pairs.tables_among(fitted, log)
    keywords = setup_join.read(jobs, changeovers, [each.table for each in fitted], bool(bans), log)
    keywords = forbidden_pairs.added(keywords, jobs, bans, log)
    machine_column.ask_about_unused(whole, jobs.table, fitted, log)
    precedences, forbidden = predecessors.read(
        whole, jobs.table, jobs.names, of_kind("precedences"), log
    )
    keywords["forbidden"] = [*keywords.get("forbidden", ()), *forbidden]
    carried = extra_columns.read(whole, jobs.table, log)
    frozen = option_effects.frozen(jobs.names, log)
    unit = jobs.clock.unit
    if jobs.clock.written == "day" and unit == "h":
        log.warn("days_as_hours", hours=f"{log.options.day_hours:g}")
    if log.is_stuck:
        return None
    try:
        return Instance(
            durations=jobs.durations,
            names=jobs.names,
            title=PurePath(first.table.file).stem if title is None else title,
            warnings=log.warnings,
            unit=unit,
            calendar=calendar,
            first=frozen,
            extras=carried,
            precedences=precedences,
            setup_weight=log.options.setup_weight or 0,
            **jobs.fields,
            **keywords,
        )
    except InputError as error:
        log.fault(Problem(str(error), table.file, table.sheet.name))
        return None


def _has_shifts(log: ProblemLog) -> bool:
    try:
        return has_breaks(Calendar("2001-01-01", log.options.shifts or ""))
    except InputError:  # told already
        return False
