"""Writes the Excel workbook, with any broken rules, each machine's run list, and the figures."""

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

A4 = 9  # Excel's code for this paper size
_HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": "#1a4f80", "text_wrap": True}
_RULED = {"bottom": 1, "bottom_color": "#d5d8de"}
_LATE = {"bg_color": "#fbe6d6", "bold": True}
_VERDICTS = {"better": {"font_color": "#00694d"}, "worse": {"font_color": "#a84300"}}
_WIDEST_COLUMN = 45  # letters in a column


def render(plans: Sequence[Contents]) -> bytes:
    """Return the bytes of the .xlsx file. Several plans get a sheet with their totals."""
    data = io.BytesIO()
    first = plans[0].schedule
    with xlsxwriter.Workbook(data, {"in_memory": True, "remove_timezone": True}) as book:
        if any(plan.verdict for plan in plans):
            _write_broken_rules(_Worksheet(book, "Broken rules", first), plans)
        if len(plans) == 1:
            _write_run_list(_Worksheet(book, "Run list", first), plans[0])
            _write_figures(_Worksheet(book, "Figures", first), plans[0])
        else:
            _write_machines(_Worksheet(book, "Machines", first), plans)
            for plan in plans:
                _write_run_list(
                    _Worksheet(book, _sheet_name(book, plan.machine), plan.schedule), plan
                )
    return data.getvalue()


def _sheet_name(book: Any, machine: str) -> str:
    """Return a name for the machine's sheet that Excel accepts and that no other sheet has.

    Excel allows 31 letters, refuses some signs, and keeps the name History for itself.
    """
    words = re.sub(r"[][:*?/\\']", " ", "".join(filter(str.isprintable, machine))).split()
    stem = " ".join(words)[:25] or "Machine"
    taken = {"history", *(sheet.name.lower() for sheet in book.worksheets())}
    names = (f"{stem} ({tries})" if tries > 1 else stem for tries in itertools.count(1))
    return next(name for name in names if name.lower() not in taken)


class _Worksheet:
    """A sheet that keeps each value's type, so that no text becomes a formula, number or link."""

    def __init__(self, book: Any, name: str, schedule: Schedule) -> None:
        self._book = book
        self._instance = schedule.instance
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

    def put(self, row: int, column: int, value: Cell, **style: Any) -> None:
        """Write one cell. The keywords are XlsxWriter's format properties, such as `bold`."""
        if isinstance(value, date) and value.year <= 1900:  # before Excel's calendar
            value = wording.when(self._instance, value, year=True)
        if value is None or value == "":
            self.cells.write_blank(row, column, None, self._format(style))
        elif isinstance(value, str):
            self._write_text(
                row, column, encodable(value), self._format(style | {"quote_prefix": True})
            )
        elif isinstance(value, date):
            form = self.date_format(clock=isinstance(value, datetime))
            self.cells.write_datetime(
                row, column, value, self._format(style | {"num_format": form})
            )
        else:
            self.cells.write_number(row, column, value, self._format(style))

    def date_format(self, clock: bool) -> str:
        """Return Excel's number format for a date, with the time of day if `clock` is true."""
        form = "ddd d mmm yyyy" if self.shows_year else "ddd d mmm"
        if clock:
            form += " hh:mm:ss" if self._instance.unit == "s" else " hh:mm"
        return form

    def _write_text(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>"):  # XlsxWriter would pass such a text through as its own XML
            self.cells.write_rich_string(row, column, text[:1], text[1:2], text[2:32_000], style)
        else:
            self.cells.write_string(row, column, text, style)

    def _format(self, style: dict[str, Any]) -> Any:
        """Return the workbook's format with these properties. Each is made only once."""
        if (key := repr(style)) not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "vcenter"} | style)
        return self._formats[key]


def _write_run_list(sheet: _Worksheet, contents: Contents) -> None:
    """Write a row for each job. Columns are narrow, as the sheet is shrunk to a page's width."""
    schedule = contents.schedule
    columns, rows = run_list.run_list(schedule, detailed=True)
    years = {cell.year for row in rows for cell in row.cells if isinstance(cell, date)}
    sheet.shows_year = len(years) > 1
    for at, column in enumerate(columns):
        values = [row.cells[at] for row in rows]
        is_number = column.kind != "text" and not (column.kind == "time" and schedule.dates)
        if (extra_title := column.key.removeprefix("extra:")) != column.key:
            values = [*as_numbers(extra_title, list(map(str, values)))]
            is_number = any(isinstance(value, float) for value in values)
        side = {"align": "right" if is_number else "left", "indent": 1}
        sheet.put(0, at, column.title, **_HEADER | side, valign="top")  # above the filter's button
        style = _RULED | side | (_number_format(values) if is_number else {})
        for line, row in enumerate(rows, start=1):
            marked = row.late and column.key in ("job", "finish", "due", "days_late", "lateness")
            sheet.put(line, at, values[line - 1], **style | (_LATE if marked else {}))
        longest = max(len(run_list.format_cell(schedule.instance, value)) for value in values)
        if is_number:
            longest += len(".00")
        elif column.kind == "time":  # a date that does not fit is shown as ####
            longest = len(sheet.date_format(clock=True)) + 1
        title = max(map(len, column.title.split()), default=0)
        sheet.cells.set_column(at, at, min(max(longest + 2, title + 3), _WIDEST_COLUMN))
    sheet.cells.set_default_row(21)
    sheet.cells.set_row(0, 62)
    # In Excel's page header, & begins a code, so it is doubled.
    heading = "".join(filter(str.isprintable, contents.title))[:100].replace("&", "&&")
    sheet.cells.set_header(f"&L&16 {heading}")
    sheet.cells.freeze_panes(1, 2)
    sheet.cells.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.cells.repeat_rows(0)


