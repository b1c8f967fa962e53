"""The plan of one machine, or those of several, as a file of any kind."""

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
    """One schedule. The keywords are those of `Contents`."""
    return export_plans(extension, [Contents(schedule, **more)])


def export_plans(extension: str, plans: Sequence[Contents], printout: str | None = None) -> bytes:
    """The bytes of a file with one of the extensions in `MEDIA_TYPES`.

    Plans that name their `machine` give the file for every machine. A `printout` takes the place
    of the whole HTML report.
    """
    check_printout(extension, printout)
    by_machine = {plan.machine: plan.schedule for plan in plans if plan.machine}
    match extension.lower():
        case ".csv" if by_machine:
            return safe_cells.to_bytes(schedule_csv.render_machines(by_machine))
        case ".csv":
            return safe_cells.to_bytes(schedule_csv.render(plans[0].schedule))
        case ".json" if by_machine:
            results = {plan.machine: _result(plan) for plan in plans}
            whole = result_json.of_machines(by_machine, results, warnings_of(plans))
            return result_json.render(whole).encode()
        case ".json":
            return result_json.render(_result(plans[0])).encode()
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
    if printout not in (None, *PRINTOUTS):
        raise InputError(f"A printout is one of {listing(PRINTOUTS)}, not {quote(printout)}.")
    if printout and extension.lower() != ".html":
        raise InputError("A printout is an HTML file. Add --output with a name that ends in .html.")


def _result(plan: Contents) -> dict[str, Any]:
    named = (plan.baseline_name, plan.baseline) if plan.baseline else None
    warnings = map(str, plan.warnings)
    return result_json.of_schedule(plan.schedule, warnings, plan.run, named, plan.bound)
