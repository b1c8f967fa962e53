"""The Excel workbook: any broken rules, each machine's run list, and the figures."""

import io
import itertools
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from solver.formats.native.json_file import encodable
from solver.formats.writers.extra_roles import as_numbers
from solver.model.display import broken_rules, run_list, wording
from solver.model.display.headline import COUNTS, Figure, headline
from solver.model.display.machine_totals import TOTAL, last_to_end, totals
from solver.model.display.run_list import Cell
from solver.model.schedule import Schedule
from solver.reports.report_contents import Contents, title_of, warnings_of

A4 = 9  # Excel's number for it
_HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": "#1a4f80", "text_wrap": True}
_RULED = {"bottom": 1, "bottom_color": "#d5d8de"}
_LATE = {"bg_color": "#fbe6d6", "bold": True}
_VERDICTS = {"better": {"font_color": "#00694d"}, "worse": {"font_color": "#a84300"}}
_WIDEST = 45  # letters


def render(plans: Sequence[Contents]) -> bytes:
    data, first = io.BytesIO(), plans[0].schedule
    with xlsxwriter.Workbook(data, {"in_memory": True, "remove_timezone": True}) as book:
        if any(plan.verdict for plan in plans):
            _broken_rules(_Sheet(book, "Broken rules", first), plans)
        if len(plans) == 1:
            _run_list(_Sheet(book, "Run list", first), plans[0])
            _figures(_Sheet(book, "Figures", first), plans[0])
        else:
            _machines(_Sheet(book, "Machines", first), plans)
            for plan in plans:
                _run_list(_Sheet(book, _sheet_name(book, plan.machine), plan.schedule), plan)
    return data.getvalue()


def _sheet_name(book: Any, machine: str) -> str:
    """Excel allows 31 letters, refuses some signs, and keeps the name History for itself."""
    words = re.sub(r"[][:*?/\\']", " ", "".join(filter(str.isprintable, machine))).split()
    stem = " ".join(words)[:25] or "Machine"
    taken = {"history", *(sheet.name.lower() for sheet in book.worksheets())}
    names = (f"{stem} ({tries})" if tries > 1 else stem for tries in itertools.count(1))
    return next(name for name in names if name.lower() not in taken)


class _Sheet:
    """Writes each value as its own type, so that no text becomes a formula, a number or a link."""

    def __init__(self, book: Any, name: str, schedule: Schedule) -> None:
        self._book, self._instance = book, schedule.instance
        self._formats: dict[str, Any] = {}
        self.shows_year = True
        self.cells = book.add_worksheet(name)
        self.cells.set_paper(A4)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)
        self.cells.set_margins(0.5, 0.5, 0.6, 0.7)
        self.cells.set_footer("&L&A&RPage &P of &N")
        self.cells.hide_gridlines(2)
        self.cells.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def put(self, row: int, column: int, value: Cell, **look: Any) -> None:
        if isinstance(value, date) and value.year <= 1900:  # before Excel's calendar
            value = wording.when(self._instance, value, year=True)
        if value is None or value == "":
            self.cells.write_blank(row, column, None, self._format(look))
        elif isinstance(value, str):
            self._text(row, column, encodable(value), self._format(look | {"quote_prefix": True}))
        elif isinstance(value, date):
            form = self.date_format(clock=isinstance(value, datetime))
            self.cells.write_datetime(row, column, value, self._format(look | {"num_format": form}))
        else:
            self.cells.write_number(row, column, value, self._format(look))

    def date_format(self, clock: bool) -> str:
        time = " hh:mm:ss" if self._instance.unit == "s" else " hh:mm"
        return "ddd d mmm" + " yyyy" * self.shows_year + time * clock

    def _text(self, row: int, column: int, text: str, look: Any) -> None:
        if text.startswith("<r>"):  # XlsxWriter would pass such a text through as its own XML
            self.cells.write_rich_string(row, column, text[:1], text[1:2], text[2:32_000], look)
        else:
            self.cells.write_string(row, column, text, look)

    def _format(self, look: dict[str, Any]) -> Any:
        if (key := repr(look)) not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "vcenter"} | look)
        return self._formats[key]


def _run_list(sheet: _Sheet, contents: Contents) -> None:
    """Columns are kept narrow, since the sheet is shrunk to the width of a page."""
    schedule = contents.schedule
    columns, rows = run_list.run_list(schedule, detailed=True)
    years = {cell.year for row in rows for cell in row.cells if isinstance(cell, date)}
    sheet.shows_year = len(years) > 1
    for at, column in enumerate(columns):
        values = [row.cells[at] for row in rows]
        is_number = column.kind != "text" and not (column.kind == "time" and schedule.dates)
        if (theirs := column.key.removeprefix("extra:")) != column.key:
            values = [*as_numbers(theirs, list(map(str, values)))]
            is_number = any(isinstance(value, float) for value in values)
        side = {"align": "right" if is_number else "left", "indent": 1}
        sheet.put(0, at, column.title, **_HEADER | side, valign="top")  # above the filter's button
        look = _RULED | side | (_number_format(values) if is_number else {})
        for line, row in enumerate(rows, start=1):
            marked = row.late and column.key in ("job", "finish", "due", "days_late", "lateness")
            sheet.put(line, at, values[line - 1], **look | (_LATE if marked else {}))
        longest = max(len(run_list.text(schedule.instance, value)) for value in values)
        if is_number:
            longest += len(".00")
        elif column.kind == "time":  # a date that does not fit is shown as ####
            longest = len(sheet.date_format(clock=True)) + 1
        title = max(map(len, column.title.split()), default=0)
        sheet.cells.set_column(at, at, min(max(longest + 2, title + 3), _WIDEST))
    sheet.cells.set_default_row(21)
    sheet.cells.set_row(0, 62)
    # In a header, & begins a code.
    heading = "".join(filter(str.isprintable, contents.title))[:100].replace("&", "&&")
    sheet.cells.set_header(f"&L&16 {heading}")
    sheet.cells.freeze_panes(1, 2)
    sheet.cells.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.cells.repeat_rows(0)