def _write_figures(sheet: _Worksheet, contents: Contents) -> None:
    """Write one plan's headline figures beside its baseline's, then its facts and warnings."""
    schedule = contents.schedule
    baseline = contents.baseline
    sheet.put(0, 0, contents.title, bold=True, font_size=14)
    titles = ["Figure", contents.name]
    if baseline:
        titles += [contents.baseline_name, "Change", "Verdict"]
    for at, title in enumerate(titles):
        sheet.put(2, at, title, **_HEADER, align="right" if at else "left")
    sheet.cells.set_row(2, 16 * max(len(title) // 24 + 1 for title in titles) + 4)
    figures = headline(schedule, baseline)
    for line, figure in enumerate(figures, start=3):
        sheet.put(line, 0, _label(figure, schedule), **_RULED)
        values = [_value(figure, schedule), *([_value(figure, baseline)] if baseline else [])]
        style: dict[str, Any] = (
            _RULED | {"align": "right"} | _number_format([*values, figure.change])
        )
        for at, value in enumerate(values, start=1):
            sheet.put(line, at, value, **style, bold=at == 1)
        if baseline:
            style |= _VERDICTS.get(figure.verdict or "", {})
            unit = schedule.instance.unit if figure.key not in COUNTS else None
            form = style["num_format"] + (f' "{unit}"' if unit else "")
            sheet.put(line, 3, figure.change, **style | {"num_format": f"+{form};-{form};0"})
            sheet.put(line, 4, figure.verdict, **style)
    notes = [*contents.facts, *(("Warning", warning) for warning in warnings_of([contents]))]
    _write_notes(sheet, len(figures) + 4, notes)
    sheet.cells.set_column(0, 2, 27)
    sheet.cells.set_column(3, 4, 16)


def _write_machines(sheet: _Worksheet, plans: Sequence[Contents]) -> None:
    """Write a row of figures for each machine and one of totals, then the facts and warnings."""
    schedules = [plan.schedule for plan in plans]
    last = last_to_end(schedules)
    sums = totals(schedules)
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
        style: dict[str, Any] = _RULED | _number_format(list(column))
        for line, value in enumerate(column):
            sheet.put(3 + line, at, value, **style, bold=line == len(plans))
    notes = [(f"{plan.machine}: {label}", text) for plan in plans for label, text in plan.facts]
    _write_notes(
        sheet, len(rows) + 4, [*notes, *(("Warning", text) for text in warnings_of(plans))]
    )
    sheet.cells.set_column(0, 0, 30)
    sheet.cells.set_column(1, len(figures) + 1, 23)


def _write_broken_rules(sheet: _Worksheet, plans: Sequence[Contents]) -> None:
    line = 0
    for plan in (plan for plan in plans if plan.verdict):
        sheet.put(line, 0, plan.verdict, bold=True, font_size=14, font_color="#c4123f")
        for sentence in broken_rules.sentences(plan.schedule):
            line += 1
            sheet.put(line, 0, sentence)
        line += 2
    sheet.cells.set_column(0, 0, 130)


def _write_notes(sheet: _Worksheet, first_row: int, notes: Iterable[tuple[str, str]]) -> None:
    for line, (label, text) in enumerate(notes, start=first_row):
        sheet.put(line, 0, label, font_color="#5b616e")
        sheet.put(line, 1, text)


def _label(figure: Figure, schedule: Schedule) -> str:
    """Return a figure's title, with the unit of time unless it is a count or a date."""
    plain = figure.key in COUNTS or (figure.key == "finish" and schedule.dates)
    return figure.label if plain else wording.title_with_unit(schedule.instance, figure.label)


def _value(figure: Figure, schedule: Schedule) -> Cell:
    """Return a figure's value for a schedule. With a calendar, the finish is a date."""
    if figure.key == "finish" and schedule.dates:
        return schedule.dates[-1].finish
    value: float = getattr(schedule, figure.key)
    return value


def _number_format(values: list[Cell]) -> dict[str, str]:
    """Return a format with decimals only if some value has them, and so that none looks like 0."""
    fractional = [abs(value) for value in values if isinstance(value, float) and value % 1]
    if fractional and min(fractional) < 0.005:
        return {"num_format": "General"}
    return {"num_format": "#,##0.00" if fractional else "#,##0"}
