"""Makes the HTML that the printed pages share: the frame, broken rules, facts and figures."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from html import escape
from importlib.resources import files
from string import Template

from solver.model.display import broken_rules, wording
from solver.model.display.headline import Figure, headline
from solver.model.display.html_table import Cell, Row, RowGroup, table
from solver.model.display.machine_totals import machine_table
from solver.reports.report_contents import Contents


def page(title: str, parts: Iterable[str], stylesheet: str = "", footer: str = "") -> bytes:
    """Return a whole HTML file whose body has these parts.

    `stylesheet` names a CSS file in this folder, which is applied after report.css. `footer` is
    printed on every sheet. It is not escaped, so it must not hold a user's text.
    """
    folder = files("solver.reports.printed")
    sheets = filter(None, ("report.css", stylesheet))
    css = "".join((folder / name).read_text("utf-8") for name in sheets)
    html = Template((folder / "report.html").read_text("utf-8")).substitute(
        css=css, title=escape(title), footer=footer, body="\n".join(filter(None, parts))
    )
    return html.encode(errors="replace")


def print_date(plan: Contents) -> str:
    """Return "Printed" with the present date and time, in the plant's time zone if it has one."""
    calendar = plan.schedule.instance.calendar
    now = datetime.now(calendar.timezone if calendar else None)
    return f"Printed {wording.day(now)} {now:%H:%M}"


def broken_rule_alerts(plans: Iterable[Contents], most: int | None = None) -> str:
    """Return a box for each plan that breaks rules, with at `most` so many rules in each."""
    broken = (plan for plan in plans if plan.verdict)
    return "".join(alert(p.verdict, broken_rules.sentences(p.schedule, most)) for p in broken)


def alert(heading: str, lines: Iterable[str]) -> str:
    return f'<div class="broken" role="alert"><b>{escape(heading)}</b>{bullets(lines)}</div>'


def bullets(lines: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"


def facts(pairs: Iterable[tuple[str, str]]) -> str:
    """Return pairs of a label and a text as an HTML description list."""
    items = (f"<div><dt>{label}</dt><dd>{escape(text)}</dd></div>" for label, text in pairs)
    return f'<dl class="facts">{"".join(items)}</dl>'


def figures(plan: Contents, *, compared: bool = True) -> str:
    """Return a tile for each headline figure, with the change from the baseline if `compared`."""
    shown = headline(plan.schedule, plan.baseline if compared else None)
    tiles = "\n".join(_tile(figure, plan.baseline_name) for figure in shown)
    return f'<div class="figures">{tiles}</div>'


def machines(plans: Sequence[Contents]) -> str:
    """Return an HTML table with each machine's figures, and a last row of totals."""
    heads, rows = machine_table({plan.machine: plan.schedule for plan in plans})
    kinds = ["text", *["number"] * (len(heads) - 1)]
    groups = [RowGroup([Row(map(Cell, row, kinds))]) for row in rows]
    groups[-1] = groups[-1]._replace(css_class="total")
    return table(map(Cell, heads, kinds), *groups, label="Machines")


def _tile(figure: Figure, baseline_name: str) -> str:
    parts = f"<span>{figure.label}</span><b>{figure.text}</b>"
    if figure.verdict:
        verdict = "" if figure.verdict == "same" else f", {figure.verdict}"
        parts += f'<span class="{figure.verdict}">{figure.change_text}{verdict}</span>'
        parts += f'<span class="before">{escape(baseline_name)}:\n{figure.baseline_text}</span>'
    return f"<div>{parts}</div>"
