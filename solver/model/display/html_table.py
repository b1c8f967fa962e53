"""Builds the HTML tables of all pages and reports. Any content that is not `Html` is escaped."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple


class Html(str):
    """Markup that is safe to insert as it is, because any user's text in it is already escaped."""


class Cell(NamedTuple):
    """One cell of an HTML table. `columns` is the number of columns that it spans."""

    content: object
    css_class: str = ""
    columns: int = 1


class Row(NamedTuple):
    """One row of an HTML table."""

    cells: Iterable[object]
    """The row's cells, each as a `Cell` or as plain content."""
    css_class: str = ""


class RowGroup(NamedTuple):
    """A group of rows that stay together on one printed page."""

    rows: Iterable[Row]
    css_class: str = ""


def table(heads: Iterable[object], *groups: RowGroup, label: str = "", caption: str = "") -> Html:
    """Return an HTML table with the column headings `heads` and a body for each group of rows.

    `label` names the table for screen readers.
    """
    parts = [_element("caption", escape(caption))] if caption else []
    parts.append(_element("thead", _row(Row(heads), "th")))
    for rows, css_class in groups:
        parts.append(_element("tbody", "".join(map(_row, rows)), {"class": css_class}))
    return Html(_element("table", "\n".join(["", *parts, ""]), {"aria-label": label}))


def _row(row: Row, tag: str = "td") -> str:
    """Return a row as HTML. `tag` is "td" for ordinary cells and "th" for headings."""
    cells = (cell if isinstance(cell, Cell) else Cell(cell) for cell in row.cells)
    return _element("tr", "".join(_cell(cell, tag) for cell in cells), {"class": row.css_class})


def _cell(cell: Cell, tag: str) -> str:
    inner = cell.content if isinstance(cell.content, Html) else escape(str(cell.content))
    span = str(cell.columns) if cell.columns > 1 else ""
    return _element(tag, inner, {"class": cell.css_class, "colspan": span})


def _element(tag: str, inner: str, attributes: dict[str, str] | None = None) -> str:
    """Return an HTML element around the markup `inner`. Empty attributes are left out."""
    attribute_text = "".join(
        f' {key}="{escape(text)}"' for key, text in (attributes or {}).items() if text
    )
    return f"<{tag}{attribute_text}>{inner}</{tag}>"
