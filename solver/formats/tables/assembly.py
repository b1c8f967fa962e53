"""Builds one instance from all the tables that were found in the user's files."""

from dataclasses import replace
from pathlib import PurePath

from solver.formats import option_effects
from solver.formats.native import settings_table
from solver.formats.read_result import Problem, TableInfo
from solver.formats.review import column_accounts, plausibility, read_back
from solver.formats.tables.detect import column_roles, rival_tables, table_content, table_kinds
from solver.formats.tables.detect.column_roles import TableWithRoles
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
from solver.model.errors import InputError, listing
from solver.model.instance import Instance
from solver.model.limits import MAX_MACHINES


def assemble(found_tables: list[Table], log: ProblemLog) -> tuple[Instance | None, list[TableInfo]]:
    """Decide what each table is, and read the tables as one machine's instance.

    Return the instance and a description of each table. The instance is None if the log has a
    problem or an open question.
    """
    tables = table_kinds.with_ids(attribute_columns.by_attribute(found_tables))
    chosen = table_kinds.chosen_kinds(tables, log)
    settings = [t for t in tables if chosen.get(t.id, t.kind) == "settings"]
    title = settings_table.apply(settings, log)
    log.options.check_into(log)
    tables = cleaning_codes.decoded(tables, chosen, log)
    kinds = table_kinds.kinds_of(tables, chosen, log)
    sheets = rival_tables.keep_orders(tables, kinds, chosen, log)
    # A table's problems matter only once it is in use, so until then they go to an unread log.
    silent_log = ProblemLog(log.options, log.written_by_antplan)
    orders = [table for table in tables if kinds[table.id] == "orders"]
    all_orders = None
    if sheets:
        log.listed = listed_orders.in_sheets(sheets, silent_log)
    elif orders and not any(asked.key == "orders" for asked in log.questions):
        all_orders = _merged_orders(orders, silent_log)
        log.listed = listed_orders.in_table(all_orders, silent_log)
        if not _has_table_question(log):
            order_rows = job_rows.all_orders(all_orders, silent_log)
            machines = machine_names.assignment_of(all_orders, order_rows, silent_log).machines
            log.machines = log.assigned = machines
    if log.each_machine and len(log.assigned) > MAX_MACHINES:
        _refuse_machines(all_orders, log)
        fitted = [column_roles.assign_roles(t, kinds[t.id], silent_log) for t in tables]
        return None, column_accounts.describe(fitted, log)
    rival_tables.keep_for_machine(tables, kinds, chosen, log)
    fitted = [
        column_roles.assign_roles(t, kinds[t.id], silent_log if _has_table_question(log) else log)
        for t in tables
    ]
    instance = None if _has_table_question(log) else _build_instance(fitted, title, log)
    return instance, column_accounts.describe(fitted, log)


def _refuse_machines(orders: TableWithRoles | None, log: ProblemLog) -> None:
    """Report that there are too many machines to plan them all together.

    `orders` is None if each machine has a sheet of its own.
    """
    advice = (
        f"the orders are for {len(log.assigned):,} machines, and the limit is {MAX_MACHINES}. "
        "Choose one machine to plan, or split the export."
    )
    if orders is None:
        problem = Problem(f"Each machine has a table, so {advice}")
    elif "machine" in orders.at:
        advice += " If this column does not name machines, give it no role."
        problem = orders.table.problem(advice, None, orders.at["machine"])
    else:
        problem = orders.table.problem(advice)
    log.add_problem(replace(problem, option="machine"))
    log.questions.clear()
    log.assigned = ()  # so that no caller goes on to read each of them


def _has_table_question(log: ProblemLog) -> bool:
    """Return whether the user has been asked which table is meant, or what kind a table is."""
    return any(question.field == "tables" for question in log.questions)


