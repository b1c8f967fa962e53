"""Notices, lists and labels that show users' text safely."""

import re
from collections.abc import Sequence
from html import escape
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components import user_text
from solver.model.display.notes import by_urgency
from solver.model.display.number_text import count
from solver.model.notes import Note

MOST_LINES = 200
LINES_IN_VIEW = 10


def listed(
    kind: Literal["error", "warning", "done"], title: str, lines: Sequence[str] = (), more: int = 0
) -> None:
    """Draw a notice with a title and a list of at most `MOST_LINES` lines.

    `more` is the number of further lines that the caller has left out.
    """
    more += max(len(lines) - MOST_LINES, 0)
    shown = [*lines[:MOST_LINES], *([f"And {more:,} more."] if more else [])]
    items = "".join(f"<li>{escape(line)}</li>" for line in shown)
    body = f'<ul tabindex="0">{items}</ul>' if items else ""
    if len(shown) > LINES_IN_VIEW:  # Many systems show no scroll bar until one scrolls.
        body += "<small>Scroll the list to see them all.</small>"
    role = "status" if kind == "done" else "alert"
    st.html(f'<div class="notice {kind}" role="{role}"><b>{escape(title)}</b>{body}</div>')


def on_the_data(warnings: Sequence[Note]) -> None:
    """Draw the notes on the data. Those that need no action are folded away."""
    urgent, routine = by_urgency(warnings)
    with st.container(gap="xsmall"):
        if len(urgent) == 1:
            user_text.notice("warning", str(urgent[0]))
        elif urgent:
            listed("warning", "Notes on the data", [*map(str, urgent)])
        if routine:
            title = f"{count(len(routine), 'note')} on how the files were read"
            items = "".join(f"<li>{escape(str(note))}</li>" for note in routine[:MOST_LINES])
            st.html(f'<details class="notes"><summary>{title}</summary><ul>{items}</ul></details>')


def row(kind: Literal["error", "warning"], message: str) -> DeltaGenerator:
    """Draw a notice in a row, and return the row so that the caller can add buttons to it."""
    with (container := st.container(horizontal=True, vertical_alignment="center", wrap=False)):
        user_text.notice(kind, message)
    return container


def titled(title: str, detail: str) -> None:
    """Draw a title in bold, with a line of small print under it."""
    st.html(
        f'<div class="titled" title="{escape(title)}"><b>{escape(title)}</b>'
        f"<small>{escape(detail)}</small></div>"
    )


def label(words: str) -> str:
    """Reduce text to at most 60 letters, digits and spaces, which a Markdown label shows as is."""
    return " ".join(re.findall(r"[^\W_]+", words))[:60]