def _figures(sheet: _Sheet, contents: Contents) -> None:
    schedule, baseline = contents.schedule, contents.baseline
    sheet.put(0, 0, contents.title, bold=True, font_size=14)
    titles = ["Figure", contents.name]
    titles += [contents.baseline_name, "Change", "Verdict"] if baseline else []
    for at, title in enumerate(titles):
        sheet.put(2, at, title, **_HEADER, align="right" if at else "left")
    sheet.cells.set_row(2, 16 * max(len(title) // 24 + 1 for title in titles) + 4)
    figures = headline(schedule, baseline)
    for line, figure in enumerate(figures, start=3):
        sheet.put(line, 0, _label(figure, schedule), **_RULED)
        values = [_value(figure, schedule), *([_value(figure, baseline)] if baseline else [])]
        look: dict[str, Any] = (
            _RULED | {"align": "right"} | _number_format([*values, figure.change])
        )
        for at, value in enumerate(values, start=1):
            sheet.put(line, at, value, **look, bold=at == 1)
        if baseline:
            look |= _VERDICTS.get(figure.verdict or "", {})
            unit = schedule.instance.unit if figure.key not in COUNTS else None
            form = look["num_format"] + (f' "{unit}"' if unit else "")
            sheet.put(line, 3, figure.change, **look | {"num_format": f"+{form};-{form};0"})
            sheet.put(line, 4, figure.verdict, **look)
    notes = [*contents.facts, *(("Warning", warning) for warning in warnings_of([contents]))]
    _notes(sheet, len(figures) + 4, notes)
    sheet.cells.set_column(0, 2, 27)
    sheet.cells.set_column(3, 4, 16)


def _machines(sheet: _Sheet, plans: Sequence[Contents]) -> None:
    schedules = [plan.schedule for plan in plans]
    last, sums = last_to_end(schedules), totals(schedules)
    figures = headline(last)
    sheet.put(0, 0, title_of(plans), bold=True, font_size=14)
    for at, title in enumerate(["Machine", "Orders", *(_label(f, last) for f in figures)]):
        sheet.put(2, at, title, **_HEADER, align="right" if at else "left")
    rows: list[list[Cell]] = [
        [plan.machine, len(one.slots), *(_value(figure, one) for figure in figures)]
        for plan, one in zip(plans, schedules, strict=True)
    ]
    whole = (_value(f, last) if f.key == "finish" else sums[f.key] for f in figures)
    rows.append([TOTAL, sum(len(one.slots) for one in schedules), *whole])
    for at, column in enumerate(zip(*rows, strict=True)):
        look: dict[str, Any] = _RULED | _number_format(list(column))
        for line, value in enumerate(column):
            sheet.put(3 + line, at, value, **look, bold=line == len(plans))
    notes = [(f"{plan.machine}: {label}", text) for plan in plans for label, text in plan.facts]
    _notes(sheet, len(rows) + 4, [*notes, *(("Warning", text) for text in warnings_of(plans))])
    sheet.cells.set_column(0, 0, 30)
    sheet.cells.set_column(1, len(figures) + 1, 23)


def _broken_rules(sheet: _Sheet, plans: Sequence[Contents]) -> None:
    line = 0
    for plan in (plan for plan in plans if plan.verdict):
        sheet.put(line, 0, plan.verdict, bold=True, font_size=14, font_color="#c4123f")
        for sentence in broken_rules.sentences(plan.schedule):
            sheet.put(line := line + 1, 0, sentence)
        line += 2
    sheet.cells.set_column(0, 0, 130)


def _notes(sheet: _Sheet, first: int, notes: Iterable[tuple[str, str]]) -> None:
    for line, (label, text) in enumerate(notes, start=first):
        sheet.put(line, 0, label, font_color="#5b616e")
        sheet.put(line, 1, text)


def _label(figure: Figure, schedule: Schedule) -> str:
    plain = figure.key in COUNTS or (figure.key == "finish" and schedule.dates)
    return figure.label if plain else wording.titled(schedule.instance, figure.label)


def _value(figure: Figure, schedule: Schedule) -> Cell:
    if figure.key == "finish" and schedule.dates:
        return schedule.dates[-1].finish
    value: float = getattr(schedule, figure.key)
    return value


def _number_format(values: list[Cell]) -> dict[str, str]:
    """Decimals only where some value has them, and enough that none looks like 0."""
    parts = [abs(value) for value in values if isinstance(value, float) and value % 1]
    if parts and min(parts) < 0.005:
        return {"num_format": "General"}
    return {"num_format": "#,##0.00" if parts else "#,##0"}
