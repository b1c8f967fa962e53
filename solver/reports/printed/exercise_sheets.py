"""Prints the lesson's exercises, with a page for each sheet and a page for its solutions."""

from collections.abc import Iterable
from html import escape

from solver.lessons.exercises import Exercise, ExerciseTable, exercises
from solver.model.display.html_table import Row, RowGroup, table
from solver.reports.printed.page_parts import page

FOOTER = "antplan. All jobs and figures are made up."


def render(sheets: Iterable[int], *, solutions: bool) -> bytes:
    """Return the HTML file with the sheets of these numbers.

    Any solutions come after the last sheet, so that the sheets can be handed out alone.
    """
    tasks_of = {sheet: exercises(sheet) for sheet in sheets}
    parts = [_sheet(sheet, tasks) for sheet, tasks in tasks_of.items()]
    if solutions:
        parts += [_solutions(sheet, tasks) for sheet, tasks in tasks_of.items()]
    return page("Ant colony optimisation: exercises", parts, "exercise_sheets.css", FOOTER)


def _sheet(sheet: int, tasks: list[Exercise]) -> str:
    """Return one sheet's HTML, with each exercise's tables and a blank for its answer."""
    parts = []
    shown = None
    for number, task in enumerate(tasks, 1):
        if task.tables != shown:  # exercises in a row may share their tables
            shown = task.tables
            parts.append(f'</div><div class="group"><aside>{"".join(map(_table, shown))}</aside>')
        parts.append(_item(number, task, f'{escape(task.question)}<span class="blank"></span>'))
    head = f"<h1>Ant colony optimisation: sheet {sheet}</h1><span>Name</span>"
    return f"<section><header>{head}</header><div>{''.join(parts)}</div></section>"


def _solutions(sheet: int, tasks: list[Exercise]) -> str:
    items = (
        _item(number, task, f'<b class="answer">{task.answer_text}</b> {escape(task.working)}')
        for number, task in enumerate(tasks, 1)
    )
    return f"<section><h1>Solutions to sheet {sheet}</h1>{''.join(items)}</section>"


def _item(number: int, task: Exercise, html: str) -> str:
    return f"<p><b>{number}. {escape(task.title)}.</b> {html}</p>"


def _table(given: ExerciseTable) -> str:
    return table(given.heads, RowGroup(map(Row, given.rows)), caption=given.caption)
