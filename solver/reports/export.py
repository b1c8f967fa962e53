"""Exports the plan of one machine or of several, in the format that an extension names."""

from collections.abc import Sequence
from typing import Any

from solver.formats.native import result_json
from solver.formats.writers import safe_cells, schedule_csv
from solver.model.errors import InputError, listing, quote
from solver.model.schedule import Schedule
from solver.reports.report_contents import Contents, warnings_of

MEDIA_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".csv": "text/csv",
    ".json": "application/json",
}
PRINTOUTS = ("operator", "manager")


def export(extension: str, schedule: Schedule, **more: Any) -> bytes:
    """Return a file with one schedule. The keywords in `more` are attributes of `Contents`.

    Example:
        >>> import json, solver
        >>> schedule = solver.evaluate(solver.Instance([3, 2], [3, 4], names=["A", "B"]))
        >>> json.loads(export(".json", schedule))["sequence"]
        ['A', 'B']
    """
    return export_plans(extension, [Contents(schedule, **more)])


def export_plans(extension: str, plans: Sequence[Contents], printout: str | None = None) -> bytes:
    """Return the bytes of a file with the plans of one or more machines.

    Args:
        extension: One of the keys of `MEDIA_TYPES`, in any case.
        plans: The contents for each machine. If they have `machine` set, the file gets the layout
            for all machines, even if there is only one.
        printout: One of `PRINTOUTS`, to get that page instead of the whole HTML report.

    Raises:
        InputError: If the extension or the printout is unknown, or if the two do not go together.
    """
    check_printout(extension, printout)
    by_machine = {plan.machine: plan.schedule for plan in plans if plan.machine}
    match extension.lower():
        case ".csv" if by_machine:
            return safe_cells.to_bytes(schedule_csv.render_machines(by_machine))
        case ".csv":
            return safe_cells.to_bytes(schedule_csv.render(plans[0].schedule))
        case ".json" if by_machine:
            results = {plan.machine: _json_result(plan) for plan in plans}
            whole = result_json.of_machines(by_machine, results, warnings_of(plans))
            return result_json.render(whole).encode()
        case ".json":
            return result_json.render(_json_result(plans[0])).encode()
        case ".xlsx":  # imported late, so that the command line starts quickly
            from solver.reports import excel_report

            return excel_report.render(plans)
        case ".html":
            from solver.reports.printed import full_report, manager_page, operator_list

            pages = {None: full_report, "operator": operator_list, "manager": manager_page}
            page: bytes = pages[printout].render(plans)
            return page
    raise InputError(f"An export is one of {listing(list(MEDIA_TYPES))}, not {quote(extension)}.")


def check_printout(extension: str, printout: str | None) -> None:
    """Raise `InputError` if a printout is asked for that is unknown, or not as an HTML file."""
    if printout not in (None, *PRINTOUTS):
        raise InputError(f"A printout is one of {listing(PRINTOUTS)}, not {quote(printout)}.")
    if printout and extension.lower() != ".html":
        raise InputError("A printout is an HTML file. Add --output with a name that ends in .html.")


def _json_result(plan: Contents) -> dict[str, Any]:
    baseline = (plan.baseline_name, plan.baseline) if plan.baseline else None
    warnings = map(str, plan.warnings)
    result = result_json.of_schedule(plan.schedule, warnings, plan.run, baseline, plan.bound)
    if plan.read_from:
        files, machine = plan.read_from
        result |= result_json.of_reading(files.reading.result(machine))
    return result
