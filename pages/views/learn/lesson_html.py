"""Draws the lesson's paragraphs and tables as HTML."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Literal, TypeAlias

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.charts import style
from solver.lessons.recording import node_names
from solver.model.display import html_table
from solver.model.display.html_table import Html, Row, RowGroup
from solver.model.instance import Instance
from solver.model.tours import is_tour

Kind: TypeAlias = Literal["", "result", "result right", "aside", "head", "update"]


def say(html: str, kind: Kind = "") -> None:
    """Draw a paragraph of HTML. Job names in it must be escaped, as `job_labels` does."""
    st.html(f'<p class="say {kind}">{html}</p>')


def introduce(markdown: str) -> DeltaGenerator:
    """Draw a step's introduction and return its container. On a phone it is shown first."""
    box = st.container(key="introduction")
    box.markdown(markdown)
    return box


def table(
    heads: Iterable[object],
    rows: Iterable[Iterable[object]],
    row_classes: Mapping[int, str] | None = None,
    kind: Literal["", "dense", "words"] = "",
) -> None:
    """Draw a table, and escape every cell that is not `Html`.

    `row_classes` gives rows, by their index, the class "marked", "faint" or "total".
    """
    body = RowGroup(Row(cells, (row_classes or {}).get(at, "")) for at, cells in enumerate(rows))
    st.html(f'<div class="sheet {kind}">{html_table.table(heads, body)}</div>')


def bold(content: str) -> Html:
    return Html(f"<b>{content if isinstance(content, Html) else escape(content)}</b>")


def trail_cell(figure: str, share: float, marked: bool, hidden: bool = False) -> Html:
    """Return a table cell for a τ, shaded by `share` from 0 to 1.

    If `hidden`, the figure shows only while the pointer is over the cell.
    """
    classes = "trail marked" if marked else "trail"
    attributes = f'class="{classes}" style="--share: {0.6 * share:.2f}"'
    if hidden:
        return Html(f'<span {attributes} title="{figure}">&nbsp;</span>')
    return Html(f"<span {attributes}>{figure}</span>")


def job_labels(instance: Instance) -> list[Html]:
    """Return a short, escaped label for each job, followed by one for the start state."""
    return [Html(label) for label in style.labels(node_names(instance))]


def sequence_html(instance: Instance, sequence: Iterable[int]) -> Html:
    """Return a sequence of job indices as HTML that lists the jobs' labels."""
    labels = job_labels(instance)
    jobs = list(sequence)
    if is_tour(instance) and len(jobs) == len(instance):
        jobs.insert(0, len(instance))  # A whole tour is written from its first city.
    separator = ", " if any(" " in label for label in labels) else " "
    return Html(f'<span class="sequence">{separator.join(labels[job] for job in jobs)}</span>')