def _merged_orders(
    tables: list[Table], log: ProblemLog, first: TableWithRoles | None = None
) -> TableWithRoles:
    """Join the orders tables into one, and give its columns their roles.

    If `first` is given, the result shares its dictionary of roles, so that the pages show any role
    that is assigned later.
    """
    all_orders = replace(
        first or column_roles.assign_roles(tables[0], "orders", log),
        table=orders_table.merged(tables),
    )
    machine_column.assign_by_known_names(all_orders, log)
    return (
        all_orders
        if log.written_by_antplan
        else replace(all_orders, table=repeated_rows.filled_down(all_orders))
    )


def _build_instance(
    fitted: list[TableWithRoles], title: str | None, log: ProblemLog
) -> Instance | None:
    """Read the calendar, jobs, setups and rules from the tables, and build the instance.

    Return None if the log has a problem or an open question.
    """

    def of_kind(kind: str) -> list[TableWithRoles]:
        return [each for each in fitted if each.kind == kind]

    if not of_kind("orders"):
        files = listing(list(dict.fromkeys(each.table.file for each in fitted)))
        content = "changeovers but no jobs" if of_kind("changeovers") else "no jobs"
        if not log.problems:
            log.add_problem(f"There are {content} in {files}. Add the orders file.")
        return None
    first = of_kind("orders")[0]
    all_orders = _merged_orders([each.table for each in of_kind("orders")], log, first)
    table = all_orders.table
    machines = of_kind("machines")
    if log.machine or not log.assigned:  # otherwise the user must choose a machine first
        for each in (each for each in fitted if each.kind != "orders"):
            machine_column.assign_by_known_names(each, log)
        option_effects.pick_current_family(log)
        machines_table.apply(machines, log)
        calendar_tables.apply(of_kind("hours"), of_kind("downtime"), log)
    calendar = option_effects.calendar(log)
    has_shifts = option_effects.has_shifts(log)
    jobs = orders_table.read(all_orders, of_kind("products"), machines, has_shifts, log)
    if jobs is None:
        return None
    if log.options.start is not None:
        jobs.converter.need_unit("the plan has a start")
    # These tables may hold changeover times too, under headers like "same family".
    other_tables = (*machines, *of_kind("products"), *of_kind("settings"))
    changeovers = of_kind("changeovers") or [
        e for e in other_tables if table_content.likenesses(e.table)
    ]
    forbidden_tables = forbidden_pairs.tables_among(fitted, log)
    keywords = setup_join.read(
        jobs, changeovers, [each.table for each in fitted], bool(forbidden_tables), log
    )
    keywords = forbidden_pairs.add_to(keywords, jobs, forbidden_tables, log)
    machine_column.ask_about_unused(all_orders, jobs.table, fitted, log)
    precedences, forbidden = predecessors.read(
        all_orders, jobs.table, jobs.names, of_kind("precedences"), log
    )
    keywords["forbidden"] = [*keywords.get("forbidden", ()), *forbidden]
    extras = extra_columns.read(all_orders, jobs.table)
    frozen = option_effects.frozen_job_names(jobs.names, log)
    unit = jobs.converter.unit
    if jobs.converter.duration_unit == "day" and unit == "h":
        log.warn("days_as_hours", hours=f"{log.options.day_hours:g}")
    if log.needs_user:
        return None
    plausibility.check(jobs, log)
    column_accounts.warn_of_unused(fitted, log)
    try:
        instance = Instance(
            durations=jobs.durations,
            names=jobs.names,
            title=PurePath(first.table.file).stem if title is None else title,
            warnings=log.warnings,
            unit=unit,
            calendar=calendar,
            first=frozen,
            extras=extras,
            precedences=precedences,
            setup_weight=log.options.setup_weight or 0,
            **jobs.fields,
            **keywords,
        )
    except InputError as error:
        log.add_problem(Problem(str(error), table.file, table.sheet.name))
        return None
    log.read_back = read_back.sentences(instance, jobs)
    return instance
