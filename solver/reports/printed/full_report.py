"""Writes the whole HTML report, with the figures, the Gantt charts and the run list."""

from collections.abc import Sequence
from html import escape

from solver.charts.gantt.gantt_layout import GanttLayout
from solver.charts.gantt.gantt_svg import GanttSvg
from solver.charts.gantt.series import machine_series, plan_series
from solver.model.display import run_list
from solver.model.display.html_table import Cell, Html, Row, RowGroup, table
from solver.model.schedule import Schedule
from solver.reports.printed import page_parts
from solver.reports.report_contents import Contents, title_of, warnings_of

ROWS_A_PAGE = 30
# So many columns of rules or of the user's own fit. If there are more, all go under each job.
MOST_EXTRAS = 3


def render(plans: Sequence[Contents]) -> bytes:
    """Return the report's HTML file. Several plans get an overview, and then a section each."""
    title = title_of(plans)
    warnings = warnings_of(plans)
    parts = [f"<h1>{escape(title)}</h1>", page_parts.broken_rule_alerts(plans)]
    if len(plans) == 1:
        parts.append(_machine_section(plans[0]))
    else:
        series = machine_series({plan.machine: plan.schedule for plan in plans})
        overview = _chart("The machines", GanttSvg(GanttLayout(series, "machine")))
        parts += [page_parts.machines(plans), overview]
        for plan in plans:
            heading = f"<h1>{escape(plan.title)}</h1>"
            parts.append(f'<section class="machine">{heading}{_machine_section(plan)}</section>')
    if warnings:
        parts += ["<h2>Notes on the data</h2>", page_parts.bullets(warnings)]
    return page_parts.page(title, parts)


def _machine_section(plan: Contents) -> str:
    """Return the HTML of one machine's facts, figures, charts and run list."""
    jobs = (
        f'<section class="run-list"><h2>Run list</h2>\n{_run_list_table(plan.schedule)}</section>'
    )
    return "\n".join([page_parts.facts(plan.facts), page_parts.figures(plan), *_charts(plan), jobs])


def _charts(contents: Contents) -> list[str]:
    """Return a Gantt chart with the plan in one lane, and then charts with a row for each job."""
    names = (contents.baseline_name, contents.name)
    whole = GanttLayout(plan_series(contents.schedule, contents.baseline, names), "machine")
    charts = {"The machine": GanttSvg(whole)}
    by_job = GanttLayout(plan_series(contents.schedule))
    jobs = len(contents.schedule.slots)
    for first in range(0, jobs, ROWS_A_PAGE):
        lanes = range(first, min(first + ROWS_A_PAGE, jobs))
        part = f", {first + 1:,} to {lanes.stop:,} of {jobs:,}" if jobs > ROWS_A_PAGE else ""
        charts[f"Job by job{part}"] = GanttSvg(by_job, lanes)
    return [_chart(title, chart) for title, chart in charts.items()]


def _chart(title: str, chart: GanttSvg) -> str:
    drawn = f"{chart.legend()}\n{chart.svg(title)}"
    return f'<section class="chart"><h2>{title}</h2>\n{drawn}</section>'


def _run_list_table(schedule: Schedule) -> str:
    """Return the run list as HTML. Columns that do not fit go on a line under each job."""
    columns, rows = run_list.run_list(schedule)
    extras = len(columns) - 1 - [column.key for column in columns].index("lateness")
    fitting = len(columns) - (extras if extras > MOST_EXTRAS else 0)
    kinds = ["number" if c.kind == "time" and not schedule.dates else c.kind for c in columns]
    groups = []
    for row in rows:
        texts = [run_list.format_cell(schedule.instance, cell) for cell in row.cells]
        lines = [Row(map(Cell, texts[:fitting], kinds))]
        rest = zip(columns[fitting:], texts[fitting:], strict=True)
        if more := [f"<i>{escape(c.title)}:</i> {escape(text)}" for c, text in rest if text]:
            lines.append(Row(["", Cell(Html(" · ".join(more)), "more", fitting - 1)]))
        groups.append(RowGroup(lines, "late" if row.late else ""))
    return table(map(Cell, (column.title for column in columns[:fitting]), kinds), *groups)
